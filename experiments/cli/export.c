#include "results/export.h"
#include "batch/message.h"
#include "cli/inputs.h"

#include <errno.h>

static const cli_flag format_flag = {"--format", "csv|json", "The default is csv"};
static const char *const format_names[] = {[RESULTS_CSV] = "csv", [RESULTS_JSON] = "json", NULL};

static cli_status ask_for_view(void) {
    message_print("export needs VIEW, which is one of:");
    for (const char *const *view = results_view_names(); *view != NULL; view++) {
        fprintf(stderr, "  %s\n", *view);
    }
    return CLI_BAD_INPUT;
}

static cli_status export_view(const cli_arguments *arguments) {
    const char *view = arguments->operands[1];
    if (view == NULL) {
        return ask_for_view();
    }
    const char *format_name = cli_value(arguments, &format_flag);
    int format =
        format_name != NULL ? cli_choose("format", format_name, format_names) : RESULTS_CSV;
    if (format < 0 || cli_choose("view", view, results_view_names()) < 0) {
        return CLI_BAD_INPUT;
    }
    results_db *db = cli_open_results(arguments->operands[0], NULL);
    if (db == NULL) {
        return CLI_BAD_INPUT;
    }
    results_error error;
    cli_status status = CLI_DONE;
    bool exported = results_export(db, view, (results_export_format)format, stdout, &error);
    if (!exported && ferror(stdout)) {
        status = cli_fail_output(errno);
    } else if (!exported) {
        message_print("%s", error.text);
        status = CLI_BAD_INPUT;
    }
    results_close(db);
    return status;
}

const cli_command cli_export_command = {
    .name = "export",
    .summary = "Print a view of stored results as CSV or JSON",
    .details = "Each row carries its run's identity and swept values. VIEW is one such as runs,\n"
               "connection_results or verdicts; without it, the views are listed.\n",
    .operands = {"DIR", "VIEW"},
    .required_operands = 1,
    .flags = {&format_flag},
    .run = export_view,
};

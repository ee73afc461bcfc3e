#include "results/export/export.h"
#include "experiments/cli/inputs.h"
#include "experiments/verdicts/study/verdicts.h"
#include "results/read/select.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <string.h>

static const cli_flag format_flag = {"--format", "csv|json", "The default is csv"};
static const char *const format_names[] = {[RESULTS_CSV] = "csv", [RESULTS_JSON] = "json", NULL};

static cli_status ask_for_view(void) {
    message_print("export needs VIEW, which is one of:");
    for (const char *const *view = results_view_names(); *view != NULL; view++) {
        fprintf(stderr, "  %s\n", *view);
    }
    return CLI_BAD_INPUT;
}

static void note_row(void *context, results_row *row) {
    (void)row;
    *(bool *)context = true;
}

/* A batch stores them at its end. Before that, the empty view would read as "nothing fails". */
static bool lacks_verdicts(results_db *db) {
    base_arena arena = {0};
    study_verdicts due;
    base_error unused;
    bool stored = false;
    bool lacking =
        results_select(db, "SELECT 1 FROM verdicts LIMIT 1", note_row, &stored, &unused) &&
        !stored && verdicts_judge(db, &arena, &due, &unused) && due.all.count > 0;
    arena_clear(&arena);
    return lacking;
}

static cli_status print_view(results_db *db, const char *view, results_export_format format) {
    if (strcmp(view, "verdicts") == 0 && lacks_verdicts(db)) {
        message_print("%s holds no verdicts, since its batch is running or was cut short. \"sclsim "
                      "check\" judges the runs so far; the batch stores the verdicts when it ends.",
                      results_path(db));
        return CLI_FAILED;
    }
    base_error error;
    if (results_export(db, view, format, stdout, &error)) {
        return CLI_DONE;
    }
    if (ferror(stdout)) {
        return cli_fail_output(errno);
    }
    message_print("%s", error.text);
    return CLI_BAD_INPUT;
}

static cli_status export_view(const cli_arguments *arguments) {
    const char *view = arguments->operands[1];
    if (view == NULL) {
        return ask_for_view();
    }
    const char *format_name = cli_value(arguments, &format_flag);
    int format = format_name != NULL
                     ? cli_choose("format", format_name, format_names, arguments->error)
                     : RESULTS_CSV;
    if (format < 0 || cli_choose("view", view, results_view_names(), arguments->error) < 0) {
        return CLI_BAD_INPUT;
    }
    results_db *db = cli_open_results(arguments->operands[0], NULL);
    if (db == NULL) {
        return CLI_BAD_INPUT;
    }
    cli_status status = print_view(db, view, (results_export_format)format);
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

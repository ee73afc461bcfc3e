#include "results/export/export.h"
#include "experiments/cli/inputs.h"
#include "experiments/verdicts/study/verdicts.h"
#include "results/read/read.h"
#include "sim_core/base/message.h"

#include <errno.h>

static const cli_flag format_flag = {"--format", "csv|json", "The default is csv"};
static const char *const format_names[] = {[RESULTS_CSV] = "csv", [RESULTS_JSON] = "json", NULL};

static cli_status ask_for_view(const char *const *views) {
    message_print("export needs VIEW, which is one of:");
    for (const char *const *view = views; *view != NULL; view++) {
        fprintf(stderr, "  %s\n", *view);
    }
    return CLI_BAD_INPUT;
}

/* A batch stores them at its end. Before that, the empty view would read as "nothing fails". */
static bool lacks_verdicts(results_db *db) {
    base_arena arena = {0};
    study_verdicts due;
    base_error unused;
    results_rows stored;
    results_query query = {.table = &results_verdict_table, .pooling = RESULTS_BY_STUDY};
    bool lacking = results_collect(db, query, &arena, &stored, &unused) && stored.count == 0 &&
                   verdicts_judge(db, &arena, &due, &unused) && due.all.count > 0;
    arena_clear(&arena);
    return lacking;
}

static cli_status print_view(results_db *db, const results_table *table,
                             results_export_format format) {
    if (table == &results_verdict_table && lacks_verdicts(db)) {
        message_print("%s holds no verdicts, since its batch is running or was cut short. \"sclsim "
                      "check\" judges the runs so far; the batch stores the verdicts when it ends.",
                      results_path(db));
        return CLI_FAILED;
    }
    if (!results_is_recorded(db, table)) {
        fprintf(stderr,
                "warning: the version of sclsim that made the runs in %s did not record %s, so its "
                "rows are unknown, not absent. Run the study again to get them.\n",
                results_path(db), table->view);
    }
    base_error error;
    if (results_export(db, table, format, stdout, &error)) {
        return CLI_DONE;
    }
    if (ferror(stdout)) {
        return cli_fail_output(errno);
    }
    cli_print_error(&error);
    return CLI_BAD_INPUT;
}

static cli_status export_view(const cli_arguments *arguments) {
    const char *views[RESULTS_TABLE_COUNT + 1] = {NULL};
    for (size_t i = 0; i < RESULTS_TABLE_COUNT; i++) {
        views[i] = results_tables[i]->view;
    }
    if (arguments->operands[1] == NULL) {
        return ask_for_view(views);
    }
    const char *format_name = cli_value(arguments, &format_flag);
    int format = format_name != NULL
                     ? cli_choose("format", format_name, format_names, arguments->error)
                     : RESULTS_CSV;
    int view =
        format < 0 ? -1 : cli_choose("view", arguments->operands[1], views, arguments->error);
    if (view < 0) {
        return CLI_BAD_INPUT;
    }
    results_run_counts runs;
    results_db *db = cli_open_results(arguments->operands[0], &runs);
    if (db == NULL) {
        return CLI_BAD_INPUT;
    }
    cli_status status = print_view(db, results_tables[view], (results_export_format)format);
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

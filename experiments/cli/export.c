#include "results/export/export.h"
#include "experiments/cli/inputs.h"
#include "experiments/verdicts/study/verdicts.h"
#include "results/read/read.h"
#include "results/store/writer.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <string.h>

static const cli_flag format_flag = {"--format", "csv|json", "The default is csv"};
static const char *const format_names[] = {[RESULTS_CSV] = "csv", [RESULTS_JSON] = "json", NULL};

static cli_status ask_for_view(const char *const *views) {
    message_print("export needs VIEW, which is one of:");
    for (const char *const *view = views; *view != NULL; view++) {
        fprintf(stderr, "  %s\n", *view);
    }
    return CLI_BAD_INPUT;
}

static cli_status print_view(results_db *db, const results_table *table,
                             results_export_format format) {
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

typedef enum { VERDICTS_STAND, VERDICTS_ABSENT, VERDICTS_STALE } stored_verdicts;

/* Holds the stored verdicts against those that `check` would give now. Both come in one order. */
static stored_verdicts review_verdicts(results_db *db, base_arena *arena) {
    study_verdicts due;
    base_error unused;
    results_rows stored;
    results_query query = {.table = &results_verdict_table};
    if (!results_collect(db, query, arena, &stored, &unused) ||
        !verdicts_judge(db, arena, &due, &unused)) {
        return VERDICTS_STAND;
    }
    for (size_t i = 0; i < stored.count && i < due.all.count; i++) {
        if (strcmp(((results_verdict_row *)stored.items)[i].verdict, "pass") == 0 &&
            due.all.rows[i].verdict != RESULTS_PASS) {
            return VERDICTS_STALE;
        }
    }
    if (stored.count == due.all.count) {
        return VERDICTS_STAND;
    }
    return stored.count == 0 ? VERDICTS_ABSENT : VERDICTS_STALE;
}

static cli_status print_verdicts(const cli_arguments *arguments, results_db *db,
                                 results_export_format format) {
    stored_verdicts review = review_verdicts(db, arguments->arena);
    if (review == VERDICTS_STAND) {
        return print_view(db, &results_verdict_table, format);
    }
    /* A batch stores them at its end. Before that, the empty view would read as "nothing fails". */
    if (review == VERDICTS_ABSENT) {
        message_print("%s holds no verdicts, since its batch is running or was cut short. \"sclsim "
                      "check\" judges the runs so far; the batch stores the verdicts when it ends.",
                      results_path(db));
        return CLI_FAILED;
    }
    fprintf(stderr,
            "warning: %s holds only some verdicts, or a pass that its runs do not support, so "
            "these were judged afresh\n",
            results_path(db));
    base_error *error = arguments->error;
    results_db *copy = results_open_copy(results_path(db), error);
    bool is_judged = copy != NULL && results_begin_deriving(copy, error) &&
                     verdicts_store(copy, error) && results_commit(copy, error);
    cli_status status = is_judged ? print_view(copy, &results_verdict_table, format) : CLI_FAILED;
    results_close(copy);
    return status;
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
    cli_status status = results_tables[view] == &results_verdict_table
                            ? print_verdicts(arguments, db, (results_export_format)format)
                            : print_view(db, results_tables[view], (results_export_format)format);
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

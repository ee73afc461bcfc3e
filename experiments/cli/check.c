#include "experiments/analysis/analysis.h"
#include "experiments/cli/inputs.h"
#include "experiments/verdicts/study/verdicts.h"
#include "sim_core/base/message.h"

static const cli_flag explain_flag = {
    "--explain", NULL, "Add the runs' figures, and each verdict's evidence and assumptions"};

static cli_status present(const cli_arguments *arguments, const study_verdicts *verdicts,
                          results_run_counts runs) {
    if (verdicts_all_pass(verdicts) && runs.finished < runs.planned) {
        error_set(arguments->error, "nothing is shown to hold on a part of the runs");
        return CLI_NOT_SHOWN;
    }
    if (verdicts->all.count == 0) {
        message_print("%s states no requirement, so nothing is shown to hold; add \"functions\" to "
                      "its scenario",
                      arguments->operands[0]);
    }
    verdicts_print(verdicts, cli_given(arguments, &explain_flag), stdout);
    return verdicts_all_pass(verdicts) ? CLI_DONE : CLI_NOT_SHOWN;
}

static cli_status check(const cli_arguments *arguments) {
    results_run_counts runs;
    results_db *db = cli_open_results(arguments->operands[0], &runs);
    if (db == NULL) {
        return CLI_BAD_INPUT;
    }
    study_verdicts verdicts;
    cli_status status = CLI_BAD_INPUT;
    bool shows_figures = cli_given(arguments, &explain_flag) && runs.finished > 0;
    if (verdicts_judge(db, arguments->arena, &verdicts, arguments->error) &&
        (!shows_figures || analysis_print(db, ANALYSIS_TABLES, NULL, stdout, arguments->error))) {
        status = present(arguments, &verdicts, runs);
    }
    results_close(db);
    return status;
}

const cli_command cli_check_command = {
    .name = "check",
    .summary = "Print the verdict on each requirement of each safety function",
    .details =
        "Judges the runs in DIR/results.db, and changes nothing. The exit status is 3 unless\n"
        "there are requirements and each is shown to hold at every point.\n",
    .operands = {"DIR"},
    .required_operands = 1,
    .flags = {&explain_flag},
    .run = check,
};

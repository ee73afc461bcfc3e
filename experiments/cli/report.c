#include "experiments/cli/inputs.h"
#include "sim_core/base/message.h"

static cli_status report(const cli_arguments *arguments) {
    const char *folder = arguments->operands[0];
    results_run_counts runs;
    results_db *db = cli_open_results(folder, &runs);
    cli_status status = CLI_BAD_INPUT;
    if (db != NULL && runs.finished == 0) {
        message_print("%s holds no finished run to report on", folder);
    } else if (db != NULL) {
        bool is_whole = cli_write_report(arguments->program, db, folder) == PLOTS_REPORT_WHOLE;
        status = is_whole ? CLI_DONE : CLI_FAILED;
    }
    results_close(db);
    return status;
}

const cli_command cli_report_command = {
    .name = "report",
    .summary = "Draw the plots and the report again from stored results",
    .details = "Reads DIR/results.db, and writes DIR/plots/ and DIR/report.html.\n",
    .operands = {"DIR"},
    .required_operands = 1,
    .run = report,
};

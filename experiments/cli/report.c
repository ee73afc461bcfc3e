/* Shows stored results, for `report` and at the end of `run` and `merge`. */
#include "experiments/analysis/analysis.h"
#include "experiments/cli/inputs.h"
#include "experiments/cli/run.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* For the command that repeats one stored run with a trace, or all. It names the program and the
 * folder in full, and runs the stored scenario, so it works from anywhere and whatever became of
 * the original files. That scenario is written into the folder when a command first needs it. */
typedef struct {
    const char *program, *folder;
    bool prepared;
    file_path full_program, full_folder;
    /* Empty if the scenario could not be written. */
    file_path scenario;
} repetition;

/* scenario.yaml; or scenario-2.yaml and so on, where a name is taken by something else. */
static bool place_scenario(repetition *self, const char *scenario_yaml) {
    for (unsigned number = 1;; number++) {
        self->scenario = file_path_of(number > 1 ? "%s/scenario-%u.yaml" : "%s/scenario.yaml",
                                      self->full_folder.text, number);
        if (file_holds(self->scenario.text, scenario_yaml, strlen(scenario_yaml)) ||
            file_create(self->scenario.text, scenario_yaml, strlen(scenario_yaml))) {
            return true;
        }
        if (errno != EEXIST) {
            return false;
        }
    }
}

static void prepare(repetition *self, const char *scenario_yaml) {
    self->prepared = true;
    /* A name without a slash was found through PATH, and will be again. */
    if (strchr(self->program, '/') == NULL ||
        realpath(self->program, self->full_program.text) == NULL) {
        self->full_program = file_path_of("%s", self->program);
    }
    if (realpath(self->folder, self->full_folder.text) == NULL ||
        !place_scenario(self, scenario_yaml)) {
        message_print("cannot write the scenario into %s, so no command repeats a run: %s",
                      self->folder, strerror(errno));
        self->scenario.text[0] = '\0';
    }
}

static void print_command(void *context, const char *scenario_yaml, int64_t run_id, FILE *out) {
    repetition *self = context;
    if (!self->prepared) {
        prepare(self, scenario_yaml);
    }
    if (self->scenario.text[0] == '\0') {
        return;
    }
    cli_print_shell_word(self->full_program.text, out);
    fputs(" run ", out);
    cli_print_shell_word(self->scenario.text, out);
    file_path run_folder = file_path_of("%s/repeated", self->full_folder.text);
    if (run_id != ANALYSIS_ALL_RUNS) {
        run_folder = file_path_of("%s/run-%" PRId64, self->full_folder.text, run_id);
        fprintf(out, " --only %" PRId64 " --trace", run_id);
    }
    fputs(" --out ", out);
    cli_print_shell_word(run_folder.text, out);
}

static void suggest(const char *advice, const char *folder) {
    fputs(advice, stderr);
    cli_print_shell_word(folder, stderr);
    fputc('\n', stderr);
}

static plots_report_outcome write_report(const cli_arguments *arguments, results_db *db,
                                         const char *folder) {
    analysis_repeater repeater = {print_command,
                                  &(repetition){.program = arguments->program, .folder = folder}};
    base_error error;
    plots_report_outcome outcome = analysis_make_report(db, &repeater, folder, &error);
    if (outcome == PLOTS_REPORT_WHOLE) {
        fprintf(stderr, "The report is %s\n", file_path_in(folder, "report.html").text);
    } else {
        cli_print_error(&error);
        suggest("The results are kept. To draw the report again: sclsim report ", folder);
    }
    return outcome;
}

static bool print_overview(const cli_arguments *arguments, results_db *db, const char *folder) {
    analysis_repeater repeater = {print_command,
                                  &(repetition){.program = arguments->program, .folder = folder}};
    base_error error;
    if (!analysis_print(db, ANALYSIS_OVERVIEW, &repeater, stdout, &error)) {
        cli_print_error(&error);
        /* If standard output was the cause, that has now been said. */
        clearerr(stdout);
        return false;
    }
    suggest("For the detail: sclsim check --explain ", folder);
    return true;
}

cli_status cli_present_results(const cli_arguments *arguments, const char *folder) {
    results_run_counts runs;
    results_db *db = cli_open_results(folder, &runs);
    bool has_runs = db != NULL && runs.finished > 0;
    bool presented = has_runs && print_overview(arguments, db, folder);
    if (has_runs && !cli_given(arguments, &cli_no_report_flag)) {
        /* A missing gnuplot must not make a script take a whole batch for a failed one. */
        presented &= write_report(arguments, db, folder) != PLOTS_REPORT_FAILED;
    }
    results_close(db);
    return presented ? CLI_DONE : CLI_FAILED;
}

void cli_print_findings(const char *folder) {
    base_error error;
    results_db *db = folder_open_database(folder, &error);
    if (db != NULL && !analysis_print(db, ANALYSIS_FINDINGS, NULL, stdout, &error)) {
        cli_print_error(&error);
    }
    results_close(db);
}

static cli_status report(const cli_arguments *arguments) {
    const char *folder = arguments->operands[0];
    results_run_counts runs;
    results_db *db = cli_open_results(folder, &runs);
    cli_status status = CLI_BAD_INPUT;
    if (db != NULL && runs.finished == 0) {
        message_print("%s holds no finished run to report on", folder);
    } else if (db != NULL) {
        bool is_whole = write_report(arguments, db, folder) == PLOTS_REPORT_WHOLE;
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

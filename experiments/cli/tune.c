#include "experiments/tune/tune.h"
#include "experiments/cli/inputs.h"
#include "experiments/cli/run.h"
#include "experiments/input/quantity.h"
#include "experiments/jobs/workers.h"
#include "sim_core/base/files.h"

#include <errno.h>
#include <string.h>

static const cli_flag connection_flag = {"--connection", "NAME",
                                         "The connection to tune; required"};
static const cli_flag json_flag = {"--json", NULL, "Print the answer as JSON"};
static const cli_flag out_flag = {"--out", "DIR", "Plot the window of timeouts into this folder"};
static const cli_flag budget_flag = {
    "--budget", "TIME", "Simulated time for each candidate; the default is 1000 x the duration"};

static bool read_options(const cli_arguments *arguments, tune_options *options) {
    if (!cli_given(arguments, &connection_flag)) {
        return error_set(arguments->error, "tune needs --connection NAME");
    }
    const char *budget = cli_value(arguments, &budget_flag);
    if (budget != NULL && !(quantity_parse_time_ns(budget, &options->budget_ns) &&
                            options->budget_ns > 0 && options->budget_ns <= SIM_LONGEST_NS)) {
        return error_set(arguments->error,
                         "--budget takes a time above 0 and up to 50y, such as 500h, not \"%s\"",
                         budget);
    }
    uint64_t jobs = workers_usable_cores();
    bool is_valid = cli_count(arguments, &cli_jobs_flag, CLI_MOST_JOBS, &jobs);
    options->worker_count = jobs;
    return is_valid;
}

static cli_status present(const cli_arguments *arguments, const tuned_connection *tuned,
                          const tune_result *result) {
    bool as_json = cli_given(arguments, &json_flag);
    (as_json ? tune_print_json : tune_print_text)(tuned, result, stdout);
    cli_status status = cli_flush_output();
    const char *folder = cli_value(arguments, &out_flag);
    if (folder != NULL && !tune_plot(tuned, result, folder, arguments->error)) {
        return CLI_FAILED;
    }
    if (folder != NULL) {
        fprintf(stderr, "The plot is %s/timeout-window.png\n", folder);
    }
    return status != CLI_DONE || result->is_met ? status : CLI_NOT_SHOWN;
}

static cli_status search(const cli_arguments *arguments, const tune_options *options) {
    const char *folder = cli_value(arguments, &out_flag);
    if (folder != NULL && !folder_create(folder)) {
        error_set(arguments->error, "%s cannot be the output folder: %s", folder, strerror(errno));
        return CLI_BAD_INPUT;
    }
    tune_result result;
    tune_status status = tune_run(arguments->arena, options, &result, arguments->error);
    if (status != TUNE_DONE) {
        return status == TUNE_REFUSED ? CLI_BAD_INPUT : CLI_FAILED;
    }
    return present(arguments, options->tuned, &result);
}

static cli_status tune(const cli_arguments *arguments) {
    tuned_connection tuned = {0};
    tune_options options = {.tuned = &tuned};
    if (!read_options(arguments, &options)) {
        return CLI_BAD_INPUT;
    }
    scenario *loaded = cli_load_scenario(arguments, CLI_TO_SIMULATE);
    bool is_found = loaded != NULL &&
                    tuned_find(arguments->arena, loaded, cli_value(arguments, &connection_flag),
                               &tuned, arguments->error);
    cli_status status = is_found ? search(arguments, &options) : CLI_BAD_INPUT;
    tuned_clear(&tuned);
    scenario_free(loaded);
    return status;
}

const cli_command cli_tune_command = {
    .name = "tune",
    .summary = "Find the timeouts of a connection that meet the requirements",
    .details = "Gives the smallest timeout, in whole scans, that is shown to meet the trip and\n"
               "availability targets of the functions that hold the connection, and the largest\n"
               "that their response times allow. The answer holds at every point of a sweep.\n"
               "The exit status is 3 if no timeout is shown to meet every requirement.\n",
    .operands = {"SCENARIO"},
    .required_operands = 1,
    .flags = {&connection_flag, &json_flag, &out_flag, &budget_flag, &cli_set_flag,
              &cli_engine_flag, &cli_jobs_flag},
    .run = tune,
};

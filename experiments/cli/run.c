#include "cli/run.h"
#include "batch/folder.h"
#include "batch/message.h"
#include "batch/pool.h"
#include "cli/inputs.h"
#include "cli/repeat.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { MOST_JOBS = 65536 };

static const cli_flag out_flag = {"--out", "DIR", "The output folder; the default is out/NAME"};
const cli_flag cli_jobs_flag = {"--jobs", "N", "Runs at a time; the default is every core"};
static const cli_flag trace_flag = {"--trace", NULL, "Record each exchange and state change"};
static const cli_flag no_report_flag = {"--no-report", NULL, "Skip the plots and the report"};
static const cli_flag only_flag = {"--only", "RUN_ID",
                                   "Make just this run, to repeat a failure or a finding"};
static const cli_flag shard_flag = {"--shard", "I/N", NULL};
static const cli_flag pcap_flag = {"--pcap", NULL, NULL};

static void print_repeat_command(const void *context, int64_t run_id, FILE *out) {
    const cli_arguments *arguments = context;
    const char *path = arguments->operands[0];
    cli_print_shell_word(arguments->program, out);
    fputs(path[0] == '-' ? " run ./" : " run ", out);
    cli_print_shell_word(path, out);
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const cli_given_flag *given = &arguments->flags[i];
        if (given->flag == &cli_jobs_flag || given->flag == &only_flag) {
            continue;
        }
        fprintf(out, " %s", given->flag->name);
        if (given->flag->value_name != NULL) {
            fputc(given->value[0] == '-' ? '=' : ' ', out);
            cli_print_shell_word(given->value, out);
        }
    }
    fprintf(out, " %s %" PRId64, only_flag.name, run_id);
}

static cli_status print_table(const char *program, results_db *db, const char *folder) {
    cli_repeat repeat = {.program = program, .folder = folder};
    analysis_repeater repeater = cli_repeater(&repeat);
    results_error error;
    if (!analysis_print_table(db, &repeater, stdout, &error)) {
        message_print("%s", error.text);
        /* If that was the cause, it has now been said. */
        clearerr(stdout);
        return CLI_FAILED;
    }
    return cli_flush_output();
}

static cli_status present_results(const cli_arguments *arguments, const char *folder) {
    results_run_counts runs;
    results_db *db = cli_open_results(folder, &runs);
    bool presented = db != NULL && runs.finished > 0;
    if (presented) {
        presented = print_table(arguments->program, db, folder) == CLI_DONE;
        if (cli_value(arguments, &no_report_flag) == NULL) {
            presented = cli_write_report(arguments->program, db, folder) == CLI_DONE && presented;
        }
    }
    results_close(db);
    return presented ? CLI_DONE : CLI_FAILED;
}

static batch_status fail_to_claim(const char *folder, int cause) {
    if (cause == EWOULDBLOCK) {
        message_print("%s is in use by another batch; wait for it, or choose another folder "
                      "with --out",
                      folder);
        return BATCH_REFUSED;
    }
    message_print("%s cannot be the output folder: %s", folder, strerror(cause));
    return cause == ENOTDIR || cause == ENAMETOOLONG ? BATCH_REFUSED : BATCH_BROKEN;
}

batch_outcome cli_make_runs(const cli_arguments *arguments, const scenario *loaded,
                            const char *folder) {
    uint64_t jobs = pool_usable_cores(), only_run_id = 0;
    if (!cli_count(arguments, &cli_jobs_flag, MOST_JOBS, &jobs) ||
        !cli_count(arguments, &only_flag, scenario_run_count(loaded), &only_run_id)) {
        return (batch_outcome){.status = BATCH_REFUSED};
    }
    int lock = folder_claim(folder);
    if (lock < 0) {
        return (batch_outcome){.status = fail_to_claim(folder, errno)};
    }
    batch_options options = {.scenario = loaded,
                             .folder = folder,
                             .folder_lock = lock,
                             .jobs = jobs,
                             .traced = cli_value(arguments, &trace_flag) != NULL,
                             .only_run_id = (int64_t)only_run_id,
                             .print_repeat_command = print_repeat_command,
                             .context = arguments};
    batch_outcome outcome = batch_run(&options);
    close(lock);
    return outcome;
}

cli_status cli_batch_status(batch_outcome outcome) {
    if (outcome.status == BATCH_INTERRUPTED) {
        /* A shell ends its own loop or script only if we die of the signal. */
        raise(outcome.stop_signal);
    }
    if (outcome.status == BATCH_REFUSED) {
        return CLI_BAD_INPUT;
    }
    return outcome.status == BATCH_DONE ? CLI_DONE : CLI_FAILED;
}

static cli_status run_scenario(const cli_arguments *arguments, const scenario *loaded) {
    char default_folder[PATH_MAX];
    snprintf(default_folder, sizeof default_folder, "out/%s", scenario_name(loaded));
    const char *folder = cli_value(arguments, &out_flag);
    folder = folder != NULL ? folder : default_folder;
    batch_outcome outcome = cli_make_runs(arguments, loaded, folder);
    if (outcome.status == BATCH_DONE) {
        return present_results(arguments, folder);
    }
    if (outcome.status == BATCH_RUNS_FAILED) {
        present_results(arguments, folder);
    }
    return cli_batch_status(outcome);
}

static cli_status run(const cli_arguments *arguments) {
    scenario *loaded = NULL;
    cli_status status = cli_load_scenario(arguments, &loaded);
    if (status == CLI_DONE) {
        status = run_scenario(arguments, loaded);
    }
    scenario_free(loaded);
    return status;
}

const cli_command cli_run_command = {
    .name = "run",
    .summary = "Simulate every run of a scenario",
    .details = "Writes DIR/results.db, DIR/plots/ and DIR/report.html, and prints a table.\n"
               "If DIR already holds runs of the same study, only the missing ones are made.\n",
    .operands = {"SCENARIO"},
    .required_operands = 1,
    .flags = {&out_flag, &cli_set_flag, &cli_engine_flag, &cli_jobs_flag, &trace_flag,
              &no_report_flag, &only_flag, &shard_flag, &pcap_flag},
    .run = run,
};

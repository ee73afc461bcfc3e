#include "experiments/cli/run.h"
#include "experiments/batch/output_folder.h"
#include "experiments/cli/inputs.h"
#include "experiments/cli/repeat.h"
#include "experiments/jobs/workers.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const cli_flag out_flag = {"--out", "DIR", "The output folder; the default is out/NAME"};
const cli_flag cli_jobs_flag = {"--jobs", "N", "Runs at a time; the default is every core"};
static const cli_flag trace_flag = {"--trace", NULL, "Record each exchange and state change"};
const cli_flag cli_no_report_flag = {"--no-report", NULL, "Skip the plots and the report"};
static const cli_flag only_flag = {"--only", "RUN_ID",
                                   "Make just this run, to repeat a failure or a finding"};
static const cli_flag shard_flag = {"--shard", "I/N|auto",
                                    "Make one share of the runs, into DIR/shard-I-of-N"};
static const cli_flag pcap_flag = {"--pcap", NULL, "Write each run's frames into DIR/pcap/"};

typedef struct {
    const cli_arguments *arguments;
    batch_options options;
    file_path shard_folder;
} batch_call;

static void print_repeat_command(const batch_call *call, int64_t run_id, FILE *out) {
    const cli_arguments *arguments = call->arguments;
    const char *path = arguments->operands[0];
    cli_print_shell_word(arguments->program, out);
    fputs(path[0] == '-' ? " run ./" : " run ", out);
    cli_print_shell_word(path, out);
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const cli_given_flag *given = &arguments->flags[i];
        if (given->flag == &cli_jobs_flag || given->flag == &only_flag ||
            given->flag == &shard_flag) {
            continue;
        }
        fprintf(out, " %s", given->flag->name);
        if (given->flag->value_name != NULL) {
            fputc(given->value[0] == '-' ? '=' : ' ', out);
            cli_print_shell_word(given->value, out);
        }
    }
    batch_shard shard = call->options.shard;
    if (shard.count != 0) {
        fprintf(out, " %s %" PRIu32 "/%" PRIu32, shard_flag.name, shard.number, shard.count);
    }
    fprintf(out, " %s %" PRId64, only_flag.name, run_id);
}

static void report_failed_run(const void *call, const batch_failed_run *run) {
    message_print("run %" PRId64 " (point %" PRIu32 ", replication %" PRIu32 ") failed: %s",
                  run->run_id, run->point, run->replication, run->cause);
    const results_point *point = run->description;
    for (size_t i = 0; i < point->parameter_count; i++) {
        fprintf(stderr, "  %s = %s\n", point->parameters[i].name, point->parameters[i].value);
    }
    fputs("  To repeat it: ", stderr);
    print_repeat_command(call, run->scenario_run_id, stderr);
    fputc('\n', stderr);
}

static void report_outcome(batch_outcome *outcome) {
    cli_print_error(&outcome->error);
    const char *plural = text_plural(outcome->run_count);
    if (outcome->status == BATCH_REFUSED) {
        fputs("Nothing was changed. Choose another folder with --out, or move this one away to "
              "start anew.\n",
              stderr);
    } else if (outcome->has_stopped_early) {
        message_print("stopped with %zu of %zu run%s stored; the same command makes the rest",
                      outcome->stored_count, outcome->run_count, plural);
    } else if (outcome->failed_count > 0) {
        message_print("%zu of %zu run%s failed", outcome->failed_count, outcome->run_count, plural);
    }
    if (outcome->verdict_error.text[0] != '\0') {
        message_print("the runs are stored, but their verdicts cannot be: %s",
                      outcome->verdict_error.text);
    }
}

static cli_status print_overview(const char *program, results_db *db, const char *folder) {
    cli_repeat repeat = {.program = program, .folder = folder};
    analysis_repeater repeater = cli_repeater(&repeat);
    base_error error;
    if (!analysis_print(db, ANALYSIS_OVERVIEW, &repeater, stdout, &error)) {
        cli_print_error(&error);
        /* If that was the cause, it has now been said. */
        clearerr(stdout);
        return CLI_FAILED;
    }
    fputs("For the detail: sclsim check --explain ", stderr);
    cli_print_shell_word(folder, stderr);
    fputc('\n', stderr);
    return CLI_DONE;
}

cli_status cli_present_results(const cli_arguments *arguments, const char *folder) {
    results_run_counts runs;
    results_db *db = cli_open_results(folder, &runs);
    bool presented = db != NULL && runs.finished > 0;
    if (presented) {
        presented = print_overview(arguments->program, db, folder) == CLI_DONE;
        if (cli_value(arguments, &cli_no_report_flag) == NULL) {
            /* A missing gnuplot must not make a script take a whole batch for a failed one. */
            presented = cli_write_report(arguments->program, db, folder) != PLOTS_REPORT_FAILED &&
                        presented;
        }
    }
    results_close(db);
    return presented ? CLI_DONE : CLI_FAILED;
}

batch_status cli_claim_folder(const char *folder, folder_hold hold, int *lock) {
    *lock = folder_claim(folder, hold);
    if (*lock >= 0) {
        return BATCH_DONE;
    }
    int cause = errno;
    if (cause == EWOULDBLOCK) {
        message_print("%s is in use by another batch or merge; wait for it, or choose another "
                      "output folder",
                      folder);
        return BATCH_REFUSED;
    }
    message_print("%s cannot be the output folder: %s", folder, strerror(cause));
    return cause == ENOTDIR || cause == ENAMETOOLONG ? BATCH_REFUSED : BATCH_BROKEN;
}

static bool read_options(batch_call *call) {
    const cli_arguments *arguments = call->arguments;
    batch_options *options = &call->options;
    const char *shard = cli_value(arguments, &shard_flag);
    uint64_t jobs = workers_usable_cores(), only_run_id = 0;
    if (shard != NULL) {
        jobs = shard_fair_cores(getenv, jobs, (size_t)sysconf(_SC_NPROCESSORS_ONLN));
    }
    if ((shard != NULL && !shard_parse(shard, getenv, &options->shard, arguments->error)) ||
        !cli_count(arguments, &cli_jobs_flag, CLI_MOST_JOBS, &jobs) ||
        !cli_count(arguments, &only_flag, scenario_run_count(options->scenario), &only_run_id)) {
        return false;
    }
    options->jobs = jobs;
    options->only_run_id = (int64_t)only_run_id;
    options->traced = cli_value(arguments, &trace_flag) != NULL;
    options->captured = cli_value(arguments, &pcap_flag) != NULL;
    return true;
}

static batch_status claim_folders(batch_call *call) {
    batch_options *options = &call->options;
    if (options->shard.count != 0) {
        options->common_folder = options->folder;
        call->shard_folder = shard_folder(options->common_folder, options->shard);
        options->folder = call->shard_folder.text;
        batch_status status =
            cli_claim_folder(options->common_folder, FOLDER_TOGETHER, &options->folder_locks[1]);
        if (status != BATCH_DONE) {
            return status;
        }
    }
    batch_status status =
        cli_claim_folder(options->folder, FOLDER_ALONE, &options->folder_locks[0]);
    if (status == BATCH_DONE) {
        cli_point_to_shards(options->folder);
    }
    return status;
}

/* Leaves the folders claimed, until end_call(). */
static batch_outcome make_runs(batch_call *call, const cli_arguments *arguments,
                               const scenario *loaded, const char *folder) {
    *call = (batch_call){.arguments = arguments,
                         .options = {.scenario = loaded,
                                     .folder = folder,
                                     .folder_locks = {-1, -1},
                                     .report_failed_run = report_failed_run,
                                     .context = call}};
    batch_status status = read_options(call) ? claim_folders(call) : BATCH_REFUSED;
    if (status != BATCH_DONE) {
        return (batch_outcome){.status = status};
    }
    batch_outcome outcome = batch_run(&call->options);
    report_outcome(&outcome);
    return outcome;
}

static void end_call(const batch_call *call) {
    const batch_options *options = &call->options;
    folder_release(options->folder, FOLDER_ALONE, options->folder_locks[0]);
    if (options->common_folder != NULL && options->folder_locks[0] >= 0) {
        /* This fails unless the shard was refused before it stored anything. */
        rmdir(options->folder);
    }
    folder_release(options->common_folder, FOLDER_TOGETHER, options->folder_locks[1]);
}

batch_outcome cli_make_runs(const cli_arguments *arguments, const scenario *loaded,
                            const char *folder) {
    batch_call call;
    batch_outcome outcome = make_runs(&call, arguments, loaded, folder);
    end_call(&call);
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

/* A part of the runs shows nothing to hold, but it can show harm. */
static void print_findings(const char *folder) {
    base_error error;
    results_db *db = folder_open_database(folder, &error);
    if (db != NULL && !analysis_print(db, ANALYSIS_FINDINGS, NULL, stdout, &error)) {
        cli_print_error(&error);
    }
    results_close(db);
}

static cli_status point_to_merge(const batch_options *options) {
    fprintf(stderr, "This is shard %" PRIu32 " of %" PRIu32 ". When all have ended: ",
            options->shard.number, options->shard.count);
    cli_print_merge_command(options->common_folder);
    return CLI_DONE;
}

static cli_status run_scenario(const cli_arguments *arguments, const scenario *loaded) {

    const char *folder = cli_value(arguments, &out_flag);
    folder =
        folder != NULL ? folder : text_format(arguments->arena, "out/%s", scenario_name(loaded));
    batch_call call;
    batch_outcome outcome = make_runs(&call, arguments, loaded, folder);
    cli_status presented = CLI_DONE;
    bool has_ended = outcome.status == BATCH_DONE || outcome.status == BATCH_RUNS_FAILED;
    if (has_ended ? call.options.shard.count != 0 : outcome.status == BATCH_INTERRUPTED) {
        print_findings(call.options.folder);
    }
    if (has_ended) {
        /* A share of the runs gets no table and no report, which would pass for the study's. */
        presented = call.options.shard.count != 0 ? point_to_merge(&call.options)
                                                  : cli_present_results(arguments, folder);
    }
    end_call(&call);
    return outcome.status == BATCH_DONE ? presented : cli_batch_status(outcome);
}

static cli_status run(const cli_arguments *arguments) {
    scenario *loaded = NULL;
    cli_status status = cli_load_scenario(arguments, CLI_TO_SIMULATE, &loaded);
    if (status == CLI_DONE) {
        status = run_scenario(arguments, loaded);
    }
    scenario_free(loaded);
    return status;
}

const cli_command cli_run_command = {
    .name = "run",
    .summary = "Simulate every run of a scenario",
    .details =
        "Writes DIR/results.db, DIR/plots/ and DIR/report.html, and prints a table of the sweep\n"
        "with the settings at which every requirement holds.\n"
        "If DIR already holds runs of the same study, only the missing ones are made,\n"
        "also after replications or sweep values were added.\n",
    .operands = {"SCENARIO"},
    .required_operands = 1,
    .flags = {&out_flag, &cli_set_flag, &cli_engine_flag, &cli_jobs_flag, &trace_flag,
              &cli_no_report_flag, &only_flag, &shard_flag, &pcap_flag},
    .run = run,
};

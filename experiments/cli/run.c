#include "experiments/cli/run.h"
#include "experiments/batch/output_folder.h"
#include "experiments/cli/inputs.h"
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

/* The same command without --jobs and --only, and with its shard spelt out. */
static const char *repeat_command(const cli_arguments *arguments, batch_shard shard) {
    text_stream command;
    text_stream_open(&command);
    FILE *out = command.file;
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
    if (shard.count != 0) {
        fprintf(out, " %s %" PRIu32 "/%" PRIu32, shard_flag.name, shard.number, shard.count);
    }
    return text_stream_close(arguments->arena, &command);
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

static bool read_options(const cli_arguments *arguments, batch_options *options) {
    const char *shard = cli_value(arguments, &shard_flag);
    uint64_t jobs = workers_usable_cores(), only_run_id = 0;
    if (shard != NULL) {
        jobs = shard_fair_cores(jobs, (size_t)sysconf(_SC_NPROCESSORS_ONLN));
    }
    if ((shard != NULL && !shard_parse(shard, &options->shard, arguments->error)) ||
        !cli_count(arguments, &cli_jobs_flag, CLI_MOST_JOBS, &jobs) ||
        !cli_count(arguments, &only_flag, scenario_run_count(options->scenario), &only_run_id)) {
        return false;
    }
    options->jobs = jobs;
    options->only_run_id = (int64_t)only_run_id;
    options->traced = cli_given(arguments, &trace_flag);
    options->captured = cli_given(arguments, &pcap_flag);
    options->command = repeat_command(arguments, options->shard);
    return true;
}

static batch_status claim_folders(base_arena *arena, batch_options *options) {
    if (options->shard.count != 0) {
        options->common_folder = options->folder;
        options->folder =
            text_format(arena, "%s", shard_folder(options->folder, options->shard).text);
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

batch_outcome cli_make_runs(const cli_arguments *arguments, const scenario *loaded,
                            const char *folder, batch_options *options) {
    *options = (batch_options){.scenario = loaded, .folder = folder, .folder_locks = {-1, -1}};
    batch_status status =
        read_options(arguments, options) ? claim_folders(arguments->arena, options) : BATCH_REFUSED;
    if (status != BATCH_DONE) {
        return (batch_outcome){.status = status};
    }
    batch_outcome outcome = batch_run(options);
    report_outcome(&outcome);
    return outcome;
}

void cli_release_folders(const batch_options *options) {
    folder_release(options->folder, FOLDER_ALONE, options->folder_locks[0]);
    if (options->common_folder != NULL && options->folder_locks[0] >= 0) {
        /* This fails unless the shard was refused before it stored anything. */
        rmdir(options->folder);
    }
    folder_release(options->common_folder, FOLDER_TOGETHER, options->folder_locks[1]);
}

cli_status cli_batch_status(batch_status status, int stop_signal) {
    if (status == BATCH_INTERRUPTED) {
        /* A shell ends its own loop or script only if we die of the signal. */
        raise(stop_signal);
    }
    if (status == BATCH_REFUSED) {
        return CLI_BAD_INPUT;
    }
    return status == BATCH_DONE ? CLI_DONE : CLI_FAILED;
}

static cli_status run(const cli_arguments *arguments) {
    scenario *loaded = cli_load_scenario(arguments, CLI_TO_SIMULATE);
    if (loaded == NULL) {
        return CLI_BAD_INPUT;
    }
    const char *folder = cli_value(arguments, &out_flag);
    folder =
        folder != NULL ? folder : text_format(arguments->arena, "out/%s", scenario_name(loaded));
    batch_options options;
    batch_outcome outcome = cli_make_runs(arguments, loaded, folder, &options);
    cli_status presented = CLI_DONE;
    bool has_ended = outcome.status == BATCH_DONE || outcome.status == BATCH_RUNS_FAILED;
    if (has_ended && options.shard.count == 0) {
        presented = cli_present_results(arguments, folder);
    } else if (has_ended) {
        /* A share of the runs gets no table and no report, which would pass for the study's. */
        cli_print_findings(options.folder);
        fprintf(stderr, "This is shard %" PRIu32 " of %" PRIu32 ". When all have ended: ",
                options.shard.number, options.shard.count);
        cli_print_merge_command(folder);
    } else if (outcome.status == BATCH_INTERRUPTED) {
        cli_print_findings(options.folder);
    }
    cli_release_folders(&options);
    scenario_free(loaded);
    return outcome.status == BATCH_DONE ? presented
                                        : cli_batch_status(outcome.status, outcome.stop_signal);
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

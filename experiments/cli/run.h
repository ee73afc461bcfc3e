/* The parts of `run` that other commands use. */
#pragma once

#include "experiments/batch/batch.h"
#include "experiments/batch/output_folder.h"
#include "experiments/cli/command.h"

extern const cli_flag cli_jobs_flag, cli_no_report_flag;

/* folder_claim(), which says what goes wrong. BATCH_DONE if `*lock` is the caller's to release. */
batch_status cli_claim_folder(const char *folder, folder_hold hold, int *lock);

/* Prints the table, and draws the report unless --no-report is given. */
cli_status cli_present_results(const cli_arguments *arguments, const char *folder);
/* Prints only the monitor's findings. A part of the runs shows nothing to hold, but it can show
 * harm. */
void cli_print_findings(const char *folder);

/* The batch, without the table and the report. It says what goes wrong. `arguments` hold only flags
 * of `run`, since the command that repeats a failed run has them too. It fills in `options`, whose
 * folders stay claimed until cli_release_folders(). */
batch_outcome cli_make_runs(const cli_arguments *arguments, const scenario *loaded,
                            const char *folder, batch_options *options);
void cli_release_folders(const batch_options *options);

/* The exit status. After BATCH_INTERRUPTED, the process dies of `stop_signal` instead. */
cli_status cli_batch_status(batch_status status, int stop_signal);

/* The part of `run` that other commands use: its batch, without the table and the report. */
#ifndef EXPERIMENTS_CLI_RUN_H
#define EXPERIMENTS_CLI_RUN_H

#include "batch/batch.h"
#include "cli/command.h"

extern const cli_flag cli_jobs_flag;

/* `arguments` hold only flags of `run`, since the command that repeats a failed run has them too.
 * Says what goes wrong. */
batch_outcome cli_make_runs(const cli_arguments *arguments, const scenario *loaded,
                            const char *folder);

/* The exit status. After an interruption, the process dies of that signal instead. */
cli_status cli_batch_status(batch_outcome outcome);

#endif

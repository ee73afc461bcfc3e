/* What several commands read: a scenario with its overrides, or a folder of results. */
#pragma once

#include "experiments/cli/command.h"
#include "experiments/scenario/load/scenario.h"
#include "results/read/outline.h"

extern const cli_flag cli_set_flag, cli_engine_flag;

/* A scenario that is to be simulated must name an engine that this build has. "Quietly" leaves out
 * its warnings. */
typedef enum { CLI_TO_SIMULATE, CLI_TO_SIMULATE_QUIETLY, CLI_TO_DESCRIBE } cli_purpose;

/* Loads the first operand with those two flags applied, and prints its warnings. NULL, with a
 * message, on failure. */
scenario *cli_load_scenario(const cli_arguments *arguments, cli_purpose purpose);

/* Opens `folder`/results.db for reading, and warns if runs are missing from it. NULL, with a
 * message, on failure. The plan in `runs` is that of shards not yet merged, if theirs
 * is larger. */
results_db *cli_open_results(const char *folder, results_run_counts *runs);

/* Prints the command that merges the shards in `folder`, as the end of a line of standard error. */
void cli_print_merge_command(const char *folder);
/* Prints that command if `folder` holds shards and no results of its own. */
void cli_point_to_shards(const char *folder);

/* Before its first run, a batch compares its plan with what its folder already holds. */
#pragma once

#include "experiments/batch/batch.h"
#include "experiments/batch/plan.h"

/* Both return BATCH_DONE to go on, and otherwise say why not in `error`. */

/* Drops from a shard's plan the runs that were merged into the common folder. Changes nothing. */
batch_status resume_skip_merged(const batch_options *options, batch_plan *plan, base_error *error);

/* Makes `db` describe a study that has all of the plan's runs: the scenario's own, or a larger one
 * that is there already. Leaves in `plan` the runs that are still to be made. */
batch_status resume_settle(const batch_options *options, batch_plan *plan, results_db *db,
                           base_error *error);

/* For a folder whose database does not open: whether that is a refusal or a failure. */
batch_status resume_status_of_unopened(const char *folder);

/* Keeps the workers busy with a plan's runs, stores each as it ends, and shows the progress. */
#pragma once

#include "experiments/batch/batch.h"
#include "experiments/batch/plan.h"

/* `plan` has at least one run. */
void dispatch_runs(const batch_options *options, const batch_plan *plan, results_db *db,
                   batch_outcome *outcome);

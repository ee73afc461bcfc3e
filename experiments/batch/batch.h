/* Makes the runs of a scenario that its output folder lacks. A process makes at most one run on
 * ns-3, whose state is global; the calling process is the only writer. Results do not depend
 * on the number of workers or on interruptions. Progress goes to standard error. */
#pragma once

#include "experiments/batch/shard.h"
#include "experiments/scenario/load/scenario.h"

enum { BATCH_DIAGNOSTICS_CAP = 1000, BATCH_ERRORS_CAP = 1000, BATCH_FINDINGS_CAP = 1000 };

typedef struct {
    const scenario *scenario;
    /* A shard's folder lies within the common folder, which is NULL for other batches. */
    const char *folder, *common_folder;
    batch_shard shard;
    /* What folder_claim() returned for the two; -1 for none. */
    int folder_locks[2];
    /* At least 1. */
    size_t jobs;
    bool traced;
    /* --pcap. A stored run that has no captures is made again for them. */
    bool captured;
    /* 0 for all runs. It overrides the shard's share. */
    int64_t only_run_id;
    /* For the report of a failed run: the command to which it adds --only RUN_ID. */
    const char *command;
} batch_options;

typedef enum {
    BATCH_DONE,
    /* Some runs failed; the others are stored. */
    BATCH_RUNS_FAILED,
    /* It could not go on. What had been stored is kept. */
    BATCH_BROKEN,
    /* The folder holds something else, and was left as it was. */
    BATCH_REFUSED,
    BATCH_INTERRUPTED,
} batch_status;

typedef struct {
    batch_status status;
    /* For BATCH_INTERRUPTED. */
    int stop_signal;
    /* The runs that were missing, and how many of them were stored or failed. */
    size_t run_count, stored_count, failed_count;
    /* It broke or was interrupted while it was making runs. */
    bool has_stopped_early;
    /* Why it was refused or broke, and why the verdicts were not stored. Either may be empty. */
    base_error error, verdict_error;
} batch_outcome;

batch_outcome batch_run(const batch_options *options);

/* Joins the results of shards, or of any batches of one study. */
#pragma once

#include "experiments/batch/batch.h"

/* Adds to `out`, which the caller has claimed, the runs in each of `folders` and in the shards
 * within it, and works out the verdicts. The study is the largest among them all, that of `out`
 * included, and must have a place for every run that any of them plans, or a run that was never
 * made could drop out unnoticed. It stores all or nothing. Returns BATCH_DONE, BATCH_REFUSED or
 * BATCH_BROKEN, and on success says what it did. Runs may still be missing afterwards. */
batch_status batch_merge(const char *out, const char *const *folders, size_t folder_count,
                         base_error *error);

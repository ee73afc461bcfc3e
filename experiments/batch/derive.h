/* Works out the derived tables (see results/table.h) anew: at the end of every batch, also of one
 * that was interrupted or had nothing to do, and of every merge. */
#ifndef EXPERIMENTS_BATCH_DERIVE_H
#define EXPERIMENTS_BATCH_DERIVE_H

#include "results/table.h"

/* Each is a line in batch/derivers.def. It is called inside the transaction, with the derived
 * tables empty: it reads the views and calls results_add_derived_row(), and neither begins nor
 * commits. The `points` view plans the whole study even in a shard, so a point is whole only
 * where runs_finished equals replications. */
typedef bool batch_deriver(results_db *db, results_error *error);

/* `db` is open for writing. All of it is stored, or nothing. */
bool batch_derive(results_db *db, results_error *error);

#endif

/* Gives a folder's database a new plan, which has a place for each of its runs. */
#ifndef EXPERIMENTS_BATCH_REPLAN_H
#define EXPERIMENTS_BATCH_REPLAN_H

#include "results/read/outline.h"
#include "results/store/transfer.h"

/* Describes the new plan, and may add runs. */
typedef bool replan_filler(void *context, results_db *db, base_error *error);

typedef struct {
    const char *folder;
    results_db *db;
    const results_outline *former;
    const results_place *places;
    replan_filler *fill;
    void *context;
} replan_request;

/* All or nothing. The runs' captures follow their new numbers.
 * Captures that a blank database finds in its folder are moved aside. */
bool replan(const replan_request *request, base_error *error);

#endif

/* Reads any table back, as rows of the type that it was written with.
 *
 *     static void take(void *context, const results_origin *origin, const void *row) {
 *         const results_chain *chain = row;
 *         ...
 *     }
 *     results_read(db, (results_query){.table = &results_chain_table, .point = &point}, take,
 *                  context, error);
 *
 * Rows come by point, then by replication, then in the order in which they were added, so nothing
 * depends on the order in which the runs ended. SQL's NULL reads as NAN, as RESULTS_NO_COUNT in a
 * uint64_t, as "", and otherwise as 0. Reading a table that the runs did not record is an error;
 * ask results_is_recorded() first where that is to be expected. */
#pragma once

#include "results/store/database.h"

/* A pooled row stands for all rows with the same keys, at one point or in the whole study. The
 * table's description says how each column is pooled. Such rows come by point, then by their keys.
 */
typedef enum { RESULTS_EACH_ROW, RESULTS_BY_POINT, RESULTS_BY_STUDY } results_pooling;

typedef struct {
    const results_table *table;
    results_pooling pooling;
    /* Unless it is NULL or 0, each of these narrows the rows: to one point, to one run, or to those
     * whose first column has this name. */
    const uint32_t *point;
    int64_t run_id;
    const char *subject;
} results_query;

/* Where a row belongs. Whatever does not apply to it is 0. */
typedef struct {
    int64_t run_id;
    /* It is below the study's point_count, even in a file that was edited. */
    uint32_t point;
    uint32_t replication;
    /* Counts the rows that its run or point has in this table, from 0. */
    size_t position;
} results_origin;

/* The row and its strings hold only during the call. */
typedef void results_taker(void *context, const results_origin *origin, const void *row);

/* Streams the rows, so memory does not grow with them. `take` may itself read. */
bool results_read(results_db *db, results_query query, results_taker *take, void *context,
                  base_error *error);

typedef struct {
    /* An array of the table's row type, and where each row belongs. */
    void *items;
    results_origin *origins;
    size_t count;
} results_rows;

/* Keeps all the rows, with their strings, in `arena`. */
bool results_collect(results_db *db, results_query query, base_arena *arena, results_rows *rows,
                     base_error *error);

/* Between these two, every query sees the same runs, though a batch may be adding more. */
bool results_begin_snapshot(results_db *db, base_error *error);
void results_end_snapshot(results_db *db);

/* Reading a stored study back, row by row, in the types that it was written with.
 * A row and its strings hold only during the call that is handed them. */
#ifndef RESULTS_QUERY_H
#define RESULTS_QUERY_H

#include "results/writer.h"

/* The finished runs that share an engine, a seed and a duration. */
typedef struct {
    const char *engine;
    uint64_t seed;
    double duration_s;
    uint64_t runs;
} results_run_group;

/* Called in the order of the members; none may be NULL. Each `point` is below the study's
 * point_count. A point's settings and bands come in the order in which they were written. */
typedef struct {
    void *context;
    void (*study)(void *context, const results_study *study);
    void (*point)(void *context, uint32_t point, uint32_t runs_planned, uint32_t runs_stored);
    void (*parameter)(void *context, uint32_t point, const results_parameter *row);
    void (*fitted)(void *context, uint32_t point, const results_parameter *row);
    void (*band)(void *context, uint32_t point, const results_band *row);
    void (*run_group)(void *context, const results_run_group *row);
    /* One row for each run: by name, then point, then replication. */
    void (*connection)(void *context, uint32_t point, const results_connection *row);
    void (*load)(void *context, uint32_t point, const results_load *row);
} results_reader;

/* Between these two, every query sees the same runs, though a batch may be adding more. */
bool results_begin_snapshot(results_db *db, results_error *error);
void results_end_snapshot(results_db *db);

/* Fails if the database holds no study, or one whose points do not fit together. */
bool results_read_study(results_db *db, const results_reader *reader, results_error *error);

typedef void results_bin_reader(void *context, uint32_t point, const results_bin *bin);

/* A connection's histograms, each summed over its point's runs: by point, then by rising time. */
bool results_read_bins(results_db *db, const char *connection, results_bin_reader *reader,
                       void *context, results_error *error);

#endif

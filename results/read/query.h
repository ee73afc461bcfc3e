/* Reading a stored study back, row by row, in the types that it was written with.
 * A row and its strings hold only during the call that is handed them. */
#ifndef RESULTS_READ_QUERY_H
#define RESULTS_READ_QUERY_H

#include "results/read/read.h"
#include "results/store/writer.h"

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
    /* One row for each run: by name, then point, then replication. Traffic is not among the loads.
     * A connection's round trips come with their waits in the client's TCP. */
    void (*connection)(void *context, uint32_t point, const results_connection *row);
    void (*load)(void *context, uint32_t point, const results_load *row);
    void (*fault)(void *context, uint32_t point, const results_fault *row);
    void (*warning)(void *context, const char *warning);
} results_reader;

/* Fails if the database holds no study, or one whose points do not fit together. */
bool results_read_study(results_db *db, const results_reader *reader, base_error *error);

typedef void results_bin_reader(void *context, uint32_t point, const results_bin *bin);

/* A connection's histograms, each summed over its point's runs: by point, then by rising time. */
bool results_read_bins(results_db *db, const char *connection, results_bin_reader *reader,
                       void *context, base_error *error);
/* The same, with each round trip's wait in the client's TCP. */
bool results_read_waited_bins(results_db *db, const char *connection, results_bin_reader *reader,
                              void *context, base_error *error);
/* The same for its demands' response times. */
bool results_read_response_bins(results_db *db, const char *connection, results_bin_reader *reader,
                                void *context, base_error *error);

/* One connection in one run, with a count above 0 or a response time above its bound. */
typedef struct {
    int64_t run_id;
    uint32_t point, replication;
    const char *connection;
    uint64_t undetected, overdue;
    double response_max_ms, sfrt_bound_ms;
    /* When the first stored incident of each kind was, or NAN. */
    double wrong_s, foreign_s, old_s, overdue_s;
} results_finding;

typedef void results_finding_reader(void *context, const results_finding *row);

/* All of them, by run. */
bool results_read_findings(results_db *db, results_finding_reader *reader, void *context,
                           base_error *error);

/* An error that a consumer detected, with what a timeline needs of its run. */
typedef struct {
    double time_s;
    bool tripped;
    int64_t run_id;
    double first_enable_s, duration_s;
    /* The connection's errors in that run, stored or not. */
    uint64_t run_errors;
} results_detected;

typedef void results_detected_reader(void *context, const results_detected *row);

/* A connection's stored errors, in order of time, in the first run of `point` that has any. */
bool results_read_detected(results_db *db, uint32_t point, const char *connection,
                           results_detected_reader *reader, void *context, base_error *error);

#endif

/* What the runs of one point show, summed up as their rows come in. The rows may come from the
 * database or straight from a simulation; both go through evidence_add_row(). Rows are counted, so
 * that one which is absent is known to be missing and is never taken for a row of zeros. */
#pragma once

#include "experiments/scenario/point/point.h"
#include "sim_core/base/arena.h"
#include "sim_core/statistics/statistics.h"

/* The demands of one run or of several, as seen at a consumer or further downstream. */
typedef struct {
    uint64_t demands, missed, in_safe_state;
    /* Those of the missed ones that lasted as long as the standard asks. */
    uint64_t long_missed;
    /* 0 where none was measured. */
    double longest_ms, bound_ms;
    /* Runs whose longest response time was above their own bound. */
    uint64_t runs_past_bound;
} demand_evidence;

/* The demands that a connection carries to an application, followed up to that one's output. */
typedef struct {
    /* For the sentences: what the application is called, what a demand is called there, and what
     * its time includes beside the connection. */
    const char *name, *demand_name, *includes;
    /* Whether some demands last long enough to be sure to arrive, and whether some do not. */
    bool has_long_demands, has_short_demands;
    demand_evidence demands;
} application_evidence;

typedef struct {
    uint64_t trips, undetected, overdue;
    double process_values_s;
    /* 0 where none was measured. */
    double longest_round_trip_ms;
    demand_evidence demands;
    application_evidence application;
    /* For each batch, the runs that have a transit time. */
    uint32_t runs_with_transit[RESULTS_BATCHES];
} connection_evidence;

typedef struct {
    uint32_t runs, runs_without_values;
    double enabled_s, process_values_s;
    uint64_t trips;
    /* For each batch, the runs in which it had process values for so long that each connection must
     * have ended a round trip. */
    uint32_t runs_exchanging[RESULTS_BATCHES];
    /* A start-up is expected to take `most_start_up_s` at most. Any time beyond is an outage. */
    double start_up_s, most_start_up_s;
    uint64_t outages;
    double outage_squares_s2, longest_outage_s;
    /* An outage that is open at the end of a run is taken to go on to `most_outage_s`. These are
     * what that adds to their lengths and to their squares; 0 where one may last for good. */
    double most_outage_s, cut_off_s, cut_off_squares_s2;
    bool outages_end;
    /* See least_share_of_strikes(). */
    double share_of_strikes;
    /* Trips over the time with process values, and outages over the time enabled. */
    sim_sample_sums trips_by_run, trips_by_batch, down_by_run, down_by_batch;

    /* Private: the run under way. Its next batch is 0 between runs. */
    sim_sample run_trips, run_down;
    size_t next_batch;
} function_evidence;

typedef struct point_evidence point_evidence;

/* How the rows of one result table become evidence. A requirement names those that it rests on. */
typedef struct {
    const results_table *table;
    /* The rows that each run of the point must have. */
    size_t (*row_count)(const scenario_point *point);
    /* The rows come from splitting, which is done once for a point and not in each run. */
    bool is_from_splitting;
    /* So many zeroed bytes are kept for each position; see evidence_sums(). May be 0. */
    size_t sum_bytes;
    /* `position` is below row_count(), and `sum` is what is kept for it. False if the row lacks a
     * figure that it must have; it then counts as missing. */
    bool (*add)(point_evidence *self, size_t position, const void *row, void *sum);
} evidence_table;

#define EVIDENCE_TABLES(...) ((const evidence_table *const[]){__VA_ARGS__, NULL})

/* These fill in `connections` and `functions`. Every requirement rests on both, since they show
 * that the runs followed its function at all. */
extern const evidence_table connection_rows, function_batch_rows;

struct point_evidence {
    base_arena *arena;
    const scenario_point *point;
    /* The caller sets these three. */
    uint32_t runs, runs_planned;
    bool is_splitting_to_come;
    /* In the order of the point's own. */
    connection_evidence *connections;
    function_evidence *functions;

    /* Private. */
    struct evidence_input *inputs;
    size_t input_count;
};

/* It borrows `point`, lives in `arena`, and takes no rows yet. */
point_evidence evidence_start(base_arena *arena, const scenario_point *point);

/* Lets it take the rows of these tables too. The list ends with NULL. */
void evidence_expect(point_evidence *self, const evidence_table *const *tables);

/* Whether a reader must feed it the rows of that table. */
bool evidence_takes(const point_evidence *self, const results_table *table);

/* `position` is the row's place among its run's rows of that table. A table's rows come run by run
 * and in order. A row that the evidence has no use for is ignored, and no row's strings are read.
 */
void evidence_add_row(point_evidence *self, const results_table *table, size_t position,
                      const void *row);

/* For a table that it expects: the sums, by position; and how many rows the runs should have had
 * but did not. */
const void *evidence_sums(const point_evidence *self, const evidence_table *table);
uint64_t evidence_missing_rows(const point_evidence *self, const evidence_table *table);

/* Adds one run's demands. False, and nothing is added, if a count is not known, or a time
 * although some were timed. */
bool evidence_add_demands(demand_evidence *sum, bool has_times, demand_evidence run);

double evidence_simulated_s(const point_evidence *self);

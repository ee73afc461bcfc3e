/* The rows that explain trips and round trips, and those of series, changing partners and
 * disturbances. */
#pragma once

#include "results/tables/table.h"

/* One for each cause that a connection had. */
typedef struct {
    const char *connection, *cause;
    uint64_t trips;
} results_trip_cause;

/* One for each part that took any time. `mean_ms` is over all round trips. */
typedef struct {
    const char *connection, *part;
    double mean_ms, total_ms;
} results_round_trip_part;

/* A connection's mean round trip, and the groups of parts that add up to it. */
typedef struct {
    const char *connection;
    double whole_ms, network_ms, stack_ms, queues_ms, scan_wait_ms, method_ms, stall_ms, other_ms;
} results_mean_round_trip;

/* `path` names its connections, joined by " > ". */
typedef struct {
    const char *chain, *path, *first_connection, *last_connection;
    uint64_t demands, demands_missed, long_demands_missed, demands_in_safe_state, response_count;
    double response_min_ms, response_mean_ms, response_p99_ms, response_max_ms, sfrt_bound_ms;
    /* Computed: 1 if the longest response time is above the bound, and the ratio of the two. */
    uint64_t runs_past_bound;
    double share_of_bound;
} results_chain;

typedef struct {
    const char *chain, *path;
    double low_ms, high_ms;
    uint64_t count;
} results_chain_bin;

/* One for each connection and each that feeds it. A spell is a time with fail-safe values. */
typedef struct {
    const char *connection, *fed_by;
    uint64_t fail_safe_spells, fail_safe_spells_lost;
} results_feed;

/* One for each connection with visits. */
typedef struct {
    const char *connection;
    uint64_t visits, visits_failed, changes;
    double change_min_ms, change_mean_ms, change_max_ms, join_mean_ms, join_max_ms;
} results_partner;

/* `outcome` is "joined", "failed" or "open". */
typedef struct {
    const char *connection, *partner, *reached, *outcome;
    double began_s, join_ms, change_ms;
} results_visit;

/* The times that a connection's stored visits took to get process values. */
typedef struct {
    const char *connection;
    uint64_t joined, failed;
    double min_ms, mean_ms, max_ms;
} results_joins;

typedef struct {
    const char *disturbance, *kind, *node;
    uint64_t strikes;
    double total_s, longest_ms;
    /* Computed. */
    double mean_ms;
} results_disturbance;

extern const results_table results_trip_cause_table, results_round_trip_part_table,
    results_chain_table, results_chain_bin_table, results_feed_table, results_partner_table,
    results_visit_table, results_disturbance_table;

/* These can only be read, pooled by point. The first has rows of results_round_trip_part. */
extern const results_table results_mean_part_table, results_mean_round_trip_table,
    results_joins_table;

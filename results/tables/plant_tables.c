#include "results/tables/plant_tables.h"

#define COLUMN(member) RESULTS_COLUMN(results_trip_cause, member)
static const results_column trip_cause_columns[] = {
    COLUMN(connection),
    COLUMN(cause),
    COLUMN(trips),
};
#undef COLUMN

const results_table results_trip_cause_table = {
    .view = "trip_causes", RESULTS_ROWS(results_trip_cause, trip_cause_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_round_trip_part, member)
static const results_column round_trip_part_columns[] = {
    COLUMN(connection),
    COLUMN(part),
    COLUMN(mean_ms),
    COLUMN(total_ms),
};
#undef COLUMN

const results_table results_round_trip_part_table = {
    .view = "round_trip_parts", RESULTS_ROWS(results_round_trip_part, round_trip_part_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_send_wait, member)
static const results_column send_wait_columns[] = {
    COLUMN(connection),        COLUMN(calls_held),         COLUMN(wait_max_ms),
    COLUMN(waited_rtt_min_ms), COLUMN(waited_rtt_mean_ms), COLUMN(waited_rtt_p99_ms),
    COLUMN(waited_rtt_max_ms),
};
#undef COLUMN

/* The round trips of a database without it include their waits. */
const results_table results_send_wait_table = {.view = "send_waits",
                                               RESULTS_ROWS(results_send_wait, send_wait_columns),
                                               .may_be_absent = true};

#define COLUMN(member) RESULTS_COLUMN(results_chain, member)
static const results_column chain_columns[] = {
    COLUMN(chain),
    COLUMN(path),
    COLUMN(first_connection),
    COLUMN(last_connection),
    COLUMN(demands),
    COLUMN(demands_missed),
    COLUMN(long_demands_missed),
    COLUMN(demands_in_safe_state),
    COLUMN(response_count),
    COLUMN(response_min_ms),
    COLUMN(response_mean_ms),
    COLUMN(response_p99_ms),
    COLUMN(response_max_ms),
    COLUMN(sfrt_bound_ms),
};
#undef COLUMN

const results_table results_chain_table = {.view = "chain_results",
                                           RESULTS_ROWS(results_chain, chain_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_chain_bin, member)
static const results_column chain_bin_columns[] = {
    COLUMN(chain), COLUMN(path), COLUMN(low_ms), COLUMN(high_ms), COLUMN(count),
};
#undef COLUMN

const results_table results_chain_bin_table = {.view = "chain_histogram",
                                               RESULTS_ROWS(results_chain_bin, chain_bin_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_feed, member)
static const results_column feed_columns[] = {
    COLUMN(connection),
    COLUMN(fed_by),
    COLUMN(fail_safe_spells),
    COLUMN(fail_safe_spells_lost),
};
#undef COLUMN

const results_table results_feed_table = {.view = "feed_results",
                                          RESULTS_ROWS(results_feed, feed_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_partner, member)
static const results_column partner_columns[] = {
    COLUMN(connection),    COLUMN(visits),        COLUMN(visits_failed),
    COLUMN(changes),       COLUMN(change_min_ms), COLUMN(change_mean_ms),
    COLUMN(change_max_ms), COLUMN(join_mean_ms),  COLUMN(join_max_ms),
};
#undef COLUMN

const results_table results_partner_table = {.view = "partner_results",
                                             RESULTS_ROWS(results_partner, partner_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_visit, member)
static const results_column visit_columns[] = {
    COLUMN(connection), COLUMN(partner), COLUMN(reached),   COLUMN(outcome),
    COLUMN(began_s),    COLUMN(join_ms), COLUMN(change_ms),
};
#undef COLUMN

const results_table results_visit_table = {.view = "partner_visits",
                                           RESULTS_ROWS(results_visit, visit_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_disturbance, member)
static const results_column disturbance_columns[] = {
    COLUMN(disturbance), COLUMN(kind),    COLUMN(node),
    COLUMN(strikes),     COLUMN(total_s), COLUMN(longest_ms),
};
#undef COLUMN

const results_table results_disturbance_table = {
    .view = "disturbance_results", RESULTS_ROWS(results_disturbance, disturbance_columns)};

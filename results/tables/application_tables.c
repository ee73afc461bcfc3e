#include "results/tables/application_tables.h"

#define COLUMN(member) RESULTS_COLUMN(results_traffic, member)
static const results_column traffic_columns[] = {
    COLUMN(load),          COLUMN(sent),         COLUMN(delivered),    COLUMN(delay_min_ms),
    COLUMN(delay_mean_ms), COLUMN(delay_p99_ms), COLUMN(delay_max_ms),
};
#undef COLUMN

const results_table results_traffic_table = {.view = "traffic_results",
                                             RESULTS_ROWS(results_traffic, traffic_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_call, member)
static const results_column call_columns[] = {
    COLUMN(load),
    COLUMN(kind),
    COLUMN(sent),
    COLUMN(answered),
    COLUMN(unsent),
    COLUMN(latency_min_ms),
    COLUMN(latency_mean_ms),
    COLUMN(latency_p99_ms),
    COLUMN(latency_max_ms),
};
#undef COLUMN

const results_table results_call_table = {.view = "call_results",
                                          RESULTS_ROWS(results_call, call_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_pubsub_method, member)
static const results_column pubsub_method_columns[] = {
    COLUMN(load),
    COLUMN(calls),
    COLUMN(results),
    COLUMN(executions),
    COLUMN(repeated),
    COLUMN(skipped),
    COLUMN(wrong_results),
    COLUMN(datagrams_sent),
    COLUMN(datagrams_delivered),
    COLUMN(datagrams_duplicated),
    COLUMN(blocks_started),
    COLUMN(blocks_finished),
    COLUMN(blocks_aborted),
    COLUMN(block_mean_ms),
    COLUMN(block_max_ms),
};
#undef COLUMN

const results_table results_pubsub_method_table = {
    .view = "pubsub_method_results", RESULTS_ROWS(results_pubsub_method, pubsub_method_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_saw, member)
static const results_column saw_columns[] = {
    COLUMN(saw), COLUMN(starts), COLUMN(violations), COLUMN(running_s), COLUMN(timeline_end_s),
};
#undef COLUMN

const results_table results_saw_table = {.view = "saw_results",
                                         RESULTS_ROWS(results_saw, saw_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_saw_stop, member)
static const results_column saw_stop_columns[] = {
    COLUMN(saw),         COLUMN(pressed_at),   COLUMN(connection),  COLUMN(presses),
    COLUMN(stopped),     COLUMN(idle),         COLUMN(missed),      COLUMN(open),
    COLUMN(stop_min_ms), COLUMN(stop_mean_ms), COLUMN(stop_p99_ms), COLUMN(stop_max_ms),
    COLUMN(bound_ms),
};
#undef COLUMN

const results_table results_saw_stop_table = {.view = "saw_stops",
                                              RESULTS_ROWS(results_saw_stop, saw_stop_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_saw_pulse, member)
static const results_column saw_pulse_columns[] = {
    COLUMN(saw),
    COLUMN(signal),
    COLUMN(on_s),
    COLUMN(off_s),
};
#undef COLUMN

const results_table results_saw_pulse_table = {.view = "saw_timeline",
                                               RESULTS_ROWS(results_saw_pulse, saw_pulse_columns)};

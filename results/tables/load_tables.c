#include "results/tables/load_tables.h"

#include "results/tables/columns.h"

#define ROW results_load
const results_table results_load_table = {
    .view = "load_results",
    COLUMNS(COLUMN(load), COLUMN(sent), COLUMN(answered), COLUMN(rtt_mean_ms), COLUMN(rtt_max_ms),
            COLUMN(refused), COLUMN(unsent), COLUMN(delivered)),
    .stored_as = "stored_loads"};
#undef ROW

#define ROW results_traffic
const results_table results_traffic_table = {
    .view = "traffic_results",
    COLUMNS(KEY(load), SUM(sent), SUM(delivered), MIN(delay_min_ms), MEAN(delay_mean_ms, delivered),
            COLUMN(delay_p99_ms), MAX(delay_max_ms)),
    .keys = "load"};
#undef ROW

#define ROW results_call
const results_table results_call_table = {.view = "call_results",
                                          COLUMNS(COLUMN(load), COLUMN(kind), COLUMN(sent),
                                                  COLUMN(answered), COLUMN(unsent),
                                                  COLUMN(latency_min_ms), COLUMN(latency_mean_ms),
                                                  COLUMN(latency_p99_ms), COLUMN(latency_max_ms))};
#undef ROW

#define FAULTY "repeated + skipped + wrong_results"

#define ROW results_pubsub_method
const results_table results_pubsub_method_table = {
    .view = "pubsub_method_results",
    COLUMNS(COLUMN(load), SUM(calls), SUM(results), SUM(executions), SUM(repeated), SUM(skipped),
            SUM(wrong_results), SUM(datagrams_sent), SUM(datagrams_delivered),
            SUM(datagrams_duplicated), SUM(blocks_started), SUM(blocks_finished),
            SUM(blocks_aborted), COLUMN(block_mean_ms), MAX(block_max_ms),
            COMPUTED_SUM(faulty, FAULTY))};
#undef ROW

/* The LIMIT makes SQLite build an index, instead of going through a run's rows for each load. */
#define ROW results_method_call
const results_table results_method_call_table = {
    .view = "call_results",
    COLUMNS(KEY(load), KEY(kind), SUM(sent), SUM(answered), SUM(unsent), SUM(executions),
            SUM(faulty), MIN(latency_min_ms), MEAN(latency_mean_ms, answered), MAX(latency_max_ms)),
    .keys = "load",
    .source =
        "(SELECT * FROM stored_call_results LEFT JOIN (SELECT run_id, load, executions, " FAULTY
        " AS faulty FROM stored_pubsub_method_results LIMIT -1) USING (run_id, load)"
        " WHERE EXISTS (SELECT * FROM stored_pubsub_method_results))"};
#undef ROW

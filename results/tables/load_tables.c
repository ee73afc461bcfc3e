#include "results/tables/load_tables.h"

#include "results/tables/columns.h"

#define ROW results_load
static const results_column load_columns[] = {
    COLUMN(load),       COLUMN(sent),    COLUMN(answered), COLUMN(rtt_mean_ms),
    COLUMN(rtt_max_ms), COLUMN(refused), COLUMN(unsent),   COLUMN(delivered)};
const results_table results_load_table = {
    .view = "load_results", RESULTS_ROWS(ROW, load_columns), .stored_as = "stored_loads"};
#undef ROW

#define ROW results_traffic
static const results_column traffic_columns[] = {KEY(load),
                                                 SUM(sent),
                                                 SUM(delivered),
                                                 MIN(delay_min_ms),
                                                 MEAN(delay_mean_ms, delivered),
                                                 COLUMN(delay_p99_ms),
                                                 MAX(delay_max_ms)};
const results_table results_traffic_table = {
    .view = "traffic_results", RESULTS_ROWS(ROW, traffic_columns), .keys = "load"};
#undef ROW

#define ROW results_call
static const results_column call_columns[] = {COLUMN(load),
                                              COLUMN(kind),
                                              COLUMN(sent),
                                              COLUMN(answered),
                                              COLUMN(unsent),
                                              COLUMN(latency_min_ms),
                                              COLUMN(latency_mean_ms),
                                              COLUMN(latency_p99_ms),
                                              COLUMN(latency_max_ms)};
const results_table results_call_table = {.view = "call_results", RESULTS_ROWS(ROW, call_columns)};
#undef ROW

#define FAULTY "repeated + skipped + wrong_results"

#define ROW results_pubsub_method
static const results_column pubsub_method_columns[] = {COLUMN(load),
                                                       SUM(calls),
                                                       SUM(results),
                                                       SUM(executions),
                                                       SUM(repeated),
                                                       SUM(skipped),
                                                       SUM(wrong_results),
                                                       SUM(datagrams_sent),
                                                       SUM(datagrams_delivered),
                                                       SUM(datagrams_duplicated),
                                                       SUM(blocks_started),
                                                       SUM(blocks_finished),
                                                       SUM(blocks_aborted),
                                                       COLUMN(block_mean_ms),
                                                       MAX(block_max_ms),
                                                       COMPUTED_SUM(faulty, FAULTY)};
const results_table results_pubsub_method_table = {.view = "pubsub_method_results",
                                                   RESULTS_ROWS(ROW, pubsub_method_columns)};
#undef ROW

#define ROW results_method_call
static const results_column method_call_columns[] = {
    KEY(load),          KEY(kind),           SUM(sent),
    SUM(answered),      SUM(unsent),         SUM(executions),
    SUM(faulty),        MIN(latency_min_ms), MEAN(latency_mean_ms, answered),
    MAX(latency_max_ms)};
/* The LIMIT makes SQLite build an index, instead of going through a run's rows for each load. */
const results_table results_method_call_table = {
    .view = "call_results",
    RESULTS_ROWS(ROW, method_call_columns),
    .keys = "load",
    .source =
        "(SELECT * FROM stored_call_results LEFT JOIN (SELECT run_id, load, executions, " FAULTY
        " AS faulty FROM stored_pubsub_method_results LIMIT -1) USING (run_id, load)"
        " WHERE EXISTS (SELECT * FROM stored_pubsub_method_results))"};
#undef ROW

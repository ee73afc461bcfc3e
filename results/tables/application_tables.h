/* The results of traffic, of methods and of saws. The figures are those of models/traffic.h,
 * models/pubsub_method.h and models/saw.h. */
#ifndef RESULTS_TABLES_APPLICATION_TABLES_H
#define RESULTS_TABLES_APPLICATION_TABLES_H

#include "results/tables/table.h"

typedef struct {
    const char *load;
    uint64_t sent, delivered;
    double delay_min_ms, delay_mean_ms, delay_p99_ms, delay_max_ms;
} results_traffic;

/* A `call` or `pubsub_method` load. */
typedef struct {
    const char *load, *kind;
    uint64_t sent, answered, unsent;
    double latency_min_ms, latency_mean_ms, latency_p99_ms, latency_max_ms;
} results_call;

typedef struct {
    const char *load;
    uint64_t calls, results, executions, repeated, skipped, wrong_results;
    uint64_t datagrams_sent, datagrams_delivered, datagrams_duplicated;
    uint64_t blocks_started, blocks_finished, blocks_aborted;
    double block_mean_ms, block_max_ms;
} results_pubsub_method;

typedef struct {
    const char *saw;
    uint64_t starts, violations;
    double running_s, timeline_end_s;
} results_saw;

/* What the emergency stop of the saw `pressed_at` did to `saw`: over `connection`, or if that is
 * NULL, to itself. */
typedef struct {
    const char *saw, *pressed_at, *connection;
    uint64_t presses, stopped, idle, missed, open;
    double stop_min_ms, stop_mean_ms, stop_p99_ms, stop_max_ms, bound_ms;
} results_saw_stop;

typedef struct {
    const char *saw, *signal;
    double on_s, off_s;
} results_saw_pulse;

extern const results_table results_traffic_table, results_call_table, results_pubsub_method_table,
    results_saw_table, results_saw_stop_table, results_saw_pulse_table;

#endif

/* The rows of loads: one that every load has, and those of traffic and of method calls. */
#pragma once

#include "results/tables/table.h"

/* Traffic is not answered, and has RESULTS_NO_COUNT for `answered` and `refused`. */
typedef struct {
    const char *load;
    uint64_t sent, answered, refused, unsent;
    double rtt_mean_ms, rtt_max_ms;
    /* Of traffic only. */
    uint64_t delivered;
} results_load;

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
    /* Computed: the calls that were repeated, were skipped or got a wrong result. */
    uint64_t faulty;
} results_pubsub_method;

/* A load's calls with what its callee counted, which is RESULTS_NO_COUNT over Client/Server. Only a
 * study with methods over PubSub has such rows, and they can only be read. */
typedef struct {
    const char *load, *kind;
    uint64_t sent, answered, unsent, executions, faulty;
    double latency_min_ms, latency_mean_ms, latency_max_ms;
} results_method_call;

extern const results_table results_load_table, results_traffic_table, results_call_table,
    results_pubsub_method_table, results_method_call_table;

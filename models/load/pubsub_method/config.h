/* `pubsub_method` load: method calls, and remote function blocks, over cyclic PubSub.
 * Each client of its load_config is one method, with its own counters and arguments. An arrival is
 * one call, or one run of a block, and waits at the caller while its method is busy. */
#pragma once

#include "sim_core/statistics/histogram.h"

enum { PUBSUB_METHOD_MIN_ARGUMENT_BYTES = 8, PUBSUB_METHOD_MAX_ARGUMENT_BYTES = 1024 };

typedef enum { BLOCK_NONE, BLOCK_EDGE_TRIGGERED, BLOCK_LEVEL_CONTROLLED } block_kind;

/* A load_config's `settings`. */
typedef struct {
    /* 0 publishes at every scan. */
    int64_t publish_interval_ns;
    /* A call is taken at a scan, and answered at this one, counting that. At least 1. */
    uint32_t method_scans;
    /* Each way. */
    uint32_t argument_bytes;
    /* The chance that a datagram arrives a second time, and how long after the first. */
    double duplication;
    sim_delay duplicate_delay;

    block_kind block;
    /* How long an edge-triggered block works, or the caller keeps a level-controlled one enabled.
     */
    int64_t executes_for_ns;
    /* The caller aborts a run that still executes this long after its start; 0 for never. */
    int64_t abort_after_ns;
    /* The caller asks the dormant block for its state before each start. */
    bool asks_state;
} pubsub_method_config;

/* A load_measurements' `details`. */
typedef struct {
    /* Calls that the caller began to publish, and those whose result reached it. */
    uint64_t calls, results;
    /* Counted at the callee, by an auditor that knows nothing of the counters: all executions;
     * those of a call that had run before; and calls that were passed over, or answered without
     * running.
     */
    uint64_t executions, repeated, skipped;
    /* Results that were not those of their call. */
    uint64_t wrong_results;
    /* Both ways. `duplicated` are second arrivals, and not among the others. */
    uint64_t datagrams_sent, datagrams_delivered, datagrams_duplicated;
    uint64_t blocks_started, blocks_finished, blocks_aborted;
    /* From a run's arrival to the result of its finish. */
    sim_histogram block_times;
} pubsub_method_measurements;

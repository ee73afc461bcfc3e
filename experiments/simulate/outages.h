/* Follows when one function has process values on all its connections, batch by batch. */
#pragma once

#include "results/tables/verdicts.h"

typedef struct {
    results_function_batch batches[RESULTS_BATCHES];
    int64_t duration_ns;
    uint32_t connections_down;
    bool is_enabled, has_delivered;
    /* When it was enabled, or last gained or lost process values. */
    int64_t since_ns;
} outage_log;

/* It borrows the name. At first no connection has process values. */
void outage_log_init(outage_log *log, const char *function, uint32_t connection_count,
                     int64_t duration_ns);

/* What happens to any of its connections, in order of time. */
void outage_log_enable(outage_log *log, int64_t now_ns);
void outage_log_gain(outage_log *log, int64_t now_ns);
void outage_log_lose(outage_log *log, int64_t now_ns);

/* In any order. */
void outage_log_add_trips(outage_log *log, int64_t at_ns, uint64_t trips);

/* Completes `batches`. Leaving out a run in which nothing was enabled would flatter the rest, so
 * that counts as one long start-up. */
void outage_log_finish(outage_log *log);

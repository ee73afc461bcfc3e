/* Counts and traces what a consumer does, and shows it to the monitor. It changes nothing that the
 * consumer or its application sees. */
#pragma once

#include "models/runtime/plc.h"
#include "models/safety/connection.h"
#include "models/safety/trip_cause.h"
#include "scl/consumer.h"

enum {
    STARTED = SCL_TRANSITION(13),
    STOPPED = SCL_TRANSITION(15),
    WATCHDOG_STARTED = SCL_TRANSITION(14) | SCL_TRANSITION(28),
    REQUESTED = SCL_TRANSITION(16),
    ACCEPTED = SCL_TRANSITION(22),
    TIMED_OUT = SCL_TRANSITION(18) | SCL_TRANSITION(29),
    TOLERATED = SCL_TRANSITION(19) | SCL_TRANSITION(23),
    TRIPPED = SCL_TRANSITION(20) | SCL_TRANSITION(24),
};

typedef struct {
    safety_connection *connection;
    const scl_consumer *layer;
    const plc *host;
    size_t safety_data_bytes;
    demand_watcher demands;

    /* As they were after the last call. */
    scl_consumer_outputs outputs;
    watchdog_window window;
    /* Negative before the first enable. */
    int64_t enabled_since_ns;
    /* The last change between process values and fail-safe values. */
    int64_t changed_ns;
    /* Process values count from `changed_ns` on, until `expiry` says that they should be gone. */
    bool is_available;
    sim_timer expiry;
} consumer_stats;

/* It must not move afterwards. */
void consumer_stats_init(consumer_stats *self, safety_connection *connection,
                         const scl_consumer *layer, size_t safety_data_bytes);

/* Before and after the calls of a scan. */
void consumer_stats_begin_scan(consumer_stats *self);
void consumer_stats_end_scan(consumer_stats *self);

/* After a scan: the time from which another scan could have something to count, even if the
 * consumer does nothing. */
int64_t consumer_stats_next_check_ns(const consumer_stats *self);

/* After a call that took a transition, with the response that it was handed, if any. */
void consumer_stats_step(consumer_stats *self, const scl_response *response, int64_t arrived_ns);

/* At an event of the consumer's PLC; when that loses power, after the layer has been reset. */
void consumer_stats_plc_event(consumer_stats *self, plc_event event);

/* Fills in the figures that depend on the time now. */
void consumer_stats_measure(const consumer_stats *self, connection_measurements *figures);

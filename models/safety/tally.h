/* Counts and traces what a consumer does, and shows it to the monitor. It changes nothing that the
 * consumer or its application sees. */
#ifndef MODELS_SAFETY_TALLY_H
#define MODELS_SAFETY_TALLY_H

#include "models/runtime/plc.h"
#include "models/safety/connection.h"
#include "models/safety/mailbox.h"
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
    /* Process values count from `changed_ns` on, until `lapse` says that they should be gone. */
    bool is_available;
    sim_timer lapse;
} tally;

/* It must not move afterwards. */
void tally_init(tally *self, safety_connection *connection, const scl_consumer *layer,
                size_t safety_data_bytes);

/* Before and after the calls of a scan. */
void tally_begin_scan(tally *self);
void tally_end_scan(tally *self);

/* After a scan: from when on another could count something, though the consumer does nothing. */
int64_t tally_next_look_ns(const tally *self);

/* After a call that took a transition, with the mailbox that it was handed a response from. */
void tally_step(tally *self, const mailbox *responses);

/* At an event of the consumer's PLC; when that loses power, after the layer has been reset. */
void tally_plc_event(tally *self, plc_event event);

/* Fills in the figures that depend on the time now. */
void tally_measure(const tally *self, connection_measurements *figures);

#endif

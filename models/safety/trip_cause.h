/* Says why a watchdog ran out, from where its time went and from what happened meanwhile. */
#pragma once

#include "models/safety/connection.h"

/* The time from the start of a watchdog. */
typedef struct {
    int64_t started_ns;
    /* What the consumer's stall clock showed then. */
    int64_t stalled_ns;
    uint32_t open_request;
} watchdog_window;

/* It has run out now, on a connection that had process values. */
trip_cause trip_cause_of_timeout(const safety_connection *connection,
                                 const watchdog_window *window);

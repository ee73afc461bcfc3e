/* What a run measures. docs/results.md gives each figure's meaning. */
#ifndef MODELS_MEASUREMENTS_H
#define MODELS_MEASUREMENTS_H

#include "scl/diagnostic.h"
#include "sim_core/histogram.h"

typedef struct {
    uint64_t requests, responses_ok, timeouts, errors_tolerated, errors_tripped, trips;
    /* The time since the first enable, and the part of it with process values. */
    int64_t enabled_ns, process_values_ns;
    /* 0 for a connection that was never enabled. */
    double availability;
    sim_histogram round_trips;
    /* Requests that were sent and given up, and whose response never came. They have no round
     * trip, so the histogram is too kind by this many. */
    uint64_t calls_unanswered;
    uint64_t reconnects;
    /* Twice the timeout, plus the consumer's longest cycle in this run. */
    int64_t sfrt_bound_ns;
    /* The monitor's findings: accepted responses that were wrong, foreign or too old; and process
     * values that were held past the bound. */
    uint64_t undetected, overdue;
    /* Those that began. One that is still on its way is neither missed nor in the histogram. */
    uint64_t demands, demands_missed;
    /* Those that found fail-safe values already there, and so tested nothing. */
    uint64_t demands_in_safe_state;
    sim_histogram response_times;
} connection_measurements;

/* The consumer's first verdict after a fault. */
typedef enum {
    CAUGHT_BY_CRC,
    CAUGHT_BY_MNR,
    /* The SPDU IDs or the ConsumerID. */
    CAUGHT_BY_IDS,
    CAUGHT_BY_TIMEOUT,
    /* It accepted a response that the monitor found right. */
    FAULT_HARMLESS,
    FAULT_UNDETECTED,
    FAULT_OUTCOMES,
} fault_outcome;

typedef struct {
    uint64_t injected;
    /* An injection has none if another one, or the end of the run, comes before the verdict. */
    uint64_t outcomes[FAULT_OUTCOMES];
} fault_measurements;

typedef struct {
    /* `refused` were turned away by the server. `unsent` were due while their client had no
     * connection or no room in its socket, and are not among `sent`. */
    uint64_t sent, answered, refused, unsent;
    /* Of the answered ones. */
    sim_histogram round_trips;
} load_measurements;

typedef enum {
    TRACE_CONNECTED,
    TRACE_DISCONNECTED,
    TRACE_ENABLED,
    TRACE_REQUEST,
    TRACE_CALL_SENT,
    TRACE_CALL_TAKEN,
    TRACE_CALL_ANSWERED,
    TRACE_CALL_ABANDONED,
    TRACE_RESPONSE,
    TRACE_LATE_RESPONSE,
    TRACE_ACCEPT,
    TRACE_TIMEOUT,
    TRACE_ERROR_TOLERATED,
    TRACE_ERROR_TRIPPED,
    TRACE_PROCESS_VALUES,
    TRACE_FAIL_SAFE_VALUES,
    TRACE_ACK_REQUESTED,
    TRACE_ACKNOWLEDGED,
    TRACE_DISABLED,
    TRACE_TEST_MODE_ON,
    TRACE_TEST_MODE_OFF,
    TRACE_PUBLISHED,
    TRACE_FAULT,
    TRACE_DEMAND_SEEN,
    TRACE_DEMAND_MISSED,
    /* The monitor's findings come last. */
    TRACE_WRONG_ACCEPTED,
    TRACE_FOREIGN_ACCEPTED,
    TRACE_OLD_ACCEPTED,
    TRACE_VALUE_OVERDUE,
    TRACE_FIRST_FINDING = TRACE_WRONG_ACCEPTED,
} trace_kind;

/* Such as "call_sent". */
const char *trace_kind_name(trace_kind kind);

typedef struct {
    int64_t time_ns;
    uint32_t connection;
    trace_kind kind;
    /* 0 where none applies. */
    uint32_t monitoring_number;
    /* Of a response that ends a round trip; otherwise negative. */
    int64_t round_trip_ns;
    /* The state in which the consumer waits after the event: 11, 14 or 18. 0 for an event that is
     * not the consumer's. */
    uint8_t consumer_state;
} trace_event;

/* Told of events as they happen, in order of time. Any function may be NULL. */
typedef struct {
    void (*diagnostic)(void *context, uint32_t connection, int64_t time_ns, scl_diagnostic code);
    void (*trace)(void *context, const trace_event *event);
    void *context;
    /* A part of the trace: errors that were tolerated or tripped, and the monitor's findings. */
    void (*incident)(void *context, const trace_event *event);
} plant_observer;

#endif

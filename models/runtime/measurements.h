/* What a run measures. docs/results.md describes the views that hold it. */
#pragma once

#include "models/runtime/plant_config.h"
#include "scl/diagnostic.h"
#include "sim_core/statistics/histogram.h"

/* An enum whose values the results name is made from a list of ROW(value, name). */
#define ENUM_VALUE(value, name) value,
#define ENUM_NAME(value, name) name,

/* clang-format off */
/* Why a connection tripped. For a timeout, it is what took most of the watchdog's time beyond what
 * an undisturbed exchange takes. */
#define TRIP_CAUSE_LIST(ROW) \
    /* A frame was lost on a link, or a fault dropped the SPDU. */ \
    ROW(TRIP_LOSS, "loss") \
    /* Waiting for the server's worker, or for a method that served other calls. */ \
    ROW(TRIP_SERVER_QUEUEING, "server_queueing") \
    /* A frame was dropped at a full port. */ \
    ROW(TRIP_NETWORK_QUEUEING, "network_queueing") \
    /* Frames were slow, and none was dropped: ports, gates, radio or Nagle's algorithm. */ \
    ROW(TRIP_NETWORK_DELAY, "network_delay") \
    /* Of the server, or of a task at either end. */ \
    ROW(TRIP_STALL, "stall") \
    /* The consumer found an error, and tripped on it or had no time left after tolerating it. */ \
    ROW(TRIP_DETECTED_ERROR, "detected_error") \
    /* A frame met a link that was down or blocked, or a handover. */ \
    ROW(TRIP_LINK_DOWN, "link_down") \
    /* Of either end's node. */ \
    ROW(TRIP_RESTART, "restart") \
    ROW(TRIP_RECONNECT, "reconnect") \
    /* The server's random stack delay, or a measured round trip, was long. */ \
    ROW(TRIP_SLOW_SERVER, "slow_server") \
    ROW(TRIP_SCAN_JITTER, "scan_jitter") \
    /* A fault held the SPDU back, or put one in its place that the consumer passed over. */ \
    ROW(TRIP_INJECTED_FAULT, "injected_fault") \
    /* The timeout does not cover an undisturbed exchange at its worst phase. */ \
    ROW(TRIP_SHORT_TIMEOUT, "short_timeout") \
    ROW(TRIP_UNKNOWN, "unknown")
typedef enum { TRIP_CAUSE_LIST(ENUM_VALUE) TRIP_CAUSES } trip_cause;
const char *trip_cause_name(trip_cause cause);

/* Where a round trip's time goes. */
#define ROUND_TRIP_PART_LIST(ROW) \
    /* Before the round trip begins: the call waited in the client's TCP. */ \
    ROW(PART_SEND_WAIT, "send_wait") \
    /* From a call's first sending to its repeat on a new connection. */ \
    ROW(PART_RECONNECT, "reconnect") \
    /* Each with its retransmissions, or the wait for a copy that is not lost. */ \
    ROW(PART_NETWORK_OUT, "network_out") \
    ROW(PART_NETWORK_BACK, "network_back") \
    /* In and out. */ \
    ROW(PART_STACK, "stack") \
    ROW(PART_SERVER_QUEUE, "server_queue") \
    /* The method was serving other calls. */ \
    ROW(PART_METHOD_QUEUE, "method_queue") \
    /* For the provider's next scan, and over PubSub for its next publishing. */ \
    ROW(PART_SCAN_WAIT, "scan_wait") \
    ROW(PART_METHOD, "method") \
    /* The provider's server or task stood still. */ \
    ROW(PART_STALL, "stall") \
    /* Round trips that could not be followed. */ \
    ROW(PART_UNKNOWN, "unknown")
typedef enum { ROUND_TRIP_PART_LIST(ENUM_VALUE) ROUND_TRIP_PARTS } round_trip_part;
const char *round_trip_part_name(round_trip_part part);
/* clang-format on */

typedef struct {
    uint64_t requests, responses_ok, timeouts, errors_tolerated, errors_tripped, trips;
    /* The time since the first enable, and the part of it with process values. */
    int64_t enabled_ns, process_values_ns;
    /* 0 for a connection that was never enabled. */
    double availability;
    /* From when a request left the node, as a capture there shows them. */
    sim_histogram round_trips;
    /* Answered calls that first waited in the client's TCP, and the longest such wait. */
    uint64_t calls_held;
    int64_t longest_send_wait_ns;
    /* All round trips again, each with its wait. Empty while `calls_held` is 0. */
    sim_histogram waited_round_trips;
    /* Requests that were made and given up, and whose response never came. They have no round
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
    /* They sum to `trips`. */
    uint64_t trips_by_cause[TRIP_CAUSES];
    /* Summed over all round trips. All but PART_SEND_WAIT are the sum of `round_trips`. */
    double round_trip_parts_ns[ROUND_TRIP_PARTS];
} connection_measurements;

/* The first connection's demands, as the last one's consumer sees them. The members mean what
 * they do for a connection, but a demand that finds a 0 at the end already has no time. */
typedef struct {
    uint64_t demands, demands_missed, demands_in_safe_state;
    /* Those of the missed ones that lasted at least twice the sum of the timeouts. */
    uint64_t long_demands_missed;
    sim_histogram response_times;
    /* The sum of the connections' bounds. */
    int64_t sfrt_bound_ns;
} chain_measurements;

/* One connection's fail-safe values, as the consumer of one that it feeds sees them. */
typedef struct {
    /* The times that it lost process values; and of those, the ones that never showed as a 0. */
    uint64_t spells, spells_lost;
} feed_measurements;

/* One stay of a mobile consumer with a partner. */
typedef struct {
    /* Its place in the itinerary's `visits`, and when it was to begin. */
    uint32_t visit;
    int64_t began_ns;
    /* When process values came; negative if they have not. */
    int64_t joined_ns;
    /* Since when the consumer had been without them: from the last ones, or else from the start
     * of the first visit. */
    int64_t without_since_ns;
    bool has_ended;
} visit_record;

enum { VISIT_RECORDS = 1000 };

typedef struct {
    /* Those that began, and those that ended without ever giving process values. */
    uint64_t visits, visits_failed;
    /* For each visit that gave process values: the time from its start until they came; and, but
     * for the first visit, the whole time without them. */
    sim_histogram join_times, change_times;
    /* The first VISIT_RECORDS visits. */
    const visit_record *records;
    uint32_t record_count;
} itinerary_measurements;

typedef struct {
    /* Those that began, and the sum and the longest of their lengths, in full. */
    uint64_t count;
    double total_ns;
    int64_t longest_ns;
} disturbance_measurements;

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
    /* Instead, for a kind that nobody answers. The rest was dropped, or is still on its way. */
    uint64_t delivered;
    /* Further figures, in a struct that its kind defines; or NULL. */
    const void *details;
} load_measurements;

/* clang-format off */
#define TRACE_KIND_LIST(ROW) \
    ROW(TRACE_CONNECTED, "connected") \
    ROW(TRACE_DISCONNECTED, "disconnected") \
    ROW(TRACE_ENABLED, "enabled") \
    ROW(TRACE_REQUEST, "request") \
    ROW(TRACE_CALL_SENT, "call_sent") \
    ROW(TRACE_CALL_TAKEN, "call_taken") \
    ROW(TRACE_CALL_ANSWERED, "call_answered") \
    ROW(TRACE_CALL_ABANDONED, "call_abandoned") \
    ROW(TRACE_RESPONSE, "response") \
    ROW(TRACE_LATE_RESPONSE, "late_response") \
    ROW(TRACE_ACCEPT, "accept") \
    ROW(TRACE_TIMEOUT, "timeout") \
    ROW(TRACE_ERROR_TOLERATED, "error_tolerated") \
    ROW(TRACE_ERROR_TRIPPED, "error_tripped") \
    ROW(TRACE_PROCESS_VALUES, "process_values") \
    ROW(TRACE_FAIL_SAFE_VALUES, "fail_safe_values") \
    ROW(TRACE_ACK_REQUESTED, "ack_requested") \
    ROW(TRACE_ACKNOWLEDGED, "acknowledged") \
    ROW(TRACE_DISABLED, "disabled") \
    ROW(TRACE_TEST_MODE_ON, "test_mode_on") \
    ROW(TRACE_TEST_MODE_OFF, "test_mode_off") \
    ROW(TRACE_PUBLISHED, "published") \
    ROW(TRACE_FAULT, "fault") \
    ROW(TRACE_DEMAND_SEEN, "demand_seen") \
    ROW(TRACE_DEMAND_MISSED, "demand_missed") \
    /* Of the consumer's node. */ \
    ROW(TRACE_POWER_OFF, "power_off") \
    ROW(TRACE_POWER_ON, "power_on") \
    /* The monitor's findings come last. */ \
    ROW(TRACE_WRONG_ACCEPTED, "wrong_accepted") \
    ROW(TRACE_FOREIGN_ACCEPTED, "foreign_accepted") \
    ROW(TRACE_OLD_ACCEPTED, "old_accepted") \
    ROW(TRACE_VALUE_OVERDUE, "value_overdue")
/* clang-format on */
typedef enum { TRACE_KIND_LIST(ENUM_VALUE) TRACE_FIRST_FINDING = TRACE_WRONG_ACCEPTED } trace_kind;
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
    /* Each change of what `availability` counts, and false at the connection's first enable. */
    void (*availability)(void *context, uint32_t connection, int64_t time_ns,
                         bool has_process_values);
    /* The end of a round trip, with the time that it spent on the network and in queues. */
    void (*transit)(void *context, uint32_t connection, int64_t time_ns, int64_t transit_ns);
} plant_observer;

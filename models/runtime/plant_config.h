/* A plant as plain data: what the scenario says, typed and checked, with every default filled in.
 * The models borrow it for the whole run. Nodes are referred to by their index. */
#pragma once

#include "scl/data.h"
#include "scl/identity.h"
#include "sim_core/base/time.h"
#include "sim_core/kernel/network.h"
#include "sim_core/kernel/random.h"

/* The descriptors in models/kinds/. */
typedef struct mapper_kind mapper_kind;
typedef struct fault_kind fault_kind;
typedef struct load_kind load_kind;
typedef struct application_kind application_kind;

enum { PLANT_MAX_NON_SAFETY_DATA_BYTES = 32768 };

/* The constant 0, which stands for a random time that is not set. */
static inline bool delay_is_zero(const sim_delay *delay) {
    return delay->kind == SIM_CONSTANT && delay->constant_ns == 0;
}

typedef struct {
    /* At least 1. */
    uint32_t method_scans;
    int64_t read_time_ns;
    sim_delay stack_delay;
    /* At least 1. */
    uint32_t queue_limit;
    /* Methods that may run at once; 0 for no limit. */
    uint32_t max_calls;
} server_config;

typedef struct {
    const char *name;
    int64_t scan_ns;
    /* The first scan is at a random point of the first cycle, or else at `phase_ns`. */
    bool random_phase;
    int64_t phase_ns;
    sim_delay jitter;
    /* Positive for a clock that runs fast. Scans and watchdogs both follow that clock. */
    double drift_ppm;
    server_config server;
    /* Runs the scans in which nothing can change too. It costs time and changes no result. */
    bool never_sleeps;
} node_config;

typedef struct {
    int64_t call_timeout_ns;
    /* Timeouts in a row that cost the connection; 0 for never. */
    uint32_t reconnect_after;
    /* The wait before it connects again. */
    sim_delay reconnect_delay;
} client_config;

typedef struct {
    bool never;
    sim_delay ack_after;
} operator_config;

typedef enum { NEXT_REQUEST_SAME_SCAN, NEXT_REQUEST_NEXT_SCAN } next_request_rule;

/* Whose button acknowledges: the consumer's, the provider's through OperatorAckProvider, or both.
 */
typedef enum { ACKNOWLEDGE_AT_CONSUMER, ACKNOWLEDGE_AT_PROVIDER, ACKNOWLEDGE_AT_EITHER } ack_wiring;

/* In rising order; equal ones are allowed. */
typedef struct {
    const int64_t *times_ns;
    size_t count;
} time_list;

/* An input that is on from each of the times for `lasts_ns`, or for good if that is 0. */
typedef struct {
    time_list at;
    int64_t lasts_ns;
} switching_config;

/* When it goes off after the first `passed` times, of which there is at least one. */
static inline int64_t switching_end_ns(const switching_config *config, size_t passed) {
    return config->lasts_ns == 0 ? SIM_NEVER : config->at.times_ns[passed - 1] + config->lasts_ns;
}

/* `*passed` counts the times that have come, and starts at 0. `now_ns` never goes back. */
static inline bool switching_is_on(const switching_config *config, size_t *passed, int64_t now_ns) {
    while (*passed < config->at.count && config->at.times_ns[*passed] <= now_ns) {
        ++*passed;
    }
    return *passed > 0 && now_ns < switching_end_ns(config, *passed);
}

/* None if `every_ns` is 0; otherwise 0 < lasts_ns < every_ns. */
typedef struct {
    int64_t every_ns, lasts_ns;
} demand_config;

/* Commissioning mistakes: what the consumer expects instead of its provider's value.
 * A member that is zero, or a structure without fields, is no mistake. */
typedef struct {
    scl_guid base_id;
    uint32_t provider_id;
    uint8_t provider_level;
    scl_structure structure;
} expectation_config;

/* Another connection of the plant, or none. */
typedef struct {
    bool is_set;
    uint32_t index;
} connection_reference;

/* Indices of connections. None comes twice. */
typedef struct {
    const uint32_t *indices;
    uint32_t count;
} connection_list;

/* A provider that belongs to no connection: mobile consumers take turns on it. Its structure, level
 * and NonSafetyData are those of the connections that visit it, which all agree on them. */
typedef struct {
    /* No other partner or connection has it. */
    const char *name;
    uint32_t node;
    /* Neither is zero. */
    scl_guid base_id;
    uint32_t provider_id;
} partner_config;

typedef struct {
    /* The partner whose IDs the consumer is given, and the one that it reaches: the same, unless it
     * is at the wrong machine. Neither is on the consumer's node. */
    uint32_t partner, reached;
    /* `lasts_ns` is above 0, and the visit ends no later than the next begins. */
    int64_t at_ns, lasts_ns;
} visit_config;

/* When a mobile consumer is with which partner. None if `count` is 0. */
typedef struct {
    const visit_config *visits;
    uint32_t count;
    /* The visits come again this much later, without end; 0 for once. It is at least the time from
     * the start of the first to the end of the last. */
    int64_t repeat_ns;
} itinerary_config;

typedef struct {
    const char *name;
    /* Two different nodes. */
    uint32_t provider, consumer;
    const mapper_kind *mapper;
    /* For a mapper that publishes; 0 publishes at every scan. */
    int64_t publish_interval_ns;
    /* Whole microseconds, 1 to UINT32_MAX of them. */
    int64_t timeout_ns;
    /* 6, 60 or 600. */
    uint16_t error_interval_limit_min;
    bool operator_ack_necessary;
    uint8_t provider_level;
    /* None of the three is zero. */
    scl_guid base_id;
    uint32_t provider_id, consumer_id;
    scl_structure structure;
    uint32_t non_safety_data_bytes;
    next_request_rule next_request;
    operator_config operator_ack;
    client_config client;
    demand_config demand;
    ack_wiring acknowledge_at;
    /* The connection that runs the other way, and names this one too. The two share the button
     * on each node. */
    connection_reference pair;
    switching_config activate_fsv, test_mode, disable;
    expectation_config expects;
    /* The consumer reaches that connection's provider, which is not on the consumer's node,
     * instead of its own. */
    connection_reference routed_to;
    /* Connections whose consumer is on the provider's node. While one of them delivers 0, as a
     * process value or a fail-safe value, the provider sends 0. They form no loop. */
    connection_list fed_by;
    /* With one, the connection has no provider of its own: `provider`, `base_id` and `provider_id`
     * are those of the first visit's partner, and its demands act at every partner that it is meant
     * to visit. It is acknowledged at the consumer, has no `pair`, `routed_to`, `fed_by`,
     * `activate_fsv`, `test_mode`, `round_trip` or expected IDs, and nothing is routed to it. */
    itinerary_config itinerary;
    /* Measured round trips, or the constant 0. They stand in for the server's stack delay and the
     * method; a draw of SIM_LONGEST_NS is a call that is never answered. They act only on calls
     * through the server; see has_measured_round_trips(). */
    sim_delay round_trip;
    /* Measured round trips to compare with. The models ignore them. */
    sim_delay reference;
} connection_config;

/* Connections in series, along which the demands of the first are followed to the consumer of the
 * last. It only measures. There are at least two, and each is in the `fed_by` of the next. */
typedef struct {
    /* Such as its safety function's. Several chains may share one. */
    const char *name;
    connection_list connections;
} chain_config;

typedef enum { FAULT_ON_RESPONSES, FAULT_ON_REQUESTS } fault_direction;

/* A request has only flags, a ConsumerID and a monitoring number. */
typedef enum {
    FIELD_ANY,
    FIELD_DATA,
    FIELD_FLAGS,
    FIELD_SPDU_ID,
    FIELD_CONSUMER_ID,
    FIELD_MNR,
    FIELD_CRC,
    /* Only where the provider that is reached sends some. */
    FIELD_NON_SAFETY_DATA,
} spdu_field;

/* The members that its kind does not take are zero. */
typedef struct {
    const char *name;
    const fault_kind *kind;
    /* Where it strikes. */
    uint32_t connection, node;
    fault_direction direction;
    /* When it strikes. The four add up, and all may be empty or 0. */
    time_list at;
    double rate_hz, probability;
    int64_t every_ns;
    /* The first periodic one is at a random point of the first period, or else at `phase_ns`. */
    bool random_phase;
    int64_t phase_ns;
    /* A constant for a kind that holds SPDUs back. Stalls or restarts that overlap on a node last
     * until the later of their ends. */
    sim_delay lasts;
    /* For a kind that flips bits: `bits` different bits of the field flip, or all if it has fewer.
     * If `bits` is 0, each flips with chance `ber` instead, and a strike that flips none is none.
     */
    spdu_field field;
    uint32_t bits;
    double ber;
} fault_config;

typedef enum { ARRIVALS_PERIODIC, ARRIVALS_POISSON } load_arrivals;
typedef enum { METHOD_READ_SAFETY_DATA, METHOD_READ_SAFETY_DIAGNOSTICS } safety_method;

typedef struct {
    const char *name;
    const load_kind *kind;
    /* Two different nodes. */
    uint32_t from, to;
    /* This and the rate may be 0. The rate is per client, and its kind uses one of the two. */
    uint32_t clients;
    double rate_hz, rate_bps;
    load_arrivals arrivals;
    int64_t start_ns;
    /* For a kind that calls the node's first provider. */
    safety_method method;
    sim_traffic_class traffic_class;
    /* The struct that its kind defines, if any. */
    const void *settings;
} load_config;

/* All instances of one kind of application, in a struct that the kind defines. */
typedef struct {
    const application_kind *kind;
    const void *settings;
} application_config;

typedef struct {
    const node_config *nodes;
    const connection_config *connections;
    const load_config *loads;
    /* Those in single SPDUs, and the stalls and restarts. */
    const fault_config *faults, *disturbances;
    const partner_config *partners;
    const chain_config *chains;
    const application_config *applications;
    uint32_t node_count, connection_count, load_count, fault_count, disturbance_count;
    uint32_t partner_count, chain_count, application_count;
} plant_config;

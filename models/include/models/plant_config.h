/* A plant as plain data: what the scenario says, typed and checked, with every default filled in.
 * The models borrow it for the whole run. Nodes are referred to by their index. */
#ifndef MODELS_PLANT_CONFIG_H
#define MODELS_PLANT_CONFIG_H

#include "scl/data.h"
#include "scl/identity.h"
#include "sim_core/random.h"

enum { PLANT_MAX_NON_SAFETY_DATA_BYTES = 32768 };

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
    int64_t reconnect_time_ns;
} client_config;

typedef struct {
    bool never;
    sim_delay ack_after;
} operator_config;

typedef enum { NEXT_REQUEST_SAME_SCAN, NEXT_REQUEST_NEXT_SCAN } next_request_rule;

typedef enum { MAPPER_CLIENT_SERVER, MAPPER_PUBSUB } mapper_kind;

/* Whose button acknowledges: the consumer's, the provider's through OperatorAckProvider, or both.
 */
typedef enum { ACKNOWLEDGE_AT_CONSUMER, ACKNOWLEDGE_AT_PROVIDER, ACKNOWLEDGE_AT_EITHER } ack_wiring;

/* In rising order; equal ones are allowed. */
typedef struct {
    const int64_t *times_ns;
    size_t count;
} time_list;

/* On from each of the times for `lasts_ns`, or for good if that is 0. */
typedef struct {
    time_list at;
    int64_t lasts_ns;
} switching_config;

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

typedef struct {
    const char *name;
    /* Two different nodes. */
    uint32_t provider, consumer;
    mapper_kind mapper;
    /* For MAPPER_PUBSUB; 0 publishes at every scan. */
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
} connection_config;

typedef enum {
    FAULT_CORRUPTION,
    FAULT_REPETITION,
    FAULT_SEQUENCE,
    FAULT_LOSS,
    FAULT_DELAY,
    FAULT_INSERTION,
    FAULT_MASQUERADE,
    FAULT_ADDRESSING,
    /* Responses only. */
    FAULT_UNDETECTABLE,
} fault_kind;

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

typedef struct {
    const char *name;
    fault_kind kind;
    uint32_t connection;
    fault_direction direction;
    /* When it strikes. The three add up, and all may be empty or 0. */
    time_list at;
    double rate_hz, probability;
    /* For FAULT_DELAY. */
    int64_t lasts_ns;
    /* For FAULT_CORRUPTION: `bits` different bits of the field flip, or all if it has fewer. If
     * `bits` is 0, each flips with chance `ber` instead, and a strike that flips none is none. */
    spdu_field field;
    uint32_t bits;
    double ber;
} fault_config;

typedef enum { LOAD_READ, LOAD_CALL } load_kind;
typedef enum { ARRIVALS_PERIODIC, ARRIVALS_POISSON } load_arrivals;
typedef enum { METHOD_READ_SAFETY_DATA, METHOD_READ_SAFETY_DIAGNOSTICS } safety_method;

typedef struct {
    const char *name;
    load_kind kind;
    /* Two different nodes. For LOAD_CALL, `to` is the provider of some connection. */
    uint32_t from, to;
    /* This and the rate, which is per client, may be 0. */
    uint32_t clients;
    double rate_hz;
    load_arrivals arrivals;
    int64_t start_ns;
    /* For LOAD_CALL: which method of the node's first provider it calls. */
    safety_method method;
} load_config;

typedef struct {
    const node_config *nodes;
    uint32_t node_count;
    const connection_config *connections;
    uint32_t connection_count;
    const load_config *loads;
    uint32_t load_count;
    const fault_config *faults;
    uint32_t fault_count;
} plant_config;

#endif

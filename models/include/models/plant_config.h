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

typedef struct {
    const char *name;
    /* Two different nodes. */
    uint32_t provider, consumer;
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
} connection_config;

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
} plant_config;

#endif

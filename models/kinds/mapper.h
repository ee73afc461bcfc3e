/* The descriptor of a mapper, which carries a connection's SPDUs between its two ends. */
#pragma once

#include "models/kinds/kind.h"
#include "models/runtime/plant_config.h"

struct safety_connection;
struct provider_end;

/* What a mapper adds to the time of an exchange, beside the network and the consumer's scans. */
typedef struct {
    /* The provider's scans from a request's arrival to its answer, at most. */
    uint32_t provider_scans;
    /* The longest that an SPDU waits to be sent, at each end. */
    int64_t send_wait_ns;
    /* Met once by the request and once by the response. */
    sim_delay stack_delay;
    /* The mapper drops a response that takes longer. SIM_NEVER if it drops none. */
    int64_t round_trip_limit_ns;
    /* A lost frame is sent again after TCP's timeout, which doubles at each try. */
    bool uses_tcp;
    /* From one frame to the next while none gets through. */
    int64_t retry_gap_ns;
    /* Its wait after it has given up a connection. */
    sim_delay reconnect_delay;
} mapper_timing;

struct mapper_kind {
    kind_info info;

    /* Returns its state for one connection, in the run's arena. It drives its consumer as
     * models/safety/consumer_end.h says. */
    void *(*create)(plant_assembly *plant, struct safety_connection *connection);
    /* Follows `create`, for each provider that the consumer may reach. One may come twice. */
    void (*add_provider)(void *state, plant_assembly *plant, struct provider_end *provider);
    /* It is to drop all that it has under way, and turn to the connection's `reached` provider, if
     * there is one and the node has power. Called when a mobile consumer leaves or meets a partner,
     * and when the consumer's node loses power or gets it back. */
    void (*start_over)(void *state);
    /* The requests that have been answered or given up. A repeat of one does not count. */
    uint64_t (*finished_requests)(const void *state);

    mapper_timing (*timing)(const connection_config *connection, const node_config *provider);

    /* Which of the standard's two mappers a NodeSet and a picture show it as. */
    bool is_pubsub;
    /* Its requests queue in the provider's server, and stall with it. */
    bool uses_server;
    /* Each end sends its newest SPDU again and again, whether or not the other has asked. */
    bool is_cyclic;
};

/* Whether measured round trips time the calls that `mapper` makes to the provider of `reached`. */
static inline bool has_measured_round_trips(const mapper_kind *mapper,
                                            const connection_config *reached) {
    return mapper->uses_server && !delay_is_zero(&reached->round_trip);
}

static inline mapper_timing mapper_timing_of(const plant_config *config,
                                             const connection_config *connection) {
    return connection->mapper->timing(connection, &config->nodes[connection->provider]);
}

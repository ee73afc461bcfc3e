/* What the two ends of a safety connection share: its settings, and those who watch it. */
#pragma once

#include "models/faults/injector.h"
#include "models/runtime/plc.h"
#include "models/safety/demand.h"
#include "models/safety/monitor.h"
#include "models/safety/operator.h"
#include "scl/consumer.h"
#include "scl/spdu.h"

typedef struct safety_connection {
    const connection_config *config;
    struct consumer_end *consumer;
    /* The next connection whose consumer is on the same node. */
    struct safety_connection *next_on_node;
    /* The provider that is meant, and the one that the consumer reaches: the same, unless it is
     * misrouted. Both are NULL while a mobile consumer is with no partner. */
    struct provider_end *intended, *reached;
    /* Of the responses of any provider that it reaches. */
    spdu_layout layout;
    plc *consumer_host;
    /* The state that its mapper's `create` returned. */
    void *mapper;
    /* The timeout in true time. */
    int64_t watchdog_ns;
    /* They change only in a scan that runs the consumer's tasks, and to fail-safe values when its
     * node loses power. */
    const scl_consumer_outputs *outputs;
    connection_log log;
    monitor monitor;
    demands demand;
    injector *request_faults, *response_faults;
    /* The buttons that acknowledge it; NULL where none is wired. */
    plant_operator *consumer_button, *provider_button;
    /* Its places in chains. */
    struct chain_hop *hops;
    /* One for each connection that it is fed by; and the list of those that it feeds. */
    struct feed *feeds_in, *feeds_out;
} safety_connection;

/* Leaves the ends and the buttons unwired. `fault_figures` has an element for each fault of the
 * plant. */
void connection_init(safety_connection *self, const plant_config *plant, uint32_t index,
                     plc *consumer_host, plant_log *log, fault_measurements *fault_figures);

/* Gives all connections their buttons. Those of a pair share one on each node. */
void connections_wire_buttons(safety_connection *all, uint32_t count);

/* The bound on its response time, with the consumer's longest cycle so far. */
int64_t connection_bound_ns(const safety_connection *self);

/* Who the connection's provider is. */
scl_identity connection_identity(const connection_config *config);

/* Of that provider's responses, as scl_response_encode() lays them out. */
spdu_layout connection_response_layout(const connection_config *config);

/* It borrows the data. */
monitor_response connection_monitor_view(const scl_response *response);

/* What the two ends of a safety connection share: its settings, and those who watch it. */
#ifndef MODELS_SAFETY_CONNECTION_H
#define MODELS_SAFETY_CONNECTION_H

#include "faults/injector.h"
#include "safety/demand.h"
#include "safety/monitor.h"
#include "safety/operator.h"
#include "scl/spdu.h"

typedef struct safety_connection {
    const connection_config *config;
    /* The connection whose provider its consumer reaches: itself, unless it is misrouted. */
    const connection_config *reached;
    connection_journal journal;
    monitor judge;
    demands demand;
    injector *request_faults, *response_faults;
    /* The buttons that acknowledge it; NULL where none is wired. */
    plant_operator *consumer_button, *provider_button;
    /* The next connection that reaches the same provider. */
    struct safety_connection *next_at_provider;
} safety_connection;

/* Leaves the buttons unwired. `fault_figures` has an element for each fault of the plant. */
void connection_init(safety_connection *self, const plant_config *plant, uint32_t index,
                     plant_journal *journal, fault_measurements *fault_figures);

/* Gives all connections their buttons. Those of a pair share one on each node. */
void connections_wire_buttons(safety_connection *all, uint32_t count);

/* Who the connection's provider is. */
scl_identity connection_identity(const connection_config *config);

/* Of that provider's responses, as scl_response_encode() lays them out. */
spdu_layout connection_response_layout(const connection_config *config);

/* It borrows the data. */
monitor_response connection_monitor_view(const scl_response *response);

#endif

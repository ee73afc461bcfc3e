/* The parts of a plant, which mappers, loads, disturbances and applications attach themselves to.
 * models/plant/plant.c makes them, and hands them to each kind at set-up. */
#pragma once

#include "models/kinds/kind.h"
#include "models/opcua/publisher.h"
#include "models/safety/provider_end.h"
#include "models/server/server.h"

typedef struct {
    plc *cycle;
    /* Those of the connections, in their order, and then the partners. */
    provider_end **providers;
    uint32_t provider_count;
    /* The first of the connections whose consumer is here. */
    safety_connection *consumers;
    /* Mappers and loads add the clients that will connect to this node's server. */
    uint32_t client_count;
    /* It starts after them, and is NULL if there are none. */
    server *server;
    /* What all restarts of the node share; NULL if it has none. */
    struct power_cut *power_cut;
} plant_node;

struct plant_assembly {
    const plant_config *config;
    plant_log log;
    /* In the order of `config`. */
    plant_node *nodes;
    safety_connection *connections;
    pubsub_router *router;
    /* The number that the next OPC UA client takes. */
    uint32_t next_client_number;

    /* For plant.c alone. Each array is in the order of `config`. */
    job_store jobs;
    provider_end **partners;
    struct chain **chains;
    const load_measurements **loads;
    void **applications;
    fault_measurements *faults;
    const disturbance_measurements **disturbances;
};

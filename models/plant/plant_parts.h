/* What a plant is made of. plant.c puts it together, and plant_figures.c reads it. */
#ifndef MODELS_PLANT_PLANT_PARTS_H
#define MODELS_PLANT_PLANT_PARTS_H

#include "models/applications/saw/saw.h"
#include "models/disturbances/disturbance.h"
#include "models/mappers/client_server/safety_client.h"
#include "models/mappers/pubsub/mapper.h"
#include "models/runtime/application.h"
#include "models/safety/chain.h"
#include "models/safety/feed.h"

typedef struct {
    disturbed_node parts;
    /* Those of the connections, in their order, and then the partners. */
    provider_end **providers;
    uint32_t provider_count, client_count;
    /* The first of the connections whose consumer is here. */
    struct connection_ends *consumers;
} plant_node;

typedef struct connection_ends {
    /* NULL for a connection with an itinerary. */
    provider_end *provider;
    consumer_end *consumer;
    /* One of the two mappers. */
    safety_client *client;
    pubsub_mapper *pubsub;
    struct connection_ends *next_on_node;
} connection_ends;

/* The last two are those of its kind, if it has any. */
typedef struct {
    const load_measurements *figures;
    const traffic_measurements *traffic;
    const pubsub_method_measurements *methods;
} plant_load;

struct plant {
    const plant_config *config;
    plant_journal journal;
    job_store jobs;
    plant_node *nodes;
    safety_connection *connections;
    connection_ends *ends;
    provider_end **partners;
    chain **chains;
    plant_load *loads;
    saw *saws;
    fault_measurements *faults;
    const disturbance_measurements **disturbances;
    pubsub_router *router;
    uint32_t client_count;
};

#endif

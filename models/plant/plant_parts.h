/* What a plant is made of. plant.c puts it together, and plant_figures.c reads it. */
#ifndef MODELS_PLANT_PLANT_PARTS_H
#define MODELS_PLANT_PLANT_PARTS_H

#include "models/assembly/assembly.h"
#include "models/kinds/mapper.h"
#include "models/plant/plant.h"
#include "models/safety/chain.h"
#include "models/safety/consumer_end.h"
#include "models/safety/feed.h"

typedef struct connection_ends {
    /* NULL for a connection with an itinerary. */
    provider_end *provider;
    consumer_end *consumer;

    struct connection_ends *next_on_node;
} connection_ends;

struct plant {
    plant_assembly parts;
    job_store jobs;
    connection_ends *ends;
    /* For each node, the first of the connections whose consumer is there. */
    connection_ends **consumers;
    provider_end **partners;
    chain **chains;
    const load_measurements **loads;
    void **applications;
    fault_measurements *faults;
    const disturbance_measurements **disturbances;
};

#endif

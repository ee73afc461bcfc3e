/* A node's OPC UA server. A request meets, in turn: the stack's delay; one worker, in order of
 * arrival, whom a read holds for `read_time`; its method, if it is a call; and the stack's delay
 * again. Every wait comes from these queues and from the PLC's scans. */
#ifndef MODELS_SERVER_SERVER_H
#define MODELS_SERVER_SERVER_H

#include "plc.h"
#include "safety/provider_end.h"

typedef struct {
    const node_config *node;
    uint32_t host;
    plc *host_plc;
    provider_end *const *providers;
    uint32_t provider_count;
    /* All that will ever connect. */
    uint32_t client_count;
} server_setup;

void server_start(sim *run, const server_setup *setup);

#endif

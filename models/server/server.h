/* A node's OPC UA server. A request meets, in turn: the stack's delay; one worker, in order of
 * arrival, whom a read holds for `read_time`; its method, if it is a call; and the stack's delay
 * again. Every wait comes from these queues and from the PLC's scans. */
#pragma once

#include "models/runtime/plc.h"
#include "models/safety/provider_end.h"
#include "models/server/job.h"

typedef struct {
    uint32_t host;
    plc *host_plc;
    provider_end *const *providers;
    uint32_t provider_count;
    /* All that will ever connect. */
    uint32_t client_count;
    job_store *store;
} server_setup;

typedef struct server server;

/* When its PLC loses power, it loses its sessions and all that it was working on. */
server *server_start(sim *run, const server_setup *setup);

/* Until then its worker rests, and requests and answers that come out of the stack's delay wait.
 * The methods, which are the PLC's, go on. */
void server_stall(server *self, int64_t until_ns);

/* The work that waits ahead of a call to one of its providers. */
int64_t server_backlog_ns(const server *self, const provider_end *provider);

/* A server's methods: ReadSafetyData and ReadSafetyDiagnostics for each of its providers.
 * They are PLC code. Each serves one call at a time: taken in a scan, answered in the
 * `method_scans`-th scan counting that one, the next taken a scan later. */
#pragma once

#include "models/runtime/plc.h"
#include "models/safety/provider_end.h"
#include "models/server/job.h"
#include "sim_core/kernel/free_list.h"

/* Calls that may wait for one method: nearly an hour's work at five scans of 10 ms. */
enum { METHOD_QUEUE_CALLS = 65536 };

typedef struct server_method {
    provider_end *provider;
    safety_method kind;
    /* Its provider's object, in the server's namespace. */
    uint32_t object_number;
    job_queue waiting;
    server_job *running;
    /* The number of the scan that answers it. */
    int64_t last_scan;
} server_method;

typedef struct {
    const server_config *config;
    plc *host;
    job_store *store;
    void (*answered)(server_job *call);
    server_method *all;
    uint32_t count, running_count, waiting_count;
    uint64_t tickets;
    free_list results;
} server_methods;

void methods_init(server_methods *self, job_store *store, const server_config *config, plc *host,
                  provider_end *const *providers, uint32_t provider_count,
                  void (*answered)(server_job *call));

/* NULL if there is no such method. */
server_method *methods_find_by_path(const server_methods *self, const ua_request *translate);
server_method *methods_find_by_id(const server_methods *self, const ua_request *call);

/* False if its method's queue is full. */
bool methods_enqueue(server_methods *self, server_job *call);

/* Runs the method for a call now, outside the queue. False if a fault holds the call back; one that
 * drops it leaves a bad status. */
bool methods_answer_at_once(server_methods *self, server_job *call);

/* Hands every call that waits or runs to `dropped`. */
void methods_clear(server_methods *self, void (*dropped)(server_job *call));

/* The work that waits ahead of a call to this provider's ReadSafetyData. */
int64_t methods_backlog_ns(const server_methods *self, const provider_end *provider);

/* Adds the job's method, and its result if it has one, to the response. */
void methods_describe(const server_job *job, ua_response *response);

/* Gives back the memory of the job's result, if it has one. */
void methods_release(server_methods *self, server_job *job);

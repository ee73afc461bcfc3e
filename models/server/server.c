#include "server/server.h"
#include "opcua/address_space.h"
#include "server/methods.h"
#include "server/sessions.h"

#include <string.h>

typedef struct server {
    sim *run;
    const server_config *config;
    server_sessions sessions;
    server_methods methods;
    pool jobs;
    /* Calls draw from a stream of their own, so that read load does not reshuffle their delays. */
    sim_random *call_delays, *other_delays;

    job_queue waiting;
    /* The read that holds the worker, or NULL. */
    server_job *reading;
    sim_timer read_timer;
} server;

static void enter_stack(server_job *job) {
    server *self = job->owner;
    sim_random *random = job->service == UA_CALL ? self->call_delays : self->other_delays;
    sim_timer_set_after(&job->stack_timer, sim_delay_draw_ns(&self->config->stack_delay, random));
}

static void answer(server_job *job) {
    job->is_leaving = true;
    enter_stack(job);
}

static void refuse(server_job *job) {
    job->status = UA_BAD_TOO_MANY_OPERATIONS;
    answer(job);
}

static void work(server *self) {
    while (self->reading == NULL && self->waiting.count > 0) {
        server_job *job = job_queue_pop(&self->waiting);
        if (job->service == UA_READ) {
            self->reading = job;
            sim_timer_set_after(&self->read_timer, self->config->read_time_ns);
        } else if (job->service != UA_CALL || job->status != UA_GOOD) {
            answer(job);
        } else if (!methods_enqueue(&self->methods, job)) {
            refuse(job);
        }
    }
}

static void finish_read(void *context) {
    server *self = context;
    answer(self->reading);
    self->reading = NULL;
    work(self);
}

static void join_queue(server *self, server_job *job) {
    /* Not the read of a client that connects: load in step with its scan would shut it out. */
    if (job->service == UA_READ && !job->reads_namespaces &&
        self->waiting.count >= self->config->queue_limit) {
        refuse(job);
        return;
    }
    job_queue_push(&self->waiting, job);
    work(self);
}

static void send_answer(server *self, server_job *job) {
    ua_response response = {
        .service = job->service,
        .header = {.request_id = job->request_id, .request_handle = job->request_handle},
        .status = job->status};
    uint8_t namespace_bytes[sizeof UA_STANDARD_NAMESPACE_URI UA_SERVER_URI UA_SAFETY_NAMESPACE_URI +
                            UA_NAMESPACE_COUNT * sizeof(uint32_t)];
    if (job->reads_namespaces) {
        ua_writer out = {.bytes = namespace_bytes, .capacity_bytes = sizeof namespace_bytes};
        ua_put_bytes(&out, ua_text(UA_STANDARD_NAMESPACE_URI));
        ua_put_bytes(&out, ua_text(UA_SERVER_URI));
        ua_put_bytes(&out, ua_text(UA_SAFETY_NAMESPACE_URI));
        response.namespaces = (ua_bytes){out.bytes, out.size_bytes};
        response.namespace_count = UA_NAMESPACE_COUNT;
    }
    if (job->method != NULL) {
        methods_describe(job, &response);
    }
    sessions_respond(job->session, job->channel_id, &response);
    methods_release(&self->methods, job);
    pool_give(&self->jobs, job);
}

static void leave_stack(void *context) {
    server_job *job = context;
    if (job->is_leaving) {
        send_answer(job->owner, job);
    } else {
        join_queue(job->owner, job);
    }
}

/* Finds what the request is about while its bytes are still there, and returns its status. */
static uint32_t find_target(const server *self, const ua_request *request, server_job *job) {
    switch (request->service) {
    case UA_READ:
        job->reads_namespaces =
            ua_node_id_equal(request->node, UA_NODE(UA_STANDARD_NAMESPACE, UA_NAMESPACE_ARRAY));
        return job->reads_namespaces || ua_node_id_equal(request->node, UA_NODE(UA_SERVER_NAMESPACE,
                                                                                UA_LOAD_VARIABLE))
                   ? UA_GOOD
                   : UA_BAD_NODE_ID_UNKNOWN;
    case UA_TRANSLATE_PATHS:
        job->method = methods_find_by_path(&self->methods, request);
        return job->method != NULL ? UA_GOOD : UA_BAD_NO_MATCH;
    case UA_CALL:
        job->method = methods_find_by_id(&self->methods, request);
        return job->method != NULL ? UA_GOOD : UA_BAD_METHOD_INVALID;
    default:
        return UA_GOOD;
    }
}

static void on_request(void *context, server_session *session, const ua_request *request,
                       uint32_t status) {
    server *self = context;
    server_job *job = pool_take(&self->jobs);
    if (job->owner == NULL) {
        sim_timer_init(&job->stack_timer, self->run, leave_stack, job);
    }
    const sim_timer stack_timer = job->stack_timer;
    *job = (server_job){.owner = self,
                        .stack_timer = stack_timer,
                        .session = session,
                        .channel_id = session->channel.id,
                        .service = request->service,
                        .request_id = request->header.request_id,
                        .request_handle = request->header.request_handle,
                        .request = request->spdu};
    job->status = status == UA_GOOD ? find_target(self, request, job) : status;
    enter_stack(job);
}

void server_start(sim *run, const server_setup *setup) {
    server *self = sim_alloc(run, 1, sizeof *self);
    *self = (server){.run = run,
                     .config = &setup->node->server,
                     .jobs = {.run = run, .block_bytes = sizeof(server_job)},
                     .call_delays = sim_stream(run, "stack delay of calls", setup->node->name, 0),
                     .other_delays = sim_stream(run, "stack delay", setup->node->name, 0)};
    sim_timer_init(&self->read_timer, run, finish_read, self);
    methods_init(&self->methods, run, self->config, setup->host_plc, setup->providers,
                 setup->provider_count, answer);

    size_t longest_name_bytes = 0;
    for (uint32_t i = 0; i < setup->provider_count; i++) {
        size_t name_bytes = strlen(setup->providers[i]->connection->config->name);
        longest_name_bytes = name_bytes > longest_name_bytes ? name_bytes : longest_name_bytes;
    }
    /* Looking up a method names its provider twice. */
    sessions_init(&self->sessions, run, setup->host, setup->client_count, 2 * longest_name_bytes,
                  on_request, self);
}

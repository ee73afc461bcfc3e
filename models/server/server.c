#include "models/server/server.h"
#include "models/opcua/address_space.h"
#include "models/server/methods.h"
#include "models/server/sessions.h"

#include <string.h>

struct server {
    sim *run;
    const server_config *config;
    server_sessions sessions;
    server_methods methods;
    job_store *store;
    uint32_t epoch;
    /* Calls draw from a stream of their own, so that read load does not reshuffle their delays. */
    sim_random *call_delays, *other_delays;
    /* For each provider with measured round trips. */
    sim_random **round_trips;

    job_queue waiting;
    /* The read that holds the worker, or NULL. */
    server_job *reading;
    sim_timer read_timer;
    /* When that read ends, less the time in stalls up to then. */
    int64_t read_end_ns;

    stall_clock stalls;
    int64_t stall_end_ns;
    sim_timer stall_timer;
    job_queue held;
};

static void discard(server_job *job) {
    breakdown_end(job->breakdown);
    methods_release(&job->owner->methods, job);
    free_list_give(&job->owner->store->blocks, job);
}

/* Whether measured round trips stand in for its stack's delay and its method. */
static bool is_measured(const server_job *job) {
    return job->service == UA_CALL && job->method != NULL &&
           job->method->kind == METHOD_READ_SAFETY_DATA &&
           job->owner->round_trips[job->method->provider->place] != NULL;
}

static void enter_stack(server_job *job) {
    server *self = job->owner;
    sim_random *random = job->service == UA_CALL ? self->call_delays : self->other_delays;
    breakdown_enter(job->breakdown, PART_STACK, NULL);
    sim_timer_set_after(&job->stack_timer,
                        is_measured(job) ? 0
                                         : sim_delay_draw_ns(&self->config->stack_delay, random));
}

static void answer(server_job *job) {
    job->is_leaving = true;
    enter_stack(job);
}

static void refuse(server_job *job, uint32_t status, trip_cause cause) {
    if (job->breakdown != NULL) {
        job->breakdown->failure = cause;
    }
    job->status = status;
    answer(job);
}

static void answer_as_measured(server *self, server_job *job) {
    const provider_end *provider = job->method->provider;
    if (!methods_answer_at_once(&self->methods, job)) {
        const injector *faults = provider_end_caller(provider, &job->request)->request_faults;
        breakdown_enter(job->breakdown, PART_SCAN_WAIT, NULL);
        sim_timer_set(&job->stack_timer, injector_hold_end_ns(faults));
        return;
    }
    int64_t round_trip_ns =
        sim_delay_draw_ns(&provider->config->round_trip, self->round_trips[provider->place]);
    if (round_trip_ns == SIM_LONGEST_NS) {
        /* The client takes a refusal as no answer, but can then forget the call. */
        methods_release(&self->methods, job);
        refuse(job, UA_BAD_COMMUNICATION_ERROR, TRIP_SLOW_SERVER);
        return;
    }
    job->is_leaving = true;
    sim_timer_set_after(&job->stack_timer, plc_stall_left_ns(provider->host) + round_trip_ns);
}

static int64_t working_time_ns(const server *self) {
    return sim_now_ns(self->run) - self->stalls.earlier_ns;
}

static void work(server *self) {
    while (self->reading == NULL && self->waiting.count > 0) {
        server_job *job = job_queue_pop(&self->waiting);
        if (job->service == UA_READ) {
            self->reading = job;
            self->read_end_ns = working_time_ns(self) + self->config->read_time_ns;
            sim_timer_set_after(&self->read_timer, self->config->read_time_ns);
        } else if (job->service != UA_CALL || job->status != UA_GOOD) {
            answer(job);
        } else if (is_measured(job)) {
            answer_as_measured(self, job);
        } else if (!methods_enqueue(&self->methods, job)) {
            refuse(job, UA_BAD_TOO_MANY_OPERATIONS, TRIP_SERVER_QUEUEING);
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
    /* A connecting client's read is never refused, or load in step with its scan would shut it out
     * for good. */
    if (job->service == UA_READ && !job->reads_namespaces &&
        self->waiting.count >= self->config->queue_limit) {
        refuse(job, UA_BAD_TOO_MANY_OPERATIONS, TRIP_SERVER_QUEUEING);
        return;
    }
    if (self->reading != NULL) {
        breakdown_enter(job->breakdown, PART_SERVER_QUEUE, &self->stalls);
    }
    job_queue_push(&self->waiting, job);
    work(self);
}

static void send_answer(server_job *job) {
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
    if (sessions_respond(job->session, job->channel_id, &response)) {
        breakdown_return(job->breakdown);
        job->breakdown = NULL;
    }
    discard(job);
}

static void leave_stack(void *context) {
    server_job *job = context;
    server *self = job->owner;
    if (job->epoch != self->epoch) {
        discard(job);
    } else if (self->stalls.is_stalled) {
        breakdown_enter(job->breakdown, PART_STALL, NULL);
        if (!backlog_push(self->store, &self->held, job)) {
            discard(job);
        }
    } else if (job->is_leaving) {
        send_answer(job);
    } else {
        join_queue(self, job);
    }
}

void server_stall(server *self, int64_t until_ns) {
    if (!self->stalls.is_stalled) {
        stall_clock_start(&self->stalls, sim_now_ns(self->run));
        sim_timer_cancel(&self->read_timer);
    }
    self->stall_end_ns = larger(self->stall_end_ns, until_ns);
    sim_timer_set(&self->stall_timer, self->stall_end_ns);
}

static void end_stall(void *context) {
    server *self = context;
    stall_clock_stop(&self->stalls, sim_now_ns(self->run));
    if (self->reading != NULL) {
        sim_timer_set_after(&self->read_timer, self->read_end_ns - working_time_ns(self));
    }
    while (self->held.count > 0) {
        leave_stack(backlog_pop(self->store, &self->held));
    }
}

/* Jobs that are in the stack's delay are dropped later, when their epoch shows that they are old.
 */
static void on_plc_event(void *context, plc_event event) {
    server *self = context;
    if (event != PLC_POWER_OFF) {
        return;
    }
    self->epoch++;
    sessions_close_all(&self->sessions);
    methods_clear(&self->methods, discard);
    sim_timer_cancel(&self->read_timer);
    if (self->reading != NULL) {
        discard(self->reading);
        self->reading = NULL;
    }
    while (self->waiting.count > 0) {
        discard(job_queue_pop(&self->waiting));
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
    server_job *job = free_list_take(&self->store->blocks);
    if (job->owner == NULL) {
        sim_timer_init(&job->stack_timer, self->run, leave_stack, job);
    }
    const sim_timer stack_timer = job->stack_timer;
    *job = (server_job){.owner = self,
                        .stack_timer = stack_timer,
                        .epoch = self->epoch,
                        .session = session,
                        .channel_id = session->channel.id,
                        .service = request->service,
                        .request_id = request->header.request_id,
                        .request_handle = request->header.request_handle,
                        .request = request->spdu};
    job->status = status == UA_GOOD ? find_target(self, request, job) : status;
    if (job->method != NULL && request->has_spdu) {
        safety_connection *caller = provider_end_caller(job->method->provider, &job->request);
        job->breakdown = caller == NULL ? NULL
                                        : breakdown_begin(&caller->log.breakdowns, job->request_id,
                                                          job->request.monitoring_number);
    }
    enter_stack(job);
}

server *server_start(sim *run, const server_setup *setup) {
    const node_config *node = plc_config(setup->host_plc);
    server *self = sim_alloc(run, 1, sizeof *self);
    *self = (server){.run = run,
                     .config = &node->server,
                     .store = setup->store,
                     .round_trips = sim_alloc(run, setup->provider_count, sizeof(sim_random *)),
                     .call_delays = sim_stream(run, "stack delay of calls", node->name, 0),
                     .other_delays = sim_stream(run, "stack delay", node->name, 0)};
    sim_timer_init(&self->read_timer, run, finish_read, self);
    sim_timer_init(&self->stall_timer, run, end_stall, self);
    plc_add_listener(setup->host_plc, on_plc_event, self);
    methods_init(&self->methods, self->store, self->config, setup->host_plc, setup->providers,
                 setup->provider_count, answer);

    size_t longest_name_bytes = 0;
    for (uint32_t i = 0; i < setup->provider_count; i++) {
        const connection_config *provider = setup->providers[i]->config;
        if (!delay_is_zero(&provider->round_trip)) {
            self->round_trips[i] = sim_stream(run, "round trips", provider->name, 0);
        }
        size_t name_bytes = strlen(provider->name);
        longest_name_bytes = name_bytes > longest_name_bytes ? name_bytes : longest_name_bytes;
    }
    /* Looking up a method names its provider twice. */
    sessions_init(&self->sessions, run, setup->host, setup->client_count, 2 * longest_name_bytes,
                  on_request, self);
    return self;
}

int64_t server_backlog_ns(const server *self, const provider_end *provider) {
    double reads_ns = (double)self->waiting.count * (double)self->config->read_time_ns;
    return (reads_ns < (double)SIM_LONGEST_NS ? (int64_t)reads_ns : SIM_LONGEST_NS) +
           methods_backlog_ns(&self->methods, provider);
}

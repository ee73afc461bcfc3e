#include "models/server/methods.h"
#include "models/opcua/address_space.h"

#include <assert.h>

static ua_node_id node_of(const server_method *method, uint32_t offset) {
    return UA_NODE(UA_SERVER_NAMESPACE, method->object_number + offset);
}

static ua_node_id method_node(const server_method *method) {
    return node_of(method, UA_PROVIDER_FIRST_METHOD + method->kind);
}

static void trace(const server_method *method, trace_kind kind) {
    if (method->kind == METHOD_READ_SAFETY_DATA) {
        provider_end_trace(method->provider, kind, &method->running->request);
    }
}

static void run_method(server_methods *self, server_job *call) {
    provider_end *provider = call->method->provider;
    breakdown_enter(call->breakdown, PART_METHOD, plc_stalls(self->host));
    scl_response result;
    if (call->method->kind == METHOD_READ_SAFETY_DATA) {
        provider_end_answer(provider, &call->request, &result);
    } else {
        scl_provider_diagnostics(&provider->layer, &call->request, &result);
    }
    /* A copy, since the provider may take another call while this answer is in the stack. */
    call->result_bytes = free_list_take(&self->results);
    size_t size_bytes = scl_response_encode(&result, call->result_bytes, self->results.block_bytes);
    bool is_whole = scl_response_decode(call->result_bytes, size_bytes, result.safety_data_bytes,
                                        &call->result);
    assert(is_whole);
}

static void take_call(server_methods *self, server_method *method) {
    spdu_fate fate = method->kind == METHOD_READ_SAFETY_DATA
                         ? provider_end_admit(method->provider, &method->waiting.first->request)
                         : SPDU_HANDED;
    if (fate == SPDU_HELD) {
        return;
    }
    server_job *call = backlog_pop(self->store, &method->waiting);
    self->waiting_count--;
    if (fate == SPDU_LOST) {
        call->status = UA_BAD_COMMUNICATION_ERROR;
        self->answered(call);
        return;
    }
    method->running = call;
    method->last_scan = plc_scan_number(self->host) + self->config->method_scans - 1;
    self->running_count++;
    trace(method, TRACE_CALL_TAKEN);
    run_method(self, call);
}

static bool can_take_call(const server_method *method) {
    return method->running == NULL && method->waiting.count > 0 &&
           (method->kind != METHOD_READ_SAFETY_DATA ||
            !provider_end_is_held(method->provider, &method->waiting.first->request));
}

static server_method *longest_waiting(const server_methods *self) {
    server_method *found = NULL;
    for (server_method *method = self->all; method < self->all + self->count; method++) {
        if (can_take_call(method) &&
            (found == NULL || method->waiting.first->ticket < found->waiting.first->ticket)) {
            found = method;
        }
    }
    return found;
}

static void take_calls(server_methods *self) {
    if (self->config->max_calls == 0) {
        for (uint32_t i = 0; i < self->count; i++) {
            while (can_take_call(&self->all[i])) {
                take_call(self, &self->all[i]);
            }
        }
        return;
    }
    while (self->running_count < self->config->max_calls) {
        server_method *method = longest_waiting(self);
        if (method == NULL) {
            return;
        }
        take_call(self, method);
    }
    /* A call that still waits now does so because other methods are running. */
    for (const server_method *method = self->all; method < self->all + self->count; method++) {
        if (can_take_call(method)) {
            breakdown_enter(method->waiting.first->breakdown, PART_METHOD_QUEUE,
                            plc_stalls(self->host));
        }
    }
}

static void scan(void *context) {
    server_methods *self = context;
    if (self->waiting_count > 0) {
        take_calls(self);
    }
    for (uint32_t i = 0; i < self->count && self->running_count > 0; i++) {
        server_method *method = &self->all[i];
        if (method->running == NULL) {
            continue;
        }
        if (plc_scan_number(self->host) < method->last_scan) {
            plc_wake_in_scan(self->host, method->last_scan);
        } else {
            trace(method, TRACE_CALL_ANSWERED);
            self->answered(method->running);
            method->running = NULL;
            self->running_count--;
        }
    }
    if (self->waiting_count > 0) {
        plc_wake(self->host);
    }
}

void methods_init(server_methods *self, job_store *store, const server_config *config, plc *host,
                  provider_end *const *providers, uint32_t provider_count,
                  void (*answered)(server_job *call)) {
    sim *run = store->blocks.run;
    *self = (server_methods){.config = config,
                             .store = store,
                             .host = host,
                             .answered = answered,
                             .count = provider_count * UA_PROVIDER_METHODS,
                             .results = {.run = run}};
    self->all = sim_alloc(run, self->count, sizeof *self->all);
    for (uint32_t i = 0; i < self->count; i++) {
        uint32_t provider = i / UA_PROVIDER_METHODS;
        self->all[i] =
            (server_method){.provider = providers[provider],
                            .kind = (safety_method)(i % UA_PROVIDER_METHODS),
                            .object_number = UA_FIRST_PROVIDER + provider * UA_PROVIDER_NODES};
        size_t result_bytes = connection_response_layout(providers[provider]->config).size_bytes;
        if (result_bytes > self->results.block_bytes) {
            self->results.block_bytes = result_bytes;
        }
    }
    if (provider_count > 0) {
        plc_add_task(host, PLC_PROVIDERS, scan, self);
    }
}

static bool is_named(ua_qualified_name name, uint16_t namespace_index, const char *text) {
    return name.namespace_index == namespace_index && ua_bytes_equal(name.name, ua_text(text));
}

server_method *methods_find_by_path(const server_methods *self, const ua_request *translate) {
    if (!ua_node_id_equal(translate->node, UA_NODE(UA_SAFETY_NAMESPACE, UA_SAFETY_AC_SET))) {
        return NULL;
    }
    for (server_method *method = self->all; method < self->all + self->count; method++) {
        if (is_named(translate->object_name, UA_SERVER_NAMESPACE, method->provider->config->name) &&
            is_named(translate->method_name, UA_SAFETY_NAMESPACE, ua_method_name(method->kind))) {
            return method;
        }
    }
    return NULL;
}

server_method *methods_find_by_id(const server_methods *self, const ua_request *call) {
    uint32_t provider = (call->node.number - UA_FIRST_PROVIDER) / UA_PROVIDER_NODES;
    if (provider >= self->count / UA_PROVIDER_METHODS) {
        return NULL;
    }
    safety_method kind = call->has_spdu ? METHOD_READ_SAFETY_DATA : METHOD_READ_SAFETY_DIAGNOSTICS;
    server_method *method = &self->all[provider * UA_PROVIDER_METHODS + kind];
    bool matches = ua_node_id_equal(call->node, node_of(method, UA_PROVIDER_OBJECT)) &&
                   ua_node_id_equal(call->method, method_node(method));
    return matches ? method : NULL;
}

bool methods_enqueue(server_methods *self, server_job *call) {
    server_method *method = call->method;
    bool is_busy = method->running != NULL || method->waiting.count > 0;
    if (method->waiting.count == METHOD_QUEUE_CALLS ||
        !backlog_push(self->store, &method->waiting, call)) {
        return false;
    }
    breakdown_enter(call->breakdown, is_busy ? PART_METHOD_QUEUE : PART_SCAN_WAIT,
                    plc_stalls(self->host));
    call->ticket = self->tickets++;
    self->waiting_count++;
    plc_wake(self->host);
    return true;
}

bool methods_answer_at_once(server_methods *self, server_job *call) {
    provider_end *provider = call->method->provider;
    spdu_fate fate = provider_end_admit(provider, &call->request);
    if (fate == SPDU_HANDED) {
        provider_end_trace(provider, TRACE_CALL_TAKEN, &call->request);
        run_method(self, call);
    } else if (fate == SPDU_LOST) {
        call->status = UA_BAD_COMMUNICATION_ERROR;
    }
    return fate != SPDU_HELD;
}

void methods_clear(server_methods *self, void (*dropped)(server_job *call)) {
    for (server_method *method = self->all; method < self->all + self->count; method++) {
        if (method->running != NULL) {
            dropped(method->running);
            method->running = NULL;
        }
        while (method->waiting.count > 0) {
            dropped(backlog_pop(self->store, &method->waiting));
        }
    }
    self->running_count = self->waiting_count = 0;
}

int64_t methods_backlog_ns(const server_methods *self, const provider_end *provider) {
    const server_method *method =
        &self->all[provider->place * UA_PROVIDER_METHODS + METHOD_READ_SAFETY_DATA];
    uint32_t calls = self->config->max_calls != 0 ? self->waiting_count : method->waiting.count;
    /* The first in line is usually the connection's own, and waits only for a scan. */
    calls -= calls > 0;
    double backlog_ns =
        (double)calls * self->config->method_scans * (double)plc_config(self->host)->scan_ns;
    return backlog_ns < (double)SIM_LONGEST_NS ? (int64_t)backlog_ns : SIM_LONGEST_NS;
}

void methods_describe(const server_job *job, ua_response *response) {
    const server_method *method = job->method;
    response->object = node_of(method, UA_PROVIDER_OBJECT);
    response->method = method_node(method);
    if (job->result_bytes != NULL) {
        response->has_last_request = method->kind == METHOD_READ_SAFETY_DIAGNOSTICS;
        response->last_request = job->request;
        response->spdu = job->result;
        response->safety_data_encoding = node_of(method, UA_PROVIDER_SAFETY_DATA_ENCODING);
        response->non_safety_data_encoding = node_of(method, UA_PROVIDER_NON_SAFETY_DATA_ENCODING);
    }
}

void methods_release(server_methods *self, server_job *job) {
    if (job->result_bytes != NULL) {
        free_list_give(&self->results, job->result_bytes);
        job->result_bytes = NULL;
    }
}

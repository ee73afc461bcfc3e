#include "bench.h"
#include "sim_core/base/hash.h"

#include <stdlib.h>

const mapper_kind *const bench_mappers[] = {&client_server_mapper, &pubsub_mapper};

int bench_set_up(void **state) {
    static const char *const names[] = {"saw", "panel", "pc"};
    static const scl_type fields[] = {SCL_BOOLEAN};
    bench *self = *state = calloc(1, sizeof *self);
    if (self == NULL) {
        return -1;
    }
    for (size_t i = 0; i < BENCH_NODES; i++) {
        self->nodes[i] = (node_config){
            .name = names[i],
            .scan_ns = 10 * SIM_MS,
            .phase_ns = i == SAW ? 5 * SIM_MS : 0,
            .server = {.method_scans = 5, .read_time_ns = 180 * SIM_US, .queue_limit = 200}};
    }
    self->connections[0] = (connection_config){
        .name = "estop",
        .mapper = &client_server_mapper,
        .provider = SAW,
        .consumer = PANEL,
        .timeout_ns = 80 * SIM_MS,
        .error_interval_limit_min = 600,
        .provider_level = 3,
        .base_id = {.data1 = 1},
        .provider_id = 2,
        .consumer_id = 3,
        .structure = {"data", 4, fields, 1},
        .operator_ack = {.ack_after = {.constant_ns = 5 * SIM_S}},
        .client = {.call_timeout_ns = 80 * SIM_MS},
    };
    self->config = (plant_config){.nodes = self->nodes,
                                  .node_count = BENCH_NODES,
                                  .connections = self->connections,
                                  .connection_count = 1,
                                  .loads = self->loads,
                                  .faults = self->faults,
                                  .disturbances = self->disturbances,
                                  .partners = self->partners};
    self->topology = (topology_config){
        .link = {.rate_bps = 1e10, .delay = {.constant_ns = SIM_US}},
        .switches = {.queue_frames = 128},
        .tcp = {.min_rto_ns = 200 * SIM_MS, .delayed_ack_ns = 40 * SIM_MS},
    };
    self->seed = 1;
    self->engine = DEFAULT_SIM_ENGINE;
    return 0;
}

static void end_run(bench *self) {
    if (self->run != NULL) {
        sim_destroy(self->run);
    }
    arena_clear(&self->arena);
}

int bench_tear_down(void **state) {
    end_run(*state);
    free(*state);
    return 0;
}

connection_config *bench_add_connection(bench *self, const char *name) {
    connection_config *added = &self->connections[self->config.connection_count++];
    *added = self->connections[0];
    added->name = name;
    added->provider_id += self->config.connection_count;
    return added;
}

load_config *bench_add_load(bench *self, const char *name, const load_kind *kind, double rate_hz) {
    load_config *added = &self->loads[self->config.load_count++];
    *added = (load_config){
        .name = name, .kind = kind, .from = PC, .to = SAW, .clients = 1, .rate_hz = rate_hz};
    added->settings = kind == &traffic_load ? (const void *)&self->traffic : &self->methods;
    return added;
}

static const char letters[BENCH_MAX_FAULTS][2] = {"a", "b", "c", "d", "e", "f", "g", "h",
                                                  "i", "j", "k", "l", "m", "n", "o", "p"};

fault_config *bench_add_fault(bench *self, const fault_kind *kind, const int64_t *at_ns) {
    uint32_t index = self->config.fault_count++;
    self->faults[index] = (fault_config){
        .name = letters[index], .kind = kind, .at = {at_ns, at_ns != NULL}, .bits = 1};
    return &self->faults[index];
}

fault_config *bench_add_disturbance(bench *self, const fault_kind *kind, uint32_t node,
                                    const int64_t *at_ns, int64_t lasts_ms) {
    uint32_t index = self->config.disturbance_count++;
    self->disturbances[index] = (fault_config){.name = letters[index],
                                               .kind = kind,
                                               .node = node,
                                               .at = {at_ns, at_ns != NULL},
                                               .lasts = {.constant_ns = lasts_ms * SIM_MS}};
    return &self->disturbances[index];
}

void bench_set_itinerary(bench *self, connection_config *connection, itinerary_config itinerary) {
    self->partners[0] = (partner_config){"press", SAW, {.data1 = 10}, 11};
    self->partners[1] = (partner_config){"lathe", PC, {.data1 = 20}, 21};
    self->config.partner_count = 2;
    const partner_config *first = &self->partners[itinerary.visits[0].partner];
    connection->itinerary = itinerary;
    connection->provider = first->node;
    connection->base_id = first->base_id;
    connection->provider_id = first->provider_id;
}

void bench_set_timeout_ms(bench *self, int64_t timeout_ms) {
    self->connections[0].timeout_ns = timeout_ms * SIM_MS;
    self->connections[0].client.call_timeout_ns = timeout_ms * SIM_MS;
}

static void count_incident(void *context, const trace_event *event) {
    (void)event;
    bench *self = context;
    self->incident_count++;
}

static void keep_event(void *context, const trace_event *event) {
    bench *self = context;
    self->trace_hash = sim_hash_number(self->trace_hash, (uint64_t)event->time_ns);
    self->trace_hash = sim_hash_number(self->trace_hash, event->kind);
    if (self->event_count < BENCH_MAX_EVENTS) {
        self->events[self->event_count++] = *event;
    }
}

static void count_diagnostic(void *context, uint32_t connection, int64_t time_ns,
                             scl_diagnostic code) {
    (void)connection;
    (void)time_ns;
    bench *self = context;
    self->diagnostics[code]++;
}

void bench_run(bench *self, int64_t duration_ns) {
    end_run(self);
    const char *names[] = {self->nodes[SAW].name, self->nodes[PANEL].name, self->nodes[PC].name};
    const sim_network *network =
        topology_build(&self->arena, &self->topology, names, BENCH_NODES, &(topology_problem){0});
    self->run = sim_create(&(sim_config){self->engine, network, self->seed, 0});
    assert_non_null(self->run);
    self->event_count = self->incident_count = self->trace_hash = 0;
    for (size_t i = 0; i < COUNT_OF(self->diagnostics); i++) {
        self->diagnostics[i] = 0;
    }
    self->models = plant_create(self->run, &self->config,
                                &(plant_observer){.diagnostic = count_diagnostic,
                                                  .trace = keep_event,
                                                  .context = self,
                                                  .incident = count_incident});
    bench_continue(self, duration_ns);
}

void bench_continue(bench *self, int64_t end_ns) {
    sim_run_until(self->run, end_ns);
    if (self->config.connection_count > 0) {
        self->estop = plant_measure_connection(self->models, 0);
    }
}

static bool is_of(const trace_event *event, trace_kind kind) {
    return event->connection == 0 && event->kind == kind;
}

const trace_event *bench_event(const bench *self, trace_kind kind, size_t nth) {
    for (size_t i = 0, seen = 0; i < self->event_count; i++) {
        if (is_of(&self->events[i], kind) && seen++ == nth) {
            return &self->events[i];
        }
    }
    fail_msg("there is no %s number %zu", trace_kind_name(kind), nth);
    abort();
}

size_t bench_count(const bench *self, trace_kind kind) {
    assert_true(self->event_count < BENCH_MAX_EVENTS);
    size_t count = 0;
    for (size_t i = 0; i < self->event_count; i++) {
        count += is_of(&self->events[i], kind);
    }
    return count;
}

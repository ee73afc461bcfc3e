#include "models/plant.h"
#include "client/load.h"
#include "client/safety_client.h"
#include "pubsub/mapper.h"
#include "server/server.h"
#include "sim_core/hash.h"

typedef struct {
    plc *cycle;
    /* In the order of the connections. */
    provider_end **providers;
    uint32_t provider_count, client_count;
} plant_node;

typedef struct {
    provider_end *provider;
    consumer_end *consumer;
    /* One of the two mappers. */
    safety_client *client;
    pubsub_mapper *pubsub;
} connection_ends;

struct plant {
    const plant_config *config;
    plant_journal journal;
    plant_node *nodes;
    safety_connection *connections;
    connection_ends *ends;
    const load_measurements **loads;
    fault_measurements *faults;
    pubsub_router *router;
    uint32_t client_count;
};

static void create_node(plant *self, uint32_t host) {
    const plant_config *config = self->config;
    size_t provider_count = 0;
    for (uint32_t i = 0; i < config->connection_count; i++) {
        provider_count += config->connections[i].provider == host;
    }
    self->nodes[host] = (plant_node){
        .cycle = plc_create(self->journal.run, &config->nodes[host]),
        .providers = sim_alloc(self->journal.run, provider_count, sizeof(provider_end *))};
}

static void create_ends(plant *self, uint32_t index) {
    safety_connection *connection = &self->connections[index];
    connection_init(connection, self->config, index, &self->journal, self->faults);
    connection_ends *ends = &self->ends[index];
    ends->provider = provider_end_create(connection);
    ends->consumer =
        consumer_end_create(connection, self->nodes[connection->config->consumer].cycle);

    plant_node *node = &self->nodes[connection->config->provider];
    node->providers[node->provider_count++] = ends->provider;
}

static void create_mapper(plant *self, uint32_t index) {
    safety_connection *connection = &self->connections[index];
    connection_ends *ends = &self->ends[index];
    provider_end *reached = self->ends[connection->reached - self->config->connections].provider;
    provider_end_attach(reached, connection);

    plc *cycle = self->nodes[connection->config->consumer].cycle;
    plant_node *target = &self->nodes[connection->reached->provider];
    if (connection->config->mapper == MAPPER_PUBSUB) {
        ends->pubsub =
            pubsub_mapper_create(self->router, &(pubsub_ends){connection, ends->consumer, reached,
                                                              cycle, target->cycle});
    } else {
        ends->client =
            safety_client_create(connection, self->client_count++, cycle, ends->consumer);
        target->client_count++;
    }
}

static void start_load(plant *self, uint32_t index) {
    const load_config *config = &self->config->loads[index];
    plant_node *target = &self->nodes[config->to];
    const connection_config *first_provider =
        target->provider_count > 0 ? target->providers[0]->connection->config : NULL;
    self->loads[index] = load_start(config, first_provider, self->client_count, &self->journal);
    self->client_count += config->clients;
    target->client_count += config->clients;
}

static void start_server(plant *self, uint32_t host) {
    const plant_node *node = &self->nodes[host];
    if (node->client_count > 0) {
        server_start(self->journal.run, &(server_setup){.node = &self->config->nodes[host],
                                                        .host = host,
                                                        .host_plc = node->cycle,
                                                        .providers = node->providers,
                                                        .provider_count = node->provider_count,
                                                        .client_count = node->client_count});
    }
}

static void for_each(plant *self, uint32_t count, void (*action)(plant *self, uint32_t index)) {
    for (uint32_t i = 0; i < count; i++) {
        action(self, i);
    }
}

plant *plant_create(sim *run, const plant_config *config, const plant_observer *observer) {
    plant *self = sim_alloc(run, 1, sizeof *self);
    *self =
        (plant){.config = config,
                .journal = {.run = run, .fingerprint = SIM_HASH_START},
                .nodes = sim_alloc(run, config->node_count, sizeof *self->nodes),
                .connections = sim_alloc(run, config->connection_count, sizeof *self->connections),
                .ends = sim_alloc(run, config->connection_count, sizeof *self->ends),
                .loads = sim_alloc(run, config->load_count, sizeof(const load_measurements *)),
                .faults = sim_alloc(run, config->fault_count, sizeof *self->faults),
                .router = pubsub_router_create(
                    run, config->node_count, PUBLISHERS_PER_CONNECTION * config->connection_count)};
    if (observer != NULL) {
        self->journal.observer = *observer;
    }
    for_each(self, config->node_count, create_node);
    for_each(self, config->connection_count, create_ends);
    connections_wire_buttons(self->connections, config->connection_count);
    for_each(self, config->connection_count, create_mapper);
    for_each(self, config->load_count, start_load);
    for_each(self, config->node_count, start_server);
    return self;
}

connection_measurements plant_measure_connection(const plant *self, uint32_t connection) {
    const connection_ends *ends = &self->ends[connection];
    connection_measurements figures = self->connections[connection].journal.figures;
    consumer_end_measure(ends->consumer, &figures);
    if (ends->pubsub != NULL) {
        pubsub_mapper_measure(ends->pubsub, &figures);
    } else {
        safety_client_measure(ends->client, &figures);
    }
    return figures;
}

load_measurements plant_measure_load(const plant *self, uint32_t load) {
    return *self->loads[load];
}

fault_measurements plant_measure_fault(const plant *self, uint32_t fault) {
    return self->faults[fault];
}

uint64_t plant_fingerprint(const plant *self) {
    return self->journal.fingerprint;
}

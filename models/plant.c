#include "models/plant.h"
#include "client/load.h"
#include "client/safety_client.h"
#include "server/server.h"
#include "sim_core/hash.h"

typedef struct {
    plc *cycle;
    /* In the order of the connections. */
    provider_end **providers;
    uint32_t provider_count, client_count;
} plant_node;

typedef struct {
    connection_journal journal;
    consumer_end *consumer;
    safety_client *client;
} plant_connection;

struct plant {
    const plant_config *config;
    plant_journal journal;
    plant_node *nodes;
    plant_connection *connections;
    const load_measurements **loads;
    uint32_t client_count;
};

static void create_nodes(plant *self, sim *run) {
    const plant_config *config = self->config;
    self->nodes = sim_alloc(run, config->node_count, sizeof *self->nodes);
    for (uint32_t i = 0; i < config->connection_count; i++) {
        self->nodes[config->connections[i].provider].client_count++;
    }
    for (uint32_t i = 0; i < config->node_count; i++) {
        plant_node *node = &self->nodes[i];
        node->cycle = plc_create(run, &config->nodes[i]);
        /* So far, its clients are the consumers of its providers. */
        node->providers = sim_alloc(run, node->client_count, sizeof(provider_end *));
    }
}

static void create_connection(plant *self, uint32_t index) {
    const connection_config *config = &self->config->connections[index];
    plant_connection *connection = &self->connections[index];
    connection_journal *journal = &connection->journal;
    *journal = (connection_journal){.plant = &self->journal, .index = index};
    sim_histogram_init(&journal->figures.round_trips, self->journal.run);

    plant_node *provider = &self->nodes[config->provider];
    provider->providers[provider->provider_count++] = provider_end_create(config, journal);

    plc *cycle = self->nodes[config->consumer].cycle;
    connection->consumer = consumer_end_create(config, cycle, journal);
    connection->client =
        safety_client_create(config, self->client_count++, cycle, connection->consumer, journal);
}

static void start_load(plant *self, uint32_t index) {
    const load_config *config = &self->config->loads[index];
    plant_node *target = &self->nodes[config->to];
    const connection_config *first_provider =
        target->provider_count > 0 ? target->providers[0]->config : NULL;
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

plant *plant_create(sim *run, const plant_config *config, const plant_observer *observer) {
    plant *self = sim_alloc(run, 1, sizeof *self);
    *self =
        (plant){.config = config,
                .journal = {.run = run, .fingerprint = SIM_HASH_START},
                .connections = sim_alloc(run, config->connection_count, sizeof *self->connections),
                .loads = sim_alloc(run, config->load_count, sizeof(const load_measurements *))};
    if (observer != NULL) {
        self->journal.observer = *observer;
    }
    create_nodes(self, run);
    for (uint32_t i = 0; i < config->connection_count; i++) {
        create_connection(self, i);
    }
    for (uint32_t i = 0; i < config->load_count; i++) {
        start_load(self, i);
    }
    for (uint32_t i = 0; i < config->node_count; i++) {
        start_server(self, i);
    }
    return self;
}

connection_measurements plant_measure_connection(const plant *self, uint32_t connection) {
    const plant_connection *parts = &self->connections[connection];
    connection_measurements figures = parts->journal.figures;
    consumer_end_measure(parts->consumer, &figures);
    safety_client_measure(parts->client, &figures);
    return figures;
}

load_measurements plant_measure_load(const plant *self, uint32_t load) {
    return *self->loads[load];
}

uint64_t plant_fingerprint(const plant *self) {
    return self->journal.fingerprint;
}

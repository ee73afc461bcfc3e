#include "models/disturbances/disturbance.h"
#include "models/kinds/application.h"
#include "models/kinds/load.h"
#include "models/plant/plant_parts.h"
#include "sim_core/base/hash.h"

static void create_nodes(plant *self) {
    const plant_config *config = self->parts.config;
    for (uint32_t i = 0; i < config->connection_count; i++) {
        self->parts.nodes[config->connections[i].provider].provider_count++;
    }
    for (uint32_t i = 0; i < config->partner_count; i++) {
        self->parts.nodes[config->partners[i].node].provider_count++;
    }
    for (uint32_t i = 0; i < config->node_count; i++) {
        size_t most_providers = self->parts.nodes[i].provider_count;
        self->parts.nodes[i] = (plant_node){
            .cycle = plc_create(self->parts.log.run, &config->nodes[i]),
            .providers = sim_alloc(self->parts.log.run, most_providers, sizeof(provider_end *))};
    }
}

static provider_end *add_provider(plant *self, const connection_config *config,
                                  safety_connection *owner) {
    plant_node *node = &self->parts.nodes[config->provider];
    provider_end *added = provider_end_create(config, node->cycle, self->parts.connections, owner);
    added->place = node->provider_count++;
    return node->providers[added->place] = added;
}

static void create_ends(plant *self, uint32_t index) {
    const connection_config *config = &self->parts.config->connections[index];
    plant_node *node = &self->parts.nodes[config->consumer];
    safety_connection *connection = &self->parts.connections[index];
    connection_init(connection, self->parts.config, index, node->cycle, &self->parts.log,
                    self->faults);
    connection_ends *ends = &self->ends[index];
    if (config->itinerary.count == 0) {
        ends->provider = add_provider(self, config, connection);
    }
    ends->consumer = consumer_end_create(connection, self->partners);
    ends->next_on_node = self->consumers[config->consumer];
    self->consumers[config->consumer] = ends;
}

/* It is made for its first visitor, and sends data of the kind that this one expects. */
static provider_end *partner_for(plant *self, uint32_t index, const connection_config *visitor) {
    if (self->partners[index] == NULL) {
        const partner_config *partner = &self->parts.config->partners[index];
        connection_config *config = sim_alloc(self->parts.log.run, 1, sizeof *config);
        *config = (connection_config){.name = partner->name,
                                      .provider = partner->node,
                                      .base_id = partner->base_id,
                                      .provider_id = partner->provider_id,
                                      .provider_level = visitor->provider_level,
                                      .structure = visitor->structure,
                                      .non_safety_data_bytes = visitor->non_safety_data_bytes};
        self->partners[index] = add_provider(self, config, NULL);
    }
    return self->partners[index];
}

static void add_path(plant *self, safety_connection *connection, provider_end *meant,
                     provider_end *reached) {
    provider_end_attach(meant, connection, true);
    provider_end_attach(reached, connection, false);
    connection->config->mapper->add_provider(connection->mapper, &self->parts, reached);
}

static void create_mapper(plant *self, uint32_t index) {
    safety_connection *connection = &self->parts.connections[index];
    const connection_config *config = connection->config;
    connection_ends *ends = &self->ends[index];
    connection->intended = ends->provider;
    connection->reached =
        config->routed_to.is_set ? self->ends[config->routed_to.index].provider : ends->provider;
    connection->mapper = config->mapper->create(&self->parts, connection, ends->consumer);
    if (ends->provider != NULL) {
        add_path(self, connection, connection->intended, connection->reached);
    }
    for (uint32_t i = 0; i < config->itinerary.count; i++) {
        const visit_config *visit = &config->itinerary.visits[i];
        provider_end *meant = partner_for(self, visit->partner, config);
        add_path(self, connection, meant, partner_for(self, visit->reached, config));
    }
}

/* A partner that nobody visits is still made, because load may call it. */
static void create_unvisited_partner(plant *self, uint32_t index) {
    static const scl_type fields[] = {SCL_BOOLEAN};
    static const connection_config nobody = {.provider_level = 3,
                                             .structure = {"data", 4, fields, 1}};
    partner_for(self, index, &nobody);
}

static void create_feeds(plant *self, uint32_t index) {
    feeds_create(&self->parts.connections[index], self->parts.connections);
}

static void create_chain(plant *self, uint32_t index) {
    self->chains[index] = chain_create(&self->parts.config->chains[index], self->parts.connections);
}

static void start_load(plant *self, uint32_t index) {
    self->loads[index] = self->parts.config->loads[index].kind->start(&self->parts, index);
}

static void start_server(plant *self, uint32_t host) {
    plant_node *node = &self->parts.nodes[host];
    if (node->client_count > 0) {
        node->server = server_start(self->parts.log.run,
                                    &(server_setup){.node = &self->parts.config->nodes[host],
                                                    .host = host,
                                                    .host_plc = node->cycle,
                                                    .providers = node->providers,
                                                    .provider_count = node->provider_count,
                                                    .client_count = node->client_count,
                                                    .store = &self->jobs});
    }
}

static void start_application(plant *self, uint32_t index) {
    const application_config *config = &self->parts.config->applications[index];
    self->applications[index] = config->kind->start(&self->parts, config->settings);
}

static void start_disturbance(plant *self, uint32_t index) {
    self->disturbances[index] =
        disturbance_start(&self->parts, &self->parts.config->disturbances[index]);
}

static void note_drop_at(plant *self, uint32_t consumer, uint32_t provider, sim_drop_cause cause) {
    for (const connection_ends *ends = self->consumers[consumer]; ends != NULL;
         ends = ends->next_on_node) {
        safety_connection *connection = &self->parts.connections[ends - self->ends];
        if (connection->reached != NULL && connection->reached->config->provider == provider) {
            connection->log.evidence.dropped_ns[cause] = sim_now_ns(self->parts.log.run);
        }
    }
}

static void note_drop(void *context, const sim_drop *drop) {
    if (drop->traffic_class == SIM_SAFETY_TRAFFIC) {
        note_drop_at(context, drop->from_host, drop->to_host, drop->cause);
        note_drop_at(context, drop->to_host, drop->from_host, drop->cause);
    }
}

static void for_each(plant *self, uint32_t count, void (*action)(plant *self, uint32_t index)) {
    for (uint32_t i = 0; i < count; i++) {
        action(self, i);
    }
}

static plant *allocate(sim *run, const plant_config *config) {
    plant *self = sim_alloc(run, 1, sizeof *self);
    *self = (plant){.parts = {.config = config,
                              .log = {.run = run,
                                      .fingerprint = SIM_HASH_START,
                                      .breakdowns = {.run = run, .block_bytes = sizeof(breakdown)}},
                              .nodes = sim_alloc(run, config->node_count, sizeof(plant_node)),
                              .connections = sim_alloc(run, config->connection_count,
                                                       sizeof(safety_connection)),
                              .router = pubsub_router_create(run, config->node_count)},
                    .jobs = {.blocks = {.run = run, .block_bytes = sizeof(server_job)}},
                    .consumers = sim_alloc(run, config->node_count, sizeof(connection_ends *)),
                    .ends = sim_alloc(run, config->connection_count, sizeof *self->ends),
                    .partners = sim_alloc(run, config->partner_count, sizeof(provider_end *)),
                    .chains = sim_alloc(run, config->chain_count, sizeof(chain *)),
                    .loads = sim_alloc(run, config->load_count, sizeof(const load_measurements *)),
                    .applications = sim_alloc(run, config->application_count, sizeof(void *)),
                    .faults = sim_alloc(run, config->fault_count, sizeof *self->faults),
                    .disturbances = sim_alloc(run, config->disturbance_count,
                                              sizeof(const disturbance_measurements *))};
    return self;
}

plant *plant_create(sim *run, const plant_config *config, const plant_observer *observer) {
    plant *self = allocate(run, config);
    if (observer != NULL) {
        self->parts.log.observer = *observer;
    }
    create_nodes(self);
    for_each(self, config->connection_count, create_ends);
    connections_wire_buttons(self->parts.connections, config->connection_count);
    for_each(self, config->connection_count, create_mapper);
    for_each(self, config->partner_count, create_unvisited_partner);
    for_each(self, config->connection_count, create_feeds);
    for_each(self, config->chain_count, create_chain);
    for_each(self, config->load_count, start_load);
    for_each(self, config->node_count, start_server);
    for_each(self, config->application_count, start_application);
    for_each(self, config->disturbance_count, start_disturbance);
    sim_watch_drops(run, note_drop, self);
    return self;
}

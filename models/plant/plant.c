#include "models/load/pubsub_method/load.h"
#include "models/load/requests/load.h"
#include "models/load/traffic/traffic.h"
#include "models/plant/plant_parts.h"
#include "sim_core/base/hash.h"

plc *plant_plc(plant *self, uint32_t node) {
    return self->nodes[node].parts.cycle;
}

const scl_consumer_outputs *plant_consumer_outputs(const plant *self, uint32_t connection) {
    return self->connections[connection].outputs;
}

uint8_t *plant_provider_data(plant *self, uint32_t connection) {
    return self->ends[connection].provider->application_data;
}

static void create_nodes(plant *self) {
    const plant_config *config = self->config;
    for (uint32_t i = 0; i < config->connection_count; i++) {
        self->nodes[config->connections[i].provider].provider_count++;
    }
    for (uint32_t i = 0; i < config->partner_count; i++) {
        self->nodes[config->partners[i].node].provider_count++;
    }
    for (uint32_t i = 0; i < config->node_count; i++) {
        size_t most_providers = self->nodes[i].provider_count;
        self->nodes[i] = (plant_node){
            .parts = {.cycle = plc_create(self->journal.run, &config->nodes[i])},
            .providers = sim_alloc(self->journal.run, most_providers, sizeof(provider_end *))};
    }
}

static provider_end *add_provider(plant *self, const connection_config *config,
                                  safety_connection *owner) {
    plant_node *node = &self->nodes[config->provider];
    provider_end *added = provider_end_create(config, node->parts.cycle, self->connections, owner);
    added->place = node->provider_count++;
    return node->providers[added->place] = added;
}

static void create_ends(plant *self, uint32_t index) {
    const connection_config *config = &self->config->connections[index];
    plant_node *node = &self->nodes[config->consumer];
    safety_connection *connection = &self->connections[index];
    connection_init(connection, self->config, index, node->parts.cycle, &self->journal,
                    self->faults);
    connection_ends *ends = &self->ends[index];
    if (config->itinerary.count == 0) {
        ends->provider = add_provider(self, config, connection);
    }
    ends->consumer = consumer_end_create(connection, self->partners);
    ends->next_on_node = node->consumers;
    node->consumers = ends;
}

/* It is made for its first visitor, and sends data of the kind that this one expects. */
static provider_end *partner_for(plant *self, uint32_t index, const connection_config *visitor) {
    if (self->partners[index] == NULL) {
        const partner_config *partner = &self->config->partners[index];
        connection_config *config = sim_alloc(self->journal.run, 1, sizeof *config);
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

static void add_way(plant *self, uint32_t index, provider_end *meant, provider_end *reached) {
    provider_end_attach(meant, &self->connections[index], true);
    provider_end_attach(reached, &self->connections[index], false);
    if (self->ends[index].pubsub != NULL) {
        pubsub_mapper_add_leg(self->ends[index].pubsub, self->router, reached);
    } else {
        self->nodes[reached->config->provider].client_count++;
    }
}

static void create_mapper(plant *self, uint32_t index) {
    safety_connection *connection = &self->connections[index];
    const connection_config *config = connection->config;
    connection_ends *ends = &self->ends[index];
    connection->intended = ends->provider;
    connection->reached =
        config->routed_to.is_set ? self->ends[config->routed_to.index].provider : ends->provider;
    if (config->mapper == MAPPER_PUBSUB) {
        ends->pubsub = pubsub_mapper_create(connection, ends->consumer);
    } else {
        ends->client = safety_client_create(connection, self->client_count++, ends->consumer);
    }
    if (ends->provider != NULL) {
        add_way(self, index, connection->intended, connection->reached);
    }
    for (uint32_t i = 0; i < config->itinerary.count; i++) {
        const visit_config *visit = &config->itinerary.visits[i];
        provider_end *meant = partner_for(self, visit->partner, config);
        add_way(self, index, meant, partner_for(self, visit->reached, config));
    }
}

/* Load may call even one that nobody visits. */
static void create_idle_partner(plant *self, uint32_t index) {
    static const scl_type fields[] = {SCL_BOOLEAN};
    static const connection_config nobody = {.provider_level = 3,
                                             .structure = {"data", 4, fields, 1}};
    partner_for(self, index, &nobody);
}

static void create_feeds(plant *self, uint32_t index) {
    feeds_create(&self->connections[index], self->connections);
}

static void create_chain(plant *self, uint32_t index) {
    self->chains[index] = chain_create(&self->config->chains[index], self->connections);
}

static void start_server_load(plant *self, uint32_t index) {
    const load_config *config = &self->config->loads[index];
    plant_node *target = &self->nodes[config->to];
    const connection_config *first_provider =
        target->provider_count > 0 ? target->providers[0]->config : NULL;
    self->loads[index].figures = load_start(config, first_provider, self->client_count,
                                            plant_plc(self, config->from), &self->journal);
    self->client_count += config->clients;
    target->client_count += config->clients;
}

static void start_load(plant *self, uint32_t index) {
    const load_config *config = &self->config->loads[index];
    plc *from = self->nodes[config->from].parts.cycle;
    if (config->kind == LOAD_TRAFFIC) {
        const traffic_figures *all = traffic_start(self->journal.run, config, index, from);
        self->loads[index] = (plant_load){.figures = &all->load, .traffic = &all->traffic};
    } else if (config->kind == LOAD_PUBSUB_METHOD) {
        const pubsub_method_figures *all = pubsub_method_start(
            config, from, self->nodes[config->to].parts.cycle, self->router, &self->journal);
        self->loads[index] = (plant_load){.figures = &all->load, .methods = &all->methods};
    } else {
        start_server_load(self, index);
    }
}

static void start_server(plant *self, uint32_t host) {
    plant_node *node = &self->nodes[host];
    if (node->client_count > 0) {
        node->parts.server =
            server_start(self->journal.run, &(server_setup){.node = &self->config->nodes[host],
                                                            .host = host,
                                                            .host_plc = node->parts.cycle,
                                                            .providers = node->providers,
                                                            .provider_count = node->provider_count,
                                                            .client_count = node->client_count,
                                                            .store = &self->jobs});
    }
}

static void start_disturbance(plant *self, uint32_t index) {
    const disturbance_config *config = &self->config->disturbances[index];
    self->disturbances[index] =
        disturbance_start(self->journal.run, config, &self->nodes[config->node].parts);
}

static void note_drop_at(plant *self, uint32_t consumer, uint32_t provider, sim_drop_cause cause) {
    for (const connection_ends *ends = self->nodes[consumer].consumers; ends != NULL;
         ends = ends->next_on_node) {
        safety_connection *connection = &self->connections[ends - self->ends];
        if (connection->reached != NULL && connection->reached->config->provider == provider) {
            connection->journal.evidence.dropped_ns[cause] = sim_now_ns(self->journal.run);
        }
    }
}

static void note_drop(void *context, const sim_drop *drop) {
    if (drop->traffic_class == SIM_SAFETY_TRAFFIC) {
        note_drop_at(context, drop->from_host, drop->to_host, drop->cause);
        note_drop_at(context, drop->to_host, drop->from_host, drop->cause);
    }
}

/* At most. */
static uint32_t publisher_count(const plant_config *config) {
    uint32_t legs = 0;
    for (uint32_t i = 0; i < config->connection_count; i++) {
        uint32_t visits = config->connections[i].itinerary.count;
        if (config->connections[i].mapper == MAPPER_PUBSUB) {
            legs += visits == 0                      ? 1
                    : visits < config->partner_count ? visits
                                                     : config->partner_count;
        }
    }
    return PUBLISHERS_PER_LEG * legs + pubsub_method_publisher_count(config);
}

static void for_each(plant *self, uint32_t count, void (*action)(plant *self, uint32_t index)) {
    for (uint32_t i = 0; i < count; i++) {
        action(self, i);
    }
}

static plant *allocate(sim *run, const plant_config *config) {
    plant *self = sim_alloc(run, 1, sizeof *self);
    *self =
        (plant){.config = config,
                .journal = {.run = run,
                            .fingerprint = SIM_HASH_START,
                            .journeys = {.run = run, .block_bytes = sizeof(journey)}},
                .jobs = {.blocks = {.run = run, .block_bytes = sizeof(server_job)}},
                .nodes = sim_alloc(run, config->node_count, sizeof *self->nodes),
                .connections = sim_alloc(run, config->connection_count, sizeof *self->connections),
                .ends = sim_alloc(run, config->connection_count, sizeof *self->ends),
                .partners = sim_alloc(run, config->partner_count, sizeof(provider_end *)),
                .chains = sim_alloc(run, config->chain_count, sizeof(chain *)),
                .loads = sim_alloc(run, config->load_count, sizeof *self->loads),
                .faults = sim_alloc(run, config->fault_count, sizeof *self->faults),
                .disturbances = sim_alloc(run, config->disturbance_count,
                                          sizeof(const disturbance_measurements *)),
                .router = pubsub_router_create(run, config->node_count, publisher_count(config))};
    return self;
}

plant *plant_create(sim *run, const plant_config *config, const plant_observer *observer) {
    plant *self = allocate(run, config);
    if (observer != NULL) {
        self->journal.observer = *observer;
    }
    create_nodes(self);
    for_each(self, config->connection_count, create_ends);
    connections_wire_buttons(self->connections, config->connection_count);
    for_each(self, config->connection_count, create_mapper);
    for_each(self, config->partner_count, create_idle_partner);
    for_each(self, config->connection_count, create_feeds);
    for_each(self, config->chain_count, create_chain);
    for_each(self, config->load_count, start_load);
    for_each(self, config->node_count, start_server);
    self->saws = saws_start(self, config, &self->journal);
    for_each(self, config->disturbance_count, start_disturbance);
    sim_watch_drops(run, note_drop, self);
    return self;
}

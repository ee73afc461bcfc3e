#include "models/plant/plant.h"
#include "models/disturbances/disturbance.h"
#include "models/kinds/application.h"
#include "models/kinds/load.h"
#include "models/kinds/mapper.h"
#include "models/safety/chain.h"
#include "models/safety/consumer_end.h"
#include "models/safety/feed.h"
#include "sim_core/base/hash.h"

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
            .cycle = plc_create(self->log.run, &config->nodes[i]),
            .providers = sim_alloc(self->log.run, most_providers, sizeof(provider_end *))};
    }
}

static provider_end *add_provider(plant *self, const connection_config *config,
                                  safety_connection *owner) {
    plant_node *node = &self->nodes[config->provider];
    provider_end *added = provider_end_create(config, node->cycle, self->connections, owner);
    added->place = node->provider_count++;
    return node->providers[added->place] = added;
}

static void create_ends(plant *self, uint32_t index) {
    const connection_config *config = &self->config->connections[index];
    plant_node *node = &self->nodes[config->consumer];
    safety_connection *connection = &self->connections[index];
    connection_init(connection, self->config, index, node->cycle, &self->log, self->faults);
    if (config->itinerary.count == 0) {
        connection->intended = add_provider(self, config, connection);
    }
    connection->consumer = consumer_end_create(connection, self->partners);
    connection->next_on_node = node->consumers;
    node->consumers = connection;
}

/* It is made for its first visitor, and sends data of the kind that this one expects. */
static provider_end *partner_for(plant *self, uint32_t index, const connection_config *visitor) {
    if (self->partners[index] == NULL) {
        const partner_config *partner = &self->config->partners[index];
        connection_config *config = sim_alloc(self->log.run, 1, sizeof *config);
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
    connection->config->mapper->add_provider(connection->mapper, self, reached);
}

static void create_mapper(plant *self, uint32_t index) {
    safety_connection *connection = &self->connections[index];
    const connection_config *config = connection->config;
    uint32_t reached = config->routed_to.is_set ? config->routed_to.index : index;
    connection->reached = self->connections[reached].intended;
    connection->mapper = config->mapper->create(self, connection);
    if (connection->intended != NULL) {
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

static void start_server(plant *self, uint32_t host) {
    plant_node *node = &self->nodes[host];
    if (node->client_count > 0) {
        node->server =
            server_start(self->log.run, &(server_setup){.host = host,
                                                        .host_plc = node->cycle,
                                                        .providers = node->providers,
                                                        .provider_count = node->provider_count,
                                                        .client_count = node->client_count,
                                                        .store = &self->jobs});
    }
}

static void note_drop_at(plant *self, uint32_t consumer, uint32_t provider, sim_drop_cause cause) {
    for (safety_connection *connection = self->nodes[consumer].consumers; connection != NULL;
         connection = connection->next_on_node) {
        if (connection->reached != NULL && connection->reached->config->provider == provider) {
            connection->log.evidence.dropped_ns[cause] = sim_now_ns(self->log.run);
        }
    }
}

static void note_drop(void *context, const sim_drop *drop) {
    if (drop->traffic_class == SIM_SAFETY_TRAFFIC) {
        note_drop_at(context, drop->from_host, drop->to_host, drop->cause);
        note_drop_at(context, drop->to_host, drop->from_host, drop->cause);
    }
}

static void create_connections(plant *self) {
    const plant_config *config = self->config;
    sim *run = self->log.run;
    self->connections = sim_alloc(run, config->connection_count, sizeof *self->connections);
    self->partners = sim_alloc(run, config->partner_count, sizeof(provider_end *));
    self->faults = sim_alloc(run, config->fault_count, sizeof *self->faults);
    self->chains = sim_alloc(run, config->chain_count, sizeof(chain *));
    for (uint32_t i = 0; i < config->connection_count; i++) {
        create_ends(self, i);
    }
    connections_wire_buttons(self->connections, config->connection_count);
    for (uint32_t i = 0; i < config->connection_count; i++) {
        create_mapper(self, i);
        feeds_create(&self->connections[i], self->connections);
    }
    for (uint32_t i = 0; i < config->partner_count; i++) {
        create_unvisited_partner(self, i);
    }
    for (uint32_t i = 0; i < config->chain_count; i++) {
        self->chains[i] = chain_create(&config->chains[i], self->connections);
    }
}

plant *plant_create(sim *run, const plant_config *config, const plant_observer *observer) {
    plant *self = sim_alloc(run, 1, sizeof *self);
    *self = (plant){.config = config,
                    .log = {.run = run,
                            .observer = observer != NULL ? *observer : (plant_observer){0},
                            .fingerprint = SIM_HASH_START,
                            .breakdowns = {.run = run, .block_bytes = sizeof(breakdown)}},
                    .nodes = sim_alloc(run, config->node_count, sizeof(plant_node)),
                    .router = pubsub_router_create(run, config->node_count),
                    .jobs = {.blocks = {.run = run, .block_bytes = sizeof(server_job)}},
                    .loads = sim_alloc(run, config->load_count, sizeof(void *)),
                    .applications = sim_alloc(run, config->application_count, sizeof(void *)),
                    .disturbances = sim_alloc(run, config->disturbance_count, sizeof(void *))};
    create_nodes(self);
    create_connections(self);
    for (uint32_t i = 0; i < config->load_count; i++) {
        self->loads[i] = config->loads[i].kind->start(self, i);
    }
    for (uint32_t i = 0; i < config->node_count; i++) {
        start_server(self, i);
    }
    for (uint32_t i = 0; i < config->application_count; i++) {
        self->applications[i] =
            config->applications[i].kind->start(self, config->applications[i].settings);
    }
    for (uint32_t i = 0; i < config->disturbance_count; i++) {
        self->disturbances[i] = disturbance_start(self, &config->disturbances[i]);
    }
    sim_watch_drops(run, note_drop, self);
    return self;
}

connection_measurements plant_measure_connection(const plant *self, uint32_t connection) {
    const safety_connection *measured = &self->connections[connection];
    connection_measurements figures = measured->log.figures;
    consumer_end_measure(measured->consumer, &figures);
    figures.calls_unanswered =
        measured->config->mapper->finished_requests(measured->mapper) - figures.round_trips.count;
    return figures;
}

load_measurements plant_measure_load(const plant *self, uint32_t load) {
    return *self->loads[load];
}

const void *plant_application(const plant *self, const application_kind *kind) {
    for (uint32_t i = 0; i < self->config->application_count; i++) {
        if (self->config->applications[i].kind == kind) {
            return self->applications[i];
        }
    }
    return NULL;
}

fault_measurements plant_measure_fault(const plant *self, uint32_t fault) {
    return self->faults[fault];
}

chain_measurements plant_measure_chain(const plant *self, uint32_t chain_index) {
    return chain_measure(self->chains[chain_index]);
}

feed_measurements plant_measure_feed(const plant *self, uint32_t connection, uint32_t place) {
    return feed_measure(&self->connections[connection], place);
}

disturbance_measurements plant_measure_disturbance(const plant *self, uint32_t disturbance) {
    return *self->disturbances[disturbance];
}

itinerary_measurements plant_measure_itinerary(const plant *self, uint32_t connection) {
    return consumer_end_measure_itinerary(self->connections[connection].consumer);
}

connection_status plant_connection_status(const plant *self, uint32_t connection) {
    const safety_connection *watched = &self->connections[connection];
    const provider_end *reached = watched->reached;
    connection_status status = {.trips = watched->log.figures.trips,
                                .watchdog_age_ns = consumer_end_watchdog_age_ns(watched->consumer)};
    const scl_request *request = consumer_end_request(watched->consumer);
    const breakdown *newest = watched->log.breakdowns.newest;
    status.has_request_arrived = request != NULL && newest != NULL &&
                                 newest->monitoring_number == request->monitoring_number;
    status.has_request_ended = status.has_request_arrived && newest->has_ended;
    if (watched->config->mapper->uses_server && reached != NULL) {
        status.backlog_ns =
            server_backlog_ns(self->nodes[reached->config->provider].server, reached);
    }
    return status;
}

uint64_t plant_fingerprint(const plant *self) {
    return self->log.fingerprint;
}

/* From the connections of a plant to the providers and consumers on one of its nodes. */
#include "experiments/nodeset/instance.h"
#include "experiments/nodeset/nodeset.h"
#include "models/kinds/load.h"
#include "models/kinds/mapper.h"
#include "sim_core/base/time.h"

#include <string.h>

static void set_structure(reader *in, safety_instance *instance, const scl_structure *structure) {
    instance->identifier =
        reader_format(in, "%.*s", (int)structure->identifier_bytes, structure->identifier);
    instance->fields = structure->fields;
    instance->field_count = structure->field_count;
    instance->signature = scl_structure_signature(structure);
}

/* What a consumer expects replaces what its provider has. */
static void set_expectations(reader *in, safety_instance *instance,
                             const expectation_config *expects) {
    if (memcmp(&expects->base_id, &(scl_guid){0}, sizeof(scl_guid)) != 0) {
        instance->base_id = expects->base_id;
    }
    if (expects->provider_id != 0) {
        instance->provider_id = expects->provider_id;
    }
    if (expects->provider_level != 0) {
        instance->level = expects->provider_level;
    }
    if (expects->structure.field_count > 0) {
        set_structure(in, instance, &expects->structure);
    }
}

static safety_instance instance_of(reader *in, const connection_config *connection,
                                   instance_role role) {
    safety_instance instance = {
        .role = role,
        .name = connection->name,
        .base_id = connection->base_id,
        .provider_id = connection->provider_id,
        .consumer_id = connection->consumer_id,
        .level = connection->provider_level,
        .signature_version = 1,
        .timeout_us = (uint32_t)(connection->timeout_ns / 1000),
        .error_interval_limit_min = connection->error_interval_limit_min,
        .operator_ack_necessary = connection->operator_ack_necessary,
        .has_client_server = !connection->mapper->is_pubsub,
        .has_pubsub = connection->mapper->is_pubsub,
        .non_safety_data_bytes = connection->non_safety_data_bytes,
    };
    set_structure(in, &instance, &connection->structure);
    if (role == ROLE_CONSUMER) {
        set_expectations(in, &instance, &connection->expects);
    }
    instance.active_base_id = instance.base_id;
    instance.active_provider_id = instance.provider_id;
    instance.active_consumer_id = instance.consumer_id;
    if (role == ROLE_CONSUMER && connection->itinerary.count > 0) {
        /* Its application gives it the IDs of each partner in turn. */
        instance.base_id = (scl_guid){0};
        instance.provider_id = 0;
    }
    return instance;
}

typedef struct {
    reader *in;
    position at;
    const plant_config *plant;
    uint32_t node;
    safety_instance *instances;
    size_t count;
    /* For each partner, its instance once it has a visitor. */
    safety_instance **partners;
    bool provides;
} listing;

static safety_instance *add(listing *self, const connection_config *connection,
                            instance_role role) {
    self->provides |= role == ROLE_PROVIDER;
    self->instances[self->count] = instance_of(self->in, connection, role);
    return &self->instances[self->count++];
}

static int64_t longest_round_trip_ns(const listing *self, const connection_config *connection) {
    const sim_delay *times = &connection->round_trip;
    if (times->kind == SIM_CONSTANT || times->kind == SIM_UNIFORM) {
        return times->kind == SIM_CONSTANT ? times->constant_ns : times->uniform.high_ns;
    }
    const char *name = reader_quote(self->in, connection->name);
    if (times->kind != SIM_EMPIRICAL) {
        reader_warn(self->in, self->at, "",
                    "the round_trip of %s has no upper end; one call in a million takes longer "
                    "than its SafetyProviderDelay",
                    name);
        double time_ns = sim_delay_exceeded_ns(times, 1e-6);
        return time_ns < (double)SIM_LONGEST_NS ? (int64_t)time_ns : SIM_LONGEST_NS;
    }
    size_t last = times->empirical.count - 1;
    for (; last > 0 && times->empirical.samples_ns[last] == SIM_LONGEST_NS; last--) {
        reader_warn(self->in, self->at, "",
                    "SafetyProviderDelay leaves out the unanswered calls of %s", name);
    }
    return times->empirical.samples_ns[last];
}

/* SafetyProviderDelay: from a request's arrival to its response's leaving, at worst, if the node
 * keeps its cycle and has no other work. */
static uint32_t provider_delay_us(const listing *self, const connection_config *connection) {
    const node_config *node = &self->plant->nodes[self->node];
    mapper_timing mapper = connection->mapper->timing(connection, node);
    int64_t delay_ns = node->scan_ns * mapper.provider_scans + mapper.send_wait_ns;
    if (has_measured_round_trips(connection->mapper, connection)) {
        delay_ns = longest_round_trip_ns(self, connection);
    }
    int64_t delay_us = (delay_ns + SIM_US - 1) / SIM_US;
    if (delay_us > UINT32_MAX) {
        reader_fail(self->in, self->at, "",
                    "the provider of %s is slower than SafetyProviderDelay can say",
                    reader_quote(self->in, connection->name));
    }
    return (uint32_t)delay_us;
}

/* A provider offers the mapper of each of its consumers, and is as slow as for the slowest. */
static void serve(listing *self, safety_instance *provider, const connection_config *connection) {
    uint32_t delay_us = provider_delay_us(self, connection);
    if (delay_us > provider->provider_delay_us) {
        provider->provider_delay_us = delay_us;
    }
    provider->has_client_server |= !connection->mapper->is_pubsub;
    provider->has_pubsub |= connection->mapper->is_pubsub;
}

static void add_visited(listing *self, uint32_t index, const connection_config *visitor) {
    const partner_config *partner = &self->plant->partners[index];
    if (partner->node != self->node) {
        return;
    }
    if (self->partners[index] == NULL) {
        connection_config own = *visitor;
        own.name = partner->name;
        own.base_id = partner->base_id;
        own.provider_id = partner->provider_id;
        self->partners[index] = add(self, &own, ROLE_PROVIDER);
    }
    serve(self, self->partners[index], visitor);
}

static void add_ends(listing *self, const connection_config *connection) {
    const itinerary_config *route = &connection->itinerary;
    for (uint32_t i = 0; i < route->count; i++) {
        add_visited(self, route->visits[i].partner, connection);
        add_visited(self, route->visits[i].reached, connection);
    }
    if (route->count == 0 && connection->provider == self->node) {
        serve(self, add(self, connection, ROLE_PROVIDER), connection);
    } else if (connection->consumer == self->node) {
        add(self, connection, ROLE_CONSUMER);
    }
}

static bool is_disturbed(const plant_config *plant, uint32_t node) {
    bool found = false;
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        found |= plant->disturbances[i].node == node;
    }
    return found;
}

static bool is_loaded(const plant_config *plant, uint32_t node) {
    bool found = false;
    for (uint32_t i = 0; i < plant->load_count; i++) {
        const load_config *load = &plant->loads[i];
        found |= load->to == node && load->clients > 0 && load->kind->uses_server;
    }
    return found;
}

/* Names what makes the node slower than its SafetyProviderDelay. */
static void warn_of_further_delays(reader *in, position at, const plant_config *plant,
                                   uint32_t node) {
    const node_config *config = &plant->nodes[node];
    const struct {
        bool applies;
        const char *name;
    } causes[] = {{!delay_is_zero(&config->jitter), "jitter"},
                  {config->drift_ppm < 0, "slow clock"},
                  {!delay_is_zero(&config->server.stack_delay), "stack_delay"},
                  {config->server.max_calls != 0, "max_calls"},
                  {is_loaded(plant, node), "load"},
                  {is_disturbed(plant, node), "stalls or restarts"}};
    const char *list = "";
    for (size_t i = 0; i < sizeof causes / sizeof causes[0]; i++) {
        if (causes[i].applies) {
            list = text_join(&in->arena, list, ", ", causes[i].name);
        }
    }
    if (*list != '\0') {
        reader_warn(in, at, "", "%s may answer later than SafetyProviderDelay says, for its %s",
                    reader_quote(in, config->name), list);
    }
}

const char *nodeset_export(reader *in, const plant_config *plant, uint32_t node,
                           const char *source) {
    size_t most = (size_t)plant->connection_count + plant->partner_count + 1;
    listing self = {.in = in,
                    .at = {.source = source},
                    .plant = plant,
                    .node = node,
                    .instances = reader_alloc(in, most, sizeof(safety_instance)),
                    .partners = reader_alloc(in, most, sizeof(safety_instance *))};
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        add_ends(&self, &plant->connections[i]);
    }
    for (uint32_t i = 0; i < plant->partner_count; i++) {
        if (plant->partners[i].node == node && self.partners[i] == NULL) {
            reader_warn(in, self.at, "", "the partner %s is left out: no visitor gives it data",
                        reader_quote(in, plant->partners[i].name));
        }
    }
    const node_config *config = &plant->nodes[node];
    if (self.provides) {
        warn_of_further_delays(in, self.at, plant, node);
    } else if (self.count == 0) {
        reader_warn(in, self.at, "", "the node %s has neither a provider nor a consumer",
                    reader_quote(in, config->name));
    }
    return nodeset_write(in, self.at, &(nodeset_device){config->name, config->scan_ns},
                         self.instances, self.count);
}

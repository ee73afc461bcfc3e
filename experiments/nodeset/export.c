#include "nodeset/nodeset.h"
#include "nodeset/write.h"

#include <string.h>

/* From a request's arrival to its response's leaving, at worst, on a node that keeps its cycle
 * and has no other work. A call waits up to a scan and is answered method_scans - 1 scans later. */
static uint32_t provider_delay_us(reader *in, position at, const node_config *node,
                                  const connection_config *connection) {
    int64_t delay_ns = connection->mapper == MAPPER_PUBSUB
                           ? node->scan_ns + connection->publish_interval_ns
                           : node->scan_ns * node->server.method_scans;
    int64_t delay_us = (delay_ns + 999) / 1000;
    if (delay_us > UINT32_MAX) {
        reader_fail(in, at, "", "the provider of %s is slower than SafetyProviderDelay can say",
                    reader_quote(in, connection->name));
    }
    return (uint32_t)delay_us;
}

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
        .has_client_server = connection->mapper == MAPPER_CLIENT_SERVER,
        .has_pubsub = connection->mapper == MAPPER_PUBSUB,
        .non_safety_data_bytes = connection->non_safety_data_bytes,
    };
    set_structure(in, &instance, &connection->structure);
    if (role == ROLE_CONSUMER) {
        set_expectations(in, &instance, &connection->expects);
    }
    instance.active_base_id = instance.base_id;
    instance.active_provider_id = instance.provider_id;
    instance.active_consumer_id = instance.consumer_id;
    return instance;
}

const char *nodeset_export(reader *in, const plant_config *plant, uint32_t node,
                           const char *source) {
    position at = {.source = source};
    const node_config *config = &plant->nodes[node];
    safety_instance *instances = reader_alloc(in, plant->connection_count + 1, sizeof *instances);
    size_t count = 0;
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        const connection_config *connection = &plant->connections[i];
        if (connection->provider == node) {
            instances[count] = instance_of(in, connection, ROLE_PROVIDER);
            instances[count++].provider_delay_us = provider_delay_us(in, at, config, connection);
        } else if (connection->consumer == node) {
            instances[count++] = instance_of(in, connection, ROLE_CONSUMER);
        }
    }
    if (count == 0) {
        reader_warn(in, at, "", "the node %s has neither a provider nor a consumer",
                    reader_quote(in, config->name));
    }
    return nodeset_write(in, at, &(nodeset_device){config->name, config->scan_ns}, instances,
                         count);
}

#include "models/safety/connection.h"

void connection_init(safety_connection *self, const plant_config *plant, uint32_t index,
                     plc *consumer_host, plant_log *log, fault_measurements *fault_figures) {
    const connection_config *config = &plant->connections[index];
    const connection_config *reached =
        config->routed_to.is_set ? &plant->connections[config->routed_to.index] : config;
    /* A slow clock stretches the watchdog. A fast one earns no credit. */
    int64_t stretched_ns = plc_true_span_ns(consumer_host, config->timeout_ns);
    *self = (safety_connection){.config = config,
                                .layout = connection_response_layout(reached),
                                .consumer_host = consumer_host,
                                .watchdog_ns = larger(stretched_ns, config->timeout_ns)};
    log_init(&self->log, log, index, config->name);
    monitor_init(&self->monitor, config->consumer_id);
    demands_init(&self->demand, log->run, config, plant->nodes[config->provider].scan_ns);

    const spdu_layout requests = {FAULT_ON_REQUESTS, SCL_REQUEST_BYTES, 0};
    self->request_faults = injector_create(plant, &requests, &self->log, fault_figures);
    self->response_faults = injector_create(plant, &self->layout, &self->log, fault_figures);
}

void connections_wire_buttons(safety_connection *all, uint32_t count) {
    for (safety_connection *self = all; self < all + count; self++) {
        self->consumer_button =
            operator_create(self->log.plant->run, self->config, LAMP_OF_CONSUMER);
    }
    for (safety_connection *self = all; self < all + count; self++) {
        const connection_config *config = self->config;
        if (config->acknowledge_at != ACKNOWLEDGE_AT_CONSUMER) {
            self->provider_button = config->pair.is_set ? all[config->pair.index].consumer_button
                                                        : operator_create(self->log.plant->run,
                                                                          config, LAMP_OF_PROVIDER);
        }
    }
    for (safety_connection *self = all; self < all + count; self++) {
        if (self->config->acknowledge_at == ACKNOWLEDGE_AT_PROVIDER) {
            self->consumer_button = NULL;
        }
    }
}

int64_t connection_bound_ns(const safety_connection *self) {
    return 2 * self->watchdog_ns + plc_longest_cycle_ns(self->consumer_host);
}

scl_identity connection_identity(const connection_config *config) {
    return (scl_identity){.base_id = config->base_id,
                          .provider_id = config->provider_id,
                          .structure_signature = scl_structure_signature(&config->structure),
                          .level = config->provider_level};
}

spdu_layout connection_response_layout(const connection_config *config) {
    size_t data_bytes = scl_structure_bytes(&config->structure);
    return (spdu_layout){FAULT_ON_RESPONSES,
                         data_bytes + SCL_TRAILER_BYTES + config->non_safety_data_bytes,
                         data_bytes};
}

monitor_response connection_monitor_view(const scl_response *response) {
    return (monitor_response){.consumer_id = response->consumer_id,
                              .monitoring_number = response->monitoring_number,
                              .data = response->safety_data,
                              .data_bytes = response->safety_data_bytes,
                              .trailer = {response->flags, response->spdu_id[0],
                                          response->spdu_id[1], response->spdu_id[2],
                                          response->crc}};
}

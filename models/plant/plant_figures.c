#include "models/plant/plant_parts.h"

connection_measurements plant_measure_connection(const plant *self, uint32_t connection) {
    const safety_connection *measured = &self->parts.connections[connection];
    connection_measurements figures = measured->log.figures;
    consumer_end_measure(self->ends[connection].consumer, &figures);
    figures.calls_unanswered =
        measured->config->mapper->finished_requests(measured->mapper) - figures.round_trips.count;
    return figures;
}

load_measurements plant_measure_load(const plant *self, uint32_t load) {
    return *self->loads[load];
}

const void *plant_application(const plant *self, const application_kind *kind) {
    for (uint32_t i = 0; i < self->parts.config->application_count; i++) {
        if (self->parts.config->applications[i].kind == kind) {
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
    return feed_measure(&self->parts.connections[connection], place);
}

disturbance_measurements plant_measure_disturbance(const plant *self, uint32_t disturbance) {
    return *self->disturbances[disturbance];
}

itinerary_measurements plant_measure_itinerary(const plant *self, uint32_t connection) {
    return consumer_end_measure_itinerary(self->ends[connection].consumer);
}

connection_status plant_connection_status(const plant *self, uint32_t connection) {
    const connection_ends *ends = &self->ends[connection];
    const provider_end *reached = self->parts.connections[connection].reached;
    connection_status status = {.trips = self->parts.connections[connection].log.figures.trips,
                                .watchdog_age_ns = consumer_end_watchdog_age_ns(ends->consumer)};
    const scl_request *request = consumer_end_request(ends->consumer);
    const breakdown *newest = self->parts.connections[connection].log.breakdowns.newest;
    status.has_request_arrived = request != NULL && newest != NULL &&
                                 newest->monitoring_number == request->monitoring_number;
    status.has_request_ended = status.has_request_arrived && newest->has_ended;
    if (self->parts.config->connections[connection].mapper->uses_server && reached != NULL) {
        status.backlog_ns =
            server_backlog_ns(self->parts.nodes[reached->config->provider].server, reached);
    }
    return status;
}

uint64_t plant_fingerprint(const plant *self) {
    return self->parts.log.fingerprint;
}

#include "safety/provider_end.h"

#include <assert.h>

scl_identity provider_identity(const connection_config *config) {
    return (scl_identity){.base_id = config->base_id,
                          .provider_id = config->provider_id,
                          .structure_signature = scl_structure_signature(&config->structure),
                          .level = config->provider_level};
}

provider_end *provider_end_create(const connection_config *config, connection_journal *journal) {
    sim *run = journal->plant->run;
    const scl_provider_parameters parameters = {
        .identity = provider_identity(config),
        .safety_data_bytes = scl_structure_bytes(&config->structure),
        .non_safety_data_bytes = config->non_safety_data_bytes};

    /* A first byte of 1 means that the machine may run, and so differs from fail-safe values. */
    uint8_t *safety_data = sim_alloc(run, parameters.safety_data_bytes, 1);
    safety_data[0] = 1;

    provider_end *self = sim_alloc(run, 1, sizeof *self);
    *self = (provider_end){
        .config = config,
        .journal = journal,
        .inputs = {.safety_data = safety_data,
                   .non_safety_data = sim_alloc(run, parameters.non_safety_data_bytes, 1)}};
    uint8_t *storage = sim_alloc(run, scl_provider_storage_bytes(&parameters), 1);
    bool is_valid = scl_provider_init(&self->layer, &parameters, storage);
    assert(is_valid);
    return self;
}

void provider_end_answer(provider_end *self, const scl_request *request, scl_response *response) {
    scl_provider_answer(&self->layer, &self->inputs, request, response);

    plant_journal *journal = self->journal->plant;
    journal_sight(journal, self->config->name);
    journal_add_number(journal, self->layer.out.consumer_id);
    journal_add_number(journal, self->layer.out.monitoring_number);
    journal_add_number(journal, self->layer.out.operator_ack_requested);
}

size_t provider_end_response_bytes(const provider_end *self) {
    return scl_structure_bytes(&self->config->structure) + SCL_TRAILER_BYTES +
           self->config->non_safety_data_bytes;
}

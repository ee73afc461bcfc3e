/* The providing end of a connection: the real SafetyProvider, and the application that feeds it.
 * A mapper hands it requests. */
#ifndef MODELS_SAFETY_PROVIDER_END_H
#define MODELS_SAFETY_PROVIDER_END_H

#include "journal.h"
#include "models/plant_config.h"
#include "scl/provider.h"

typedef struct {
    const connection_config *config;
    connection_journal *journal;
    scl_provider layer;
    scl_provider_inputs inputs;
} provider_end;

/* Who the connection's provider is, and so whom its consumer expects. */
scl_identity provider_identity(const connection_config *config);

provider_end *provider_end_create(const connection_config *config, connection_journal *journal);

/* Reads the application's inputs now. `response` holds until the next call. */
void provider_end_answer(provider_end *self, const scl_request *request, scl_response *response);

/* The size of its responses in scl_response_encode()'s layout. */
size_t provider_end_response_bytes(const provider_end *self);

#endif

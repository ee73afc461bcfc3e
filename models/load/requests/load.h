/* Clients that burden a server with reads or calls. They are not tied to a scan, and send without
 * waiting for answers. They connect at time 0, and again at once if TCP fails or their node has
 * restarted. */
#ifndef MODELS_LOAD_REQUESTS_LOAD_H
#define MODELS_LOAD_REQUESTS_LOAD_H

#include "models/runtime/journal.h"
#include "models/runtime/plc.h"

/* Starts the load's clients, numbered from `first_client_number`. `provider` is the one that
 * `call` load calls. Returns the figures, which follow the run. */
const load_measurements *load_start(const load_config *config, const connection_config *provider,
                                    uint32_t first_client_number, plc *host,
                                    plant_journal *journal);

#endif

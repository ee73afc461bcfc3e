/* SafetyProviderDelay: from a request's arrival to its response's leaving, at worst. */
#ifndef EXPERIMENTS_NODESET_DELAY_H
#define EXPERIMENTS_NODESET_DELAY_H

#include "experiments/input/reader.h"
#include "models/runtime/plant_config.h"

/* That of `node` for the connection's consumer, if it keeps its cycle and has no other work. */
uint32_t nodeset_provider_delay_us(reader *in, position at, const node_config *node,
                                   const connection_config *connection);

/* Names what the plant has that makes the node slower than that. */
void nodeset_warn_of_further_delays(reader *in, position at, const plant_config *plant,
                                    uint32_t node);

#endif

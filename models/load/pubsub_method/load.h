/* Carries the methods of a `pubsub_method` load. As many as fit one frame share a data set, which
 * each side publishes cyclically from its first scan on, whether or not a call is under way. */
#ifndef MODELS_LOAD_PUBSUB_METHOD_LOAD_H
#define MODELS_LOAD_PUBSUB_METHOD_LOAD_H

#include "models/load/pubsub_method/method.h"
#include "models/mappers/pubsub/publisher.h"

/* How many publishers the plant's loads of this kind need of the router. */
uint32_t pubsub_method_publisher_count(const plant_config *config);

/* Returns the figures, which follow the run. */
const pubsub_method_figures *pubsub_method_start(const load_config *config, plc *caller_host,
                                                 plc *callee_host, pubsub_router *router,
                                                 plant_journal *journal);

#endif

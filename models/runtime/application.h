/* What an application needs of the plant. It is made at set-up, after the connections, and adds a
 * task to its node's PLC_APPLICATION stage, which runs after the consumers and before the
 * providers. It keeps to the rules of sleeping in plc.h, and learns of restarts there. */
#ifndef MODELS_RUNTIME_APPLICATION_H
#define MODELS_RUNTIME_APPLICATION_H

#include "models/plant/plant.h"
#include "models/runtime/plc.h"
#include "scl/consumer.h"

plc *plant_plc(plant *self, uint32_t node);

/* The consumer's outputs, for the whole run. They change only in a scan that runs its node's
 * tasks, and to fail-safe values when that node loses power. */
const scl_consumer_outputs *plant_consumer_outputs(const plant *self, uint32_t connection);

/* The SafetyData that the connection's provider sends, for the application to write at any time.
 * The first byte starts as 1 and the others as 0, and a restart changes none of them. The provider
 * and the monitor read them when a request is answered. A demand, or a 0 from a connection in
 * `fed_by`, still forces the first byte to 0. Not for a connection with an itinerary. */
uint8_t *plant_provider_data(plant *self, uint32_t connection);

#endif

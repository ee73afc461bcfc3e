/* A mobile consumer's schedule of visits, and how long each change of partner leaves it without
 * process values. Visits are numbered from 0 in the order in which they begin. */
#pragma once

#include "models/runtime/measurements.h"
#include "models/runtime/plant_config.h"

enum { NO_VISIT = -1 };

typedef struct itinerary itinerary;

itinerary *itinerary_create(sim *run, const itinerary_config *config);

/* The visit that is due now, or NO_VISIT. */
int64_t itinerary_due(itinerary *self);
/* After that: when its answer changes next, or SIM_NEVER. */
int64_t itinerary_next_change_ns(const itinerary *self);

const visit_config *itinerary_visit(const itinerary *self, int64_t number);

/* The consumer, which is set up for that visit, gets or loses process values now. */
void itinerary_note_values(itinerary *self, int64_t number, bool has_process_values);

itinerary_measurements itinerary_measure(itinerary *self);

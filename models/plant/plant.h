/* The models of one run, put together: PLCs, servers, safety connections and load.
 * Node i is host i of the run's network. All of it lives in the run's arena. */
#pragma once

#include "models/runtime/measurements.h"
#include "models/runtime/plant_config.h"

typedef struct plant_assembly plant;

/* Call it at time 0, then sim_run_until(). `config` meets the conditions in its header and
 * outlives the run. `observer` is copied, and may be NULL. It takes the run's sim_watch_drops(). */
plant *plant_create(sim *run, const plant_config *config, const plant_observer *observer);

/* The figures up to now. Their histograms point into the arena. */
connection_measurements plant_measure_connection(const plant *self, uint32_t connection);
load_measurements plant_measure_load(const plant *self, uint32_t load);
fault_measurements plant_measure_fault(const plant *self, uint32_t fault);
chain_measurements plant_measure_chain(const plant *self, uint32_t chain_index);
/* `place` is an index into the connection's `fed_by`. */
feed_measurements plant_measure_feed(const plant *self, uint32_t connection, uint32_t place);
disturbance_measurements plant_measure_disturbance(const plant *self, uint32_t disturbance);
/* For a connection that has an itinerary. */
itinerary_measurements plant_measure_itinerary(const plant *self, uint32_t connection);

/* The state that its `start` returned, for that kind's own functions to measure; or NULL. */
const void *plant_application(const plant *self, const application_kind *kind);

/* How near a connection is to a trip now. */
typedef struct {
    uint64_t trips;
    /* Since the running watchdog was started; -1 while there are no process values to lose. */
    int64_t watchdog_age_ns;
    /* Whether the open request has got to the provider's node, and whether that is done with. */
    bool has_request_arrived, has_request_ended;
    /* The work that waits in the provider's server ahead of a call that came now, but for the first
     * call in line; 0 for a mapper that does not use the server. */
    int64_t backlog_ns;
} connection_status;

/* Cheap enough to call after every few milliseconds. */
connection_status plant_connection_status(const plant *self, uint32_t connection);

/* A hash of everything that the applications saw, and when. */
uint64_t plant_fingerprint(const plant *self);

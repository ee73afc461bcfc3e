/* Plants whose rate of trips has a closed form, for the tests and the benchmark of splitting.
 * All have one connection, with 10 ms scans, the provider's 5 ms after the consumer's. The forms
 * leave out the 20 us on the wire, and a run's start. */
#pragma once

#include "experiments/scenario/load/scenario.h"
#include "experiments/splitting/splitting.h"
#include "models/plant/plant.h"

#include <math.h>
#include <stdlib.h>

#define RARE_PLANT                                                                                 \
    "format: 1\nname: rare\nengine: fast\nduration: 20s\n"                                         \
    "nodes: {saw: {phase: 5ms}, panel: {phase: 0ms}}\n"                                            \
    "network: {topology: direct}\n"                                                                \
    "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms}}\n"

#define RARE_PUBSUB "connections.estop.mapper=pubsub"
#define RARE_TIMEOUT(time) ("connections.estop.timeout=" time)
#define RARE_NO_ACK "connections.estop.operator_ack_necessary=false"
#define RARE_A_YEAR_PER_H (1.0 / 8760)

enum { RARE_MOST_SETTINGS = 8 };

typedef struct {
    const char *name;
    /* 0 where it must be counted. */
    double per_h;
    /* As for --set, on RARE_PLANT. */
    const char *settings[RARE_MOST_SETTINGS];
} rare_case;

/* An exchange of n frames lasts n - 1 scans, and needs two of them to arrive. */
static inline double rare_pubsub_per_h(double loss, int timeout_scans) {
    double mean_scans = 0, longer = 0;
    for (int scans = 0; scans <= timeout_scans; scans++) {
        longer = pow(loss, scans + 1) + (scans + 1) * (1 - loss) * pow(loss, scans);
        mean_scans += longer;
    }
    return longer / mean_scans * 360000;
}

/* With exponential delays in and out, a call misses j scans and is answered at 45 + 10 j ms. */
static inline double rare_stack_delay_per_h(double mean_ms, int timeout_scans) {
    double mean_scans = 0, longer = 0;
    for (int scans = 0; scans <= timeout_scans; scans++) {
        longer = 0;
        for (int j = 0; j < 200; j++) {
            double missed = exp(-fmax(10 * j - 5, 0) / mean_ms) - exp(-(10 * j + 5) / mean_ms);
            longer += missed * exp(-fmax(10 * scans - 45 - 10 * j, 0) / mean_ms);
        }
        mean_scans += longer;
    }
    return longer / mean_scans * 360000;
}

/* The tail of the wait in M/D/1, by Cramer and Lundberg. A call that waits over 15 ms misses two
 * scans, so this holds for a timeout of 60 ms, with about 72,000 exchanges an hour. */
static inline double rare_queue_per_h(double reads_per_ms, double read_ms) {
    double load = reads_per_ms * read_ms, decay = 10;
    for (int i = 0; i < 200; i++) {
        decay = log1p(decay / load);
    }
    return (1 - load) / (load * exp(decay) - 1) * exp(-decay * 15 / read_ms) * 72000;
}

/* A stall of the server that begins u ms into an exchange of 50 ms holds the answer due at 45 ms,
 * which is late after `timeout_ms`. One that begins after 45 ms holds the next call, which must be
 * taken 45 ms before its own timeout. Their lengths are exponential. */
static inline double rare_stall_chance(double mean_ms, double timeout_ms) {
    double of_answer = exp(-(timeout_ms - 45) / mean_ms) - exp(-timeout_ms / mean_ms);
    double of_call = exp(-(timeout_ms - 45) / mean_ms) - exp(-(timeout_ms - 40) / mean_ms);
    return (of_answer + of_call) * mean_ms / 50;
}

/* NULL on a bad setting, and `error` says why. */
static inline scenario *rare_load(const rare_case *self, base_error *error) {
    size_t count = 0;
    while (count < RARE_MOST_SETTINGS && self->settings[count] != NULL) {
        count++;
    }
    return scenario_load_text(RARE_PLANT, self->name, self->settings, count, error);
}

/* Splits all the connections of `point` in one replication. */
static inline splitting_request rare_request(const scenario_point *point, double precision) {
    static const uint32_t connections[] = {0, 1};
    return (splitting_request){.point = point,
                               .connections = connections,
                               .connection_count = point->plant.connection_count,
                               .replications = 1,
                               .precision = precision,
                               .budget_ns = 1000 * SIM_H};
}

typedef struct {
    double trips, process_values_h;
} rare_count;

/* Plain runs of the first connection, until they have had so many trips. */
static inline rare_count rare_count_trips(const scenario_point *point, double trips) {
    rare_count count = {0};
    base_arena arena = {0};
    const sim_network *network = scenario_point_network(&arena, point);
    for (uint32_t replication = 0; count.trips < trips; replication++) {
        sim *run = sim_create(&(sim_config){&sim_fast_engine, network, point->seed, replication});
        const plant *models = plant_create(run, &point->plant, NULL);
        sim_run_until(run, point->duration_ns);
        connection_measurements figures = plant_measure_connection(models, 0);
        count.trips += (double)figures.trips;
        count.process_values_h += (double)figures.process_values_ns / SIM_H;
        sim_destroy(run);
    }
    arena_clear(&arena);
    return count;
}

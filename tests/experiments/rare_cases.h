/* Plants whose rate of trips has a closed form, for the tests and the benchmark of splitting.
 * All have one connection, with 10 ms scans, the provider's 5 ms after the consumer's. The forms
 * leave out the 20 us on the wire, and the second or so that a run takes to start. */
#ifndef TESTS_EXPERIMENTS_RARE_CASES_H
#define TESTS_EXPERIMENTS_RARE_CASES_H

#include "splitting/splitting.h"

#include <math.h>
#include <stdlib.h>

#define RARE_PLANT                                                                                 \
    "format: 1\nname: rare\nengine: fast\nduration: 2min\n"                                        \
    "nodes: {saw: {phase: 5ms}, panel: {phase: 0ms}}\n"                                            \
    "network: {topology: direct}\n"                                                                \
    "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms}}\n"

#define RARE_PUBSUB "connections.estop.mapper=pubsub"

enum { RARE_MOST_SETTINGS = 8 };

typedef struct {
    const char *name;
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

/* The tail of the wait in M/D/1, by Cramer and Lundberg. A call that waits over 5 ms misses its
 * scan, so this holds for a timeout of 50 ms, with 72,000 exchanges an hour. */
static inline double rare_queue_per_h(double reads_per_ms, double read_ms) {
    double load = reads_per_ms * read_ms, decay = 10;
    for (int i = 0; i < 200; i++) {
        decay = log1p(decay / load);
    }
    return (1 - load) / (load * exp(decay) - 1) * exp(-decay * 5 / read_ms) * 72000;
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
static inline scenario *rare_load(const rare_case *self, scenario_error *error) {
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

#endif

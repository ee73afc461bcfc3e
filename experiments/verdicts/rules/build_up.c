#include "experiments/verdicts/rules/build_up.h"
#include "models/kinds/load.h"
#include "models/kinds/mapper.h"
#include "sim_core/base/time.h"

#include <math.h>

/* The delay's level is the least of the last batches. One or two below it may well be chance. */
enum { LEVEL_BATCHES = 5, FEWEST_BELOW_LEVEL = 3 };

/* One-sided at 0.1 % and at 5 %. */
#define CLEAR_TREND 3.09
#define LIKELY_TREND 1.645

/* Mann and Kendall's statistic, in standard deviations; above 0 for values that rise. */
static double trend_of(const double *values, size_t count) {
    double score = 0;
    double variance = 0;
    for (size_t i = 0; i < count; i++) {
        double equals = 0;
        for (size_t j = 0; j < i; j++) {
            score += (values[i] > values[j]) - (values[i] < values[j]);
            equals += values[i] == values[j];
        }
        /* These terms sum to the usual variance with its correction for ties. */
        variance += ((double)(i * (i + 2)) - equals * (equals + 2)) / 3;
    }
    return variance > 0 ? score / sqrt(variance) : 0;
}

build_up build_up_of(const sim_sample least_delays[RESULTS_BATCHES]) {
    double delays_us[RESULTS_BATCHES];
    size_t batches[RESULTS_BATCHES];
    size_t count = 0;
    for (size_t i = 0; i < RESULTS_BATCHES; i++) {
        if (least_delays[i].weight > 0) {
            delays_us[count] = round(1000 * least_delays[i].total / least_delays[i].weight);
            batches[count++] = i;
        }
    }
    if (count < LEVEL_BATCHES + FEWEST_BELOW_LEVEL) {
        return (build_up){.settled_share = 1};
    }
    double level_us = INFINITY;
    for (size_t i = count - LEVEL_BATCHES; i < count; i++) {
        level_us = fmin(level_us, delays_us[i]);
    }
    size_t below = 0;
    while (below < count - LEVEL_BATCHES && delays_us[below] < level_us) {
        below++;
    }
    build_up seen = {1, delays_us[0] / 1000, delays_us[count - 1] / 1000};
    if (trend_of(delays_us, count) > CLEAR_TREND &&
        trend_of(delays_us + below, count - below) > LIKELY_TREND) {
        seen.settled_share = 0;
    } else if (below >= FEWEST_BELOW_LEVEL) {
        seen.settled_share = 1 - (double)batches[below] / RESULTS_BATCHES;
    }
    return seen;
}

static double node_settling_s(const plant_config *plant, uint32_t node) {
    const server_config *server = &plant->nodes[node].server;
    double read_s = (double)server->read_time_ns / SIM_S;
    double busy_share = 0;
    double random_share = 0;
    for (uint32_t i = 0; i < plant->load_count; i++) {
        const load_config *load = &plant->loads[i];
        if (load->kind->holds_worker && load->to == node) {
            double share = load->clients * load->rate_hz * read_s;
            busy_share += share;
            random_share += load->arrivals == ARRIVALS_PERIODIC ? 0 : share;
        }
    }
    /* A load of exactly 1 must not hang on rounding. */
    double excess = fabs(busy_share - 1) < 1e-12 ? 0 : busy_share - 1;
    double full_s = server->queue_limit * read_s;
    double filling_s = excess > 0 ? full_s / excess : (double)INFINITY;
    if (random_share == 0) {
        return excess > 0 ? filling_s : 0;
    }
    /* The backlog is then a random walk, whose variance grows by so much in a second. */
    double variance_s = random_share * read_s;
    double relaxing_s = excess < 0 ? 2 * variance_s / (excess * excess) : filling_s;
    return fmin(relaxing_s, full_s * full_s / variance_s);
}

double server_settling_s(const plant_config *plant, const connection_config *connection) {
    if (!connection->mapper->uses_server) {
        return 0;
    }
    const itinerary_config *itinerary = &connection->itinerary;
    double longest_s = itinerary->count == 0 ? node_settling_s(plant, connection->provider) : 0;
    for (uint32_t i = 0; i < itinerary->count; i++) {
        uint32_t node = plant->partners[itinerary->visits[i].reached].node;
        longest_s = fmax(longest_s, node_settling_s(plant, node));
    }
    return longest_s;
}

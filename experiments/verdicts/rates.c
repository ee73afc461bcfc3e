#include "verdicts/rates.h"
#include "verdicts/worst_case.h"

#include <math.h>

/* Batches stand in for replications while there are too few of those to show a spread. They are
 * believed only when it is beyond chance, so that independent trips keep their exact bound. */
enum { ENOUGH_RUNS = 10, LEAST_CLUSTERED_EVENTS = 4 };
#define CLUSTER_SIGNIFICANCE 0.05

/* Lengths are often skewed, so an outage that was not seen may be this many times the longest. */
#define NEXT_RECORD 3.0

#define SETTLING_POWER 0.8
#define LARGEST_SETTLING_FACTOR 1e12

static sim_spread spread_of_batches(const function_evidence *sum, const sim_sample_sums *batches,
                                    uint64_t events, double independent_variance) {
    sim_spread spread = sim_spread_of(batches);
    bool shows_clusters = sum->runs < ENOUGH_RUNS && events >= LEAST_CLUSTERED_EVENTS &&
                          sim_spread_chance(spread, independent_variance) < CLUSTER_SIGNIFICANCE;
    return shows_clusters ? spread : (sim_spread){0};
}

/* The sum of the connections' own rates. The time in which all had process values is the unit, so
 * a trip weighs less than 1 where its connection had them for longer. */
measured_rate rate_of_trips(const point_evidence *evidence, uint32_t function) {
    const function_config *config = &evidence->point->functions[function];
    const function_evidence *sum = &evidence->functions[function];
    measured_rate rate = {
        .events.unseen = 1,
        .exposure = sum->process_values_s / 3600,
        .by_run = sim_spread_of(&sum->trips_by_run),
        .by_batch = spread_of_batches(sum, &sum->trips_by_batch, sum->trips, (double)sum->trips)};
    for (uint32_t i = 0; i < config->connection_count; i++) {
        const connection_evidence *connection = &evidence->connections[config->connections[i]];
        double weight = fmin(1, sum->process_values_s / connection->process_values_s);
        rate.events.total += (double)connection->trips * weight;
        rate.events.squares += (double)connection->trips * weight * weight;
    }
    if (sum->trips > 0) {
        rate.by_run.variance *= rate.events.squares / (double)sum->trips;
        rate.by_batch.variance *= rate.events.squares / (double)sum->trips;
    }
    return rate;
}

measured_rate rate_of_downtime(const point_evidence *evidence, uint32_t function) {
    const scenario_point *point = evidence->point;
    const function_evidence *sum = &evidence->functions[function];
    double down_s = fmax(0, sum->enabled_s - sum->process_values_s - sum->start_up_s);
    double unseen_s =
        fmax(worst_outage_s(point, &point->functions[function]),
             fmin(NEXT_RECORD * sum->longest_outage_s, (double)point->duration_ns / SIM_S));
    return (measured_rate){
        .events = {sum->outage_squares_s2 > 0 ? down_s : 0, sum->outage_squares_s2, unseen_s},
        .start_up = sum->start_up_s,
        .exposure = sum->enabled_s,
        .holds_student = true,
        .by_run = sim_spread_of(&sum->down_by_run),
        .by_batch =
            spread_of_batches(sum, &sum->down_by_batch, sum->outages, sum->outage_squares_s2)};
}

sim_estimate rate_bounds(const measured_rate *rate, double confidence) {
    if (rate->exposure <= 0) {
        return (sim_estimate){NAN, NAN, NAN};
    }
    sim_estimate total = sim_bound_events(rate->events, rate->by_run, confidence);
    if (rate->holds_student) {
        total.high = fmax(total.high, total.value + sim_spread_margin(rate->by_run, confidence));
    }
    if (rate->by_batch.degrees > 0) {
        sim_estimate by_batch = sim_bound_events(rate->events, rate->by_batch, confidence);
        total.low = fmin(total.low, by_batch.low);
        total.high = fmax(total.high, by_batch.high);
    }
    return (sim_estimate){(total.value + rate->start_up) / rate->exposure,
                          total.low / rate->exposure,
                          (total.high + rate->start_up) / rate->exposure};
}

bool rate_is_widened(const measured_rate *rate, double confidence) {
    measured_rate alone = *rate;
    alone.by_run = alone.by_batch = (sim_spread){0};
    return rate_bounds(rate, confidence).high > rate_bounds(&alone, confidence).high;
}

static sim_spread scaled_spread(sim_spread spread, double factor) {
    return spread.degrees > 0
               ? (sim_spread){spread.variance * factor, (spread.degrees + 1) * factor - 1}
               : spread;
}

static bool would_settle(const measured_rate *rate, double factor, double limit,
                         double confidence) {
    measured_rate later = {
        .events = {rate->events.total * factor, rate->events.squares * factor, rate->events.unseen},
        .start_up = rate->start_up * factor,
        .exposure = rate->exposure * factor,
        .holds_student = rate->holds_student,
        .by_run = scaled_spread(rate->by_run, factor),
        .by_batch = scaled_spread(rate->by_batch, factor)};
    sim_estimate bounds = rate_bounds(&later, confidence);
    return bounds.high <= limit || bounds.low > limit;
}

double rate_settling_factor(const measured_rate *rate, double limit, double confidence) {
    /* Without events, the forecast is that none comes. */
    if (rate->events.total > 0) {
        confidence = sim_confidence_with_power(confidence, SETTLING_POWER);
    }
    double low = 1, high = LARGEST_SETTLING_FACTOR;
    if (!would_settle(rate, high, limit, confidence)) {
        return NAN;
    }
    while (high > low * 1.001) {
        double middle = sqrt(low * high);
        *(would_settle(rate, middle, limit, confidence) ? &high : &low) = middle;
    }
    return high;
}

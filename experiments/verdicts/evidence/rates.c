#include "experiments/verdicts/evidence/rates.h"
#include "models/timing/phases.h"

#include <math.h>

/* With fewer runs, their spread is itself too uncertain, and the batches help. */
enum { ENOUGH_RUNS = 10, LEAST_CLUSTERED_EVENTS = 4 };
#define CLUSTER_SIGNIFICANCE 0.05

/* Lengths are often skewed, so an outage that was not seen may be this many times the longest. */
#define NEXT_RECORD 3.0

#define SETTLING_POWER 0.8
#define LARGEST_SETTLING_FACTOR 1e12

typedef struct {
    const sim_sample_sums *by_run, *by_batch;
    uint64_t events;
    /* What independent events would have. */
    double variance;
} event_samples;

static bool is_beyond_chance(sim_spread spread, const event_samples *samples) {
    return samples->events >= LEAST_CLUSTERED_EVENTS &&
           sim_spread_chance(spread, samples->variance) < CLUSTER_SIGNIFICANCE;
}

/* Chooses which measured spreads may widen the bounds. Only random phases make one run differ from
 * another for good. Without them, the batches of a few runs give the spread more surely than the
 * runs do. A single run keeps the exact Poisson bound unless its batches show clusters. */
static void choose_spreads(const point_evidence *evidence, uint32_t function,
                           const event_samples *samples, measured_rate *rate) {
    uint32_t runs = evidence->functions[function].runs;
    bool runs_differ =
        some_phases_are(scenario_point_timing(evidence->point),
                        function_connections(&evidence->point->functions[function]), PHASES_RANDOM);
    sim_spread by_run = sim_spread_of(samples->by_run), by_batch = sim_spread_of(samples->by_batch);
    if (runs >= ENOUGH_RUNS || runs_differ || is_beyond_chance(by_run, samples)) {
        rate->by_run = by_run;
    }
    if (runs < ENOUGH_RUNS && ((runs > 1 && !runs_differ) || is_beyond_chance(by_batch, samples))) {
        rate->by_batch = by_batch;
    }
}

/* A run may meet a periodic disturbance less often than the long term does. This makes up for
 * that, on the safe assumption that the disturbance caused all the events. */
static void add_missed_strikes(const function_evidence *sum, measured_rate *rate) {
    double more = 1 / sum->share_of_strikes - 1;
    rate->left_out.total += more * rate->events.total;
    rate->left_out.squares += more * (2 + more) * rate->events.squares;
}

/* The sum of the connections' own rates. The time in which all had process values is the unit, so
 * a trip weighs less than 1 where its connection had them for longer. */
measured_rate rate_of_trips(const point_evidence *evidence, uint32_t function) {
    const function_config *config = &evidence->point->functions[function];
    const function_evidence *sum = &evidence->functions[function];
    measured_rate rate = {
        .events.unseen = 1, .exposure = sum->process_values_s / 3600, .exposure_unit_s = 3600};
    choose_spreads(
        evidence, function,
        &(event_samples){&sum->trips_by_run, &sum->trips_by_batch, sum->trips, (double)sum->trips},
        &rate);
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
    add_missed_strikes(sum, &rate);
    return rate;
}

measured_rate rate_of_downtime(const point_evidence *evidence, uint32_t function) {
    const scenario_point *point = evidence->point;
    const function_evidence *sum = &evidence->functions[function];
    double down_s = fmax(0, sum->enabled_s - sum->process_values_s - sum->start_up_s);
    double unseen_s = fmax(sum->most_outage_s, fmin(NEXT_RECORD * sum->longest_outage_s,
                                                    (double)point->duration_ns / SIM_S));
    measured_rate rate = {
        .events = {sum->outage_squares_s2 > 0 ? down_s : 0, sum->outage_squares_s2, unseen_s},
        .start_up = sum->start_up_s,
        .left_out = {sum->cut_off_s, sum->cut_off_squares_s2, sum->cut_off_s},
        .exposure = sum->enabled_s,
        .exposure_unit_s = 1,
        .student = sim_spread_of(&sum->down_by_run)};
    choose_spreads(evidence, function,
                   &(event_samples){&sum->down_by_run, &sum->down_by_batch, sum->outages,
                                    sum->outage_squares_s2},
                   &rate);
    add_missed_strikes(sum, &rate);
    return rate;
}

sim_estimate rate_bounds(const measured_rate *rate, double confidence) {
    if (rate->exposure <= 0) {
        return (sim_estimate){NAN, NAN, NAN};
    }
    sim_estimate total = sim_bound_events(rate->events, rate->by_run, confidence);
    sim_estimate by_batch = sim_bound_events(rate->events, rate->by_batch, confidence);
    double high = fmax(fmax(total.high, by_batch.high),
                       total.value + sim_spread_margin(rate->student, confidence));
    if (rate->left_out.total > 0) {
        sim_event_sum whole = {total.value + rate->left_out.total,
                               rate->events.squares + rate->left_out.squares, rate->events.unseen};
        high = fmax(high + rate->left_out.total,
                    sim_bound_events(whole, (sim_spread){0}, confidence).high);
    }
    return (sim_estimate){(total.value + rate->start_up) / rate->exposure,
                          fmin(total.low, by_batch.low) / rate->exposure,
                          (high + rate->start_up) / (rate->exposure + rate->left_out.exposure)};
}

bool rate_is_widened(const measured_rate *rate, double confidence) {
    measured_rate alone = *rate;
    alone.by_run = alone.by_batch = alone.student = (sim_spread){0};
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
        .left_out = {rate->left_out.total * factor, rate->left_out.squares * factor,
                     rate->left_out.exposure * factor},
        .student = scaled_spread(rate->student, factor),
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

#include "analysis/pooling.h"

#include <math.h>

analysis_tally analysis_tally_start(const char *subject, uint32_t point) {
    const plots_estimate unmeasured = {NAN, NAN, NAN};
    return (analysis_tally){.result = {.point = point,
                                       .subject = subject,
                                       .rtt_min_ms = NAN,
                                       .rtt_max_ms = NAN,
                                       .rtt_mean_ms = unmeasured,
                                       .timeout_ms = NAN,
                                       .timeout_share = unmeasured,
                                       .availability = unmeasured}};
}

static sim_sample *with_sample(plots_pool *pool, sim_sample *samples, size_t count, double total,
                               double weight) {
    samples = plots_grow(pool, samples, count, sizeof *samples);
    samples[count] = (sim_sample){total, weight};
    return samples;
}

static void count_run(plots_pool *pool, analysis_tally *tally, uint64_t rtt_count,
                      double rtt_mean_ms, double rtt_max_ms) {
    plots_result *result = &tally->result;
    tally->round_trips = with_sample(pool, tally->round_trips, result->runs,
                                     rtt_mean_ms * (double)rtt_count, (double)rtt_count);
    result->rtt_count += rtt_count;
    result->rtt_max_ms = fmax(result->rtt_max_ms, rtt_max_ms);
    result->runs++;
}

void analysis_tally_connection(plots_pool *pool, analysis_tally *tally,
                               const results_connection *run) {
    plots_result *result = &tally->result;
    /* Leaving out a run that never started would flatter the rest, so it counts as unavailable. */
    bool enabled = run->enabled_s > 0;
    double availability = enabled && run->availability > 0 ? run->availability : 0;
    tally->availability = with_sample(pool, tally->availability, result->runs, availability, 1);
    double requests = (double)run->requests;
    tally->timeouts = with_sample(pool, tally->timeouts, result->runs,
                                  fmin((double)run->timeouts, requests), requests);
    result->runs_never_enabled += enabled ? 0U : 1U;
    result->timeout_ms = run->timeout_ms;
    result->requests += run->requests;
    result->timeouts += run->timeouts;
    result->trips += run->trips;
    result->reconnects += run->reconnects;
    result->unanswered += run->calls_unanswered;
    result->rtt_min_ms = fmin(result->rtt_min_ms, run->rtt_min_ms);
    count_run(pool, tally, run->rtt_count, run->rtt_mean_ms, run->rtt_max_ms);
}

void analysis_tally_load(plots_pool *pool, analysis_tally *tally, const results_load *run) {
    plots_result *result = &tally->result;
    uint64_t settled = run->answered + run->refused;
    result->sent += run->sent;
    result->refused += run->refused;
    result->unsent += run->unsent;
    result->unanswered += run->sent > settled ? run->sent - settled : 0;
    count_run(pool, tally, run->answered, run->rtt_mean_ms, run->rtt_max_ms);
}

/* Cuts the interval to what the figure can be. A missing end stays missing. */
static plots_estimate within(sim_estimate estimate, double most) {
    return (plots_estimate){estimate.value, estimate.low < 0 ? 0 : estimate.low,
                            estimate.high > most ? most : estimate.high};
}

/* Three classes, each worse than all of the next: nothing to judge by; an outage, by the time it
 * cost; no outage, by how near the longest round trip came to the timeout. */
static double connection_severity(const plots_result *result) {
    if (result->runs_never_enabled > 0 || result->rtt_count == 0 || result->requests == 0) {
        return 3;
    }
    if (!result->no_outage_seen) {
        return 2 - result->availability.value;
    }
    return result->rtt_max_ms / (result->rtt_max_ms + result->timeout_ms);
}

static double load_severity(const plots_result *result) {
    if (result->rtt_count == 0) {
        return result->sent + result->unsent > 0 ? 1 : 0;
    }
    return result->rtt_max_ms / (result->rtt_max_ms + 1);
}

static void estimate_connection(const analysis_tally *tally, double confidence,
                                plots_result *result) {
    result->timeout_share =
        within(sim_estimate_share(tally->timeouts, result->runs, confidence), 1);
    if (result->timeouts == 0 && result->requests > 0) {
        result->timeout_share =
            (plots_estimate){0, 0, sim_binomial_upper_bound(0, result->requests, confidence)};
    }
    result->availability =
        within(sim_estimate_mean(tally->availability, result->runs, confidence), 1);
    result->no_outage_seen = result->trips == 0 && result->timeouts == 0 &&
                             result->runs_never_enabled == 0 && result->availability.value > 0;
    if (result->no_outage_seen) {
        result->availability.low = result->availability.high = NAN;
    }
}

plots_result analysis_tally_finish(const analysis_tally *tally, double confidence) {
    plots_result result = tally->result;
    result.rtt_mean_ms =
        within(sim_estimate_mean(tally->round_trips, result.runs, confidence), INFINITY);
    if (tally->availability == NULL) {
        result.severity = load_severity(&result);
    } else {
        estimate_connection(tally, confidence, &result);
        result.severity = connection_severity(&result);
    }
    return result;
}

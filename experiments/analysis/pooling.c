#include "experiments/analysis/pooling.h"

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
                                       .availability = unmeasured,
                                       .tripping_share = unmeasured,
                                       .response_max_ms = NAN,
                                       .sfrt_bound_ms = NAN}};
}

static sim_sample *with_sample(base_arena *arena, sim_sample *samples, size_t count, double total,
                               double weight) {
    samples = arena_grow(arena, samples, count, sizeof *samples);
    samples[count] = (sim_sample){total, weight};
    return samples;
}

static void count_run(base_arena *arena, analysis_tally *tally, uint64_t rtt_count,
                      double rtt_mean_ms, double rtt_max_ms) {
    plots_result *result = &tally->result;
    tally->round_trips = with_sample(arena, tally->round_trips, result->runs,
                                     rtt_mean_ms * (double)rtt_count, (double)rtt_count);
    result->rtt_count += rtt_count;
    result->rtt_max_ms = fmax(result->rtt_max_ms, rtt_max_ms);
    result->runs++;
}

static void count_errors_and_demands(base_arena *arena, analysis_tally *tally,
                                     const results_connection *run) {
    plots_result *result = &tally->result;
    tally->errors = with_sample(arena, tally->errors, result->runs, (double)run->errors_tripped,
                                (double)(run->errors_tolerated + run->errors_tripped));
    result->responses_ok += run->responses_ok;
    result->undetected += run->undetected;
    result->overdue += run->overdue;
    result->errors_tolerated += run->errors_tolerated;
    result->errors_tripped += run->errors_tripped;
    result->error_interval_limit_min = run->error_interval_limit_min;
    result->enabled_s += run->enabled_s;
    result->demands += run->demands;
    result->demands_missed += run->demands_missed;
    result->demands_in_safe_state += run->demands_in_safe_state;
    result->nominal_bound_ms = 2 * run->timeout_ms + run->scan_ms;
    result->response_max_ms = fmax(result->response_max_ms, run->response_max_ms);
    result->sfrt_bound_ms = fmax(result->sfrt_bound_ms, run->sfrt_bound_ms);
    result->runs_past_bound += run->response_max_ms > run->sfrt_bound_ms ? 1U : 0U;
}

void analysis_tally_connection(base_arena *arena, analysis_tally *tally,
                               const results_connection *run) {
    plots_result *result = &tally->result;
    /* Leaving out a run that never started would flatter the rest, so it counts as unavailable. */
    bool enabled = run->enabled_s > 0;
    double availability = enabled && run->availability > 0 ? run->availability : 0;
    tally->availability = with_sample(arena, tally->availability, result->runs, availability, 1);
    double requests = (double)run->requests;
    tally->timeouts = with_sample(arena, tally->timeouts, result->runs,
                                  fmin((double)run->timeouts, requests), requests);
    result->runs_never_enabled += enabled ? 0U : 1U;
    result->timeout_ms = run->timeout_ms;
    result->requests += run->requests;
    result->timeouts += run->timeouts;
    result->trips += run->trips;
    result->unanswered += run->calls_unanswered;
    result->rtt_min_ms = fmin(result->rtt_min_ms, run->rtt_min_ms);
    count_errors_and_demands(arena, tally, run);
    count_run(arena, tally, run->rtt_count, run->rtt_mean_ms, run->rtt_max_ms);
}

void analysis_tally_load(base_arena *arena, analysis_tally *tally, const results_load *run) {
    plots_result *result = &tally->result;
    uint64_t settled = run->answered + run->refused;
    result->sent += run->sent;
    result->refused += run->refused;
    result->unsent += run->unsent;
    result->unanswered += run->sent > settled ? run->sent - settled : 0;
    count_run(arena, tally, run->answered, run->rtt_mean_ms, run->rtt_max_ms);
}

void analysis_tally_fault(base_arena *arena, analysis_tally *tally, const results_fault *run) {
    results_fault *sum = &tally->result.fault;
    if (tally->result.runs == 0) {
        *sum = (results_fault){.fault = tally->result.subject,
                               .connection = text_format(arena, "%s", run->connection),
                               .kind = text_format(arena, "%s", run->kind),
                               .direction = text_format(arena, "%s", run->direction),
                               .rate_hz = run->rate_hz};
    }
    plots_add_fault_counts(sum, run);
    tally->result.runs++;
}

/* Cuts the interval to what the figure can be. A missing end stays missing. */
static plots_estimate within(sim_estimate estimate, double most) {
    return (plots_estimate){estimate.value, estimate.low < 0 ? 0 : estimate.low,
                            estimate.high > most ? most : estimate.high};
}

/* Five classes, each worse than all of the next: a finding; a missed demand; nothing to judge by;
 * an outage, by the time it cost; no outage, by how near the longest round trip came to the
 * timeout. */
static double connection_severity(const plots_result *result) {
    if (plots_has_finding(result)) {
        return 5;
    }
    if (result->demands_missed > 0) {
        return 4;
    }
    if (result->runs_never_enabled > 0 || result->rtt_count == 0 || result->requests == 0) {
        return 3;
    }
    if (!result->no_outage_seen) {
        return 2 - result->availability.value;
    }
    return result->rtt_max_ms / (result->rtt_max_ms + result->timeout_ms);
}

/* Four classes, likewise: no answer at all; requests that were refused or unsent, by their share;
 * nothing was due; all is well, by the longest round trip. */
static double load_severity(const plots_result *result) {
    double due = (double)(result->sent + result->unsent);
    if (result->rtt_count == 0) {
        return due > 0 ? 3 : ANALYSIS_UNTESTED_SEVERITY;
    }
    if (result->refused + result->unsent > 0) {
        return 2 + (double)(result->refused + result->unsent) / due;
    }
    return result->rtt_max_ms / (result->rtt_max_ms + 1);
}

static plots_estimate tripping_share(const analysis_tally *tally, double confidence) {
    const plots_result *result = &tally->result;
    uint64_t errors = result->errors_tolerated + result->errors_tripped;
    sim_estimate share = sim_estimate_share(tally->errors, result->runs, confidence);
    /* The gaps between Poisson errors are independent, so one run is enough for an interval. */
    if (errors > 0 && isnan(share.low)) {
        share = sim_estimate_binomial(result->errors_tripped, errors, confidence);
    }
    return within(share, 1);
}

static void estimate_connection(const analysis_tally *tally, double confidence,
                                plots_result *result) {
    result->timeout_share =
        within(sim_estimate_share(tally->timeouts, result->runs, confidence), 1);
    if (result->timeouts == 0 && result->requests > 0) {
        result->timeout_share =
            (plots_estimate){0, 0, sim_binomial_upper_bound(0, result->requests, confidence)};
    }
    result->tripping_share = tripping_share(tally, confidence);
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
    if (result.fault.fault != NULL) {
        result.severity = result.fault.injected == 0 ? ANALYSIS_UNTESTED_SEVERITY
                                                     : 2 * (double)result.fault.undetected;
        return result;
    }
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

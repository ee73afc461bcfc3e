#include "experiments/compare/judge.h"

#include <math.h>

/* As shares of ns3's figure; for availability, of what it lacks. */
#define TIME_MARGIN 0.01
#define EVENT_MARGIN 0.1

/* NAN where the run did not measure it. */
static double value_of(const compare_pairs *pairs, int engine, size_t replication) {
    sim_sample sample = pairs->samples[engine][replication];
    return sample.weight > 0 ? sample.total / sample.weight : (double)NAN;
}

/* Only one engine measured it in that run. */
static bool is_one_sided(const compare_pairs *pairs, size_t replication) {
    return (pairs->samples[COMPARE_NS3][replication].weight > 0) !=
           (pairs->samples[COMPARE_FAST][replication].weight > 0);
}

size_t compare_count_differing(const compare_pairs *pairs) {
    size_t differing = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        differing += is_one_sided(pairs, i) || islessgreater(value_of(pairs, COMPARE_NS3, i),
                                                             value_of(pairs, COMPARE_FAST, i));
    }
    return differing;
}

static sim_estimate estimate_figure(const compare_pairs *pairs, int engine, double confidence) {
    if (pairs->kind == COMPARE_SHARE) {
        return sim_estimate_share(pairs->samples[engine], pairs->count, confidence);
    }
    sim_estimate figure = {NAN, NAN, NAN};
    if (pairs->kind == COMPARE_TAIL_TIME) {
        for (size_t i = 0; i < pairs->count; i++) {
            figure.value = fmax(figure.value, value_of(pairs, engine, i));
        }
        return figure;
    }
    figure = sim_estimate_mean(pairs->samples[engine], pairs->count, confidence);
    /* Runs that happen to be alike do not make a figure certain. */
    if (!(figure.low < figure.high)) {
        return (sim_estimate){figure.value, NAN, NAN};
    }
    double most = pairs->kind == COMPARE_AVAILABILITY ? 1 : (double)INFINITY;
    return (sim_estimate){figure.value, fmax(figure.low, 0), fmin(figure.high, most)};
}

/* Counts can differ alike in every run by chance, so their spread is taken to be at least one
 * event. This is half the width of the interval that such a spread gives. */
static double least_half_width(const compare_pairs *pairs, double confidence, sim_sample *scratch) {
    if (pairs->kind != COMPARE_SHARE && pairs->kind != COMPARE_COUNT) {
        return 0;
    }
    double trials = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        trials += pairs->samples[COMPARE_NS3][i].weight;
        scratch[i] = (sim_sample){i % 2 == 0 ? 1 : -1, 1};
    }
    sim_estimate events = sim_estimate_mean(scratch, pairs->count, confidence);
    return (events.high - events.value) * (double)pairs->count / trials;
}

static sim_estimate estimate_difference(const compare_pairs *pairs, double confidence,
                                        sim_sample *scratch) {
    size_t differing = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        double difference = value_of(pairs, COMPARE_FAST, i) - value_of(pairs, COMPARE_NS3, i);
        scratch[i] = isnan(difference) ? (sim_sample){0, 0} : (sim_sample){difference, 1};
        differing += scratch[i].total != 0;
    }
    sim_estimate mean = sim_estimate_mean(scratch, pairs->count, confidence);
    if (differing < COMPARE_FEWEST_TO_DIFFER) {
        return (sim_estimate){mean.value, NAN, NAN};
    }
    double half_width = fmax(mean.high - mean.value, least_half_width(pairs, confidence, scratch));
    return (sim_estimate){mean.value, mean.value - half_width, mean.value + half_width};
}

static double margin_of(compare_kind kind, double reference) {
    if (kind == COMPARE_MEAN_TIME || kind == COMPARE_TAIL_TIME) {
        return TIME_MARGIN * reference;
    }
    return EVENT_MARGIN * (kind == COMPARE_AVAILABILITY ? 1 - reference : reference);
}

static double pooled_difference(const compare_judgement *judged) {
    return judged->figures[COMPARE_FAST].value - judged->figures[COMPARE_NS3].value;
}

static bool agrees(const compare_pairs *pairs, const compare_judgement *judged) {
    for (size_t i = 0; i < pairs->count; i++) {
        if (is_one_sided(pairs, i)) {
            return false;
        }
    }
    double margin = margin_of(pairs->kind, judged->figures[COMPARE_NS3].value);
    return judged->differing >= COMPARE_FEWEST_TO_AGREE && judged->difference.low >= -margin &&
           judged->difference.high <= margin && fabs(pooled_difference(judged)) <= margin;
}

static compare_verdict verdict_of(const compare_pairs *pairs, const compare_judgement *judged) {
    if (judged->differing == 0) {
        double figure = judged->figures[COMPARE_NS3].value;
        bool counted = pairs->kind == COMPARE_SHARE || pairs->kind == COMPARE_COUNT;
        if (isnan(figure)) {
            return COMPARE_UNMEASURED;
        }
        return counted && figure == 0 ? COMPARE_NONE_SEEN : COMPARE_SAME;
    }
    if (agrees(pairs, judged)) {
        return COMPARE_AGREE;
    }
    return judged->difference.low > 0 || judged->difference.high < 0 ? COMPARE_DIFFER
                                                                     : COMPARE_UNCLEAR;
}

/* Where the pooled figures and the paired runs point different ways, the dangerous way counts. */
static compare_lean lean_of(compare_kind kind, const compare_judgement *judged) {
    double worse = kind == COMPARE_AVAILABILITY ? -1 : 1;
    double pooled = worse * pooled_difference(judged), paired = worse * judged->difference.value;
    if (pooled < 0 || paired < 0) {
        return COMPARE_OPTIMISTIC;
    }
    return pooled > 0 || paired > 0 ? COMPARE_PESSIMISTIC : COMPARE_NO_LEAN;
}

compare_judgement compare_judge(const compare_pairs *pairs, double confidence, size_t comparisons,
                                sim_sample *scratch) {
    /* Bonferroni's bound, which needs no independence between the figures. */
    double each_confidence = 1 - (1 - confidence) / fmax(1, (double)comparisons);
    compare_judgement judged = {.figures = {estimate_figure(pairs, COMPARE_NS3, confidence),
                                            estimate_figure(pairs, COMPARE_FAST, confidence)},
                                .difference = estimate_difference(pairs, each_confidence, scratch),
                                .differing = compare_count_differing(pairs)};
    judged.verdict = verdict_of(pairs, &judged);
    judged.lean = judged.differing > 0 ? lean_of(pairs->kind, &judged) : COMPARE_NO_LEAN;
    return judged;
}

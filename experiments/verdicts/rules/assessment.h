/* A verdict in the making: one requirement of one function, with the evidence on it. It starts as
 * a pass, and the requirement's judge and the rules raise objections that make it worse. */
#pragma once

#include "experiments/verdicts/evidence/rates.h"
#include "experiments/verdicts/wording/wording.h"

typedef struct {
    base_arena *arena;
    const point_evidence *evidence;
    const plant_config *plant;
    timing_subject timing;
    const function_config *function;
    /* The evidence on that function. */
    const function_evidence *seen;
    double confidence;
    /* It starts with its target, no other figures, and empty texts. */
    results_verdict verdict;

    /* The judge of a statistical requirement sets these for check_blind_spots(): how often the
     * target allows an exchange to time out; whether the bound is one on trips per hour; and
     * whether splitting gave that bound. */
    double allowed_timeouts_hz;
    bool bounds_trips, rests_on_splitting;

    /* Private. */
    size_t objection_count;
    bool is_ruled_out;
} assessment;

/* Makes the verdict `outcome` at best. Its reason keeps the first few objections of the worst
 * outcome, in place of whatever spoke for a better one. */
void assessment_object(assessment *self, results_outcome outcome, const char *format, ...)
    BASE_PRINTF(3, 4);

/* Makes it inconclusive at best, until there is so much more simulated time. */
void assessment_ask_for(assessment *self, double further_time_s, const char *format, ...)
    BASE_PRINTF(3, 4);

/* Makes it inconclusive at best, however much more time is simulated. The reason takes the place of
 * those that more time would remove. */
void assessment_rule_out(assessment *self, const char *format, ...) BASE_PRINTF(2, 3);

/* These add a sentence to what was seen, and to what is taken for granted. */
#define assessment_note(self, ...)                                                                 \
    wording_add((self)->arena, &(self)->verdict.evidence, __VA_ARGS__)
#define assessment_assume(self, ...)                                                               \
    wording_add((self)->arena, &(self)->verdict.assumptions, __VA_ARGS__)

/* After the last objection. */
void assessment_finish(assessment *self);

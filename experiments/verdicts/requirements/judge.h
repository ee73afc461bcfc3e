/* From a point's evidence to the verdict on one requirement of one function. */
#ifndef EXPERIMENTS_VERDICTS_REQUIREMENTS_JUDGE_H
#define EXPERIMENTS_VERDICTS_REQUIREMENTS_JUDGE_H

#include "experiments/verdicts/evidence/evidence.h"

enum { REQUIREMENT_COUNT = RESULTS_SIL + 1 };

/* Trips and availability. */
bool is_statistical(results_requirement requirement);

bool function_requires(const function_config *function, results_requirement requirement);

/* The function requires it. The verdict's texts live in `arena`, but for the function's name. */
results_verdict judge_requirement(base_arena *arena, const point_evidence *evidence,
                                  uint32_t function, results_requirement requirement,
                                  double confidence);

/* The rest is for the judges of the four requirements. */
typedef struct {
    base_arena *arena;
    const point_evidence *evidence;
    const plant_config *plant;
    uint32_t index;
    const function_config *function;
    double confidence;
    /* It starts as a pass with no figures and empty texts. */
    results_verdict verdict;
    size_t objection_count;
    bool rests_on_splitting, is_ruled_out;
} hearing;

void judge_response_time(hearing *self);
void judge_spurious_trips(hearing *self);
void judge_availability(hearing *self);
void judge_sil(hearing *self);
/* After either of the two statistical ones. */
void judge_blind_spots(hearing *self);

/* Makes the verdict at best `outcome`. The reason holds the first few objections of the worst
 * outcome, in place of whatever spoke for a better one. */
void hearing_object(hearing *self, results_outcome outcome, const char *format, ...)
    BASE_PRINTF(3, 4);

/* Both make it inconclusive at best: until there is so much more simulated time, or however much
 * there is. The second takes the place of the reasons that time would mend. */
void hearing_ask_for(hearing *self, double further_time_s, const char *format, ...)
    BASE_PRINTF(3, 4);
void hearing_rule_out(hearing *self, const char *format, ...) BASE_PRINTF(2, 3);

#endif

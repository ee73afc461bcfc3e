#include "experiments/splitting/strata.h"

#include <math.h>

/* The windows of a pass that even a stratum of no account gets. */
#define LEAST_EFFORT 0.2
/* Strata differ by chance too, so only this share of what earlier passes suggest is added. */
#define TRUSTED_SHARE 0.5

enum {
    STARTING,
    TRIPPED,
    WITHOUT_VALUES,
    FIRST_BY_AGE,
    FIRST_BY_STREAM = FIRST_BY_AGE + AGE_STRATA
};

span_summary span_summary_join(span_summary one, span_summary other) {
    return (span_summary){one.is_start || other.is_start, one.has_tripped || other.has_tripped,
                          fmax(one.watchdog_share, other.watchdog_share),
                          other.seldom_stream != 0 ? other.seldom_stream : one.seldom_stream};
}

static stratum *stratum_of(strata *self, const span_summary *span) {
    if (span->is_start || span->has_tripped) {
        return &self->all[span->is_start ? STARTING : TRIPPED];
    }
    if (span->seldom_stream != 0) {
        return &self->all[FIRST_BY_STREAM + span->seldom_stream % STREAM_STRATA];
    }
    if (span->watchdog_share < 0) {
        return &self->all[WITHOUT_VALUES];
    }
    return &self->all[FIRST_BY_AGE +
                      (size_t)fmin(span->watchdog_share * AGE_STRATA, AGE_STRATA - 1)];
}

static double typical_trips(const stratum *one) {
    return one->split > 0 ? sqrt(one->squares / one->split) : 0;
}

/* Neyman's allocation, on top of an even one. */
void strata_begin_pass(strata *self, double effort, double windows, sim_random *random) {
    double total = 0;
    self->due = sim_random_unit(random);
    for (const stratum *one = self->all; one < self->all + STRATA; one++) {
        total += typical_trips(one) * one->windows / fmax(self->passes, 1);
    }
    for (stratum *one = self->all; one < self->all + STRATA; one++) {
        double share = total > 0 ? typical_trips(one) / total : 0;
        one->planned_chance = effort * fmax(TRUSTED_SHARE * share, 1 / windows);
        one->met = 0;
        one->known_trips = one->split > 1 ? fmax(one->least_trips, 0) : 0;
        one->due = sim_random_unit(random);
    }
}

double strata_choose(strata *self, const span_summary *span) {
    stratum *one = stratum_of(self, span);
    one->met++;
    /* The first of a new kind is always looked at. */
    double least = one->windows == 0 ? 1 / (one->met * one->met)
                                     : LEAST_EFFORT / fmax(one->windows / self->passes, one->met);
    double chance = fmin(fmax(one->planned_chance, least), 1);
    double *due = least > one->planned_chance ? &one->due : &self->due;
    *due += chance;
    if (*due < 1) {
        return 0;
    }
    *due -= 1;
    return chance;
}

double strata_least_trips(strata *self, const span_summary *span) {
    return stratum_of(self, span)->known_trips;
}

void strata_note(strata *self, const span_summary *span, double trips) {
    stratum *one = stratum_of(self, span);
    one->least_trips = one->split > 0 ? fmin(one->least_trips, trips) : trips;
    one->split++;
    one->squares += trips * trips;
}

void strata_end_pass(strata *self) {
    self->passes++;
    for (stratum *one = self->all; one < self->all + STRATA; one++) {
        one->windows += one->met;
    }
}

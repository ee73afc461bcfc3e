#include "experiments/splitting/population.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A level of surprise spans a factor of about 4.5 in chance. */
#define SURPRISE_PER_LEVEL 1.5
/* Of a level's copies, a rung of surprise gets this share before any trip. */
#define UNKNOWN_EFFORT 0.25
/* The same for a request that is done with, whose watchdog will most likely start anew. */
#define ENDED_EFFORT 0.25
/* The levels of a backlog share the copies of so many levels of the watchdog. */
#define BACKLOG_EFFORT 10.0
/* By which a copy's weight may differ from what its bin is due. */
#define TOLERATED_FACTOR 2.0
/* Of the weight that a level's copies will have. Thinning out below it adds little noise. */
#define ADMITTED_SHARE 0.125

enum {
    BACKLOG_BITS = 4,
    BACKLOG_LEVELS = 1 << BACKLOG_BITS,
    /* A bin is a level of each backlog within a rung. */
    BINS_PER_RUNG = 1 << BACKLOG_BITS * BACKLOGS,
};

struct saved_state {
    sim_snapshot *snapshot;
    uint32_t holders;
    saved_state *next_spare;
};

static bool append(copy_list *list, const run_copy *copy) {
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 64;
        run_copy *items = realloc(list->items, capacity * sizeof *items);
        if (items == NULL) {
            return false;
        }
        *list = (copy_list){items, list->count, capacity};
    }
    list->items[list->count] = *copy;
    list->items[list->count].place = (uint32_t)list->count;
    list->count++;
    copy->state->holders++;
    return true;
}

static void release_all(population *self, copy_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        saved_state *state = list->items[i].state;
        if (--state->holders == 0) {
            state->next_spare = self->spare_states;
            self->spare_states = state;
        }
    }
    list->count = 0;
}

bool population_admits(population *self, run_copy *copy, uint32_t copies_per_level,
                       sim_random *random) {
    bool is_ordinary = copy->surprise == 0;
    for (size_t i = 0; i < BACKLOGS; i++) {
        is_ordinary &= copy->backlog_ns[i] == 0;
    }
    if (!is_ordinary || copy->weight <= 0) {
        return copy->weight > 0;
    }
    double *level_weight = &self->level_weights[copy->watchdog_level];
    double least = ADMITTED_SHARE * *level_weight / copies_per_level, weight = copy->weight;
    *level_weight += weight;
    copy->weight = fmax(weight, least);
    return weight >= least || sim_random_unit(random) * least < weight;
}

bool population_add(population *self, const run_copy *copy, const sim *run) {
    if (self->spare_states == NULL) {
        self->spare_states = calloc(1, sizeof *self->spare_states);
    }
    run_copy saved = *copy;
    saved.state = self->spare_states;
    if (saved.state == NULL || !sim_save_over(run, &saved.state->snapshot) ||
        !append(&self->successors, &saved)) {
        return false;
    }
    self->spare_states = saved.state->next_spare;
    return true;
}

void population_restore(const run_copy *copy, sim *run) {
    sim_restore(run, copy->state->snapshot);
}

void trip_paths_add(trip_paths *self, const run_copy *tripped, double trips) {
    self->trips += trips;
    for (uint32_t i = 0; i < tripped->rung_count && i < REMEMBERED_RUNGS; i++) {
        self->by_rung[tripped->rungs[i]] += trips;
    }
}

static double rung_effort(const trip_paths *paths, const run_copy *copy) {
    if (copy->surprise == 0) {
        return copy->watchdog_level % STAGES == STAGE_ENDED ? ENDED_EFFORT : 1;
    }
    if (paths->trips == 0) {
        return UNKNOWN_EFFORT;
    }
    double share = paths->by_rung[copy->bin / BINS_PER_RUNG] / paths->trips;
    return fmin(sqrt(share), 1);
}

static uint32_t backlog_level(uint32_t bin, size_t backlog) {
    return (bin >> BACKLOG_BITS * backlog) % BACKLOG_LEVELS;
}

/* The levels of a backlog divide the range that the copies have reached by themselves. */
static void find_bins(const copy_list *list) {
    int64_t most_ns[BACKLOGS] = {0};
    for (const run_copy *copy = list->items; copy < list->items + list->count; copy++) {
        for (size_t i = 0; i < BACKLOGS && copy->surprise < LASTING_SURPRISE; i++) {
            most_ns[i] = copy->backlog_ns[i] > most_ns[i] ? copy->backlog_ns[i] : most_ns[i];
        }
    }
    for (run_copy *copy = list->items; copy < list->items + list->count; copy++) {
        double surprise_level = ceil(copy->surprise / SURPRISE_PER_LEVEL);
        copy->bin = copy->watchdog_level * SURPRISE_LEVELS +
                    (uint32_t)fmin(surprise_level, SURPRISE_LEVELS - 1);
        copy->bin = copy->bin * (MOST_EXCHANGES + 1) + copy->exchanges;
        if (copy->bin != copy->rungs[(copy->rung_count - 1) % REMEMBERED_RUNGS]) {
            copy->rungs[copy->rung_count++ % REMEMBERED_RUNGS] = (uint16_t)copy->bin;
        }
        for (size_t i = BACKLOGS; i-- > 0;) {
            int64_t backlog_ns =
                copy->backlog_ns[i] < most_ns[i] ? copy->backlog_ns[i] : most_ns[i];
            copy->bin = copy->bin * BACKLOG_LEVELS +
                        (uint32_t)(backlog_ns * BACKLOG_LEVELS / (most_ns[i] + 1));
        }
    }
}

/* A total order, so that the result does not depend on the library's way of sorting. */
static int by_bin(const void *one, const void *other) {
    const run_copy *left = one, *right = other;
    if (left->bin != right->bin) {
        return left->bin < right->bin ? -1 : 1;
    }
    return (left->place > right->place) - (left->place < right->place);
}

/* Copies that follow each other in the sorted list. */
typedef struct {
    const run_copy *first, *end;
    double weight;
} copy_group;

/* Those from `first` on whose bins are the same when divided by `bins`. */
static copy_group group_at(const run_copy *first, const run_copy *end, uint32_t bins) {
    copy_group group = {first, first, 0};
    for (; group.end < end && group.end->bin / bins == first->bin / bins; group.end++) {
        group.weight += group.end->weight;
    }
    return group;
}

typedef struct {
    double backlog_weights[BACKLOGS][BACKLOG_LEVELS];
    /* Those that have a copy. */
    uint32_t backlog_levels[BACKLOGS];
    double copies_per_level;
    /* Every rung keeps a copy. Or else it would be gambled with at each step, and the few that
     * were left would make for estimates that are mostly low, and now and then far too high. */
    double least_effort;
    const trip_paths *paths;
} census;

/* For each of its levels. A backlog in which all copies are alike asks for none. */
static double backlog_effort(const census *all, size_t backlog) {
    double levels = all->backlog_levels[backlog];
    return levels > 1 ? fmin(BACKLOG_EFFORT / levels, 2) : 0;
}

static census take_census(const copy_list *list, const population_limits *limits) {
    census result = {.paths = limits->paths, .least_effort = 1.0 / limits->copies_per_level};
    double levels = 0;
    for (size_t at = 0; at < list->count; at++) {
        const run_copy *copy = &list->items[at];
        if (at == 0 || copy->bin / BINS_PER_RUNG != copy[-1].bin / BINS_PER_RUNG) {
            levels += fmax(rung_effort(limits->paths, copy), result.least_effort);
        }
        for (size_t i = 0; i < BACKLOGS; i++) {
            uint32_t level = backlog_level(copy->bin, i);
            result.backlog_levels[i] += result.backlog_weights[i][level] == 0;
            result.backlog_weights[i][level] += copy->weight;
        }
    }
    for (size_t i = 0; i < BACKLOGS; i++) {
        levels += backlog_effort(&result, i) * result.backlog_levels[i];
    }
    result.copies_per_level = fmin(limits->copies_per_level, (double)limits->most_copies / levels);
    return result;
}

/* Each level of each measure shares its copies among its bins by their weight. */
static double copies_wanted(const census *all, const copy_group *rung, const copy_group *bin) {
    double effort = fmax(rung_effort(all->paths, bin->first), all->least_effort);
    double share = bin->weight / rung->weight * effort;
    for (size_t i = 0; i < BACKLOGS; i++) {
        share += backlog_effort(all, i) * bin->weight /
                 all->backlog_weights[i][backlog_level(bin->first->bin, i)];
    }
    return share * all->copies_per_level;
}

/* Resampling adds noise, so a bin that is about right is left alone. */
static bool is_about_right(const copy_group *bin, double wanted) {
    for (const run_copy *copy = bin->first; copy < bin->end; copy++) {
        double due = wanted * copy->weight / bin->weight;
        if (due < 1 / TOLERATED_FACTOR || due > TOLERATED_FACTOR) {
            return false;
        }
    }
    return true;
}

static bool keep(population *self, const copy_group *bin) {
    bool has_memory = true;
    for (const run_copy *copy = bin->first; has_memory && copy < bin->end; copy++) {
        has_memory = append(&self->copies, copy);
    }
    return has_memory;
}

/* Systematic resampling. A bin that is due at least one copy keeps its weight exactly. */
static bool choose(population *self, const copy_group *bin, double wanted, sim_random *random) {
    double each = bin->weight / (wanted < 1 ? wanted : round(wanted));
    double next = sim_random_unit(random) * each, passed = 0;
    for (const run_copy *from = bin->first; from < bin->end; from++) {
        run_copy copy = *from;
        passed += copy.weight;
        copy.weight = each;
        while (next < passed) {
            if (!append(&self->copies, &copy)) {
                return false;
            }
            next += each;
        }
    }
    return true;
}

bool population_renew(population *self, const population_limits *limits, sim_random *random) {
    copy_list *list = &self->successors;
    release_all(self, &self->copies);
    memset(self->level_weights, 0, sizeof self->level_weights);
    if (list->count == 0) {
        return true;
    }
    find_bins(list);
    qsort(list->items, list->count, sizeof *list->items, by_bin);
    const census all = take_census(list, limits);
    const run_copy *end = list->items + list->count;
    for (copy_group rung = {.end = list->items}; rung.end < end;) {
        rung = group_at(rung.end, end, BINS_PER_RUNG);
        for (copy_group bin = {.end = rung.first}; bin.end < rung.end;) {
            bin = group_at(bin.end, rung.end, 1);
            double wanted =
                fmin(copies_wanted(&all, &rung, &bin), bin.weight / limits->least_weight);
            if (wanted > 0 &&
                !(is_about_right(&bin, wanted) ? keep(self, &bin)
                                               : choose(self, &bin, wanted, random))) {
                return false;
            }
        }
    }
    release_all(self, list);
    return true;
}

void population_empty(population *self) {
    release_all(self, &self->copies);
    release_all(self, &self->successors);
}

void population_clear(population *self) {
    population_empty(self);
    while (self->spare_states != NULL) {
        saved_state *state = self->spare_states;
        self->spare_states = state->next_spare;
        sim_snapshot_free(state->snapshot);
        free(state);
    }
    free(self->copies.items);
    free(self->successors.items);
    *self = (population){0};
}

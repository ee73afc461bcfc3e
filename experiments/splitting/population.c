#include "experiments/splitting/population.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A level of rarity spans a factor of about 4.5 in chance. */
#define RARITY_PER_LEVEL 1.5
/* An effort is a multiple of `copies_per_level`. This is that of a coarse bin with forced draws,
 * until the first trip shows which of them matter. */
#define UNKNOWN_EFFORT 0.25
/* The effort for copies whose request has ended, since their watchdog will most likely restart. */
#define ENDED_EFFORT 0.25
/* The effort that all levels of one backlog share. */
#define BACKLOG_EFFORT 10.0
/* A bin is resampled only if a copy's weight is off by more than this factor. */
#define TOLERATED_FACTOR 2.0
/* Thinning out below this share of the weight that a level's copies will have adds little noise. */
#define ADMITTED_SHARE 0.125

enum {
    BACKLOG_BITS = 4,
    BACKLOG_LEVELS = 1 << BACKLOG_BITS,
    /* A bin is a level of each backlog within a coarse bin. */
    BINS_PER_COARSE_BIN = 1 << BACKLOG_BITS * BACKLOGS,
};

struct saved_state {
    sim_snapshot *snapshot;
    uint32_t holders;
    saved_state *next_spare;
};

static void append(population *self, copy_list *list, const run_copy *copy) {
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 64;
        run_copy *items = arena_alloc(&self->arena, list->capacity, sizeof *items);
        list->items =
            list->count > 0 ? memcpy(items, list->items, list->count * sizeof *items) : items;
    }
    list->items[list->count] = *copy;
    list->items[list->count].place = (uint32_t)list->count;
    list->count++;
    copy->state->holders++;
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
    bool is_ordinary = copy->rarity == 0;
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

sim_snapshot *population_save(const sim *run, sim_snapshot *former) {
    sim_snapshot *snapshot = sim_save(run, former);
    if (snapshot == NULL) {
        arena_run_out(NULL);
    }
    return snapshot;
}

void population_add(population *self, const run_copy *copy, const sim *run) {
    if (self->spare_states == NULL) {
        self->spare_states = arena_alloc(&self->arena, 1, sizeof *self->spare_states);
    }
    run_copy saved = *copy;
    saved.state = self->spare_states;
    saved.state->snapshot = population_save(run, saved.state->snapshot);
    append(self, &self->successors, &saved);
    self->spare_states = saved.state->next_spare;
}

void population_restore(const run_copy *copy, sim *run) {
    sim_restore(run, copy->state->snapshot);
}

void trip_paths_add(trip_paths *self, const run_copy *tripped, double trips) {
    self->trips += trips;
    for (uint32_t i = 0; i < tripped->visited_count && i < REMEMBERED_COARSE_BINS; i++) {
        self->by_coarse_bin[tripped->visited[i]] += trips;
    }
}

static double coarse_effort(const trip_paths *paths, const run_copy *copy) {
    if (copy->rarity == 0) {
        return copy->watchdog_level % STAGES == STAGE_ENDED ? ENDED_EFFORT : 1;
    }
    if (paths->trips == 0) {
        return UNKNOWN_EFFORT;
    }
    double share = paths->by_coarse_bin[copy->bin / BINS_PER_COARSE_BIN] / paths->trips;
    return fmin(sqrt(share), 1);
}

static uint32_t backlog_level(uint32_t bin, size_t backlog) {
    return (bin >> BACKLOG_BITS * backlog) % BACKLOG_LEVELS;
}

/* The levels of a backlog divide the range that the copies have reached by themselves. */
static void find_bins(const copy_list *list) {
    int64_t most_ns[BACKLOGS] = {0};
    for (const run_copy *copy = list->items; copy < list->items + list->count; copy++) {
        for (size_t i = 0; i < BACKLOGS && copy->rarity < LASTING_RARITY; i++) {
            most_ns[i] = copy->backlog_ns[i] > most_ns[i] ? copy->backlog_ns[i] : most_ns[i];
        }
    }
    for (run_copy *copy = list->items; copy < list->items + list->count; copy++) {
        double rarity_level = ceil(copy->rarity / RARITY_PER_LEVEL);
        copy->bin =
            copy->watchdog_level * RARITY_LEVELS + (uint32_t)fmin(rarity_level, RARITY_LEVELS - 1);
        copy->bin = copy->bin * (MOST_EXCHANGES + 1) + copy->exchanges;
        if (copy->bin != copy->visited[(copy->visited_count - 1) % REMEMBERED_COARSE_BINS]) {
            copy->visited[copy->visited_count++ % REMEMBERED_COARSE_BINS] = (uint16_t)copy->bin;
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
    int order = SORT_ORDER(left->bin, right->bin);
    return order != 0 ? order : SORT_ORDER(left->place, right->place);
}

/* Copies that follow each other in the sorted list. */
typedef struct {
    const run_copy *first, *end;
    double weight;
} copy_group;

/* The copies from `first` on whose bins are the same when divided by `bins`. */
static copy_group group_at(const run_copy *first, const run_copy *end, uint32_t bins) {
    copy_group group = {first, first, 0};
    for (; group.end < end && group.end->bin / bins == first->bin / bins; group.end++) {
        group.weight += group.end->weight;
    }
    return group;
}

typedef struct {
    double backlog_weights[BACKLOGS][BACKLOG_LEVELS];
    /* How many levels of each backlog have a copy. */
    uint32_t backlog_levels[BACKLOGS];
    double copies_per_level;
    /* Every coarse bin keeps a copy. Otherwise it would face the roulette at each step, and the few
     * that were left would make for estimates that are mostly low, and now and then far too high.
     */
    double least_effort;
    const trip_paths *paths;
} allocation;

/* The effort for each level of a backlog; none if all copies are at the same level. */
static double backlog_effort(const allocation *all, size_t backlog) {
    double levels = all->backlog_levels[backlog];
    return levels > 1 ? fmin(BACKLOG_EFFORT / levels, 2) : 0;
}

static allocation allocate(const copy_list *list, const population_limits *limits) {
    allocation result = {.paths = limits->paths, .least_effort = 1.0 / limits->copies_per_level};
    double levels = 0;
    for (size_t at = 0; at < list->count; at++) {
        const run_copy *copy = &list->items[at];
        if (at == 0 || copy->bin / BINS_PER_COARSE_BIN != copy[-1].bin / BINS_PER_COARSE_BIN) {
            levels += fmax(coarse_effort(limits->paths, copy), result.least_effort);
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

/* A coarse bin, and each level of each backlog, shares its copies among its bins by their weight.
 */
static double copies_wanted(const allocation *all, const copy_group *coarse,
                            const copy_group *bin) {
    double effort = fmax(coarse_effort(all->paths, bin->first), all->least_effort);
    double share = bin->weight / coarse->weight * effort;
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

/* Systematic resampling. A bin that is due at least one copy keeps its weight exactly. */
static void resample(population *self, const copy_group *bin, double wanted, sim_random *random) {
    if (is_about_right(bin, wanted)) {
        for (const run_copy *copy = bin->first; copy < bin->end; copy++) {
            append(self, &self->copies, copy);
        }
        return;
    }
    double each = bin->weight / (wanted < 1 ? wanted : round(wanted));
    double next = sim_random_unit(random) * each, passed = 0;
    for (const run_copy *from = bin->first; from < bin->end; from++) {
        run_copy copy = *from;
        passed += copy.weight;
        copy.weight = each;
        while (next < passed) {
            append(self, &self->copies, &copy);
            next += each;
        }
    }
}

void population_renew(population *self, const population_limits *limits, sim_random *random) {
    copy_list *list = &self->successors;
    release_all(self, &self->copies);
    memset(self->level_weights, 0, sizeof self->level_weights);
    if (list->count == 0) {
        return;
    }
    find_bins(list);
    qsort(list->items, list->count, sizeof *list->items, by_bin);
    const allocation all = allocate(list, limits);
    const run_copy *end = list->items + list->count;
    for (copy_group coarse = {.end = list->items}; coarse.end < end;) {
        coarse = group_at(coarse.end, end, BINS_PER_COARSE_BIN);
        for (copy_group bin = {.end = coarse.first}; bin.end < coarse.end;) {
            bin = group_at(bin.end, coarse.end, 1);
            double wanted =
                fmin(copies_wanted(&all, &coarse, &bin), bin.weight / limits->least_weight);
            if (wanted > 0) {
                resample(self, &bin, wanted, random);
            }
        }
    }
    release_all(self, list);
}

void population_empty(population *self) {
    release_all(self, &self->copies);
    release_all(self, &self->successors);
}

void population_clear(population *self) {
    population_empty(self);
    for (saved_state *state = self->spare_states; state != NULL; state = state->next_spare) {
        sim_snapshot_free(state->snapshot);
    }
    arena_clear(&self->arena);
    *self = (population){0};
}

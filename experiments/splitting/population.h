/* The weighted copies of a run that splitting carries along. They are sorted into bins by how near
 * to a trip they are, and resampled so that every bin keeps some. Nothing here changes the expected
 * weight of a copy, so the estimate stays unbiased.
 *
 * A copy's rarity is minus the logarithm of the chance of the draws that were lately forced in it.
 */
#pragma once

#include "sim_core/base/arena.h"
#include "sim_core/kernel/branch.h"

/* The queues that may build up on the way to a trip, before the watchdog shows it. The last is the
 * sum of the others at the time when the open request left. */
enum { BACKLOG_OF_SERVER, BACKLOG_OF_NETWORK, BACKLOG_MET, BACKLOGS };

/* How far the open request has got. It says much about what a watchdog of some age has to fear. */
enum { STAGE_SENT, STAGE_ARRIVED, STAGE_ENDED, STAGES };

/* A coarse bin holds the copies with the same level of the watchdog, the same level of rarity, and
 * the same number of exchanges since their rare draw. The backlogs divide it into bins. */
enum {
    WATCHDOG_AGES = 72,
    WATCHDOG_LEVELS = WATCHDOG_AGES * STAGES,
    RARITY_LEVELS = 40,
    MOST_EXCHANGES = 2,
    COARSE_BINS = WATCHDOG_LEVELS * RARITY_LEVELS * (MOST_EXCHANGES + 1),
    REMEMBERED_COARSE_BINS = 64
};

/* Events of a chance below about 1 in 1000 may be the start of something lasting, as a burst is. */
#define LASTING_RARITY 7.0

typedef struct saved_state saved_state;

typedef struct {
    saved_state *state;
    double weight;
    /* These describe the saved state. */
    int64_t watchdog_age_ns, trips;
    /* Below WATCHDOG_LEVELS; 0 without process values. Each age has one for each stage. */
    uint32_t watchdog_level;
    int64_t backlog_ns[BACKLOGS];
    /* The most that the first two have added up to since its watchdog last started. */
    int64_t peak_backlog_ns;

    /* The rarity of the forced draws whose effect may be yet to show, and the time of the last. */
    double rarity;
    int64_t forced_at_ns;
    /* The exchanges since the first of them; at most MOST_EXCHANGES, and 0 without any. */
    uint32_t exchanges;

    /* The copies of one bin follow each other after population_renew(). */
    uint32_t bin;

    /* Private: its place in its list, and a ring of the coarse bins that it has passed through. */
    uint32_t place, visited_count;
    uint16_t visited[REMEMBERED_COARSE_BINS];
} run_copy;

typedef struct {
    run_copy *items;
    size_t count, capacity;
} copy_list;

/* Starts as {0}. */
typedef struct {
    base_arena arena;
    /* `copies` are where a step begins, and `successors` where they have got to. */
    copy_list copies, successors;
    saved_state *spare_states;
    /* For each level, the weight of the successors so far that have neither rarity nor backlog. */
    double level_weights[WATCHDOG_LEVELS];
} population;

/* How much of the trips so far came by way of each coarse bin. Starts as {0}. */
typedef struct {
    double trips, by_coarse_bin[COARSE_BINS];
} trip_paths;

void trip_paths_add(trip_paths *self, const run_copy *tripped, double trips);

typedef struct {
    /* Copies with forced draws get little effort in coarse bins that have led to few trips. */
    const trip_paths *paths;
    /* The copies to aim at for each level of the watchdog and of each backlog. */
    uint32_t copies_per_level;
    /* A rough limit on all copies together. */
    size_t most_copies;
    /* Lighter copies are thinned out until they weigh this much. */
    double least_weight;
} population_limits;

/* Most successors fall back to a level where their weight is negligible, and saving them is most of
 * the cost. So those are thinned out by Russian roulette beforehand. Returns whether `copy`
 * survives, in which case its weight is the one to add it with. */
bool population_admits(population *self, run_copy *copy, uint32_t copies_per_level,
                       sim_random *random);

/* sim_save(), which ends the process if there is no memory. */
sim_snapshot *population_save(const sim *run, sim_snapshot *former);

/* Adds `copy` to the successors, with the run's state as it is now. */
void population_add(population *self, const run_copy *copy, const sim *run);

void population_restore(const run_copy *copy, sim *run);

/* Replaces the copies by a choice of the successors, spread evenly over the levels that they have
 * reached. */
void population_renew(population *self, const population_limits *limits, sim_random *random);

/* Keeps the memory for the next use. */
void population_empty(population *self);
void population_clear(population *self);

/* The weighted copies of a run that splitting carries along, and how they are copied and thinned.
 * Whatever is done here leaves the expected weight of each copy as it was. */
#ifndef EXPERIMENTS_SPLITTING_POPULATION_H
#define EXPERIMENTS_SPLITTING_POPULATION_H

#include "sim_core/kernel/branch.h"

/* What may build up on the way to a trip, before the watchdog shows it. The last is the sum of the
 * others as it was when the open request left. */
enum { BACKLOG_OF_SERVER, BACKLOG_OF_NETWORK, BACKLOG_MET, BACKLOGS };

/* How far the open request has got. It says much about what a watchdog of some age has to fear. */
enum { STAGE_SENT, STAGE_ARRIVED, STAGE_ENDED, STAGES };

/* A rung is a level of the watchdog, a level of surprise, and the exchanges since that began. */
enum {
    WATCHDOG_AGES = 72,
    WATCHDOG_LEVELS = WATCHDOG_AGES * STAGES,
    SURPRISE_LEVELS = 40,
    MOST_EXCHANGES = 2,
    RUNGS = WATCHDOG_LEVELS * SURPRISE_LEVELS * (MOST_EXCHANGES + 1),
    REMEMBERED_RUNGS = 64
};

/* Events of a chance below about 1 in 1000 may be the start of something lasting, as a burst is. */
#define LASTING_SURPRISE 7.0

typedef struct saved_state saved_state;

typedef struct {
    saved_state *state;
    double weight;
    /* As of its state. */
    int64_t watchdog_age_ns, trips;
    /* Below WATCHDOG_LEVELS; 0 without process values. Each age has one for each stage. */
    uint32_t watchdog_level;
    int64_t backlog_ns[BACKLOGS];
    /* The most that the first two have added up to since its watchdog last started. */
    int64_t peak_backlog_ns;

    /* Of the forced draws whose effect may be yet to show, and when the last was. */
    double surprise;
    int64_t surprised_ns;
    /* Since the first; at most MOST_EXCHANGES, and 0 without surprise. */
    uint32_t exchanges;

    /* The same for copies that are alike. They follow each other after population_renew(). */
    uint32_t bin;

    /* Private. */
    uint32_t place, rung_count;
    uint16_t rungs[REMEMBERED_RUNGS];
} run_copy;

typedef struct {
    run_copy *items;
    size_t count, capacity;
} copy_list;

/* All zero is an empty one. */
typedef struct {
    /* `copies` are where a step begins, and `successors` where they have got to. */
    copy_list copies, successors;
    saved_state *spare_states;
    /* Of the successors so far that have neither surprise nor backlog. */
    double level_weights[WATCHDOG_LEVELS];
} population;

/* How much of the trips so far came by way of each rung. All zero knows none. */
typedef struct {
    double trips, by_rung[RUNGS];
} trip_paths;

void trip_paths_add(trip_paths *self, const run_copy *tripped, double trips);

typedef struct {
    /* Rungs of surprise that have led to few trips get few copies. */
    const trip_paths *paths;
    /* For each level of each measure. */
    uint32_t copies_per_level;
    /* About the most in all. */
    size_t most_copies;
    /* Lighter copies are thinned out until they weigh this much. */
    double least_weight;
} population_limits;

/* Most successors fall back to a level where they weigh nothing, and saving them is most of the
 * cost. So those are thinned out beforehand. False, or `copy` has the weight to be added with. */
bool population_admits(population *self, run_copy *copy, uint32_t copies_per_level,
                       sim_random *random);

/* Adds `copy` to the successors, with the run's state as it is now. False if there is no memory. */
bool population_add(population *self, const run_copy *copy, const sim *run);

void population_restore(const run_copy *copy, sim *run);

/* Replaces the copies by a choice of the successors, spread evenly over the levels that they have
 * reached. False if there is no memory. */
bool population_renew(population *self, const population_limits *limits, sim_random *random);

/* Keeps the memory for the next use. */
void population_empty(population *self);
void population_clear(population *self);

#endif

/* Branches: different futures of one saved run, for rare-event splitting.
 *
 * A branch gets new random numbers, and its draws are biased, as in importance sampling: each draw
 * that has a rare outcome is given its common one, and the rare one is offered as a fork. The
 * caller follows a fork by restoring the run and asking for the same branch with that draw forced.
 * A branch and all its forks together have weights that add up to 1 on average, and weighted so
 * they are distributed as the plain run is.
 *
 * The rare outcomes are a small sim_random_chance() coming true, the far tail of
 * sim_delay_draw_ns(), and a slow sim_hazard striking before the branch ends. */
#pragma once

#include "sim_core/base/arena.h"
#include "sim_core/kernel/sim.h"

/* How often each random stream of one plant is drawn from, which decides what counts as rare. It
 * lies outside the runs' arenas, so restoring a run keeps it. */
typedef struct sim_biasing sim_biasing;

/* It lives, and grows, in `arena`. */
sim_biasing *sim_biasing_create(base_arena *arena);

/* Decides anew what counts as rare, from how busy each stream has been. Not between a branch and
 * its forks. */
void sim_biasing_adapt(sim_biasing *biasing);

/* For a plain run, after each of many equal spans: the number, from 1, of a stream that was drawn
 * from in this span and in few others. 0 if there is none. */
uint32_t sim_biasing_seldom_stream(sim_biasing *biasing, const sim *run);

enum { SIM_MOST_FORCED_DRAWS = 3 };

typedef struct {
    /* The `draw` of the sim_fork that is followed. */
    uint32_t draw;
    /* A delay is spread over tails of up to e^depth times less chance than the fork's. Above 0. */
    double depth;
} sim_forced_draw;

/* A set of branches that divide the range of each biased draw among them: Latin hypercube sampling.
 * So of 20 draws with a chance of 0.2, exactly 4 come true. Each branch by itself is still
 * random. */
typedef struct {
    /* The same in all of them, and as random as a branch's. */
    uint64_t key;
    /* The branch's index, below `size`. A size of 0 means that the branch is sampled by itself. */
    uint32_t place, size;
} sim_hypercube;

typedef struct {
    /* Its random numbers follow from these two alone. */
    uint64_t key;
    sim_hypercube hypercube;
    int64_t end_ns;
    /* A hazard counts as slow up to this rate, however short the branch. */
    double slow_rate_hz;
    /* Also forks at each strike of a faster hazard, unless a strike is likely. Such forks add no
     * rarity. */
    bool forks_at_arrivals;
    /* In the order of their draws. */
    sim_forced_draw forced[SIM_MOST_FORCED_DRAWS];
    uint32_t forced_count;
} sim_branch;

typedef struct {
    uint32_t draw, stream;
    /* What the branch that forces it weighs, with its own forks. */
    double weight;
    /* These add up to 1 over a branch's forks, and to the same for each stream that has any. */
    double share;
} sim_fork;

typedef struct {
    double weight;
    /* Minus the logarithm of the chance of its forced draws. */
    double rarity;
    /* The forks that it offers after its last forced draw. They hold until the next branch with as
     * many forced draws. */
    const sim_fork *forks;
    size_t fork_count;
} sim_branch_outcome;

/* Runs until the branch's end. From then on the run is good only for saving, and for more branches,
 * until a snapshot of the plain run is restored. */
sim_branch_outcome sim_branch_run(sim_biasing *biasing, sim *run, const sim_branch *branch);

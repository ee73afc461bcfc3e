#include "experiments/splitting/pilot.h"
#include "experiments/splitting/steady.h"

#include <math.h>

/* A backlog has had time to build up if it gets this far within the lead. */
#define SETTLED_SHARE 0.75
/* Above this spread, a few windows make most of the estimate, and its interval is hard to trust. */
#define MOST_SPREAD 0.6
/* Thinning out at this share of a window's trips adds about as much to its relative variance. */
#define LIGHT_SHARE 0.003
/* With less of the trips than this, queues are not worth short steps and a long lead. */
#define LEAST_QUEUEING_SHARE 0.01
/* A queue is seen to its end if its longest backlog is within this of the least weight. */
#define SEEN_WEIGHTS 10.0
/* With steeper steps, too few copies get from one level of a backlog to the next. */
#define MOST_STEEPNESS 1.8
/* Steps with fewer arrivals than this gain nothing from being shorter. */
#define LEAST_ARRIVALS_PER_STEP 0.1
/* A burst's lead, in its mean lengths. */
#define BURST_LENGTHS 4.0

enum {
    PILOT_EFFORT = 5,
    MOST_PILOT_PASSES = 12,
    MOST_STEPS_PER_LEVEL = 64,
    FEWEST_COPIES_FOR_QUEUES = 16,
    /* What spread is left with these is mostly that of the windows themselves. */
    MOST_COPIES_FOR_SPREAD = 32,
    MOST_COPIES_PER_LEVEL = 128,
    /* As a multiple of the shortest lead. */
    LONGEST_LEAD = 64
};

/* The variance over the squared mean of a window's trips, less what unequal chances add. */
static double window_spread(const window_sums *sums) {
    double even_windows = sums->weights * sums->weights / sums->weight_squares;
    return even_windows * sums->squares / (sums->trips * sums->trips) - 1;
}

void pilot_set_least_weight(const splitter *work, split_connection *one, double trips) {
    if (trips > 0) {
        one->plan.least_weight = LIGHT_SHARE * fmin(trips / splitter_windows_per_pass(work), 1);
    }
}

/* A burst that loses only some frames may trip at any time while it lasts, so a window must hold
 * all of it. One that loses all trips within a timeout, or not at all. */
static double burst_lead_ns(const splitter *work) {
    const plant_config *setup = &work->request->point->plant;
    double frame_gap_ns = 0, lead_ns = 0;
    for (uint32_t i = 0; i < work->request->connection_count; i++) {
        const connection_config *config = &setup->connections[work->request->connections[i]];
        int64_t gap_ns =
            config->mapper->is_cyclic ? work->connections[i].plan.level_ns : config->timeout_ns / 2;
        frame_gap_ns = fmax(frame_gap_ns, (double)gap_ns);
    }
    for (size_t i = 0; i < work->network->link_count; i++) {
        const sim_burst_settings *burst = &work->network->links[i].settings.burst;
        double length_ns =
            burst->enter > 0 ? frame_gap_ns / burst->leave : (double)burst->mean_length_ns;
        if (burst->loss < 1) {
            lead_ns = fmax(lead_ns, BURST_LENGTHS * length_ns);
        }
    }
    return lead_ns;
}

/* A random phase is drawn at set-up, where nothing is forced. So all the passes might miss a
 * disturbance whose period is longer than they are. */
static bool has_long_period(const scenario_point *point) {
    for (uint32_t i = 0; i < point->plant.disturbance_count; i++) {
        const fault_config *disturbance = &point->plant.disturbances[i];
        if (disturbance->random_phase && disturbance->every_ns > point->duration_ns) {
            return true;
        }
    }
    return false;
}

/* The rate of all Poisson load together. */
static double arrivals_hz(const plant_config *setup) {
    double rate_hz = 0;
    for (const load_config *load = setup->loads; load < setup->loads + setup->load_count; load++) {
        rate_hz += load->arrivals == ARRIVALS_POISSON ? load->clients * load_messages_hz(load) : 0;
    }
    return rate_hz;
}

/* A queue's change in a step goes with the root of its length. Long steps overstate it, so they
 * shrink by at most four at a time. True if they have. */
static bool shorten_steps(splitter *work) {
    double least_ns = LEAST_ARRIVALS_PER_STEP * SIM_S / arrivals_hz(&work->request->point->plant);
    bool has_changed = false;
    for (uint32_t i = 0; i < work->request->connection_count; i++) {
        const window_sums *found = &work->connections[i].found;
        window_plan *plan = &work->connections[i].plan;
        double steepness = found->steepness / fmax(found->windows, 1);
        double shortest_ns = fmax(fmax(least_ns, (double)plan->step_ns / 5),
                                  (double)plan->level_ns / MOST_STEPS_PER_LEVEL);
        while (steepness > MOST_STEEPNESS && (double)plan->step_ns / 2 >= fmax(shortest_ns, 1)) {
            plan->step_ns /= 2;
            steepness /= M_SQRT2;
            has_changed = true;
        }
    }
    return has_changed;
}

static bool add_copies(split_connection *one) {
    uint32_t copies = one->plan.copies_per_level;
    bool is_due = one->found.trips <= 0
                      ? copies < MOST_COPIES_PER_LEVEL
                      : copies < MOST_COPIES_FOR_SPREAD && window_spread(&one->found) > MOST_SPREAD;
    one->plan.copies_per_level *= is_due ? 2 : 1;
    return is_due;
}

static bool is_still_building(split_connection *one) {
    for (size_t i = 0; i < BACKLOG_MET; i++) {
        if (one->found.lead_backlog_ns[i] < SETTLED_SHARE * one->found.backlog_ns[i]) {
            return true;
        }
    }
    return false;
}

static bool may_trip_by_queueing(split_connection *one) {
    return one->found.queueing_trips >= LEAST_QUEUEING_SHARE * one->found.trips;
}

/* With too few copies, those with a long backlog die out, and a lesser cause would pass for the
 * whole rate. So they must get as far as a trip, or until they are too light to matter. */
static bool has_lost_queue(split_connection *one) {
    return one->plan.step_ns < one->plan.level_ns &&
           (one->plan.copies_per_level < FEWEST_COPIES_FOR_QUEUES ||
            (!may_trip_by_queueing(one) &&
             one->found.lightest_backlog_weight > SEEN_WEIGHTS * one->plan.least_weight));
}

/* True if it needs more copies than it may have. */
static bool add_copies_for_queue(split_connection *one) {
    uint32_t *copies = &one->plan.copies_per_level;
    if (has_lost_queue(one)) {
        *copies = *copies < FEWEST_COPIES_FOR_QUEUES ? FEWEST_COPIES_FOR_QUEUES : 2 * *copies;
    }
    return *copies > MOST_COPIES_PER_LEVEL;
}

/* Asks every connection, even after a yes, since a question may also change its plan. */
static bool any(splitter *work, bool (*question)(split_connection *one)) {
    bool is_so = false;
    for (uint32_t i = 0; i < work->request->connection_count; i++) {
        is_so |= question(&work->connections[i]);
    }
    return is_so;
}

static void set_lead(splitter *work, int64_t lead_ns) {
    for (uint32_t i = 0; i < work->request->connection_count && lead_ns != work->lead_ns; i++) {
        work->connections[i].choice = (strata){0};
    }
    work->lead_ns = lead_ns;
}

typedef struct {
    splitter *work;
    int64_t least_lead_ns, longest_lead_ns;
    /* Whether the steps and the lead are still to be fitted to queues of Poisson load. */
    bool follows_queues;
} pilot;

typedef enum { SETTLED, MAY_IMPROVE, MUST_CHANGE, CANNOT_SETTLE } pilot_state;

static pilot_state adjust(pilot *self) {
    splitter *work = self->work;
    for (uint32_t i = 0; i < work->request->connection_count; i++) {
        pilot_set_least_weight(work, &work->connections[i], work->connections[i].found.trips);
    }
    if (self->follows_queues) {
        if (shorten_steps(work)) {
            return MUST_CHANGE;
        }
        if (any(work, is_still_building)) {
            set_lead(work, 2 * work->lead_ns);
            return work->lead_ns > self->longest_lead_ns ? CANNOT_SETTLE : MUST_CHANGE;
        }
        if (any(work, has_lost_queue)) {
            return any(work, add_copies_for_queue) ? CANNOT_SETTLE : MUST_CHANGE;
        }
        if (!any(work, may_trip_by_queueing)) {
            self->follows_queues = false;
            set_lead(work, self->least_lead_ns);
            for (uint32_t i = 0; i < work->request->connection_count; i++) {
                work->connections[i].plan.step_ns = work->connections[i].plan.level_ns;
            }
            return MAY_IMPROVE;
        }
    }
    return any(work, add_copies) ? MAY_IMPROVE : SETTLED;
}

static pass_end try_passes(pilot *self, double limit_s, results_splitting_obstacle *obstacle) {
    splitter *work = self->work;
    work->effort = PILOT_EFFORT;
    for (int passes = 1;; passes++) {
        double before_s = work->simulated_s;
        pass_end end = splitter_pass(work, passes == 1 ? limit_s : 2 * limit_s);
        if (end != PASS_DONE) {
            return end;
        }
        pilot_state state = adjust(self);
        /* A change about doubles what a pass costs. */
        bool is_spent = work->simulated_s + 2 * (work->simulated_s - before_s) > limit_s;
        if (state == MUST_CHANGE && is_spent) {
            return PASS_OVER_BUDGET;
        }
        if (state == CANNOT_SETTLE || (state == MUST_CHANGE && passes == MOST_PILOT_PASSES)) {
            *obstacle = SPLITTING_SLOW_QUEUE;
            return PASS_DONE;
        }
        if (state == SETTLED || is_spent || passes == MOST_PILOT_PASSES) {
            return PASS_DONE;
        }
    }
}

pass_end pilot_run(splitter *work, double limit_s, results_splitting_obstacle *obstacle) {
    const scenario_point *point = work->request->point;
    int64_t longest_lead_ns = LONGEST_LEAD * work->lead_ns;
    double least_lead_ns =
        fmax(fmin(burst_lead_ns(work), (double)point->duration_ns / 2), (double)work->lead_ns);
    *obstacle = least_lead_ns > (double)longest_lead_ns ? SPLITTING_LONG_BURSTS
                : has_long_period(point)                ? SPLITTING_LONG_PERIOD
                                                        : SPLITTING_UNHINDERED;
    if (*obstacle != SPLITTING_UNHINDERED) {
        return PASS_DONE;
    }
    work->lead_ns = llround(least_lead_ns);
    work->pass_ns = steady_pass_ns(point, work->network, 2 * work->lead_ns);
    pilot self = {work, work->lead_ns, longest_lead_ns, arrivals_hz(&point->plant) > 0};
    return try_passes(&self, limit_s, obstacle);
}

#include "splitting/pilot.h"

#include <math.h>

/* A backlog has had time to build up if it gets this far within the lead. */
#define SETTLED_SHARE 0.75
/* Above this spread, a few windows make most of the estimate, and its interval is hard to trust. */
#define MOST_SPREAD 1.5
/* Thinning out at this share of a window's trips adds about as much to its relative variance. */
#define LIGHT_SHARE 0.003
/* A burst's lead, in its mean lengths. */
#define BURST_LENGTHS 4.0

enum {
    PILOT_EFFORT = 6,
    MOST_PILOT_PASSES = 10,
    MOST_COPIES_PER_LEVEL = 128,
    /* Over the shortest lead. */
    LONGEST_LEAD = 64
};

double pilot_window_spread(const window_sums *sums) {
    return sums->trips > 0 ? sums->windows * sums->squares / (sums->trips * sums->trips) - 1 : 0;
}

void pilot_set_least_weight(const splitter *work, watched_connection *one, double trips) {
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
        int64_t gap_ns = config->mapper == MAPPER_PUBSUB ? work->watched[i].plan.step_ns
                                                         : config->timeout_ns / 2;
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

/* Its time is drawn at set-up, where nothing is forced, so all the passes might miss it. */
static bool has_long_period(const scenario_point *point) {
    for (uint32_t i = 0; i < point->plant.disturbance_count; i++) {
        const disturbance_config *disturbance = &point->plant.disturbances[i];
        if (disturbance->random_phase && disturbance->every_ns > point->duration_ns) {
            return true;
        }
    }
    return false;
}

static bool is_still_building(const watched_connection *one) {
    for (size_t i = 0; i < BACKLOGS; i++) {
        if (one->found.lead_backlog_ns[i] < SETTLED_SHARE * one->found.backlog_ns[i]) {
            return true;
        }
    }
    return false;
}

static bool wants_more_copies(const watched_connection *one) {
    return one->plan.copies_per_level < MOST_COPIES_PER_LEVEL &&
           (one->found.trips <= 0 || pilot_window_spread(&one->found) > MOST_SPREAD);
}

/* Whether the last pass calls for a longer lead, or else for more copies, which it then gives. */
static bool adjust_copies(splitter *work, bool *needs_lead) {
    bool has_changed = false;
    *needs_lead = false;
    for (uint32_t i = 0; i < work->request->connection_count; i++) {
        pilot_set_least_weight(work, &work->watched[i], work->watched[i].found.trips);
        *needs_lead |= is_still_building(&work->watched[i]);
    }
    for (uint32_t i = 0; i < work->request->connection_count && !*needs_lead; i++) {
        if (wants_more_copies(&work->watched[i])) {
            work->watched[i].plan.copies_per_level *= 2;
            has_changed = true;
        }
    }
    return has_changed;
}

static void double_lead(splitter *work) {
    work->lead_ns *= 2;
    for (uint32_t i = 0; i < work->request->connection_count; i++) {
        work->watched[i].choice = (strata){0};
    }
}

pass_end pilot_run(splitter *work, double limit_s, results_splitting_obstacle *obstacle) {
    int64_t longest_lead_ns = LONGEST_LEAD * work->lead_ns;
    double least_lead_ns = fmin(burst_lead_ns(work), (double)work->request->point->duration_ns / 2);
    *obstacle = least_lead_ns > (double)longest_lead_ns ? SPLITTING_LONG_BURSTS
                : has_long_period(work->request->point) ? SPLITTING_LONG_PERIOD
                                                        : SPLITTING_UNHINDERED;
    if (*obstacle != SPLITTING_UNHINDERED) {
        return PASS_DONE;
    }
    work->lead_ns = least_lead_ns > (double)work->lead_ns ? llround(least_lead_ns) : work->lead_ns;
    work->effort = PILOT_EFFORT;
    for (int passes = 1;; passes++) {
        double before_s = work->simulated_s;
        pass_end end = splitter_pass(work, passes == 1 ? limit_s : (double)INFINITY);
        if (end != PASS_DONE) {
            return end;
        }
        bool needs_lead;
        bool has_changed = adjust_copies(work, &needs_lead);
        /* Either change about doubles what a pass costs. */
        bool can_go_on = passes < MOST_PILOT_PASSES &&
                         work->simulated_s + 2 * (work->simulated_s - before_s) <= limit_s;
        if (needs_lead && (!can_go_on || 2 * work->lead_ns > longest_lead_ns)) {
            *obstacle = SPLITTING_SLOW_QUEUE;
            return PASS_DONE;
        }
        if (needs_lead) {
            double_lead(work);
        } else if (!has_changed || !can_go_on) {
            return PASS_DONE;
        }
    }
}

#include "experiments/splitting/window.h"

#include <math.h>

/* The memory for the saved states, of which there are about three for each copy. */
#define MEMORY_BYTES ((size_t)1 << 30)
/* A fork that takes this share of its branch's weight is always followed. */
#define HEAVY_FORK 0.1
/* A trip is put down to queueing after this share of the longest backlog. */
#define QUEUEING_SHARE 0.35
/* A hazard is forced if it strikes less often than this in a timeout. */
#define SLOW_STRIKES 0.2
/* The limits of how far a delay is forced into its tail, as logarithms of chance. */
#define LEAST_DEPTH 2.0
#define MOST_DEPTH 48.0

enum {
    STATES_PER_COPY = 3,
    FEWEST_COPIES = 64,
    MOST_COPIES = 20000,
    LEVEL_OVER_LEAST_BACKLOG = 50
};

typedef struct {
    window_tools *tools;
    const window_plan *plan;
    window_result *result;
    int64_t lead_ns;
    /* The start of the step under way. */
    int64_t now_ns;
    /* The longest backlog so far, and the weight of the copy that had it. */
    int64_t longest_ns;
    double longest_backlog_weight;
    /* The count and the summed squares of the changes in one step of backlogs near the longest. */
    double changes, change_squares_ns2;
} window;

static size_t most_copies(const sim *run) {
    size_t count = MEMORY_BYTES / STATES_PER_COPY / sim_state_bytes(run);
    return count < MOST_COPIES ? count : MOST_COPIES;
}

bool window_has_room(const sim *run) {
    return most_copies(run) >= FEWEST_COPIES;
}

int64_t window_boundary_after_ns(int64_t now_ns, int64_t length_ns) {
    return ((now_ns + 1) / length_ns + 1) * length_ns - 1;
}

static int64_t least_ns(int64_t one_ns, int64_t other_ns) {
    return one_ns < other_ns ? one_ns : other_ns;
}

static void raise_to(int64_t *most_ns, int64_t value_ns) {
    *most_ns = value_ns > *most_ns ? value_ns : *most_ns;
}

static int64_t backlog_sum_ns(const run_copy *copy) {
    return copy->backlog_ns[BACKLOG_OF_SERVER] + copy->backlog_ns[BACKLOG_OF_NETWORK];
}

/* A backlog is ignored if it is far shorter than a level, and capped at the timeout. */
static int64_t relevant_backlog_ns(const window_plan *plan, int64_t backlog_ns) {
    return backlog_ns > plan->level_ns / LEVEL_OVER_LEAST_BACKLOG
               ? least_ns(backlog_ns, plan->timeout_ns)
               : 0;
}

/* `copy` still has the watchdog's age of the step before. */
static void observe_backlogs(const window *self, run_copy *copy, const connection_status *status,
                             bool has_restarted) {
    const window_plan *plan = self->plan;
    int64_t before_ns = backlog_sum_ns(copy);
    bool has_values = status->watchdog_age_ns >= 0;
    copy->backlog_ns[BACKLOG_OF_SERVER] =
        has_values ? relevant_backlog_ns(plan, status->backlog_ns) : 0;
    copy->backlog_ns[BACKLOG_OF_NETWORK] =
        has_values ? relevant_backlog_ns(plan, sim_network_backlog_ns(self->tools->run)) : 0;
    if (has_restarted) {
        copy->backlog_ns[BACKLOG_MET] = copy->peak_backlog_ns = 0;
    }
    if (status->watchdog_age_ns > plan->request_after_ns &&
        (has_restarted || copy->watchdog_age_ns <= plan->request_after_ns)) {
        copy->backlog_ns[BACKLOG_MET] = (before_ns + backlog_sum_ns(copy)) / 2;
    }
    raise_to(&copy->peak_backlog_ns, backlog_sum_ns(copy));
}

/* Brings `copy` up to the run's state. */
static void observe(const window *self, run_copy *copy) {
    const window_plan *plan = self->plan;
    connection_status status = plant_connection_status(self->tools->models, plan->connection);
    int64_t age_ns = status.watchdog_age_ns;
    bool has_restarted =
        age_ns < copy->watchdog_age_ns + sim_now_ns(self->tools->run) - self->now_ns;
    copy->exchanges += has_restarted && copy->exchanges < MOST_EXCHANGES;
    observe_backlogs(self, copy, &status, has_restarted);
    copy->watchdog_age_ns = age_ns;
    uint32_t age_level = 1 + (uint32_t)least_ns(age_ns / plan->level_ns, WATCHDOG_AGES - 2);
    uint32_t stage = status.has_request_ended     ? STAGE_ENDED
                     : status.has_request_arrived ? STAGE_ARRIVED
                                                  : STAGE_SENT;
    copy->watchdog_level = age_ns < 0 ? 0 : age_level * STAGES + stage;
    /* A stalled PLC may notice its timeout only after the window, so it counts beforehand. What is
     * added here goes again when the watchdog starts anew. */
    copy->trips = (int64_t)status.trips + (age_ns > plan->timeout_ns + plan->timeout_ns / 4);
}

static void note_backlogs(window *self, const run_copy *from, const run_copy *copy) {
    if (copy->rarity >= LASTING_RARITY) {
        return;
    }
    if (backlog_sum_ns(copy) > self->longest_ns) {
        self->longest_ns = backlog_sum_ns(copy);
        self->longest_backlog_weight = copy->weight;
    }
    if (backlog_sum_ns(from) > self->longest_ns / 2) {
        self->changes++;
        self->change_squares_ns2 += pow((double)(backlog_sum_ns(copy) - backlog_sum_ns(from)), 2);
    }
    for (size_t i = 0; i < BACKLOGS; i++) {
        raise_to(&self->result->backlog_ns[i], copy->backlog_ns[i]);
        if (self->now_ns < self->plan->from_ns) {
            raise_to(&self->result->lead_backlog_ns[i], copy->backlog_ns[i]);
        }
    }
}

/* A copy with a forced draw is light, and would be lost among the others before the draw's effect
 * shows. So it keeps levels of its own for as long as that may take. */
static void note_rarity(const window *self, run_copy *copy, double rarity) {
    if (copy->exchanges == MOST_EXCHANGES &&
        (copy->rarity < LASTING_RARITY || self->now_ns - copy->forced_at_ns > self->lead_ns)) {
        copy->rarity = 0;
    }
    copy->exchanges = copy->rarity > 0 ? copy->exchanges : 0;
    copy->forced_at_ns = rarity > 0 ? self->now_ns : copy->forced_at_ns;
    copy->rarity += rarity;
}

static void note_trips(const window *self, const run_copy *from, double trips) {
    window_result *result = self->result;
    result->trips += trips;
    if (trips > 0) {
        trip_paths_add(self->plan->paths, from, trips / self->plan->chance);
        result->queueing_trips +=
            (double)from->peak_backlog_ns > QUEUEING_SHARE * (double)self->longest_ns ? trips : 0;
    }
}

/* Follows a branch of `from` and some of its forks. `weight` is that of `from` over the chance that
 * this branch was chosen. */
static void follow(window *self, const run_copy *from, const sim_branch *branch, double weight) {
    window_tools *tools = self->tools;
    population_restore(from, tools->run);
    sim_branch_outcome outcome = sim_branch_run(tools->biasing, tools->run, branch);
    run_copy copy = *from;
    copy.weight = weight * outcome.weight;
    observe(self, &copy);
    /* One trip may bring on the next. */
    note_rarity(self, &copy, outcome.rarity + (copy.trips > from->trips ? LASTING_RARITY : 0));
    note_backlogs(self, from, &copy);
    self->result->simulated_s += (double)self->plan->level_ns / SIM_S;
    if (self->now_ns >= self->plan->from_ns && copy.trips != from->trips) {
        note_trips(self, from, copy.weight * (double)(copy.trips - from->trips));
    }
    if (population_admits(&tools->copies, &copy, self->plan->copies_per_level, &tools->random)) {
        population_add(&tools->copies, &copy, tools->run);
    }
    double due = sim_random_unit(&tools->random);
    for (size_t i = 0; i < outcome.fork_count; i++) {
        const sim_fork *fork = &outcome.forks[i];
        double worth = weight * fork->weight / self->plan->least_weight;
        double share = fork->share / (1 + branch->forced_count);
        double chance = fmin(fmin(fmax(fork->weight / HEAVY_FORK, share), worth), 1);
        due += chance;
        if (due >= 1) {
            due -= 1;
            sim_branch forked = *branch;
            forked.forced[forked.forced_count++] = (sim_forced_draw){
                fork->draw, fmin(fmax(log(worth / chance) + LEAST_DEPTH, LEAST_DEPTH), MOST_DEPTH)};
            follow(self, from, &forked, weight / chance);
        }
    }
}

/* The copies of one bin stratify their draws among them. */
static sim_hypercube hypercube_at(const copy_list *list, size_t first, sim_random *random) {
    sim_hypercube hypercube = {.key = sim_random_bits(random)};
    while (first + hypercube.size < list->count &&
           list->items[first + hypercube.size].bin == list->items[first].bin) {
        hypercube.size++;
    }
    return hypercube;
}

static void take_step(window *self) {
    window_tools *tools = self->tools;
    const window_plan *plan = self->plan;
    const population_limits limits = {plan->paths, plan->copies_per_level, most_copies(tools->run),
                                      plan->least_weight};
    population_renew(&tools->copies, &limits, &tools->random);
    sim_biasing_adapt(tools->biasing);
    int64_t end_ns = least_ns(window_boundary_after_ns(self->now_ns, plan->step_ns),
                              self->now_ns < plan->from_ns ? plan->from_ns : plan->end_ns);
    sim_hypercube hypercube = {0};
    for (size_t i = 0; i < tools->copies.copies.count; i++) {
        if (++hypercube.place >= hypercube.size) {
            hypercube = hypercube_at(&tools->copies.copies, i, &tools->random);
        }
        const run_copy *copy = &tools->copies.copies.items[i];
        const sim_branch branch = {.key = sim_random_bits(&tools->random),
                                   .hypercube = hypercube,
                                   .end_ns = end_ns,
                                   .forks_at_arrivals = plan->step_ns < plan->level_ns,
                                   .slow_rate_hz = SLOW_STRIKES * SIM_S / (double)plan->timeout_ns};
        follow(self, copy, &branch, copy->weight);
    }
    self->now_ns = end_ns;
}

void window_split(window_tools *tools, const window_plan *plan, window_result *result) {
    int64_t now_ns = sim_now_ns(tools->run);
    window self = {.tools = tools,
                   .plan = plan,
                   .result = result,
                   .lead_ns = (plan->end_ns - now_ns) / 3,
                   .now_ns = now_ns};
    *result = (window_result){0};
    run_copy first = {.weight = 1};
    observe(&self, &first);
    population_add(&tools->copies, &first, tools->run);
    while (self.now_ns < plan->end_ns) {
        take_step(&self);
    }
    if (self.changes > 0 && self.longest_backlog_weight > 0) {
        result->steepness = -log(self.longest_backlog_weight) *
                            sqrt(self.change_squares_ns2 / self.changes) / (double)self.longest_ns;
    }
    result->longest_backlog_weight = self.longest_backlog_weight;
    population_empty(&tools->copies);
}

/* One replication's share of the work: a pilot, and then passes until their weights add up to 1.
 *
 * Stopping as soon as the interval looks narrow would favour low estimates. Instead, each pass gets
 * its weight in the mean before it runs, from the passes before it. So the effort follows what is
 * found, and the mean stays unbiased. The work aims well inside the precision; only if it misses
 * even so do the earlier passes give up weight to further ones. */
#include "experiments/splitting/pilot.h"

#include <math.h>

/* The variance is known only roughly, and the bounds allow for skew, so it aims at this share of
 * the precision. */
#define AIM 0.52
#define Z_95 1.959964
#define PILOT_SHARE_OF_BUDGET 0.4
/* Early passes that turn out to have had too much weight cost at most this much more work. */
#define MOST_CATCHING_UP 3.0
/* Phases make passes differ, however many windows each has. */
#define FEWEST_PASSES 32.0
/* The interval allows for one pass more than were made, which must not use up the precision. */
#define PASSES_AT_PRECISION_1 4.5
#define LEAST_EFFORT 2.0
/* How much of the weight the passes so far keep when they have missed the precision. */
#define MOST_KEPT_WEIGHT 0.85
#define LEAST_KEPT_WEIGHT 0.5

typedef struct {
    double weight;
    /* One for each connection. */
    struct {
        double trips, process_values_h;
    } * of;
    /* The function's trips per hour by this pass; see sum_up(). */
    double per_h;
} pass_record;

typedef struct {
    base_arena arena;
    splitter work;
    results_splitting *row;
    /* This replication's shares. */
    double budget_s, fewest_passes, variance_aimed_at;

    pass_record *records;
    double weight_left;
    /* The sum and the summed squares of the passes' trips, all connections together. */
    double trips, squares;
    /* For each connection, the windows from the pilot's last pass on; and the effort of those
     * passes. */
    window_sums *windows;
    double effort_spent;
} replication;

static uint32_t connection_count(const replication *self) {
    return self->work.request->connection_count;
}

static double pass_s(const replication *self) {
    return (double)self->work.pass_ns / SIM_S;
}

/* Takes in the windows of the last pass. Trips are kept as if each pass had an effort of 1. */
static void learn(replication *self) {
    self->effort_spent += self->work.effort;
    for (uint32_t i = 0; i < connection_count(self); i++) {
        split_connection *one = &self->work.connections[i];
        window_sums *sums = &self->windows[i];
        sums->windows += one->found.windows;
        sums->trips += one->found.trips * self->work.effort;
        sums->squares += one->found.squares * self->work.effort * self->work.effort;
        sums->simulated_s += one->found.simulated_s;
        pilot_set_least_weight(&self->work, one, sums->trips / self->effort_spent);
    }
}

/* What is expected of a pass with an effort of 1, but for its plain run. */
typedef struct {
    double relative_variance, cost_s;
} unit_effort;

static unit_effort expect_of_unit(const replication *self) {
    double trips = 0, variance = 0, cost_s = 0;
    for (const window_sums *sums = self->windows; sums < self->windows + connection_count(self);
         sums++) {
        trips += sums->trips;
        cost_s += sums->simulated_s / self->effort_spent;
        if (sums->trips > 0) {
            double spread = sums->windows * sums->squares / (sums->trips * sums->trips) - 1;
            /* A few windows understate their spread. */
            variance += (spread + 4 / sums->windows) * sums->trips * sums->trips *
                        self->effort_spent / sums->windows;
        }
    }
    return (unit_effort){trips > 0 ? variance / (trips * trips) : 0, cost_s};
}

/* Enough windows for the fewest passes to reach the precision, unless more passes are as cheap. */
static double choose_effort(const replication *self, unit_effort unit) {
    double needed = unit.relative_variance / (self->variance_aimed_at * self->fewest_passes);
    return ceil(fmax(fmin(needed, 3 * pass_s(self) / unit.cost_s), LEAST_EFFORT));
}

/* The windows' own variance counts as two passes, to which the passes' spread is added. */
static double pass_variance(const replication *self, double of_windows) {
    double passes = (double)self->row->passes;
    if (passes < 2 || self->trips <= 0) {
        return of_windows;
    }
    double spread = passes * passes * self->squares / (self->trips * self->trips) - passes;
    return (2 * of_windows + spread) / (passes + 1);
}

/* Sets the next pass's effort, and returns its weight. */
static double plan_pass(replication *self) {
    unit_effort unit = expect_of_unit(self);
    self->work.effort = choose_effort(self, unit);
    double variance = pass_variance(self, unit.relative_variance / self->work.effort);
    double left = self->weight_left;
    double variance_left = fmax(self->variance_aimed_at - variance * self->row->w2,
                                left * self->variance_aimed_at / MOST_CATCHING_UP);
    double wanted = fmax(variance * left * left / variance_left, left * self->fewest_passes);
    /* Rounding errors in the weights must not add a pass. */
    wanted = ceil(wanted - 1e-6);
    double cost_s = pass_s(self) + self->work.effort * unit.cost_s;
    double affordable = floor((self->budget_s - self->work.simulated_s) / cost_s);
    double passes = fmax(fmin(wanted, affordable), 1);
    self->row->cut_short = affordable < wanted;
    self->work.expected_s = self->work.simulated_s + passes * cost_s;
    return left / passes;
}

static void record_pass(replication *self, double weight) {
    results_splitting *row = self->row;
    self->records = arena_grow(&self->arena, self->records, row->passes, sizeof *self->records);
    pass_record *record = &self->records[row->passes++];
    record->weight = weight;
    record->of = arena_alloc(&self->arena, connection_count(self), sizeof *record->of);
    double trips = 0, counted_h = INFINITY;
    for (uint32_t i = 0; i < connection_count(self); i++) {
        const split_connection *one = &self->work.connections[i];
        record->of[i].trips = one->trips;
        record->of[i].process_values_h = one->process_values_h;
        self->windows[i].windows_with_trips += one->found.windows_with_trips;
        trips += one->trips;
        counted_h = fmin(counted_h, one->process_values_h);
        row->windows += (uint64_t)one->found.windows;
        row->counted_trips += one->counted_trips;
    }
    row->counted_s += counted_h * ((double)SIM_H / SIM_S);
    row->w2 += weight * weight;
    self->trips += trips;
    self->squares += trips * trips;
    self->weight_left -= weight;
}

/* A connection's rate is the ratio of two means, of trips and of hours. The delta method turns that
 * into a mean of one figure for each pass, whose spread then gives the interval. */
static void sum_up(replication *self) {
    results_splitting *row = self->row;
    pass_record *end = self->records + row->passes;
    for (pass_record *record = self->records; record < end; record++) {
        record->per_h = 0;
    }
    row->windows_with_trips = UINT64_MAX;
    for (uint32_t i = 0; i < connection_count(self); i++) {
        double trips = 0, hours = 0;
        for (pass_record *record = self->records; record < end; record++) {
            trips += record->weight * record->of[i].trips;
            hours += record->weight * record->of[i].process_values_h;
        }
        for (pass_record *record = self->records; record < end; record++) {
            double due = trips * (record->of[i].process_values_h / hours - 1);
            record->per_h += hours > 0 ? (record->of[i].trips - due) / hours : (double)NAN;
        }
        uint64_t with_trips = (uint64_t)self->windows[i].windows_with_trips;
        row->windows_with_trips =
            with_trips < row->windows_with_trips ? with_trips : row->windows_with_trips;
    }
    row->trips_per_h = row->w2_y = row->w2_y2 = row->largest_w_y = 0;
    for (pass_record *record = self->records; record < end; record++) {
        double weight = record->weight, part = weight * record->per_h;
        row->trips_per_h += part;
        row->w2_y += weight * part;
        row->w2_y2 += part * part;
        row->largest_w_y = fmax(row->largest_w_y, part);
    }
}

/* If the precision was missed, the passes so far give up some of their weight to further ones. */
static void reopen(replication *self) {
    const splitting_request *request = self->work.request;
    splitting_rate rate = splitting_pool(self->row, 1, 0.95);
    if (request->replications > 1 || self->row->cut_short || !rate.may_improve ||
        rate.precision <= request->precision) {
        return;
    }
    double kept =
        fmax(MOST_KEPT_WEIGHT * pow(request->precision / rate.precision, 2), LEAST_KEPT_WEIGHT);
    double spent_s = self->work.simulated_s;
    if (spent_s / kept > self->budget_s) {
        self->row->cut_short = true;
        kept = spent_s / self->budget_s;
    }
    if (kept > MOST_KEPT_WEIGHT) {
        return;
    }
    for (uint64_t pass = 0; pass < self->row->passes; pass++) {
        self->records[pass].weight *= kept;
    }
    self->row->w2 *= kept * kept;
    self->fewest_passes = (double)self->row->passes / kept;
    self->weight_left = 1 - kept;
}

static pass_end run_passes(replication *self) {
    results_splitting_obstacle obstacle = SPLITTING_UNHINDERED;
    pass_end end = pilot_run(&self->work, PILOT_SHARE_OF_BUDGET * self->budget_s, &obstacle);
    self->row->obstacle = obstacle;
    if (end != PASS_DONE || obstacle != SPLITTING_UNHINDERED) {
        return end;
    }
    while (self->weight_left > 0) {
        learn(self);
        double weight = plan_pass(self);
        end = splitter_pass(&self->work, INFINITY);
        if (end != PASS_DONE) {
            return end;
        }
        record_pass(self, weight);
        if (self->weight_left <= 0) {
            sum_up(self);
            reopen(self);
        }
    }
    return PASS_DONE;
}

const char *splitting_replicate(const splitting_request *request, results_splitting *row) {
    *row = (results_splitting){.trips_per_h = NAN};
    double sharers = fmin(request->replications, SPLITTING_REPLICATIONS);
    if (request->replication >= SPLITTING_REPLICATIONS) {
        return NULL;
    }
    double deviation = AIM * request->precision / Z_95;
    replication self = {
        .row = row,
        .budget_s = (double)request->budget_ns / SIM_S / sharers,
        .fewest_passes =
            ceil(fmax(FEWEST_PASSES, PASSES_AT_PRECISION_1 / request->precision) / sharers),
        .variance_aimed_at = deviation * deviation * sharers,
        .weight_left = 1};
    self.windows = arena_alloc(&self.arena, request->connection_count, sizeof *self.windows);
    splitter_init(&self.work, &self.arena, request,
                  scenario_point_network(&self.arena, request->point));
    pass_end end = run_passes(&self);
    if (end == PASS_NO_ROOM) {
        *row = (results_splitting){.trips_per_h = NAN, .obstacle = SPLITTING_PLANT_TOO_LARGE};
    }
    row->cut_short |= end == PASS_OVER_BUDGET;
    row->simulated_s = self.work.simulated_s;
    splitter_clear(&self.work);
    arena_clear(&self.arena);
    return end == PASS_ABANDONED ? "it was abandoned" : NULL;
}

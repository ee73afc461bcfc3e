#include "experiments/splitting/pass.h"
#include "sim_core/base/hash.h"

#include <math.h>

enum { MOST_LEVELS_PER_TIMEOUT = 56, FIRST_COPIES_PER_LEVEL = 8, SPANS_PER_NOTICE = 1024 };

/* The progress that is reported during the pilot, when the total work is not known yet. */
#define PILOT_SHARE 0.1
/* Far below any rate that a plant could be asked to meet. */
#define FIRST_LEAST_WEIGHT 1e-40

/* The width of a level of the watchdog: the shortest cycle in which the connection can change. */
static int64_t level_ns(const plant_config *setup, const connection_config *connection) {
    const int64_t cycles_ns[] = {setup->nodes[connection->consumer].scan_ns,
                                 setup->nodes[connection->provider].scan_ns,
                                 connection->publish_interval_ns};
    int64_t shortest_ns = connection->timeout_ns;
    for (size_t i = 0; i < sizeof cycles_ns / sizeof *cycles_ns; i++) {
        shortest_ns = cycles_ns[i] > 0 && cycles_ns[i] < shortest_ns ? cycles_ns[i] : shortest_ns;
    }
    int64_t least_ns = connection->timeout_ns / MOST_LEVELS_PER_TIMEOUT;
    return shortest_ns > least_ns ? shortest_ns : least_ns;
}

void splitter_init(splitter *self, base_arena *arena, const splitting_request *request,
                   const sim_network *network) {
    *self = (splitter){.request = request,
                       .network = network,
                       .pass_ns = request->point->duration_ns,
                       .connections =
                           arena_alloc(arena, request->connection_count, sizeof *self->connections),
                       .tools = {.biasing = sim_biasing_create(arena)}};
    const plant_config *setup = &request->point->plant;
    uint64_t source = sim_hash_text(SIM_HASH_START, "splitting");
    for (uint32_t i = 0; i < request->connection_count; i++) {
        const connection_config *connection = &setup->connections[request->connections[i]];
        self->connections[i].plan =
            (window_plan){.connection = request->connections[i],
                          .timeout_ns = connection->timeout_ns,
                          .request_after_ns = connection->next_request == NEXT_REQUEST_NEXT_SCAN
                                                  ? setup->nodes[connection->consumer].scan_ns
                                                  : 0,
                          .level_ns = level_ns(setup, connection),
                          .step_ns = level_ns(setup, connection),
                          .copies_per_level = FIRST_COPIES_PER_LEVEL,
                          .least_weight = FIRST_LEAST_WEIGHT,
                          .paths = &self->connections[i].paths};
        int64_t lead_ns = 2 * (connection->timeout_ns + setup->nodes[connection->consumer].scan_ns);
        self->lead_ns = lead_ns > self->lead_ns ? lead_ns : self->lead_ns;
        source = sim_hash_text(source, connection->name);
    }
    sim_random_init(&self->tools.random, request->point->seed, request->replication, source);
}

void splitter_clear(splitter *self) {
    population_clear(&self->tools.copies);
    sim_snapshot_free(self->starts[0]);
    sim_snapshot_free(self->starts[1]);
    sim_snapshot_free(self->plain);
}

double splitter_windows_per_pass(const splitter *self) {
    return ceil((double)self->pass_ns / (2 * (double)self->lead_ns));
}

static split_connection *connections_end(const splitter *self) {
    return self->connections + self->request->connection_count;
}

/* Takes the plain run on by a lead, or to its end, and summarises that span. */
static void run_span(splitter *self, int64_t end_ns) {
    sim *run = self->tools.run;
    int64_t step_ns = self->lead_ns;
    for (split_connection *one = self->connections; one < connections_end(self); one++) {
        one->spans[2] = one->spans[1];
        one->spans[1] = one->spans[0];
        one->spans[0] = (span_summary){.watchdog_share = -1};
        step_ns = one->plan.level_ns < step_ns ? one->plan.level_ns : step_ns;
    }
    self->simulated_s += (double)(end_ns - sim_now_ns(run)) / SIM_S;
    for (int64_t now_ns = sim_now_ns(run); now_ns < end_ns;) {
        now_ns = end_ns - now_ns > step_ns ? now_ns + step_ns : end_ns;
        sim_run_until(run, now_ns);
        for (split_connection *one = self->connections; one < connections_end(self); one++) {
            connection_status status =
                plant_connection_status(self->tools.models, one->plan.connection);
            span_summary *span = &one->spans[0];
            double share = (double)status.watchdog_age_ns / (double)one->plan.timeout_ns;
            span->watchdog_share = share > span->watchdog_share ? share : span->watchdog_share;
            span->has_tripped |= status.trips != one->counted_trips;
            one->counted_trips = status.trips;
        }
    }
    uint32_t seldom_stream = sim_biasing_seldom_stream(self->tools.biasing, run);
    for (split_connection *one = self->connections; one < connections_end(self); one++) {
        one->spans[0].seldom_stream = seldom_stream;
    }
}

static void add_window(window_sums *sums, const window_result *result, double chance,
                       bool has_lead) {
    double trips = result->trips / chance;
    sums->windows++;
    sums->weights += 1 / chance;
    sums->weight_squares += 1 / (chance * chance);
    sums->windows_with_trips += trips > 0;
    sums->trips += trips;
    sums->squares += trips * trips;
    sums->queueing_trips += result->queueing_trips / chance;
    sums->steepness += result->steepness;
    sums->simulated_s += result->simulated_s;
    sums->lightest_backlog_weight =
        fmin(sums->lightest_backlog_weight, has_lead ? result->longest_backlog_weight : 1);
    for (size_t i = 0; i < BACKLOGS && has_lead; i++) {
        sums->lead_backlog_ns[i] += (double)result->lead_backlog_ns[i];
        sums->backlog_ns[i] += (double)result->backlog_ns[i];
    }
}

static bool is_wanted(const splitter *self) {
    const splitting_request *request = self->request;
    double share =
        self->expected_s > 0 ? fmin(self->simulated_s / self->expected_s, 1) : PILOT_SHARE;
    return request->advanced == NULL || request->advanced(request->context, share);
}

/* In a pass that is shorter than the duration, the first window would count for too much. So it
 * weighs less, and the others more. */
static double window_weight(const splitter *self, int64_t from_ns) {
    double duration_ns = (double)self->request->point->duration_ns;
    double pass_ns = (double)self->pass_ns, window_ns = 2 * (double)self->lead_ns;
    return from_ns == 0 ? pass_ns / duration_ns
                        : (1 - window_ns / duration_ns) / (1 - window_ns / pass_ns);
}

/* The plain run is at the window's end, and is so again afterwards. Its branches have random
 * numbers of their own, so choosing the window by what the plain run did there biases nothing. */
static pass_end consider_window(splitter *self, split_connection *one, const sim_snapshot *start,
                                int64_t from_ns) {
    sim *run = self->tools.run;
    span_summary span =
        span_summary_join(one->spans[2], span_summary_join(one->spans[1], one->spans[0]));
    span.is_start = from_ns == 0;
    double chance = strata_choose(&one->choice, &span);
    one->trips += strata_least_trips(&one->choice, &span) * (chance > 0 ? 1 - 1 / chance : 1);
    if (chance == 0) {
        return PASS_DONE;
    }
    if (!window_has_room(run)) {
        return PASS_NO_ROOM;
    }
    one->plan.chance = chance;
    one->plan.from_ns = from_ns;
    one->plan.end_ns = sim_now_ns(run);
    window_result result;
    self->plain = population_save(run, self->plain);
    sim_restore(run, start);
    window_split(&self->tools, &one->plan, &result);
    sim_restore(run, self->plain);
    result.trips *= window_weight(self, from_ns);
    strata_note(&one->choice, &span, result.trips);
    one->trips += result.trips / chance;
    add_window(&one->found, &result, chance, from_ns > 0);
    self->simulated_s += result.simulated_s;
    return is_wanted(self) ? PASS_DONE : PASS_ABANDONED;
}

/* A window's lead is the second half of the window before. The first has none. */
static pass_end run_windows(splitter *self, double limit_s) {
    sim *run = self->tools.run;
    self->starts[0] = population_save(run, self->starts[0]);
    pass_end end = PASS_DONE;
    for (size_t number = 0; end == PASS_DONE && sim_now_ns(run) < self->pass_ns; number++) {
        int64_t from_ns = sim_now_ns(run);
        for (int64_t half = 1; half <= 2; half++) {
            int64_t end_ns = window_boundary_after_ns(sim_now_ns(run), self->lead_ns);
            run_span(self, end_ns + 1 < self->pass_ns ? end_ns : self->pass_ns);
            sim_snapshot **next = &self->starts[(number + 1) % 2];
            if (half == 1) {
                *next = population_save(run, *next);
            }
        }
        for (split_connection *one = self->connections;
             end == PASS_DONE && one < connections_end(self); one++) {
            end = self->simulated_s > limit_s
                      ? PASS_OVER_BUDGET
                      : consider_window(self, one, self->starts[number % 2], from_ns);
        }
        if (end == PASS_DONE && number % SPANS_PER_NOTICE == 0 && !is_wanted(self)) {
            end = PASS_ABANDONED;
        }
    }
    return end;
}

pass_end splitter_pass(splitter *self, double limit_s) {
    window_tools *tools = &self->tools;
    tools->run = sim_create(&(sim_config){.engine = &sim_fast_engine,
                                          .network = self->network,
                                          .seed = sim_random_bits(&tools->random)});
    if (tools->run == NULL) {
        arena_run_out(NULL);
    }
    tools->models = plant_create(tools->run, &self->request->point->plant, NULL);
    for (split_connection *one = self->connections; one < connections_end(self); one++) {
        one->found = (window_sums){.lightest_backlog_weight = 1};
        one->trips = 0;
        one->counted_trips = 0;
        one->spans[0] = (span_summary){.watchdog_share = -1};
        strata_begin_pass(&one->choice, self->effort, splitter_windows_per_pass(self),
                          &tools->random);
    }
    pass_end end = run_windows(self, limit_s);
    for (split_connection *one = self->connections; end == PASS_DONE && one < connections_end(self);
         one++) {
        strata_end_pass(&one->choice);
        one->process_values_h =
            (double)plant_measure_connection(tools->models, one->plan.connection)
                .process_values_ns /
            SIM_H;
    }
    sim_destroy(tools->run);
    return end;
}

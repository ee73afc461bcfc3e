/* Splitting on the real models, at sizes that take a moment. `make bench` has the rarer cases, and
 * many more repetitions. */
#include "experiments/splitting/steady.h"
#include "rare_cases.h"
#include "support/unit.h"

typedef struct {
    scenario *source;
    scenario_point *point;
    splitting_request request;
} loaded;

static loaded load_case(const rare_case *given) {
    base_error error;
    loaded self = {.source = rare_load(given, &error)};
    if (self.source == NULL) {
        fail_msg("%s", error.text);
    }
    self.point = scenario_point_create(self.source, 0);
    self.request = rare_request(self.point, 0.15);
    return self;
}

static void unload(loaded *self) {
    scenario_point_free(self->point);
    scenario_free(self->source);
}

static results_splitting replicate(const splitting_request *request) {
    results_splitting row;
    assert_null(splitting_replicate(request, &row));
    return row;
}

static splitting_rate estimate(const splitting_request *request, double confidence) {
    const results_splitting row = replicate(request);
    return splitting_pool(&row, 1, confidence);
}

/* One replication's share of four, which has a deviation of about 10 % at most. */
static void check_case(const rare_case *given) {
    loaded self = load_case(given);
    double expected_per_h = given->per_h;
    if (expected_per_h == 0) {
        rare_count count = rare_count_trips(self.point, 400);
        expected_per_h = count.trips / count.process_values_h;
    }
    self.request.replications = SPLITTING_REPLICATIONS;
    self.request.precision = 0.19;
    const results_splitting row = replicate(&self.request);
    print_message("%s: %.3g, expected %.3g\n", given->name, row.trips_per_h, expected_per_h);
    assert_between(row.trips_per_h / expected_per_h, 0.72, 1.3);
    unload(&self);
}

static void it_meets_the_closed_form_for_each_cause(void **state) {
    (void)state;
    const rare_case cases[] = {
        {"PubSub loss",
         rare_pubsub_per_h(0.2, 7),
         {RARE_PUBSUB, RARE_TIMEOUT("70ms"), "network.loss=0.2"}},
        {"rare PubSub loss",
         rare_pubsub_per_h(1e-6, 2),
         {RARE_PUBSUB, RARE_TIMEOUT("20ms"), "network.loss=1e-6"}},
        /* Either frame of each of 72,000 exchanges, since a retransmission takes 200 ms. */
        {"TCP loss", 2 * 72000 * 1e-9, {"network.loss=1e-9"}},
        {"stack delay",
         rare_stack_delay_per_h(1, 6),
         {RARE_TIMEOUT("60ms"), "nodes.saw.server.stack_delay={exponential: 1ms}"}},
        {"stalls at a rate",
         rare_stall_chance(5, 60),
         {RARE_TIMEOUT("60ms"),
          "faults.gc={kind: server_stall, node: saw, rate: 1/h, lasts: {exponential: 5ms}}"}},
        /* Within the first error interval, every error trips. */
        {"detected errors",
         RARE_A_YEAR_PER_H,
         {"faults.emi={kind: corruption, connection: estop, rate: 1/y}"}},
        {"a stall that outlasts any window",
         RARE_A_YEAR_PER_H,
         {"faults.hang={kind: task_stall, node: panel, rate: 1/y, lasts: 1min}"}},
        {"restarts",
         RARE_A_YEAR_PER_H,
         {"faults.boot={kind: restart, node: panel, rate: 1/y, lasts: 5s}"}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_case(&cases[i]);
    }
}

static void it_agrees_with_counting_where_both_work(void **state) {
    (void)state;
    const rare_case cases[] = {
        {"jitter and random phases",
         0,
         {RARE_PUBSUB, RARE_NO_ACK, RARE_TIMEOUT("30ms"), "nodes.saw.phase=random",
          "nodes.saw.jitter={exponential: 4ms}"}},
        {"bursts",
         0,
         {RARE_PUBSUB, RARE_NO_ACK, RARE_TIMEOUT("30ms"),
          "network.burst={every: 2s, lasts: 10ms}"}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_case(&cases[i]);
    }
}

/* The loss alone gives a tight interval, a thousand times too low. */
static void a_seldom_cause_is_not_hidden_by_a_busy_minor_one(void **state) {
    (void)state;
    const rare_case cases[] = {
        {"a cut cable",
         RARE_A_YEAR_PER_H,
         {RARE_PUBSUB, RARE_TIMEOUT("20ms"), "network.loss=3e-7",
          "faults.cut={kind: link_down, link: [saw, panel], rate: 1/y, lasts: 1s}"}},
        /* Any call of another's makes one of the connection's 50 ms late. */
        {"a seldom caller",
         RARE_A_YEAR_PER_H,
         {RARE_TIMEOUT("60ms"), "network.loss=1e-12",
          "load.tool={kind: call, from: panel, to: saw, rate: 1/y, arrivals: poisson}"}},
        /* One trip in each run, which then has had 10 s of process values. */
        {"a scheduled fault",
         360,
         {RARE_PUBSUB, RARE_TIMEOUT("20ms"), "network.loss=3e-7",
          "connections.estop.operator=never",
          "faults.emi={kind: corruption, connection: estop, at: 10s}"}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_case(&cases[i]);
    }
}

#define CHEAP_LOSS RARE_PUBSUB, RARE_TIMEOUT("20ms"), "network.loss=0.15", RARE_NO_ACK

static void a_function_trips_as_often_as_its_connections_together(void **state) {
    (void)state;
    check_case(&(rare_case){"two connections",
                            rare_pubsub_per_h(1e-4, 1) + 2 * 72000 * 1e-4,
                            {RARE_PUBSUB, RARE_TIMEOUT("10ms"), "network.loss=1e-4",
                             "connections.door={provider: saw, consumer: panel, timeout: 60ms}"}});
}

static void a_steady_plant_takes_no_more_work_for_a_year_than_for_an_hour(void **state) {
    (void)state;
    loaded self = load_case(&(rare_case){"loss", 0, {CHEAP_LOSS, "duration=1h"}});
    splitting_rate hour = estimate(&self.request, 0.95);
    self.point->duration_ns = 8760 * SIM_H;
    splitting_rate year = estimate(&self.request, 0.95);
    assert_between(year.simulated_s, 0, 1.5 * hour.simulated_s);
    assert_between(year.simulated_s, 0, 3600);
    assert_near(year.per_h / rare_pubsub_per_h(0.15, 2), 1, 0.1);
    unload(&self);
}

static void a_pass_is_whole_if_later_times_may_differ(void **state) {
    (void)state;
    static const char *const settings[] = {
        "nodes.saw.drift=1ppm",
        "nodes.saw.scan=10.0001ms",
        "faults.gc={kind: server_stall, node: saw, at: 50min, lasts: 1s}",
        "faults.gc={kind: task_stall, node: saw, every: 10min, lasts: 1s}",
        "faults.boot={kind: restart, node: saw, rate: 1/h, lasts: 1s}",
        "faults.emi={kind: corruption, connection: estop, rate: 1/h}",
        "faults.cut={kind: link_down, link: [saw, panel], at: 50min, lasts: 1s}",
        "load.hmi={kind: read, from: panel, to: saw, rate: 1Hz}",
        "connections.door={provider: saw, consumer: panel, timeout: 60ms}"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        loaded self = load_case(&(rare_case){"unsteady", 0, {"duration=1h", settings[i]}});
        base_arena arena = {0};
        const sim_network *network = scenario_point_network(&arena, self.point);
        assert_int_equal(steady_pass_ns(self.point, network, SIM_S), SIM_H);
        arena_clear(&arena);
        unload(&self);
    }
}

static void it_reaches_the_precision_and_its_interval_holds_the_truth(void **state) {
    (void)state;
    enum { REPETITIONS = 10 };
    loaded self = load_case(&(rare_case){"loss", 0, {CHEAP_LOSS, "duration=3s"}});
    double truth_per_h = rare_pubsub_per_h(0.15, 2), sum_per_h = 0;
    unsigned held = 0;
    for (self.point->seed = 0; self.point->seed < REPETITIONS; self.point->seed++) {
        splitting_rate rate = estimate(&self.request, 0.975);
        assert_true(rate.is_enough);
        assert_between(rate.precision, 0, 0.15);
        held += rate.low_per_h <= truth_per_h && truth_per_h <= rate.high_per_h;
        sum_per_h += rate.per_h;
    }
    assert_between(held, REPETITIONS - 2, REPETITIONS);
    assert_near(sum_per_h / REPETITIONS / truth_per_h, 1, 0.04);
    unload(&self);
}

static void a_row_follows_from_its_request_alone(void **state) {
    (void)state;
    loaded self = load_case(&(rare_case){"loss", 0, {CHEAP_LOSS, "duration=3s"}});
    self.request.replications = 100;
    double first_per_h = replicate(&self.request).trips_per_h;
    self.request.replication = 1;
    assert_true(replicate(&self.request).trips_per_h != first_per_h);
    self.request.replication = SPLITTING_REPLICATIONS;
    assert_int_equal(replicate(&self.request).passes, 0);
    self.request.replication = 0;
    assert_near(replicate(&self.request).trips_per_h, first_per_h, 0);
    unload(&self);
}

static void it_gives_no_bound_where_it_sees_too_little(void **state) {
    (void)state;
    const struct {
        rare_case plant;
        int64_t budget_ns;
    } cases[] = {
        {{"too few branches", 0, {RARE_PUBSUB, RARE_TIMEOUT("20ms"), "duration=1s"}}, SIM_H},
        {{"budget", 0, {CHEAP_LOSS}}, SIM_S},
        {{"budget", 0, {CHEAP_LOSS}}, 5 * SIM_MIN},
        {{"no process values", 0, {RARE_PUBSUB, "network.loss=1", "duration=1s"}}, SIM_H},
        {{"bursts",
          0,
          {CHEAP_LOSS, "duration=1h", "network.burst={every: 1y, lasts: 1min, loss: 0.5}"}},
         SIM_H},
        {{"periodic",
          0,
          {CHEAP_LOSS, "faults.gc={kind: task_stall, node: saw, every: 1d, lasts: 1s}"}},
         SIM_H},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded self = load_case(&cases[i].plant);
        self.request.budget_ns = cases[i].budget_ns;
        splitting_rate rate = estimate(&self.request, 0.95);
        assert_false(rate.is_enough);
        assert_contains(rate.doubt, cases[i].plant.name);
        assert_true(isinf(rate.high_per_h));
        assert_between(rate.simulated_s, 0, 1.1 * (double)cases[i].budget_ns / SIM_S + 5);
        unload(&self);
    }
}

/* Passes of equal weight whose rates are lognormal with mean 1. */
static results_splitting made_up_row(sim_random *random, double sigma, uint64_t passes) {
    const sim_delay rates = {SIM_LOGNORMAL, .lognormal = {SIM_S, sigma}};
    results_splitting row = {.passes = passes, .windows_with_trips = passes};
    double weight = 1 / (double)passes;
    for (uint64_t i = 0; i < passes; i++) {
        double part =
            weight * (double)sim_delay_draw_ns(&rates, random) / SIM_S / exp(sigma * sigma / 2);
        row.trips_per_h += part;
        row.w2 += weight * weight;
        row.w2_y += weight * part;
        row.w2_y2 += part * part;
        row.largest_w_y = fmax(row.largest_w_y, part);
    }
    return row;
}

static void the_bounds_cover_for_skewed_passes(void **state) {
    (void)state;
    enum { REPETITIONS = 2000 };
    static const double sigmas[] = {0.3, 0.7, 1.0};
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    for (size_t i = 0; i < COUNT_OF(sigmas); i++) {
        uint64_t too_low = 0, too_high = 0, enough = 0;
        for (int repetition = 0; repetition < REPETITIONS; repetition++) {
            const results_splitting rows[] = {made_up_row(&random, sigmas[i], 12),
                                              made_up_row(&random, sigmas[i], 20)};
            splitting_rate rate = splitting_pool(rows, COUNT_OF(rows), 0.95);
            too_low += rate.high_per_h < 1;
            too_high += rate.low_per_h > 1;
            enough += rate.is_enough;
        }
        assert_between(too_low, 0, 0.05 * REPETITIONS);
        assert_between(too_high, 0, 0.05 * REPETITIONS);
        assert_between(enough, 0.8 * REPETITIONS, REPETITIONS);
    }
}

static void counted_trips_overrule_branches_that_missed_them(void **state) {
    (void)state;
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    results_splitting row = made_up_row(&random, 0.3, 32);
    row.counted_s = 3600;
    row.counted_trips = 3;
    assert_true(splitting_pool(&row, 1, 0.95).is_enough);
    row.counted_trips = 15;
    assert_contains(splitting_pool(&row, 1, 0.95).doubt, "plain runs");
    assert_false(splitting_pool(NULL, 0, 0.95).is_enough);
}

int main(int count, char **words) {
    if (count > 1) {
        cmocka_set_test_filter(words[1]);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_meets_the_closed_form_for_each_cause),
        cmocka_unit_test(it_agrees_with_counting_where_both_work),
        cmocka_unit_test(a_seldom_cause_is_not_hidden_by_a_busy_minor_one),
        cmocka_unit_test(a_function_trips_as_often_as_its_connections_together),
        cmocka_unit_test(a_steady_plant_takes_no_more_work_for_a_year_than_for_an_hour),
        cmocka_unit_test(a_pass_is_whole_if_later_times_may_differ),
        cmocka_unit_test(it_reaches_the_precision_and_its_interval_holds_the_truth),
        cmocka_unit_test(a_row_follows_from_its_request_alone),
        cmocka_unit_test(it_gives_no_bound_where_it_sees_too_little),
        cmocka_unit_test(the_bounds_cover_for_skewed_passes),
        cmocka_unit_test(counted_trips_overrule_branches_that_missed_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

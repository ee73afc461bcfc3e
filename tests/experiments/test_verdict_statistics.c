/* The bounds against known truth, over many seeded repetitions. The runs are made up by a process
 * whose rate and availability follow from renewal theory, and are judged as real ones are. */
#include "experiments/simulate/outages.h"
#include "experiments/tune/search.h"
#include "experiments/tune/sequential.h"
#include "experiments/verdicts/evidence/rates.h"
#include "experiments/verdicts/requirements/requirements.h"
#include "models/plant/kind_tables.h"
#include "results/tables/run_tables.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>

#define RISK 0.05

/* Each run lasts an hour. */
typedef struct {
    /* Of the time with process values. A burst of more than 1 has a geometric number of trips. */
    double bursts_per_h, trips_per_burst;
    /* Each run's rate is multiplied by a factor with the mean 1 and this gamma shape; 0 for none.
     */
    double run_shape;
    /* The outages are lognormal. A mean of 0 is a nanosecond. */
    double outage_mean_s, outage_sigma;
    bool latches;
} process;

typedef struct {
    process truth;
    sim_random random;
    node_config node;
    connection_config connection;
    function_config function;
    scenario_point point;
    base_arena arena;
} bench;

static void set_up(bench *self, process truth) {
    static const uint32_t only[] = {0};
    *self = (bench){.truth = truth,
                    .node = {.scan_ns = 10 * SIM_MS, .random_phase = truth.run_shape > 0},
                    .connection = {.mapper = &pubsub_mapper,
                                   .timeout_ns = 100 * SIM_MS,
                                   .operator_ack_necessary = truth.latches,
                                   .operator_ack.never = truth.latches},
                    .function = {.name = "stop",
                                 .connections = only,
                                 .connection_count = 1,
                                 .spurious_trips_unit = {"/h", 1}}};
    self->point = (scenario_point){.engine = "fast",
                                   .duration_ns = SIM_H,
                                   .plant = {.nodes = &self->node,
                                             .node_count = 1,
                                             .connections = &self->connection,
                                             .connection_count = 1},
                                   .functions = &self->function,
                                   .function_count = 1};
    /* The scenario names what keeps a plant down for minutes. */
    if (truth.outage_mean_s > 60) {
        self->connection.operator_ack_necessary = true;
        self->connection.operator_ack.ack_after =
            (sim_delay){SIM_CONSTANT, .constant_ns = llround(truth.outage_mean_s * SIM_S)};
    }
    sim_random_init(&self->random, 1, 0, 0);
}

static int64_t outage_ns(bench *self) {
    double sigma = self->truth.outage_sigma;
    if (self->truth.latches || self->truth.outage_mean_s == 0) {
        return self->truth.latches ? SIM_H : 1;
    }
    double median_ns = self->truth.outage_mean_s * SIM_S / exp(sigma * sigma / 2);
    return sim_delay_draw_ns(&(sim_delay){SIM_LOGNORMAL, .lognormal = {llround(median_ns), sigma}},
                             &self->random);
}

static void add_run(bench *self, point_evidence *evidence) {
    const process *truth = &self->truth;
    double gap_ns = (double)SIM_H / truth->bursts_per_h;
    if (truth->run_shape > 0) {
        sim_delay factor = {SIM_GAMMA, .gamma = {SIM_S, truth->run_shape}};
        gap_ns *= SIM_S / (double)(sim_delay_draw_ns(&factor, &self->random) + 1);
    }
    outage_log log_of_run;
    outage_log_init(&log_of_run, "stop", 1, SIM_H);
    outage_log_enable(&log_of_run, 0);
    bool in_burst = false;
    for (int64_t now_ns = 0; now_ns < SIM_H; now_ns += outage_ns(self)) {
        outage_log_gain(&log_of_run, now_ns);
        now_ns += in_burst ? 1 : llround(fmin(-log(sim_random_unit(&self->random)) * gap_ns, 1e15));
        if (now_ns >= SIM_H) {
            break;
        }
        outage_log_lose(&log_of_run, now_ns);
        outage_log_add_trips(&log_of_run, now_ns, 1);
        in_burst = sim_random_unit(&self->random) * fmax(1, truth->trips_per_burst) > 1;
    }
    outage_log_finish(&log_of_run);
    results_connection row = {0};
    for (size_t i = 0; i < RESULTS_BATCHES; i++) {
        evidence_add_row(evidence, &results_function_batch_table, i, &log_of_run.batches[i]);
        evidence_add_row(evidence, &results_transit_batch_table, i,
                         &(results_transit_batch){.least_transit_ms = 1});
        row.trips += log_of_run.batches[i].trips;
        row.process_values_s += log_of_run.batches[i].process_values_s;
    }
    evidence_add_row(evidence, &results_connection_table, 0, &row);
    evidence->runs_planned = ++evidence->runs;
}

static bool simulate(void *context, point_evidence *evidence, uint32_t runs) {
    while (evidence->runs < runs) {
        add_run(context, evidence);
    }
    return true;
}

static point_evidence observe(bench *self, uint32_t runs) {
    arena_clear(&self->arena);
    point_evidence evidence = evidence_start(&self->arena, &self->point);
    evidence_expect(&evidence, spurious_trips_requirement.rests_on);
    simulate(self, &evidence, runs);
    return evidence;
}

static double true_trips_per_h(process truth) {
    return truth.bursts_per_h * fmax(1, truth.trips_per_burst);
}

static double true_downtime(process truth) {
    if (truth.latches) {
        return 1 + expm1(-truth.bursts_per_h) / truth.bursts_per_h;
    }
    double down_s = true_trips_per_h(truth) * truth.outage_mean_s;
    return down_s / (3600 + down_s);
}

/* The most wrong answers that a method with just the risk would give, but for one time in 100. */
static double most_wrong(int repetitions, double risk) {
    return repetitions * risk + 2.33 * sqrt(repetitions * risk * (1 - risk));
}

typedef struct {
    const char *name;
    uint32_t runs;
    process truth;
} coverage_case;

static void assert_coverage(const coverage_case *cases, size_t count, bool of_trips, double risk) {
    enum { REPETITIONS = 4000 };
    for (const coverage_case *at = cases; at < cases + count; at++) {
        bench self;
        set_up(&self, at->truth);
        double truth = of_trips ? true_trips_per_h(at->truth) : true_downtime(at->truth);
        int too_low = 0, too_high = 0;
        for (int i = 0; i < REPETITIONS; i++) {
            point_evidence evidence = observe(&self, at->runs);
            measured_rate rate = (of_trips ? rate_of_trips : rate_of_downtime)(&evidence, 0);
            sim_estimate bounds = rate_bounds(&rate, 1 - RISK);
            too_low += !(bounds.high >= truth);
            too_high += !(bounds.low <= truth);
        }
        arena_clear(&self.arena);
        print_message("%-44s the bound covers %.1f %%, the opposite one %.1f %%\n", at->name,
                      100 - 100.0 * too_low / REPETITIONS, 100 - 100.0 * too_high / REPETITIONS);
        assert_between(too_low, 0, most_wrong(REPETITIONS, risk));
        assert_between(too_high, 0, most_wrong(REPETITIONS, RISK));
    }
}

TEST(the_bounds_on_trips_cover) {
    static const coverage_case cases[] = {
        {"Poisson, 3.1 trips in 1 run", 1, {.bursts_per_h = 3.1}},
        {"Poisson, 50 trips in 1 run", 1, {.bursts_per_h = 50}},
        {"Poisson, 20 trips in 10 runs", 10, {.bursts_per_h = 2}},
        {"latching, 10 runs", 10, {.bursts_per_h = 2, .latches = true}},
        {"30 bursts of 5 in 1 run", 1, {.bursts_per_h = 30, .trips_per_burst = 5}},
        {"15 bursts of 5 in 3 runs", 3, {.bursts_per_h = 5, .trips_per_burst = 5}},
        {"10 bursts of 5 in 20 runs", 20, {.bursts_per_h = 0.5, .trips_per_burst = 5}},
        {"slightly varying rates, 20 runs", 20, {.bursts_per_h = 10, .run_shape = 10}},
        {"30 bursts of 1.3 in 3 runs", 3, {.bursts_per_h = 10, .trips_per_burst = 1.3}},
        {"exponential rates, 8 runs", 8, {.bursts_per_h = 10, .run_shape = 1}},
        {"exponential rates, 10 runs", 10, {.bursts_per_h = 10, .run_shape = 1}},
        {"rates as at a nearly full server, 12 runs", 12, {.bursts_per_h = 3.7, .run_shape = 0.7}},
        {"skewed rates, 20 runs", 20, {.bursts_per_h = 5, .run_shape = 0.3}},
    };
    assert_coverage(cases, COUNT_OF(cases), true, RISK);
}

/* Where the runs cannot show their clusters, the bound stays Poisson's. docs/verdicts.md warns of
 * these cases, and this holds it to its figure. */
TEST(hidden_clusters_cost_no_more_than_the_manual_says) {
    static const coverage_case cases[] = {
        {"30 bursts of 1.3 in 1 run", 1, {.bursts_per_h = 30, .trips_per_burst = 1.3}},
        {"exponential rates, 2 runs", 2, {.bursts_per_h = 30, .run_shape = 1}},
        {"exponential rates, 5 runs", 5, {.bursts_per_h = 10, .run_shape = 1}},
    };
    assert_coverage(cases, COUNT_OF(cases), true, 0.12);
}

TEST(the_bounds_on_availability_cover) {
    static const coverage_case cases[] = {
        {"2 outages of 0.2 s in 1 run", 1, {.bursts_per_h = 2, .outage_mean_s = 0.2}},
        {"40 outages of 1 s in 1 run", 1, {.bursts_per_h = 40, .outage_mean_s = 1}},
        {"20 bursts of 5 outages in 1 run",
         1,
         {.bursts_per_h = 20, .trips_per_burst = 5, .outage_mean_s = 0.2}},
        {"10 lognormal outages, sigma 1, in 1 run",
         1,
         {.bursts_per_h = 10, .outage_mean_s = 1, .outage_sigma = 1}},
        {"30 lognormal outages, sigma 1.5, in 10 runs",
         10,
         {.bursts_per_h = 3, .outage_mean_s = 1, .outage_sigma = 1.5}},
        {"100 lognormal outages, sigma 2, in 5 runs",
         5,
         {.bursts_per_h = 20, .outage_mean_s = 0.2, .outage_sigma = 2}},
        {"exponential rates, 5 runs",
         5,
         {.bursts_per_h = 10, .run_shape = 1, .outage_mean_s = 0.1}},
        {"outages of 2 h in 50 runs of 1 h", 50, {.bursts_per_h = 0.1, .outage_mean_s = 7200}},
        {"outages of 20 min in 50 runs", 50, {.bursts_per_h = 1, .outage_mean_s = 1200}},
        {"latching, 10 runs", 10, {.bursts_per_h = 0.1, .latches = true}},
    };
    assert_coverage(cases, COUNT_OF(cases), false, RISK);
}

/* Two runs may differ by chance, and Student's allowance for one degree of freedom is vast. */
TEST(a_few_runs_of_independent_trips_keep_a_close_bound) {
    enum { REPETITIONS = 400 };
    for (uint32_t runs = 2; runs <= 5; runs += 3) {
        bench self;
        set_up(&self, (process){.bursts_per_h = 10.0 / runs});
        int wide = 0;
        for (int i = 0; i < REPETITIONS; i++) {
            point_evidence evidence = observe(&self, runs);
            measured_rate rate = rate_of_trips(&evidence, 0);
            double exact = sim_bound_events(rate.events, (sim_spread){0}, 1 - RISK).high;
            wide += rate_bounds(&rate, 1 - RISK).high * rate.exposure > 1.5 * exact;
        }
        arena_clear(&self.arena);
        print_message("%u runs: %d of %d bounds are half as wide again\n", runs, wide, REPETITIONS);
        assert_between(wide, 0, most_wrong(REPETITIONS, 2 * RISK));
    }
}

/* With targets that are `margin` times what the truth needs. */
static void require(bench *self, bool of_trips, double margin) {
    self->function.spurious_trips_per_h = of_trips ? margin * true_trips_per_h(self->truth) : 0;
    self->function.availability = of_trips ? 0 : 1 - margin * true_downtime(self->truth);
}

/* On the one requirement that the function has. */
static results_verdict judge(bench *self, const point_evidence *evidence) {
    verdict_list list = {0};
    requirements_judge(&self->arena, evidence, 1 - RISK, &list);
    assert_int_equal(list.count, 1);
    return list.rows[0];
}

static int count_verdicts(bench *self, uint32_t runs, results_outcome outcome, int repetitions) {
    int count = 0;
    for (int i = 0; i < repetitions; i++) {
        point_evidence evidence = observe(self, runs);
        count += judge(self, &evidence).verdict == outcome;
    }
    arena_clear(&self->arena);
    return count;
}

static const process steady = {.bursts_per_h = 10, .outage_mean_s = 0.5, .outage_sigma = 0.5};

TEST(a_target_just_out_of_reach_seldom_passes) {
    for (int of_trips = 1; of_trips >= 0; of_trips--) {
        bench self;
        set_up(&self, steady);
        require(&self, of_trips, 0.999);
        assert_between(count_verdicts(&self, 10, RESULTS_PASS, 600), 0, most_wrong(600, RISK));
        require(&self, of_trips, 1.001);
        assert_between(count_verdicts(&self, 10, RESULTS_FAIL, 600), 0, most_wrong(600, RISK));
        /* Caution alone would pass those, so clear cases must be settled. */
        require(&self, of_trips, 2);
        assert_between(count_verdicts(&self, 10, RESULTS_PASS, 100), 95, 100);
        require(&self, of_trips, 0.5);
        assert_between(count_verdicts(&self, 10, RESULTS_FAIL, 100), 95, 100);
    }
}

TEST(the_further_time_usually_settles_a_verdict) {
    bench self;
    set_up(&self, steady);
    require(&self, true, 1.3);
    int open = 0, settled = 0;
    while (open < 200) {
        point_evidence evidence = observe(&self, 3);
        results_verdict first = judge(&self, &evidence);
        if (first.verdict == RESULTS_INCONCLUSIVE) {
            open++;
            simulate(&self, &evidence, 3 + (uint32_t)fmin(100, ceil(first.further_time_s / 3600)));
            settled += judge(&self, &evidence).verdict != RESULTS_INCONCLUSIVE;
        }
    }
    arena_clear(&self.arena);
    assert_between(settled, 0.65 * open, open);
}

typedef struct {
    bench runs;
    /* From this many scans on, the rate is a fifth. */
    uint64_t good_scans;
} made_up_tuning;

static try_result try_made_up(void *context, uint64_t scans, double risk) {
    made_up_tuning *self = context;
    self->runs.truth.bursts_per_h = scans >= self->good_scans ? 0.2 * 2 : 2;
    point_evidence evidence = observe(&self->runs, 0);
    sequential_plan plan = {1, 64, 4, risk};
    sequential_result found;
    assert_true(sequential_test(&self->runs.arena, &plan,
                                &(evidence_source){simulate, NULL, &self->runs}, &evidence,
                                &found));
    return found.outcome == RESULTS_PASS ? TRY_PASSED : TRY_LONGER;
}

/* Counts the searches among 15 timeouts that give `answer`. */
static int count_answers(bool of_trips, double margin, uint64_t good_scans, uint64_t answer,
                         int repetitions) {
    made_up_tuning self = {.good_scans = good_scans};
    set_up(&self.runs, (process){.bursts_per_h = 2, .outage_mean_s = 0.2});
    require(&self.runs, of_trips, margin);
    int count = 0;
    for (int i = 0; i < repetitions; i++) {
        uint64_t scans = 0;
        assert_true(search_between(&(timeout_search){try_made_up, &self, RISK}, 0, 15, &scans));
        count += scans == answer;
    }
    arena_clear(&self.runs.arena);
    return count;
}

/* The worst case for a search: every candidate is just out of reach, at every look. */
TEST(tuning_allows_for_its_looks_and_candidates) {
    enum { REPETITIONS = 150 };
    for (int of_trips = 1; of_trips >= 0; of_trips--) {
        int wrong = REPETITIONS - count_answers(of_trips, 0.999, UINT64_MAX, 0, REPETITIONS);
        print_message("%s: %d of %d searches gave a timeout\n",
                      of_trips ? "spurious_trips" : "availability", wrong, REPETITIONS);
        assert_between(wrong, 0, REPETITIONS * RISK);
    }
    assert_between(count_answers(true, 0.6, 11, 11, 40), 39, 40);
}

typedef struct {
    uint64_t good_scans;
    double risk;
} sharp_edge;

static try_result try_edge(void *context, uint64_t scans, double risk) {
    sharp_edge *edge = context;
    edge->risk += risk;
    return scans >= edge->good_scans ? TRY_PASSED : TRY_LONGER;
}

TEST(a_search_finds_any_edge_within_its_risk) {
    for (uint64_t most = 1; most <= 70; most++) {
        for (uint64_t good = 1; good <= most + 1; good++) {
            sharp_edge edges[] = {{good, 0}, {good, 0}};
            uint64_t scans[2];
            search_between(&(timeout_search){try_edge, &edges[0], RISK}, 0, most, &scans[0]);
            search_upwards(&(timeout_search){try_edge, &edges[1], RISK}, 0, 3, most, &scans[1]);
            for (size_t i = 0; i < 2; i++) {
                assert_int_equal(scans[i], good <= most ? good : 0);
                assert_between(edges[i].risk, 0, RISK * (1 + 1e-12));
            }
        }
    }
}

static double poisson_at_most(int count, double mean) {
    double term = exp(-mean), sum = term;
    for (int i = 1; i <= count; i++) {
        term *= mean / i;
        sum += term;
    }
    return sum;
}

TEST(independent_events_get_the_exact_poisson_bounds) {
    for (int count = 0; count <= 40; count++) {
        sim_estimate bounds =
            sim_bound_events((sim_event_sum){count, count, 1}, (sim_spread){count, 9}, 1 - RISK);
        assert_near(poisson_at_most(count, bounds.high), RISK, 1e-9);
        assert_near(count > 0 ? poisson_at_most(count - 1, bounds.low) : 1 - RISK, 1 - RISK, 1e-9);
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* What splitting gains over counting at one trip a year, and its statistics at full size: against
 * closed forms and counting for each cause of trips, and the coverage of its interval. */
#include "../experiments/rare_cases.h"
#include "stopwatch.h"
#include "workload.h"

#include <stdio.h>
#include <string.h>

#define PRECISION 0.15
/* Counting reaches that precision with (1.96 / 0.15)^2 trips. */
#define TRIPS_TO_COUNT 171.0
/* Of each side. A sound case misses its bounds once in 5,000 runs of the benchmark. */
#define STRICT_CONFIDENCE 0.9999

typedef struct {
    scenario *source;
    scenario_point *point;
} loaded;

static loaded load_case(const rare_case *given) {
    base_error error;
    scenario *source = rare_load(given, &error);
    workload_require(source != NULL, error.text);
    return (loaded){source, scenario_point_create(source, 0)};
}

static void unload(loaded *self) {
    scenario_point_free(self->point);
    scenario_free(self->source);
}

static splitting_rate estimate(const scenario_point *point, double confidence, stopwatch *cost) {
    const splitting_request request = rare_request(point, PRECISION);
    results_splitting row;
    stopwatch start = stopwatch_start();
    const char *failure = splitting_replicate(&request, &row);
    stopwatch_add(start, cost);
    workload_require(failure == NULL, failure);
    splitting_rate rate = splitting_pool(&row, 1, confidence);
    workload_require(rate.is_enough, rate.doubt);
    return rate;
}

static bool check(bool holds, const char *name) {
    if (!holds) {
        printf("WRONG: %s\n", name);
    }
    return holds;
}

static bool measure_gain(const rare_case *given) {
    loaded self = load_case(given);
    stopwatch cost = {0};
    splitting_rate rate = estimate(self.point, STRICT_CONFIDENCE, &cost);
    workload_cost plain = {0};
    self.point->duration_ns = 10 * SIM_MIN;
    workload_run(self.point, 0, &plain);
    /* No credit for a narrower interval than was asked for. */
    double trips = TRIPS_TO_COUNT * pow(fmin(PRECISION / rate.precision, 1), 2);
    double counting_s = trips / given->per_h * 3600;
    printf("\n%s: %.3g trips an hour +- %.0f %%, in theory %.3g; %.1f simulated h, %.1f s of CPU\n",
           given->name, rate.per_h, 100 * rate.precision, given->per_h, rate.simulated_s / 3600,
           cost.cpu_s);
    workload_print_row("Gain in simulated time", counting_s / rate.simulated_s, WORKLOAD_AT_LEAST,
                       1000, "x");
    workload_print_row("Gain in CPU time", counting_s / workload_speed(&plain) / cost.cpu_s,
                       WORKLOAD_AT_LEAST, 1000, "x");
    unload(&self);
    return check(rate.low_per_h <= given->per_h && given->per_h <= rate.high_per_h, given->name);
}

static bool compare(const rare_case *given) {
    loaded self = load_case(given);
    double expected_per_h = given->per_h, margin = 0;
    if (expected_per_h == 0) {
        rare_count count = rare_count_trips(self.point, 500);
        expected_per_h = count.trips / count.process_values_h;
        margin = 2 / sqrt(count.trips);
    }
    stopwatch cost = {0};
    splitting_rate rate = estimate(self.point, STRICT_CONFIDENCE, &cost);
    printf("  %-34s %9.3g +- %2.0f %%  %-9s %9.3g  %5.1f s of CPU\n", given->name, rate.per_h,
           100 * rate.precision, margin > 0 ? "counted" : "in theory", expected_per_h, cost.cpu_s);
    unload(&self);
    return check(rate.low_per_h <= expected_per_h * (1 + margin) &&
                     expected_per_h * (1 - margin) <= rate.high_per_h,
                 given->name);
}

static bool measure_coverage(const rare_case *given, unsigned repetitions) {
    loaded self = load_case(given);
    stopwatch cost = {0};
    double too_low = 0, too_high = 0, precise = 0, sum = 0, squares = 0;
    for (self.point->seed = 0; self.point->seed < repetitions; self.point->seed++) {
        splitting_rate rate = estimate(self.point, 0.95, &cost);
        too_low += rate.high_per_h < given->per_h;
        too_high += rate.low_per_h > given->per_h;
        precise += rate.precision <= PRECISION;
        sum += rate.per_h / given->per_h;
        squares += pow(rate.per_h / given->per_h, 2);
    }
    double mean = sum / repetitions;
    double deviation = sqrt((squares / repetitions - mean * mean) / (repetitions - 1));
    printf(
        "\n%s, %u seeds: the mean is %.3f +- %.3f of the truth, and %.0f reached the precision\n",
        given->name, repetitions, mean, 1.96 * deviation, precise);
    workload_print_row("Upper 95 % bounds below the truth", 100 * too_low / repetitions,
                       WORKLOAD_AT_MOST, 5, "%");
    workload_print_row("Lower 95 % bounds above the truth", 100 * too_high / repetitions,
                       WORKLOAD_AT_MOST, 5, "%");
    unload(&self);
    return check(fabs(mean - 1) < 4 * deviation, given->name);
}

/* It takes too long for every run of the benchmarks. */
static bool compare_rare_queue(void) {
    return compare(&(rare_case){
        "A queue under Poisson load",
        rare_queue_per_h(0.06, 3),
        {RARE_TIMEOUT("60ms"), "nodes.saw.server.read_time=3ms", "duration=5s",
         "load.hmi={kind: read, from: panel, to: saw, rate: 60Hz, arrivals: poisson}"}});
}

int main(int word_count, char **words) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (word_count > 1 && strcmp(words[1], "queue") == 0) {
        return compare_rare_queue() ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    bool is_right = true;
    const rare_case yearly[] = {
        {"PubSub loss",
         rare_pubsub_per_h(0.2, 15),
         {RARE_PUBSUB, RARE_TIMEOUT("150ms"), "network.loss=0.2", "duration=10min"}},
        {"TCP loss", 2 * 72000 * 8e-10, {"network.loss=8e-10", "duration=1min"}},
        {"Stack delay",
         rare_stack_delay_per_h(3.5, 13),
         {RARE_TIMEOUT("130ms"), "nodes.saw.server.stack_delay={exponential: 3.5ms}",
          "duration=10min"}},
    };
    for (size_t i = 0; i < sizeof yearly / sizeof *yearly; i++) {
        is_right &= measure_gain(&yearly[i]);
    }
    const rare_case causes[] = {
        /* Counted, since rare_stall_chance() is for stalls that fall evenly on the exchanges. */
        {"Stalls every 10.01 s",
         0,
         {"faults.gc={kind: server_stall, node: saw, every: 10.01s, lasts: {exponential: 12ms}}",
          "duration=100.1s"}},
        {"Two TCP retransmissions",
         0,
         {RARE_TIMEOUT("400ms"), "network.loss=0.01", "duration=2min"}},
        {"Jitter, with random phases",
         0,
         {RARE_PUBSUB, RARE_TIMEOUT("40ms"), "nodes.saw.phase=random",
          "nodes.saw.jitter={exponential: 4ms}"}},
        {"Bursts that lose most frames",
         0,
         {RARE_PUBSUB, RARE_TIMEOUT("50ms"), "network.burst={every: 10s, lasts: 30ms, loss: 0.8}"}},
        {"A queue of calls",
         0,
         {"load.tool={kind: call, from: panel, to: saw, rate: 2Hz, arrivals: poisson}"}},
    };
    puts("\nTrips an hour by splitting");
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++) {
        is_right &= compare(&causes[i]);
    }
    is_right &=
        measure_coverage(&(rare_case){"PubSub loss",
                                      rare_pubsub_per_h(0.15, 4),
                                      {RARE_PUBSUB, RARE_TIMEOUT("40ms"), "network.loss=0.15"}},
                         20);
    /* On a wire so fast that the closed form is exact. */
    is_right &= measure_coverage(
        &(rare_case){"Stack delay",
                     rare_stack_delay_per_h(1, 6),
                     {RARE_TIMEOUT("60ms"), "nodes.saw.server.stack_delay={exponential: 1ms}",
                      "network.rate=10Gbps"}},
        10);
    return is_right ? EXIT_SUCCESS : EXIT_FAILURE;
}

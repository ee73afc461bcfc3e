/* Random plants under random fault schedules, with the monitor as the judge.
 * usage: models_soak [ERRORS [SEED]]
 * It makes one plant for each seed from SEED on, until ERRORS errors have been put before the
 * consumer. Errors in requests come on top of those. */
#include "random_plant.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { QUICK_ERRORS = 50000 };

static uint64_t errors_wanted = QUICK_ERRORS, first_seed = 1;

static void check(const bench *rig, uint64_t undetected, uint64_t overdue, uint64_t missed,
                  bool is_late) {
    if (undetected + overdue + missed > 0 || is_late) {
        fail_msg("seed %" PRIu64 ": %" PRIu64 " undetected, %" PRIu64 " overdue, %" PRIu64
                 " demands missed%s. Repeat it with: make soak ERRORS=1 SEED=%" PRIu64,
                 rig->seed, undetected, overdue, missed, is_late ? ", one late" : "", rig->seed);
    }
}

static void check_safety(const bench *rig) {
    for (uint32_t i = 0; i < rig->config.connection_count; i++) {
        const connection_measurements seen = plant_measure_connection(rig->models, i);
        check(rig, seen.undetected, seen.overdue, seen.demands_missed,
              seen.response_times.max_ns > seen.sfrt_bound_ns);
    }
    if (rig->config.chain_count > 0) {
        const chain_measurements seen = plant_measure_chain(rig->models, 0);
        check(rig, 0, 0, seen.demands_missed, seen.response_times.max_ns > seen.sfrt_bound_ns);
    }
}

static void no_error_goes_undetected_and_no_demand_is_late(void **state) {
    bench *rig = *state;
    rig->engine = &sim_fast_engine;
    uint64_t injected[2] = {0}, by_kind[PLAN_FAULT_KINDS] = {0}, tolerated = 0, demands = 0;
    double availability_sum = 0;
    for (rig->seed = first_seed; injected[FAULT_ON_RESPONSES] < errors_wanted; rig->seed++) {
        plan settings;
        bench_run(rig, plan_random_plant(rig, &settings));
        check_safety(rig);
        for (uint32_t i = 0; i < rig->config.fault_count; i++) {
            uint64_t count = plant_measure_fault(rig->models, i).injected;
            injected[rig->faults[i].direction] += count;
            by_kind[i / 2] += count;
        }
        tolerated += rig->estop.errors_tolerated;
        demands += rig->estop.demands;
        availability_sum += rig->estop.availability;
    }
    double availability = availability_sum / (double)(rig->seed - first_seed);
    printf("Seeds %" PRIu64 " to %" PRIu64 ": %" PRIu64 " errors in responses and %" PRIu64
           " in requests, none undetected.\n%" PRIu64 " errors tolerated, %" PRIu64
           " demands, process values %.0f %% of the time.\n",
           first_seed, rig->seed - 1, injected[FAULT_ON_RESPONSES], injected[FAULT_ON_REQUESTS],
           tolerated, demands, 100 * availability);
    if (errors_wanted >= QUICK_ERRORS) {
        /* A consumer that sat in its safe state would pass without showing anything. */
        assert_between(availability, 0.2, 0.9);
        assert_true(tolerated > errors_wanted / 100);
        for (size_t kind = 0; kind < COUNT_OF(by_kind); kind++) {
            assert_true(by_kind[kind] > errors_wanted / 20);
        }
    }
}

int main(int argc, char **argv) {
    uint64_t *settings[] = {&errors_wanted, &first_seed};
    for (int i = 1; i < argc; i++) {
        char *end = argv[i];
        if (i <= 2) {
            *settings[i - 1] = strtoull(argv[i], &end, 10);
        }
        if (end == argv[i] || *end != '\0' || errors_wanted == 0) {
            fprintf(stderr, "usage: %s [ERRORS [SEED]]\n", argv[0]);
            return 2;
        }
    }
    const struct CMUnitTest tests[] = {bench_test(no_error_goes_undetected_and_no_demand_is_late)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* fast against ns3, and ns3 against a bare ns-3 program, on every point of two shipped studies.
 * The three make the same runs and take turns, so that a change in load meets them all.
 *
 * bench_engines SCENARIO [PATH=VALUE]... instead makes that scenario's runs in this one process,
 * for a profiler. */
#include "recording.h"
#include "stopwatch.h"
#include "workload.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* fast makes each run this many times, so that its share of the time is not too short to trust. */
enum { FAST_REPEATS = 10 };

#define MOST_OVER_BARE 1.3

typedef struct {
    const char *name, *path, *duration;
    uint32_t replications;
    double least_gain;
} contest;

typedef struct {
    workload_cost ns3, fast;
    stopwatch bare;
    size_t runs, identical_runs;
} standing;

static void run_bare(const scenario_point *point, uint32_t replication, standing *so_far) {
    base_arena arena = {0};
    recording messages = recording_make(&arena, point, replication);
    workload_require(messages.fingerprint == so_far->fast.fingerprint, "recording changed a run");
    const sim_network *network = scenario_point_network(&arena, point);
    stopwatch start = stopwatch_start();
    uint64_t received_bytes =
        bare_replay(network, messages.steps, messages.step_count, point->duration_ns);
    stopwatch_add(start, &so_far->bare);
    /* A few are still on their way at a close or at the end. */
    workload_require(received_bytes <= messages.sent_bytes &&
                         (double)received_bytes >= 0.999 * (double)messages.sent_bytes,
                     "the bare program did not move the same bytes");
    arena_clear(&arena);
}

static void run_in_turn(scenario_point *point, uint32_t replication, standing *so_far) {
    point->engine = "ns3";
    workload_run(point, replication, &so_far->ns3);
    point->engine = "fast";
    for (int i = 0; i < FAST_REPEATS; i++) {
        workload_run(point, replication, &so_far->fast);
    }
    run_bare(point, replication, so_far);
    so_far->runs++;
    so_far->identical_runs += so_far->ns3.fingerprint == so_far->fast.fingerprint;
}

static void hold(const contest *rules) {
    scenario *study = workload_load(rules->path, WORDS(rules->duration));
    standing result = {0};
    for (uint32_t index = 0; index < scenario_point_count(study); index++) {
        scenario_point *point = scenario_point_create(study, index);
        for (uint32_t replication = 0; replication < rules->replications; replication++) {
            run_in_turn(point, replication, &result);
        }
        scenario_point_free(point);
    }
    scenario_free(study);
    printf("\n%s, %s: %zu runs, %zu with identical fingerprints\n"
           "Simulated seconds per CPU second: fast %.0f, ns3 %.2f, bare ns-3 %.2f\n",
           rules->name, rules->duration, result.runs, result.identical_runs,
           workload_speed(&result.fast), workload_speed(&result.ns3),
           result.ns3.simulated_s / result.bare.cpu_s);
    workload_print_row("Speed of fast over ns3",
                       workload_speed(&result.fast) / workload_speed(&result.ns3),
                       WORKLOAD_AT_LEAST, rules->least_gain, "x");
    if (!workload_print_row("Run time of ns3 over bare ns-3", result.ns3.cpu_s / result.bare.cpu_s,
                            WORKLOAD_AT_MOST, MOST_OVER_BARE, "x")) {
        puts("So the speed of fast over ns3 does not count.");
    }
}

static void run_alone(const char *path, const char *const *overrides) {
    scenario *study = workload_load(path, overrides);
    workload_cost cost = {0};
    for (uint32_t index = 0; index < scenario_point_count(study); index++) {
        scenario_point *point = scenario_point_create(study, index);
        for (uint32_t i = 0; i < point->description.replications; i++) {
            workload_run(point, i, &cost);
        }
        scenario_point_free(point);
    }
    scenario_free(study);
    printf("%.3f CPU s, %.1f simulated s per CPU s, %" PRIu64
           " safety requests, last fingerprint %016" PRIx64 "\n",
           cost.cpu_s, workload_speed(&cost), cost.requests, cost.fingerprint);
}

int main(int word_count, char **words) {
    if (word_count > 1) {
        run_alone(words[1], (const char *const *)words + 2);
        return EXIT_SUCCESS;
    }
    hold(&(contest){"testbed-timeouts", WORKLOAD_STUDY("testbed-timeouts"), "duration=20min", 2,
                    150});
    hold(&(contest){"testbed-stress", WORKLOAD_STUDY("testbed-stress"), "duration=10s", 1, 100});
    return EXIT_SUCCESS;
}

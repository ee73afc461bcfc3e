/* What must not change a run: sleeping, the engine, and saving and restoring it. */
#include "random_plant.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t fingerprint, overdue, demands_missed, responses_ok;
    int64_t response_max_ns, sfrt_bound_ns;
    /* Of every traced event. */
    uint64_t trace_hash;
} outcome;

static outcome outcome_of(const bench *rig) {
    return (outcome){plant_fingerprint(rig->models),
                     rig->estop.overdue,
                     rig->estop.demands_missed,
                     rig->estop.responses_ok,
                     rig->estop.response_times.max_ns,
                     rig->estop.sfrt_bound_ns,
                     rig->trace_hash};
}

static void assert_same(const bench *rig, outcome expected) {
    const outcome actual = outcome_of(rig);
    if (memcmp(&actual, &expected, sizeof actual) != 0) {
        fail_msg("the runs of seed %" PRIu64 " differ", rig->seed);
    }
}

/* A random plant, with what the soak test leaves out: short demands, any corruption of requests,
 * a second connection, and load. */
static int64_t plan_busy_plant(bench *rig, plan *settings) {
    int64_t duration_ns = plan_random_plant(rig, settings) / 2;
    rig->connections[0].demand.lasts_ns /= 1 + (int64_t)(rig->seed % 8);
    rig->faults[1].field = FIELD_MNR;
    rig->faults[1].bits = 1;
    rig->config.connection_count = 1;
    rig->config.load_count = 0;
    if (rig->seed % 3 == 0) {
        connection_config *back = bench_add_connection(rig, "back");
        back->provider = PANEL;
        back->consumer = SAW;
        double rate_hz = 0.1 * SIM_S / (double)settings->scan_ns;
        bench_add_load(rig, "calls", LOAD_CALL, rate_hz / 4)->arrivals = ARRIVALS_POISSON;
        bench_add_load(rig, "reads", LOAD_READ, rate_hz)->arrivals = ARRIVALS_POISSON;
    }
    return duration_ns;
}

/* SCLSIM_SEEDS asks for a longer search. */
static uint64_t seeds(uint64_t usual) {
    const char *more = getenv("SCLSIM_SEEDS");
    return more != NULL ? strtoull(more, NULL, 10) : usual;
}

static void sleeping_changes_nothing(void **state) {
    bench *rig = *state;
    rig->engine = &sim_fast_engine;
    for (rig->seed = 1; rig->seed <= seeds(300); rig->seed++) {
        plan settings;
        int64_t duration_ns = plan_busy_plant(rig, &settings);
        rig->nodes[SAW].never_sleeps = rig->nodes[PANEL].never_sleeps = true;
        bench_run(rig, duration_ns);
        const outcome awake = outcome_of(rig);
        rig->nodes[SAW].never_sleeps = rig->nodes[PANEL].never_sleeps = false;
        bench_run(rig, duration_ns);
        assert_same(rig, awake);
    }
}

static void the_two_engines_give_the_same_run(void **state) {
    bench *rig = *state;
    for (rig->seed = 1; rig->seed <= seeds(40); rig->seed++) {
        plan settings;
        int64_t duration_ns = plan_busy_plant(rig, &settings);
        rig->engine = &sim_ns3_engine;
        bench_run(rig, duration_ns);
        const outcome reference = outcome_of(rig);
        rig->engine = &sim_fast_engine;
        bench_run(rig, duration_ns);
        assert_same(rig, reference);
    }
}

static void a_restored_run_goes_on_to_the_same_end(void **state) {
    bench *rig = *state;
    rig->engine = &sim_fast_engine;
    for (rig->seed = 1; rig->seed <= seeds(50); rig->seed++) {
        plan settings;
        int64_t duration_ns = plan_busy_plant(rig, &settings);
        bench_run(rig, duration_ns);
        const outcome unbroken = outcome_of(rig);

        bench_run(rig, duration_ns / 3);
        sim_snapshot *saved = sim_save(rig->run);
        assert_non_null(saved);
        /* The bench is outside the arena. */
        uint64_t trace_hash = rig->trace_hash;
        bench_continue(rig, 2 * duration_ns);
        assert_int_not_equal(plant_fingerprint(rig->models), unbroken.fingerprint);
        sim_restore(rig->run, saved);
        sim_snapshot_free(saved);
        rig->trace_hash = trace_hash;
        bench_continue(rig, duration_ns);
        assert_same(rig, unbroken);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(sleeping_changes_nothing),
        bench_test(the_two_engines_give_the_same_run),
        bench_test(a_restored_run_goes_on_to_the_same_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

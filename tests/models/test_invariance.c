/* What must not change a run: sleeping, the engine, and saving and restoring it. */
#include "random_plant.h"
#include "sim_core/base/hash.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t fingerprint, overdue, demands_missed, responses_ok;
    int64_t response_max_ns, sfrt_bound_ns;
    /* Of every traced event. */
    uint64_t trace_hash;
    /* Of the figures that no event shows. */
    uint64_t figure_hash;
} outcome;

static uint64_t hash_times(uint64_t hash, const sim_histogram *times) {
    return sim_hash_number(sim_hash_number(hash, times->count), (uint64_t)times->max_ns);
}

/* On the way, it checks that causes and parts add up. */
static uint64_t hash_connection(uint64_t hash, const connection_measurements *seen) {
    uint64_t trips = 0;
    for (size_t cause = 0; cause < TRIP_CAUSES; cause++) {
        trips += seen->trips_by_cause[cause];
        hash = sim_hash_number(hash, seen->trips_by_cause[cause]);
    }
    assert_int_equal(trips, seen->trips);
    double total_ns = 0;
    for (size_t part = 0; part < ROUND_TRIP_PARTS; part++) {
        assert_true(seen->round_trip_parts_ns[part] >= 0);
        total_ns += seen->round_trip_parts_ns[part];
        hash = sim_hash_number(hash, (uint64_t)seen->round_trip_parts_ns[part]);
    }
    if (seen->round_trips.count > 0) {
        double mean_ns = sim_histogram_mean_ns(&seen->round_trips);
        double count = (double)seen->round_trips.count;
        assert_near((total_ns - seen->round_trip_parts_ns[PART_SEND_WAIT]) / count, mean_ns,
                    1e-9 * mean_ns);
        mean_ns = seen->calls_held > 0 ? sim_histogram_mean_ns(&seen->waited_round_trips) : mean_ns;
        assert_near(total_ns / count, mean_ns, 1e-9 * mean_ns);
    }
    return sim_hash_number(hash, (uint64_t)seen->process_values_ns);
}

static uint64_t hash_figures(const bench *rig) {
    uint64_t hash = SIM_HASH_START;
    for (uint32_t i = 0; i < rig->config.connection_count; i++) {
        const connection_measurements seen = plant_measure_connection(rig->models, i);
        hash = hash_connection(hash, &seen);
        for (uint32_t place = 0; place < rig->connections[i].fed_by.count; place++) {
            const feed_measurements feed = plant_measure_feed(rig->models, i, place);
            hash = sim_hash_number(sim_hash_number(hash, feed.spells), feed.spells_lost);
        }
        if (rig->connections[i].itinerary.count > 0) {
            const itinerary_measurements visits = plant_measure_itinerary(rig->models, i);
            hash = hash_times(sim_hash_number(hash, visits.visits_failed), &visits.change_times);
        }
    }
    if (rig->config.chain_count > 0) {
        const chain_measurements seen = plant_measure_chain(rig->models, 0);
        hash = hash_times(sim_hash_number(hash, seen.demands_missed), &seen.response_times);
    }
    return hash;
}

static outcome outcome_of(const bench *rig) {
    return (outcome){plant_fingerprint(rig->models),
                     rig->estop.overdue,
                     rig->estop.demands_missed,
                     rig->estop.responses_ok,
                     rig->estop.response_times.max_ns,
                     rig->estop.sfrt_bound_ns,
                     rig->trace_hash,
                     hash_figures(rig)};
}

static void assert_same(const bench *rig, outcome expected) {
    const outcome actual = outcome_of(rig);
    if (memcmp(&actual, &expected, sizeof actual) != 0) {
        fail_msg("the runs of seed %" PRIu64 " differ", rig->seed);
    }
}

/* A random plant, with what the soak test leaves out: short demands, any corruption of requests,
 * stalls of the consumers, a connection the other way, and load. */
static int64_t plan_busy_plant(bench *rig, plan *settings) {
    int64_t duration_ns = plan_random_plant(rig, settings) / 2;
    rig->connections[0].demand.lasts_ns /= 1 + (int64_t)(rig->seed % 8);
    rig->faults[1].field = FIELD_MNR;
    rig->faults[1].bits = 1;
    rig->config.load_count = 0;
    if (rig->seed % 2 == 0) {
        plan_disturbance(rig, settings, &task_stall_fault, PANEL);
        plan_disturbance(rig, settings, &task_stall_fault, rig->seed % 4 == 0 ? PANEL : PC);
    }
    if (rig->seed % 3 == 0) {
        connection_config *back = bench_add_connection(rig, "back");
        back->itinerary = (itinerary_config){0};
        back->provider = PANEL;
        back->consumer = SAW;
        double rate_hz = 0.1 * SIM_S / (double)settings->scan_ns;
        bench_add_load(rig, "calls", &call_load, rate_hz / 4)->arrivals = ARRIVALS_POISSON;
        bench_add_load(rig, "reads", &read_load, rate_hz)->arrivals = ARRIVALS_POISSON;
    }
    return duration_ns;
}

/* SCLSIM_SEEDS asks for a longer search. */
static uint64_t seeds(uint64_t usual) {
    const char *more = getenv("SCLSIM_SEEDS");
    return more != NULL ? strtoull(more, NULL, 10) : usual;
}

static void keep_awake(bench *rig, bool is_awake) {
    for (size_t i = 0; i < BENCH_NODES; i++) {
        rig->nodes[i].never_sleeps = is_awake;
    }
}

TEST_WITH(bench_test, sleeping_changes_nothing) {
    bench *rig = *state;
    rig->engine = &sim_fast_engine;
    for (rig->seed = 1; rig->seed <= seeds(300); rig->seed++) {
        plan settings;
        int64_t duration_ns = plan_busy_plant(rig, &settings);
        keep_awake(rig, true);
        bench_run(rig, duration_ns);
        const outcome awake = outcome_of(rig);
        keep_awake(rig, false);
        bench_run(rig, duration_ns);
        assert_same(rig, awake);
    }
}

TEST_WITH(bench_test, the_two_engines_give_the_same_run) {
    skip_without_ns3();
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

TEST_WITH(bench_test, a_restored_run_goes_on_to_the_same_end) {
    bench *rig = *state;
    rig->engine = &sim_fast_engine;
    for (rig->seed = 1; rig->seed <= seeds(50); rig->seed++) {
        plan settings;
        int64_t duration_ns = plan_busy_plant(rig, &settings);
        bench_run(rig, duration_ns);
        const outcome unbroken = outcome_of(rig);

        bench_run(rig, duration_ns / 3);
        sim_snapshot *saved = sim_save(rig->run, NULL);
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
    return unit_run(NULL, NULL);
}

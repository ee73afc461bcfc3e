#include "bench.h"
#include "models/applications/saw/saw.h"
#include "models/applications/saw/stopwatch.h"
#include "usual_saw.h"

#include <stdlib.h>

/* Two saws, on the nodes SAW and PANEL. Their safety CPUs cycle at 2, 12, ... and 7, 17, ... ms. */
enum { LEFT, RIGHT, MOST_ACTIONS = 16 };

typedef struct {
    saw_config saws[2];
    saw_action script[MOST_ACTIONS];
    int64_t times_ns[MOST_ACTIONS];
    saw_settings settings;
    application_config application;
} workshop;

static saw_measurements measure_saw(const bench *rig, uint32_t index) {
    return saws_measure(plant_application(rig->models, &saw_application), index);
}

static saw_action *act(workshop *shop, uint32_t saw, saw_input input, int64_t at_ms,
                       int64_t lasts_ms) {
    uint32_t index = shop->settings.script_count++;
    shop->times_ns[index] = at_ms * SIM_MS;
    shop->script[index] =
        (saw_action){"step", saw, input, {&shop->times_ns[index], 1}, lasts_ms * SIM_MS, 0};
    return &shop->script[index];
}

/* Both are started at 500 ms. */
static void furnish(bench *rig, workshop *shop, const mapper_kind *mapper) {
    rig->engine = &sim_fast_engine;
    rig->config.connection_count = 1;

    shop->settings = (saw_settings){shop->saws, shop->script, 2, 0};
    rig->connections[0].mapper = mapper;
    connection_config *back = bench_add_connection(rig, "back");
    back->provider = PANEL;
    back->consumer = SAW;
    for (uint32_t i = LEFT; i <= RIGHT; i++) {
        shop->saws[i] = usual_saw;
        shop->saws[i].name = i == LEFT ? "left" : "right";
        shop->saws[i].node = i == LEFT ? SAW : PANEL;
        shop->saws[i].has_remote_stop = true;
        shop->saws[i].remote_stop = i == LEFT;
        shop->saws[i].phase_ns = (i == LEFT ? 2 : 7) * SIM_MS;
        act(shop, i, SAW_BUTTON, 500, 50);
    }

    shop->application = (application_config){&saw_application, &shop->settings};
    rig->config.applications = &shop->application;
    rig->config.application_count = 1;
}

static saw_pulse pulse_of(const bench *rig, uint32_t saw, saw_signal signal, size_t nth) {
    saw_measurements figures = measure_saw(rig, saw);
    for (size_t i = 0, seen = 0; i < figures.pulse_count; i++) {
        if (figures.pulses[i].signal == signal && seen++ == nth) {
            return figures.pulses[i];
        }
    }
    fail_msg("there is no %s number %zu", saw_signal_name(signal), nth);
    abort();
}

/* The left CPU reads the button at 502 ms, releases at 602 and puts that out at 612. It reads the
 * stop of 1003 ms at 1012 and puts it out at 1022. Over PubSub the provider answers with it at
 * 1025, the consumer accepts at 1030, and the right CPU reads it at 1037 and stops at 1047. Over
 * Client/Server calls are taken at 75 + 50 n ms, so at 1025 too, and accepted at 1070. */
TEST_WITH(bench_test, a_stop_reaches_the_other_saw_through_both_cpus_and_the_connection) {
    bench *rig = *state;
    for (size_t m = 0; m < BENCH_MAPPERS; m++) {
        const mapper_kind *mapper = bench_mappers[m];
        workshop shop;
        furnish(rig, &shop, mapper);
        act(&shop, LEFT, SAW_STOP, 1003, 300);
        bench_run(rig, 2 * SIM_S);
        saw_measurements left = measure_saw(rig, LEFT);
        saw_measurements right = measure_saw(rig, RIGHT);
        assert_int_equal(pulse_of(rig, LEFT, SIGNAL_RUNNING, 0).on_ns, 612 * SIM_MS);
        assert_int_equal(left.running_ns, (1022 - 612) * SIM_MS);
        assert_int_equal(left.own_stop.times.max_ns, 19 * SIM_MS);
        assert_int_equal(right.remote_stop.times.count, 1);
        assert_int_equal(right.remote_stop.times.max_ns,
                         (mapper == &pubsub_mapper ? 44 : 84) * SIM_MS);
        assert_int_equal(right.remote_stop.bound_ns, (20 + 2 * 80 + 10 + 20) * SIM_MS);
        assert_int_equal(left.remote_stop.presses + right.own_stop.presses, 0);
        assert_int_equal(right.starts, 1);
        assert_int_equal(right.violations, 1);
        assert_int_equal(rig->estop.undetected + rig->estop.trips, 0);
    }
}

/* The last response is accepted at 1000 ms. The watchdog has expired at 1090, the CPU reads the
 * fail-safe values at 1097, and stops at 1107. */
TEST_WITH(bench_test, a_silent_connection_stops_the_saw) {
    bench *rig = *state;
    workshop shop;
    furnish(rig, &shop, &pubsub_mapper);
    static const int64_t at_ns = 1001 * SIM_MS;
    bench_add_fault(rig, &delay_fault, &at_ns)->lasts.constant_ns = 300 * SIM_MS;
    bench_run(rig, 2 * SIM_S);
    assert_int_equal(pulse_of(rig, RIGHT, SIGNAL_FAIL_SAFE, 1).on_ns, 1090 * SIM_MS);
    assert_int_equal(pulse_of(rig, RIGHT, SIGNAL_RUNNING, 0).off_ns, 1107 * SIM_MS);
    assert_int_equal(pulse_of(rig, RIGHT, SIGNAL_NEEDS_ACK, 0).off_ns, SIM_NEVER);
    assert_int_equal(pulse_of(rig, LEFT, SIGNAL_RUNNING, 0).off_ns, SIM_NEVER);
}

/* The left CPU puts the stop out from 1042 to 1062 ms, between the calls of 1025 and 1075. */
TEST_WITH(bench_test, a_press_that_falls_between_two_calls_is_missed_and_counted) {
    bench *rig = *state;
    workshop shop;
    furnish(rig, &shop, &client_server_mapper);
    act(&shop, LEFT, SAW_STOP, 1030, 20);
    act(&shop, RIGHT, SAW_BUTTON, 1500, 50);
    act(&shop, LEFT, SAW_STOP, 1800, 20);
    bench_run(rig, 1100 * SIM_MS);
    assert_int_equal(measure_saw(rig, RIGHT).remote_stop.open, 1);
    bench_continue(rig, 2 * SIM_S);
    saw_stop_measurements stop = measure_saw(rig, RIGHT).remote_stop;
    assert_int_equal(stop.presses, 2);
    assert_int_equal(stop.missed, 1);
    assert_int_equal(stop.idle, 1);
    assert_int_equal(stop.times.count + stop.open, 0);
}

TEST_WITH(bench_test, a_saw_that_starts_during_a_press_is_timed_from_the_press) {
    bench *rig = *state;
    bench_run(rig, 0);
    stopwatch watch;
    stopwatch_init(&watch, rig->run);
    stopwatch_press(&watch, true, 100, 50);
    stopwatch_run(&watch, true, 110, 50);
    assert_int_equal(stopwatch_measure(&watch, 151, 50).missed, 1);
    stopwatch_run(&watch, false, 300, 50);
    saw_stop_measurements stop = stopwatch_measure(&watch, 400, 50);
    assert_int_equal(stop.times.max_ns, 200);
    assert_int_equal(stop.presses, 1);
    assert_int_equal(stop.idle + stop.missed + stop.open, 0);
}

/* The left saw is off at once. It is up again at 1501 ms, and one press starts it. */
TEST_WITH(bench_test, a_restart_stops_both_saws_and_only_the_other_needs_an_acknowledgement) {
    bench *rig = *state;
    workshop shop;
    furnish(rig, &shop, &pubsub_mapper);
    static const int64_t at_ns = 1001 * SIM_MS;
    const fault_config restart = {.name = "boot",
                                  .kind = &restart_fault,
                                  .node = SAW,
                                  .at = {&at_ns, 1},
                                  .lasts = {.constant_ns = 500 * SIM_MS}};
    rig->config.disturbances = &restart;
    rig->config.disturbance_count = 1;
    act(&shop, LEFT, SAW_BUTTON, 2000, 50);
    act(&shop, RIGHT, SAW_BUTTON, 2000, 50);
    bench_run(rig, 3 * SIM_S);
    assert_int_equal(pulse_of(rig, LEFT, SIGNAL_RUNNING, 0).off_ns, at_ns);
    assert_int_equal(pulse_of(rig, LEFT, SIGNAL_RUNNING, 1).on_ns, 2112 * SIM_MS);
    assert_int_equal(pulse_of(rig, RIGHT, SIGNAL_RUNNING, 0).off_ns, 1107 * SIM_MS);
    assert_int_equal(pulse_of(rig, RIGHT, SIGNAL_NEEDS_ACK, 0).off_ns, 2017 * SIM_MS);
    assert_int_equal(measure_saw(rig, RIGHT).starts, 1);
}

TEST_WITH(bench_test, a_full_timeline_says_where_it_ends_and_the_counts_go_on) {
    bench *rig = *state;
    workshop shop;
    furnish(rig, &shop, &pubsub_mapper);
    act(&shop, RIGHT, SAW_BUTTON, 550, 50);
    act(&shop, RIGHT, SAW_MODE_INVALID, 1000, 5)->every_ns = 20 * SIM_MS;
    bench_run(rig, 20 * SIM_S);
    saw_measurements right = measure_saw(rig, RIGHT);
    /* Two actions back to back are one pulse. */
    assert_int_equal(pulse_of(rig, RIGHT, SIGNAL_BUTTON, 0).off_ns, 600 * SIM_MS);
    assert_int_equal(right.pulse_count, SAW_TIMELINE_PULSES);
    assert_int_equal(right.timeline_end_ns,
                     right.pulses[right.pulse_count - 1].on_ns + 20 * SIM_MS);
    assert_int_equal(right.running_ns, (20000 - 617) * SIM_MS);
}

/* Whole milliseconds, so that scans, cycles and inputs often meet in one nanosecond. */
static void plan_random_script(bench *rig, workshop *shop) {
    sim_random random;
    sim_random_init(&random, rig->seed, 0, 0);
    furnish(rig, shop, bench_mappers[rig->seed % 2]);
    rig->topology.link.loss = rig->seed % 3 == 0 ? 0.01 : 0;
    for (uint32_t i = LEFT; i <= RIGHT; i++) {
        shop->saws[i].cycle_ns = (int64_t)(1 + sim_random_bits(&random) % 3) * 5 * SIM_MS;
        shop->saws[i].phase_ns = (int64_t)(sim_random_bits(&random) % 2) * 5 * SIM_MS;
        rig->nodes[i].drift_ppm = rig->seed % 5 == 0 ? 300.0 * i - 100 : 0;
        act(shop, i, SAW_BUTTON, 700, 130)->every_ns = (255 + 20 * i) * SIM_MS;
    }
    for (uint32_t i = 0; i < 5; i++) {
        saw_input input = i < 2 ? SAW_STOP : (saw_input)(sim_random_bits(&random) % SAW_INPUTS);
        int64_t at_ms = 5 * (int64_t)(sim_random_bits(&random) % 1000);
        act(shop, i % 2, input, at_ms, 200 + at_ms % 150)->every_ns = (2505 + at_ms) * SIM_MS;
    }
}

TEST_WITH(bench_test, random_scripts_keep_the_bound_on_both_engines_asleep_or_awake) {
    bench *rig = *state;
    uint64_t stops = 0;
    for (rig->seed = 1; rig->seed <= 60; rig->seed++) {
        workshop shop;
        plan_random_script(rig, &shop);
        rig->nodes[SAW].never_sleeps = rig->nodes[PANEL].never_sleeps = true;
        bench_run(rig, 8 * SIM_S);
        uint64_t awake = plant_fingerprint(rig->models);
        rig->nodes[SAW].never_sleeps = rig->nodes[PANEL].never_sleeps = false;
        rig->engine = rig->seed <= 6 ? DEFAULT_SIM_ENGINE : &sim_fast_engine;
        bench_run(rig, 8 * SIM_S);
        assert_int_equal(plant_fingerprint(rig->models), awake);
        for (uint32_t i = LEFT; i <= RIGHT; i++) {
            saw_stop_measurements stop = measure_saw(rig, i).remote_stop;
            assert_int_equal(stop.missed, 0);
            assert_int_equal(stop.presses, stop.times.count + stop.idle + stop.open);
            assert_true(stop.times.count == 0 || stop.times.max_ns <= stop.bound_ns);
            stops += stop.times.count;
        }
    }
    assert_true(stops > 30);
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* Traffic, and methods over PubSub. The panel calls at 0, 10, ... ms and the saw answers at 5, 15,
 * ... ms. */
#include "bench.h"
#include "models/load/pubsub_method/audit.h"
#include "models/load/pubsub_method/block.h"

#include <string.h>

/* From the PC to the saw over two links of 100 Mbit/s, where a full frame takes 123.04 us. */
static load_config *add_traffic(bench *rig, double rate_bps) {
    rig->config.connection_count = 0;
    rig->topology.link.rate_bps = 100e6;
    load_config *load = bench_add_load(rig, "video", &traffic_load, 0);
    load->rate_bps = rate_bps;
    rig->traffic = (traffic_config){TRAFFIC_MAX_FRAME_BYTES, 1};
    return load;
}

TEST_WITH(bench_test, traffic_sends_full_frames_at_its_rate_from_its_start) {
    bench *rig = *state;
    add_traffic(rig, 12.304e6)->start_ns = 50 * SIM_MS;
    bench_run(rig, 149100 * SIM_US);
    load_measurements traffic = plant_measure_load(rig->models, 0);
    const traffic_measurements *details = traffic.details;
    assert_int_equal(traffic.sent, 100);
    assert_int_equal(traffic.delivered, 99);
    assert_int_equal(details->delays.min_ns, 2 * 124040);
    assert_int_equal(details->delays.max_ns, 2 * 124040);
    assert_int_equal(traffic.answered + traffic.round_trips.count, 0);
}

/* The shortest frame takes 84 bytes, or 6.72 us. Ten of them each millisecond are 6.72 Mbit/s. */
TEST_WITH(bench_test, a_burst_of_short_frames_queues_behind_itself) {
    bench *rig = *state;
    add_traffic(rig, 6.72e6);
    rig->traffic = (traffic_config){TRAFFIC_MIN_FRAME_BYTES, 10};
    bench_run(rig, 10 * SIM_MS);
    load_measurements traffic = plant_measure_load(rig->models, 0);
    const traffic_measurements *details = traffic.details;
    assert_int_equal(traffic.delivered, 100);
    assert_int_equal(details->delays.max_ns, 11 * 6720 + 2000);
}

/* M/D/1 at half load: the mean wait is half a service time. */
TEST_WITH(bench_test, poisson_traffic_waits_as_queueing_theory_says) {
    bench *rig = *state;
    rig->engine = &sim_fast_engine;
    load_config *load = add_traffic(rig, 25e6);
    load->clients = 2;
    load->arrivals = ARRIVALS_POISSON;
    bench_run(rig, 20 * SIM_S);
    load_measurements traffic = plant_measure_load(rig->models, 0);
    const traffic_measurements *details = traffic.details;
    assert_near(traffic.sent, 81274, 1200);
    assert_near(sim_histogram_mean_ns(&details->delays), 2 * 124040 + 61520, 3000);
}

/* The first call is due at 1 ms. */
static load_config *add_method(bench *rig, double rate_hz) {
    rig->engine = &sim_fast_engine;
    rig->config.connection_count = rig->config.load_count = 0;
    load_config *load = bench_add_load(rig, "method", &pubsub_method_load, rate_hz);
    load->from = PANEL;
    load->start_ns = SIM_MS;
    rig->methods = (pubsub_method_config){.method_scans = 1, .argument_bytes = 8};
    return load;
}

static pubsub_method_measurements run_methods(bench *rig, int64_t duration_ms) {
    bench_run(rig, duration_ms * SIM_MS);
    pubsub_method_measurements figures =
        *(const pubsub_method_measurements *)plant_measure_load(rig->models, 0).details;
    assert_int_equal(figures.repeated + figures.skipped + figures.wrong_results, 0);
    assert_int_equal(plant_measure_load(rig->models, 0).refused, 0);
    return figures;
}

static int64_t longest_ns(const bench *rig) {
    return plant_measure_load(rig->models, 0).round_trips.max_ns;
}

TEST_WITH(bench_test, a_call_waits_for_each_scan_and_each_publishing) {
    bench *rig = *state;
    add_method(rig, 10);
    pubsub_method_measurements figures = run_methods(rig, 1000);
    assert_int_equal(figures.executions, 10);
    assert_int_equal(figures.datagrams_sent, 200);
    assert_ms(longest_ns(rig), 15 - 1);
    rig->methods.method_scans = 3;
    run_methods(rig, 1000);
    assert_ms(longest_ns(rig), 35 - 1);
    /* Published at 25, taken at 35, answered at 55, and published at 55. */
    rig->methods.publish_interval_ns = 25 * SIM_MS;
    run_methods(rig, 1000);
    assert_ms(longest_ns(rig), 55 - 1);
}

/* Each way, a datagram crosses two links and gets through with chance q = 0.81. That takes
 * (1 - q) / q cycles more on average. */
TEST_WITH(bench_test, a_lost_frame_costs_one_cycle) {
    bench *rig = *state;
    add_method(rig, 5);
    rig->topology.link.loss = 0.1;
    run_methods(rig, 1000000);
    load_measurements load = plant_measure_load(rig->models, 0);
    assert_near(sim_histogram_mean_ns(&load.round_trips) / SIM_MS, 14 + 2 * 10 * 0.19 / 0.81, 0.4);
}

/* Calls are due at 1, 6, 11, ... ms, and answered at 15, 25, 35, ... ms. */
TEST_WITH(bench_test, one_method_serves_a_call_a_cycle_and_several_run_side_by_side) {
    bench *rig = *state;
    load_config *load = add_method(rig, 200);
    assert_int_equal(run_methods(rig, 100).results, 9);
    assert_int_equal(plant_measure_load(rig->models, 0).sent, 20);
    assert_ms(longest_ns(rig), 95 - 41);
    /* A frame holds 111 slots of 13 bytes. */
    load->clients = 112;
    pubsub_method_measurements figures = run_methods(rig, 100);
    assert_int_equal(figures.results, 112 * 9);
    assert_int_equal(figures.datagrams_sent, 2 * 2 * 10);
}

/* The start is called at 10 ms and taken at 15, and each further call a cycle later. */
TEST_WITH(bench_test, a_block_is_started_checked_and_then_finished_or_aborted) {
    bench *rig = *state;
    static const struct {
        block_kind kind;
        bool asks_state;
        int64_t abort_after_ms, calls, finished_ms;
    } cases[] = {
        /* Checks at 25 to 65, the last of which finds it done. */
        {BLOCK_EDGE_TRIGGERED, false, 0, 7, 75},
        {BLOCK_EDGE_TRIGGERED, true, 0, 8, 85},
        /* The caller disables it in its scan at 60. */
        {BLOCK_LEVEL_CONTROLLED, false, 0, 6, 65},
        {BLOCK_LEVEL_CONTROLLED, false, 50, 6, 65},
        /* The caller gives up in its scan at 40. */
        {BLOCK_EDGE_TRIGGERED, false, 30, 4, 0},
        {BLOCK_LEVEL_CONTROLLED, false, 30, 4, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        add_method(rig, 5);
        pubsub_method_config *config = &rig->methods;
        config->block = cases[i].kind;
        config->asks_state = cases[i].asks_state;
        config->executes_for_ns = 50 * SIM_MS;
        config->abort_after_ns = cases[i].abort_after_ms * SIM_MS;
        pubsub_method_measurements figures = run_methods(rig, 400);
        assert_int_equal(figures.blocks_started, 2);
        assert_int_equal(figures.executions, 2 * cases[i].calls);
        assert_int_equal(plant_measure_load(rig->models, 0).sent, 2 * cases[i].calls);
        assert_int_equal(figures.blocks_aborted, cases[i].finished_ms == 0 ? 2 : 0);
        assert_int_equal(figures.blocks_finished, 2 - figures.blocks_aborted);
        if (cases[i].finished_ms != 0) {
            assert_ms(figures.block_times.max_ns, (double)cases[i].finished_ms - 1);
        }
    }
}

TEST(only_a_level_controlled_block_takes_inputs_at_each_check) {
    for (block_kind kind = BLOCK_EDGE_TRIGGERED; kind <= BLOCK_LEVEL_CONTROLLED; kind++) {
        const pubsub_method_config config = {.block = kind, .executes_for_ns = 100};
        function_block block = {0};
        assert_int_equal(block_execute(&block, &config, OPERATION_STATE, 1, 0), BLOCK_DORMANT);
        assert_int_equal(block_execute(&block, &config, OPERATION_CHECK, 2, 0), BLOCK_REFUSED);
        assert_int_equal(block_execute(&block, &config, OPERATION_START, 3, 0), BLOCK_EXECUTING);
        assert_int_equal(block_execute(&block, &config, OPERATION_START, 4, 1), BLOCK_REFUSED);
        assert_int_equal(block.output, 3);
        assert_int_equal(block_execute(&block, &config, OPERATION_CHECK, 5, 99), BLOCK_EXECUTING);
        assert_int_equal(block.output, kind == BLOCK_EDGE_TRIGGERED ? 3 : 5);
        assert_int_equal(block_execute(&block, &config, OPERATION_CHECK, 6, 100),
                         kind == BLOCK_EDGE_TRIGGERED ? BLOCK_DONE : BLOCK_EXECUTING);
        assert_int_equal(block_execute(&block, &config, OPERATION_FINISH, 7, 101), BLOCK_DORMANT);
        assert_int_equal(block.output, kind == BLOCK_EDGE_TRIGGERED ? 3 : 6);
    }
}

enum { CALLS = 200, HISTORY = 8192 };

/* Everything that one side ever published. */
typedef struct {
    uint8_t slot[HANDSHAKE_MESSAGE_BYTES], past[HISTORY][HANDSHAKE_MESSAGE_BYTES];
    size_t count;
} channel;

/* Publishes, and returns what arrives: half the time the newest, or else any earlier one. */
static const uint8_t *carry(channel *self, sim_random *random) {
    assert_true(self->count < HISTORY);
    memcpy(self->past[self->count++], self->slot, sizeof self->slot);
    bool is_lost = sim_random_unit(random) < 0.5;
    return self->past[is_lost ? sim_random_bits(random) % self->count : self->count - 1];
}

TEST(each_call_runs_once_whatever_the_channel_does_and_across_the_wrap) {
    for (uint32_t seed = 0; seed < CALLS; seed++) {
        sim_random random;
        sim_random_init(&random, seed, 0, 0);
        channel calls = {0};
        channel results = {0};
        method_caller caller;
        method_callee callee;
        caller_init(&caller, UINT32_MAX - seed, calls.slot);
        callee_init(&callee, UINT32_MAX - seed, results.slot);
        uint32_t executed = 0;
        for (uint32_t call = 1; call <= CALLS; call++) {
            caller_call(&caller, (method_message){1, {call, seed}});
            do {
                if (callee_receive(&callee, carry(&calls, &random))) {
                    assert_int_equal(callee_take_call(&callee).arguments[0], ++executed);
                }
                if (callee.state == CALLEE_EXECUTING && sim_random_unit(&random) < 0.5) {
                    callee_answer(&callee, (method_message){2, {seed, 3 * executed}});
                }
            } while (!caller_receive(&caller, carry(&results, &random)));
            assert_int_equal(executed, call);
            assert_int_equal(caller_take_result(&caller).arguments[1], 3 * call);
        }
        assert_int_equal(caller.counter, CALLS - 1 - seed);
    }
}

TEST(the_audit_finds_repeats_gaps_and_wrong_results) {
    pubsub_method_measurements figures = {0};
    method_audit audit = {.figures = &figures};
    const method_message right = {0, {1, 2}};
    uint32_t first = audit_call(&audit);
    audit_execution(&audit, first, right);
    audit_execution(&audit, first, right);
    audit_result(&audit, (method_message){0, {1, 3}});
    audit_call(&audit);
    audit_result(&audit, right);
    audit_call(&audit);
    audit_execution(&audit, audit_call(&audit), right);
    audit_execution(&audit, first, right);
    assert_int_equal(figures.executions, 4);
    assert_int_equal(figures.repeated, 2);
    assert_int_equal(figures.skipped, 2);
    assert_int_equal(figures.wrong_results, 1);
}

static load_config *plan_lossy_methods(bench *rig) {
    load_config *load = add_method(rig, 2);
    load->clients = 3;
    load->arrivals = ARRIVALS_POISSON;
    rig->methods = (pubsub_method_config){
        .publish_interval_ns = (int64_t)(rig->seed % 4) * 4 * SIM_MS,
        .method_scans = 1 + (uint32_t)(rig->seed % 5) / 2,
        .argument_bytes = 8 + (uint32_t)rig->seed,
        .duplication = 0.3,
        .duplicate_delay = {.kind = SIM_EXPONENTIAL, .exponential = {100 * SIM_MS}},
        .block = (block_kind)(rig->seed % 3),
        .executes_for_ns = 80 * SIM_MS,
        .asks_state = rig->seed % 2 == 0};
    rig->topology.link.loss = 0.15;
    rig->nodes[SAW].drift_ppm = 200;
    rig->nodes[PANEL].jitter =
        (sim_delay){.kind = SIM_UNIFORM, .uniform = {0, (int64_t)(rig->seed % 7) * SIM_MS}};
    return load;
}

TEST_WITH(bench_test, lossy_runs_call_once_on_both_engines_asleep_or_awake) {
    bench *rig = *state;
    for (rig->seed = 1; rig->seed <= 30; rig->seed++) {
        const load_config *load = plan_lossy_methods(rig);
        rig->nodes[SAW].never_sleeps = rig->nodes[PANEL].never_sleeps = true;
        run_methods(rig, 15000);
        uint64_t awake = plant_fingerprint(rig->models);
        rig->nodes[SAW].never_sleeps = rig->nodes[PANEL].never_sleeps = false;
        rig->engine = rig->seed <= 4 ? DEFAULT_SIM_ENGINE : &sim_fast_engine;
        pubsub_method_measurements figures = run_methods(rig, 15000);
        assert_int_equal(plant_fingerprint(rig->models), awake);
        /* Enough to wrap a counter; and at most one call of each method is under way. */
        assert_true(figures.results > 17 * (uint64_t)load->clients);
        assert_between(figures.executions, figures.results, figures.calls);
        assert_true(figures.calls <= figures.results + load->clients);
        assert_near((double)figures.datagrams_duplicated / (double)figures.datagrams_delivered, 0.3,
                    0.05);
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}

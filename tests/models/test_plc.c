#include "bench.h"
#include "models/runtime/plc.h"

#include <math.h>

enum { MAX_SCANS = 2000 };

typedef struct {
    sim *run;
    plc *cycle;
    size_t count;
    int64_t start_ns[MAX_SCANS];
    uint64_t clock_us[MAX_SCANS];
} scans;

static void note_scan(void *context) {
    scans *self = context;
    assert_true(self->count < MAX_SCANS);
    self->start_ns[self->count] = sim_now_ns(self->run);
    self->clock_us[self->count++] = plc_clock_us(self->cycle);
}

/* Runs the saw's scan cycle alone. */
static scans *run_scans(bench *self, int64_t duration_ns) {
    self->config.connection_count = 0;
    self->nodes[SAW].never_sleeps = true;
    bench_run(self, 0);
    scans *seen = sim_alloc(self->run, 1, sizeof *seen);
    seen->run = self->run;
    seen->cycle = plc_create(self->run, &self->nodes[SAW]);
    plc_add_task(seen->cycle, PLC_APPLICATION, note_scan, seen);
    bench_continue(self, duration_ns);
    return seen;
}

TEST_WITH(bench_test, jitter_does_not_accumulate) {
    bench *self = *state;
    self->nodes[SAW].jitter = (sim_delay){SIM_UNIFORM, .uniform = {0, 2 * SIM_MS}};
    const scans *seen = run_scans(self, 10 * SIM_S);
    assert_int_equal(seen->count, 1000);
    double sum_ms = 0;
    for (int64_t k = 0; k < 1000; k++) {
        int64_t late_ns = seen->start_ns[k] - (5 + 10 * k) * SIM_MS;
        assert_in_range(late_ns, 0, 2 * SIM_MS);
        assert_int_equal(seen->clock_us[k], (seen->start_ns[k] - 5 * SIM_MS) / SIM_US);
        sum_ms += (double)late_ns / SIM_MS;
    }
    assert_near(sum_ms / 1000, 1, 4 * 2 / sqrt(12 * 1000));
    assert_in_range(plc_longest_cycle_ns(seen->cycle), 11500 * SIM_US, 12 * SIM_MS);
}

TEST_WITH(bench_test, a_stall_holds_back_the_scan_that_is_due) {
    bench *self = *state;
    self->nodes[SAW].scan_ns = 50 * SIM_MS;
    scans *seen = run_scans(self, 60 * SIM_MS);
    /* The first is over before a scan is due. */
    plc_stall(seen->cycle, 105 * SIM_MS);
    bench_continue(self, 150 * SIM_MS);
    plc_stall(seen->cycle, 225 * SIM_MS);
    bench_continue(self, 300 * SIM_MS);
    const int64_t expected_ms[] = {5, 55, 105, 225, 255};
    assert_int_equal(seen->count, COUNT_OF(expected_ms));
    for (size_t k = 0; k < seen->count; k++) {
        assert_int_equal(seen->start_ns[k], expected_ms[k] * SIM_MS);
        assert_int_equal(seen->clock_us[k], (expected_ms[k] - 5) * 1000);
    }
    assert_int_equal(plc_longest_cycle_ns(seen->cycle), 120 * SIM_MS);
    assert_int_equal(plc_usual_cycle_ns(seen->cycle), 50 * SIM_MS);
}

TEST_WITH(bench_test, an_overrun_drops_scans_rather_than_bunching_them) {
    bench *self = *state;
    static const int64_t jitters_ns[] = {0, 25 * SIM_MS};
    self->nodes[SAW].jitter = (sim_delay){SIM_EMPIRICAL, .empirical = {jitters_ns, 2}};
    const scans *seen = run_scans(self, 10 * SIM_S);
    assert_in_range(seen->count, 400, 900);
    for (size_t k = 1; k < seen->count; k++) {
        assert_true(seen->start_ns[k] - seen->start_ns[k - 1] >= 5 * SIM_MS);
    }
}

TEST_WITH(bench_test, drift_moves_the_scans_but_not_their_clock) {
    bench *self = *state;
    self->nodes[SAW].drift_ppm = 100;
    const scans *seen = run_scans(self, 11 * SIM_S);
    /* 10 s / 1.0001 = 9.999000099990 s. */
    assert_int_equal(seen->start_ns[1000], 5 * SIM_MS + 9999000100);
    assert_int_equal(seen->clock_us[1000], 10000000);
}

TEST_WITH(bench_test, a_random_phase_covers_the_first_cycle) {
    bench *self = *state;
    self->nodes[SAW].random_phase = true;
    size_t quarters[4] = {0};
    for (self->seed = 0; self->seed < 100; self->seed++) {
        const scans *seen = run_scans(self, 10 * SIM_MS);
        assert_int_equal(seen->count, 1);
        quarters[seen->start_ns[0] / (2500 * SIM_US)]++;
    }
    for (size_t i = 0; i < 4; i++) {
        assert_in_range(quarters[i], 10, 40);
    }
}

static void ask_every_seventh_scan(void *context) {
    const scans *self = context;
    plc_wake_in_scan(self->cycle, (plc_scan_number(self->cycle) / 7 + 1) * 7);
}

TEST_WITH(bench_test, only_the_scans_that_are_asked_for_run) {
    bench *self = *state;
    self->nodes[SAW].drift_ppm = -100;
    scans *seen = run_scans(self, 0);
    self->nodes[SAW].never_sleeps = false;
    plc_add_task(seen->cycle, PLC_SEND, ask_every_seventh_scan, seen);
    bench_continue(self, 100 * SIM_MS);
    plc_wake(seen->cycle);
    bench_continue(self, 110 * SIM_MS);
    plc_wake_at_clock(seen->cycle, 120000);
    bench_continue(self, 200 * SIM_MS);
    const uint64_t expected_us[] = {0, 70000, 100000, 120000, 140000};
    assert_int_equal(seen->count, COUNT_OF(expected_us));
    assert_memory_equal(seen->clock_us, expected_us, sizeof expected_us);
}

static void write_digit(int *digits, int digit) {
    *digits = *digits * 10 + digit;
}

static void write_1(void *context) {
    write_digit(context, 1);
}

static void write_2(void *context) {
    write_digit(context, 2);
}

TEST_WITH(bench_test, tasks_run_by_stage_then_as_added) {
    bench *self = *state;
    plc *cycle = run_scans(self, 0)->cycle;
    int digits = 0;
    plc_add_task(cycle, PLC_SEND, write_1, &digits);
    plc_add_task(cycle, PLC_SEND, write_2, &digits);
    plc_add_task(cycle, PLC_CONSUMERS, write_2, &digits);
    bench_continue(self, 10 * SIM_MS);
    assert_int_equal(digits, 212);
}

int main(void) {
    return unit_run(NULL, NULL);
}

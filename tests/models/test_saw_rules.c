/* The saw's rules, one by one. */
#include "models/applications/saw/logic.h"
#include "support/unit.h"
#include "usual_saw.h"

typedef struct {
    saw_logic logic;
    saw_inputs in;
    saw_outputs out;
    int64_t clock_ns;
} program;

/* Keeps the inputs for so long: the cycles at 0, 10, ... ms before its end see them. */
static void hold(program *saw, int64_t span_ms) {
    for (int64_t ms = 0; ms < span_ms; ms += 10) {
        saw->out = saw_logic_step(&saw->logic, &usual_saw, &saw->in, saw->clock_ns);
        saw->clock_ns += usual_saw.cycle_ns;
    }
}

/* Both last longer than the release delay. */
static void set(program *saw, bool *input, bool value) {
    *input = value;
    hold(saw, 150);
}

static void press(program *saw) {
    set(saw, &saw->in.button, true);
    set(saw, &saw->in.button, false);
}

static program standing(saw_mode mode) {
    program saw = {.in.mode = mode};
    hold(&saw, 10);
    return saw;
}

static program running(saw_mode mode) {
    program saw = standing(mode);
    set(&saw, &saw.in.button, true);
    set(&saw, &saw.in.button, mode == MODE_MANUAL);
    assert_true(saw.out.runs);
    return saw;
}

TEST(it_stands_until_it_is_commanded) {
    for (saw_mode mode = MODE_AUTOMATIC; mode <= MODE_MANUAL; mode++) {
        program saw = standing(mode);
        hold(&saw, 1000);
        assert_false(saw.out.runs);
    }
}

TEST(each_safety_input_stops_it_at_once_and_keeps_it_from_starting) {
    const saw_inputs bad[] = {{.stop_is_open = {true, true}},
                              {.stop_is_open = {true, false}},
                              {.stop_is_open = {false, true}},
                              {.curtain_is_open = {true, true}},
                              {.curtain_is_open = {true, false}},
                              {.curtain_is_open = {false, true}},
                              {.remote_stop = true}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        program saw = running(MODE_AUTOMATIC);
        saw.in = bad[i];
        hold(&saw, 10);
        assert_false(saw.out.runs);
        /* Only its own stop is passed on, or two saws would hold each other for ever. */
        assert_int_equal(saw.out.stop_is_good, i >= 3);
        for (int presses = 0; presses < 3; presses++) {
            press(&saw);
            assert_false(saw.out.runs);
            assert_true(saw.out.needs_ack);
        }
    }
}

TEST(in_automatic_mode_the_button_toggles_it) {
    program saw = standing(MODE_AUTOMATIC);
    for (int presses = 1; presses <= 4; presses++) {
        press(&saw);
        assert_int_equal(saw.out.runs, presses % 2);
    }
}

TEST(in_manual_mode_it_runs_while_the_button_is_held) {
    program saw = running(MODE_MANUAL);
    hold(&saw, 1000);
    assert_true(saw.out.runs);
    saw.in.button = false;
    hold(&saw, 10);
    assert_false(saw.out.runs);
    set(&saw, &saw.in.button, true);
    assert_true(saw.out.runs);
}

TEST(in_manual_mode_the_curtain_is_ignored_but_the_stops_are_not) {
    program saw = running(MODE_MANUAL);
    saw.in.curtain_is_open[0] = true;
    hold(&saw, 1000);
    set(&saw, &saw.in.curtain_is_open[1], true);
    assert_true(saw.out.runs);
    program remote = saw;
    set(&saw, &saw.in.stop_is_open[0], true);
    set(&remote, &remote.in.remote_stop, true);
    assert_false(saw.out.runs || remote.out.runs);
}

TEST(a_change_of_mode_drops_the_command) {
    for (saw_mode mode = MODE_AUTOMATIC; mode <= MODE_MANUAL; mode++) {
        program saw = running(mode);
        saw.in.mode = mode == MODE_MANUAL ? MODE_AUTOMATIC : MODE_MANUAL;
        hold(&saw, 500);
        assert_false(saw.out.runs || saw.out.needs_ack);
    }
}

TEST(a_violation_needs_a_press_which_does_not_also_start_it) {
    for (saw_mode mode = MODE_AUTOMATIC; mode <= MODE_MANUAL; mode++) {
        program saw = running(mode);
        set(&saw, &saw.in.remote_stop, true);
        /* A button that is down already makes no edge. */
        set(&saw, &saw.in.button, true);
        set(&saw, &saw.in.remote_stop, false);
        assert_true(saw.out.needs_ack && !saw.out.runs);
        set(&saw, &saw.in.button, false);
        assert_true(saw.out.needs_ack);
        set(&saw, &saw.in.button, true);
        assert_false(saw.out.needs_ack || saw.out.runs);
        set(&saw, &saw.in.button, false);
        set(&saw, &saw.in.button, true);
        assert_true(saw.out.runs);
    }
}

TEST(power_up_needs_no_acknowledgement_though_the_link_comes_late) {
    program saw = {.in.remote_stop = true};
    hold(&saw, 10);
    press(&saw);
    assert_false(saw.out.runs);
    set(&saw, &saw.in.remote_stop, false);
    assert_false(saw.out.runs || saw.out.needs_ack);
    press(&saw);
    assert_true(saw.out.runs);
}

TEST(a_button_that_is_stuck_at_power_up_starts_nothing) {
    for (saw_mode mode = MODE_AUTOMATIC; mode <= MODE_MANUAL; mode++) {
        program saw = {.in = {.button = true, .mode = mode}};
        hold(&saw, 500);
        assert_false(saw.out.runs);
    }
}

static bool restarts(program *saw) {
    press(saw);
    press(saw);
    return saw->out.runs;
}

static void check_discrepancy(program *saw, bool is_open[2], int64_t limit_ms) {
    for (size_t channel = 0; channel < 2; channel++) {
        for (int64_t late_ms = 0; late_ms <= 10; late_ms += 10) {
            *saw = running(MODE_AUTOMATIC);
            is_open[channel] = true;
            hold(saw, limit_ms + late_ms);
            set(saw, &is_open[channel], false);
            assert_int_equal(restarts(saw), late_ms == 0);
        }
        /* The fault holds until both channels have opened. */
        is_open[0] = is_open[1] = true;
        hold(saw, 10);
        is_open[0] = is_open[1] = false;
        assert_true(restarts(saw));
    }
}

TEST(the_stops_channels_must_agree_within_200_ms) {
    program saw;
    check_discrepancy(&saw, saw.in.stop_is_open, 200);
}

TEST(the_curtains_channels_must_agree_within_300_ms) {
    program saw;
    check_discrepancy(&saw, saw.in.curtain_is_open, 300);
}

TEST(the_mode_switch_may_be_invalid_for_250_ms) {
    program saw = running(MODE_AUTOMATIC);
    saw.in.mode = MODE_INVALID;
    hold(&saw, 250);
    saw.in.mode = MODE_AUTOMATIC;
    hold(&saw, 10);
    saw.in.mode = MODE_INVALID;
    hold(&saw, 250);
    assert_true(saw.out.runs);
    hold(&saw, 10);
    assert_true(saw.out.needs_ack && !saw.out.runs);
}

TEST(the_output_is_released_100_ms_late) {
    program saw = standing(MODE_AUTOMATIC);
    saw.in.button = true;
    hold(&saw, 100);
    assert_false(saw.out.runs);
    hold(&saw, 10);
    assert_true(saw.out.runs);
}

int main(void) {
    return unit_run(NULL, NULL);
}

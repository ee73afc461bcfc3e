#include "bench.h"

enum { ACTIVATE_FSV = 0x02 };

static bool waits_for_operator(const bench *b) {
    return b->consumer.out.operator_ack_requested && has_fail_safe_values(b);
}

static void trip(bench *b) {
    step(b);
    deliver(b, corrupted(b));
    assert_took(b, T(17) | T(20) | T(25), 18);
}

static void set_ack_necessary(bench *b, bool necessary) {
    b->parameters.operator_ack_necessary = necessary;
    configure(b);
}

BENCH_TEST(a_timeout_needs_an_acknowledgement_if_configured) {
    lose_response(b);
    assert_false(b->consumer.out.operator_ack_requested);
    exchange(b, 0);
    assert_true(waits_for_operator(b));
    exchange(b, 0);
    assert_true(waits_for_operator(b));
    assert_int_equal(b->consumer.request.flags, 0x07);

    b->in.operator_ack_consumer = true;
    exchange(b, 0);
    assert_false(b->consumer.out.operator_ack_requested);
    assert_true(has_process_values(b));
    step(b);
    assert_int_equal(b->consumer.request.flags, 0);
}

BENCH_TEST(a_timeout_heals_by_itself_otherwise) {
    set_ack_necessary(b, false);
    lose_response(b);
    exchange(b, 0);
    assert_true(has_process_values(b));
}

BENCH_TEST(a_button_held_from_before_acknowledges_nothing) {
    exchange(b, 0);
    b->in.operator_ack_consumer = true;
    trip(b);
    for (int i = 0; i < 3; i++) {
        exchange(b, 0);
        assert_true(waits_for_operator(b));
    }
    acknowledge(b);
    assert_true(has_process_values(b));
}

BENCH_TEST(one_press_does_not_acknowledge_the_next_trip) {
    trip(b);
    acknowledge(b);
    b->in.operator_ack_consumer = true;
    trip(b);
    exchange(b, 0);
    assert_true(waits_for_operator(b));
}

BENCH_TEST(the_button_is_read_only_at_an_accept) {
    trip(b);
    exchange(b, 0);
    b->in.operator_ack_consumer = true;
    step(b);
    step(b);
    b->in.operator_ack_consumer = false;
    deliver(b, good(b, 0));
    assert_true(waits_for_operator(b));
}

BENCH_TEST(operator_ack_provider_acknowledges_nothing_by_itself) {
    trip(b);
    exchange(b, 0);
    exchange(b, 0x01);
    assert_true(waits_for_operator(b));
}

BENCH_TEST(a_new_fault_withdraws_the_request_and_needs_a_new_edge) {
    void (*const faults[])(bench *) = {trip, lose_response};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        trip(b);
        b->in.operator_ack_consumer = false;
        exchange(b, 0);
        faults[i](b);
        assert_false(b->consumer.out.operator_ack_requested);
        b->in.operator_ack_consumer = true;
        exchange(b, 0);
        assert_true(waits_for_operator(b));
    }
}

BENCH_TEST(a_timeout_that_needs_none_does_not_cancel_a_trips) {
    set_ack_necessary(b, false);
    trip(b);
    lose_response(b);
    exchange(b, 0);
    assert_true(waits_for_operator(b));
    lose_response(b);
    assert_true(waits_for_operator(b));
    exchange(b, 0);
    assert_true(waits_for_operator(b));
}

BENCH_TEST(toggling_enable_keeps_an_owed_or_requested_acknowledgement) {
    trip(b);
    for (int i = 0; i < 2; i++) {
        toggle_enable(b);
        exchange(b, 0);
        assert_true(waits_for_operator(b));
    }
    acknowledge(b);
    assert_true(has_process_values(b));
}

BENCH_TEST(a_rising_activate_fsv_needs_an_acknowledgement) {
    for (int edge = 0; edge < 2; edge++) {
        exchange(b, ACTIVATE_FSV);
        assert_int_equal(reported(b), 0x20);
        assert_true(waits_for_operator(b));
        exchange(b, 0);
        assert_int_equal(b->consumer.request.flags, 0x07);
        assert_true(waits_for_operator(b));
        acknowledge(b);
        assert_true(has_process_values(b));
    }
}

static void acknowledge_during_activate_fsv(bench *b) {
    exchange(b, ACTIVATE_FSV);
    b->in.operator_ack_consumer = true;
    exchange(b, ACTIVATE_FSV);
    assert_false(b->consumer.out.operator_ack_requested);
    assert_true(has_fail_safe_values(b));
}

BENCH_TEST(a_steady_activate_fsv_holds_fail_safe_values_but_asks_once) {
    acknowledge_during_activate_fsv(b);
    exchange(b, 0);
    assert_true(has_process_values(b));
}

BENCH_TEST(activate_fsv_counts_as_rising_after_a_start) {
    acknowledge_during_activate_fsv(b);
    toggle_enable(b);
    exchange(b, ACTIVATE_FSV);
    assert_true(waits_for_operator(b));
}

BENCH_TEST(operator_ack_necessary_is_read_at_a_start_only) {
    exchange(b, 0);
    set_ack_necessary(b, false);
    exchange(b, ACTIVATE_FSV);
    assert_true(waits_for_operator(b));
    acknowledge(b);
    lose_response(b);
    exchange(b, 0);
    assert_true(waits_for_operator(b));
    acknowledge(b);

    toggle_enable(b);
    lose_response(b);
    exchange(b, 0);
    assert_true(has_process_values(b));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(a_timeout_needs_an_acknowledgement_if_configured),
        bench_test(a_timeout_heals_by_itself_otherwise),
        bench_test(a_button_held_from_before_acknowledges_nothing),
        bench_test(one_press_does_not_acknowledge_the_next_trip),
        bench_test(the_button_is_read_only_at_an_accept),
        bench_test(operator_ack_provider_acknowledges_nothing_by_itself),
        bench_test(a_new_fault_withdraws_the_request_and_needs_a_new_edge),
        bench_test(a_timeout_that_needs_none_does_not_cancel_a_trips),
        bench_test(toggling_enable_keeps_an_owed_or_requested_acknowledgement),
        bench_test(a_rising_activate_fsv_needs_an_acknowledgement),
        bench_test(a_steady_activate_fsv_holds_fail_safe_values_but_asks_once),
        bench_test(activate_fsv_counts_as_rising_after_a_start),
        bench_test(operator_ack_necessary_is_read_at_a_start_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

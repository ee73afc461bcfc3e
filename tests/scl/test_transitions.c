/* The consumer's transitions (OPC 10000-15, 7.2.2.5), by number. */
#include "bench.h"

static const int single_mismatches[] = {WRONG_CONSUMER, WRONG_NUMBER, WRONG_ID_1, WRONG_ID_2,
                                        WRONG_ID_3};

BENCH_TEST(it_begins_in_s11_with_fail_safe_values_and_no_request) {
    b->in.enable = false;
    deliver(b, good(b, 7));
    assert_took(b, 0, 11);
    assert_true(has_fail_safe_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, zeros, EXTRA_BYTES);
    assert_false(b->consumer.out.operator_ack_requested);
    assert_false(b->consumer.out.operator_ack_provider);
    assert_false(b->consumer.out.test_mode_activated);
    assert_true(scl_request_is_zero(&b->consumer.request));
}

BENCH_TEST(t13_t14_t16_start_and_issue_the_first_request) {
    step(b);
    assert_took(b, T(13) | T(14) | T(16), 14);
    assert_int_equal(b->consumer.request.consumer_id, CONSUMER_ID);
    assert_int_equal(b->consumer.request.monitoring_number, SAVED_NUMBER + 1);
    assert_int_equal(b->consumer.request.flags, 0x04);
    assert_int_equal(reported(b), 0);
    assert_true(has_fail_safe_values(b));
}

BENCH_TEST(t13_raises_a_low_monitoring_number_to_0x100) {
    const uint32_t saved[] = {0, 0xFF, 0x100, 0x101};
    const uint32_t first[] = {0x101, 0x101, 0x101, 0x102};
    for (size_t i = 0; i < COUNT_OF(saved); i++) {
        power_up(b, saved[i]);
        step(b);
        assert_int_equal(b->consumer.request.monitoring_number, first[i]);
    }
}

BENCH_TEST(t13_goes_on_from_the_previous_monitoring_number) {
    exchange(b, 0);
    const scl_response before_restart = good(b, 0);
    toggle_enable(b);
    step(b);
    assert_int_equal(b->consumer.request.monitoring_number, SAVED_NUMBER + 2);
    assert_int_equal(b->consumer.monitoring_number, SAVED_NUMBER + 2);
    deliver(b, before_restart);
    assert_took(b, 0, 14);
}

BENCH_TEST(t15_disables_with_fail_safe_values) {
    exchange(b, 0);
    toggle_enable(b);
    assert_true(has_fail_safe_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, zeros, EXTRA_BYTES);
    assert_int_equal(reported(b), 0);
    exchange(b, 0);
    assert_true(has_process_values(b));
}

BENCH_TEST(t15_clears_communication_error) {
    lose_response(b);
    toggle_enable(b);
    lose_response(b);
    assert_int_equal(b->consumer.request.flags, 0x04);
    assert_int_equal(reported(b), 0x08);
}

BENCH_TEST(t15_waits_for_the_open_request_to_end) {
    run_from_power_up(b, 0);
    b->in.enable = false;
    step(b);
    assert_took(b, 0, 14);
    deliver(b, good(b, 0));
    step(b);
    assert_took(b, T(15), 11);
}

BENCH_TEST(t16_wraps_the_monitoring_number_to_0x100) {
    power_up(b, 0xFFFFFFFD);
    const uint32_t numbers[] = {0xFFFFFFFE, 0xFFFFFFFF, 0x100, 0x101};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        exchange(b, 0);
        assert_int_equal(b->consumer.request.monitoring_number, numbers[i]);
        assert_true(has_process_values(b));
    }
}

BENCH_TEST(t16_remembers_the_number_across_the_wrap) {
    power_up(b, 0xFFFFFFFE);
    exchange(b, 0);
    const scl_response last_before_wrap = good(b, 0);
    step(b);
    deliver(b, last_before_wrap);
    assert_took(b, 0, 14);
}

BENCH_TEST(t17_needs_a_new_response) {
    exchange(b, 0);
    const scl_response previous = good(b, 0);
    const scl_response previous_corrupted = corrupted(b);
    step(b);
    step(b);
    assert_took(b, 0, 14);
    deliver(b, previous);
    assert_took(b, 0, 14);
    deliver(b, previous_corrupted);
    assert_took(b, 0, 14);
    assert_true(has_process_values(b));
}

BENCH_TEST(t17_never_sees_an_all_zero_response) {
    step(b);
    deliver(b, (scl_response){.safety_data = zeros, .safety_data_bytes = DATA_BYTES});
    assert_took(b, 0, 14);
}

BENCH_TEST(t18_times_out_to_fail_safe_values) {
    exchange(b, 0);
    lose_response(b);
    assert_int_equal(reported(b), 0x08);
    assert_true(has_fail_safe_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, zeros, EXTRA_BYTES);
}

BENCH_TEST(t18_wins_over_t17) {
    step(b);
    b->now_us += TIMEOUT_US + 1;
    deliver(b, good(b, 0));
    assert_took(b, T(18) | T(25), 18);
    assert_true(has_fail_safe_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, zeros, EXTRA_BYTES);
}

/* Leaves the outputs alone, asks again, waits in resync, and then carries on unacknowledged. */
static void assert_tolerates(bench *b, scl_response response, uint32_t transitions) {
    const uint32_t number = b->consumer.request.monitoring_number;
    response.non_safety_data = zeros;
    deliver(b, response);
    assert_took(b, T(17) | transitions | T(16), 14);
    assert_true(has_process_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, good_extra, EXTRA_BYTES);
    assert_int_equal(b->consumer.request.monitoring_number, number + 1);
    assert_int_equal(b->consumer.request.flags, 0);
    deliver(b, mismatched(b, WRONG_NUMBER));
    assert_took(b, 0, 14);
    deliver(b, good(b, 0));
    assert_took(b, T(17) | T(21) | T(22), 18);
    assert_true(has_process_values(b));
}

/* Fail-safe values that only an acknowledgement ends, though the parameters ask for none. */
static void assert_trips(bench *b, scl_response response, uint32_t transitions) {
    const uint8_t extra[EXTRA_BYTES] = {0x12, 0x34};
    response.non_safety_data = extra;
    deliver(b, response);
    assert_took(b, T(17) | transitions | T(25), 18);
    assert_true(has_fail_safe_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, extra, EXTRA_BYTES);
    assert_false(b->consumer.out.operator_ack_requested);
    exchange(b, 0);
    assert_true(has_fail_safe_values(b));
    assert_true(b->consumer.out.operator_ack_requested);
    acknowledge(b);
    assert_true(has_process_values(b));
}

BENCH_TEST(t19_tolerates_a_bad_crc_after_the_interval) {
    run_from_power_up(b, INTERVAL_US + 1);
    assert_tolerates(b, corrupted(b), T(19));
}

BENCH_TEST(t20_trips_on_a_bad_crc_within_the_interval) {
    b->parameters.operator_ack_necessary = false;
    run_from_power_up(b, 0);
    assert_trips(b, corrupted(b), T(20));
}

BENCH_TEST(t21_t22_accept_a_good_response) {
    exchange(b, 0);
    assert_true(has_process_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, good_extra, EXTRA_BYTES);
    assert_int_equal(reported(b), 0);
}

BENCH_TEST(t22_copies_the_flags_and_ignores_reserved_bits) {
    b->parameters.operator_ack_necessary = false;
    configure(b);
    for (unsigned flags = 0; flags < 256; flags++) {
        exchange(b, (uint8_t)flags);
        assert_int_equal(b->consumer.out.operator_ack_provider, flags & 1);
        assert_true((flags & 2) ? has_fail_safe_values(b) : has_process_values(b));
        assert_int_equal(b->consumer.out.test_mode_activated, (flags >> 2) & 1);
        assert_memory_equal(b->consumer.out.non_safety_data, good_extra, EXTRA_BYTES);
        assert_int_equal(reported(b), 0);
    }
}

BENCH_TEST(t22_ends_the_resync) {
    lose_response(b);
    exchange(b, 0);
    step(b);
    deliver(b, mismatched(b, WRONG_NUMBER));
    assert_took(b, T(17) | T(21) | T(24) | T(25), 18);
}

BENCH_TEST(t23_tolerates_each_mismatch_after_the_interval) {
    for (size_t i = 0; i < COUNT_OF(single_mismatches); i++) {
        run_from_power_up(b, INTERVAL_US + 1);
        assert_tolerates(b, mismatched(b, single_mismatches[i]), T(21) | T(23));
    }
}

BENCH_TEST(t24_trips_on_each_mismatch_within_the_interval) {
    b->parameters.operator_ack_necessary = false;
    for (size_t i = 0; i < COUNT_OF(single_mismatches); i++) {
        run_from_power_up(b, 0);
        assert_trips(b, mismatched(b, single_mismatches[i]), T(21) | T(24));
    }
}

BENCH_TEST(t25_clears_test_mode_but_not_operator_ack_provider) {
    exchange(b, 0x05);
    lose_response(b);
    assert_false(b->consumer.out.test_mode_activated);
    assert_true(b->consumer.out.operator_ack_provider);
}

BENCH_TEST(t25_sets_resync_so_that_late_responses_are_no_errors) {
    lose_response(b);
    const scl_response late = good(b, 0);
    lose_response(b);
    step(b);
    deliver(b, late);
    assert_took(b, 0, 14);
    deliver(b, corrupted(b));
    assert_took(b, T(17) | T(20) | T(25), 18);
}

BENCH_TEST(t26_t28_issue_the_next_request) {
    exchange(b, 0);
    deliver(b, corrupted(b));
    assert_took(b, T(26) | T(28) | T(16), 14);
    assert_int_equal(b->consumer.request.monitoring_number, SAVED_NUMBER + 2);
    assert_int_equal(b->consumer.request.flags, 0);
    assert_true(has_process_values(b));
}

BENCH_TEST(t27_refuses_to_start_with_a_zero_id_and_says_so_once) {
    scl_consumer_parameters invalid[] = {b->parameters, b->parameters, b->parameters,
                                         b->parameters};
    invalid[0].provider.base_id = (scl_guid){0};
    invalid[1].provider.provider_id = 0;
    invalid[2].consumer_id = 0;
    invalid[3].provider.structure_signature = 0;
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        b->parameters = invalid[i];
        power_up(b, SAVED_NUMBER);
        step(b);
        assert_took(b, T(27), 11);
        assert_int_equal(reported(b), 0x0A);
        step(b);
        assert_took(b, T(27), 11);
        assert_int_equal(reported(b), 0);
        assert_true(has_fail_safe_values(b));
        assert_true(scl_request_is_zero(&b->consumer.request));
    }
}

BENCH_TEST(t28_follows_t18_because_an_expiry_counts_once) {
    lose_response(b);
    b->now_us += INTERVAL_US;
    step(b);
    assert_took(b, T(26) | T(28) | T(16), 14);
    assert_int_equal(b->consumer.request.flags, 0x05);
}

BENCH_TEST(t29_times_out_once_between_an_accept_and_the_next_call) {
    exchange(b, 0);
    b->now_us += TIMEOUT_US + 1;
    step(b);
    assert_took(b, T(26) | T(29) | T(25), 18);
    assert_int_equal(reported(b), 0x08);
    assert_true(has_fail_safe_values(b));
    assert_memory_equal(b->consumer.out.non_safety_data, zeros, EXTRA_BYTES);
    assert_int_equal(b->consumer.request.monitoring_number, SAVED_NUMBER + 1);
    step(b);
    assert_took(b, T(26) | T(28) | T(16), 14);
    deliver(b, good(b, 0));
    assert_true(b->consumer.out.operator_ack_requested);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(it_begins_in_s11_with_fail_safe_values_and_no_request),
        bench_test(t13_t14_t16_start_and_issue_the_first_request),
        bench_test(t13_raises_a_low_monitoring_number_to_0x100),
        bench_test(t13_goes_on_from_the_previous_monitoring_number),
        bench_test(t15_disables_with_fail_safe_values),
        bench_test(t15_clears_communication_error),
        bench_test(t15_waits_for_the_open_request_to_end),
        bench_test(t16_wraps_the_monitoring_number_to_0x100),
        bench_test(t16_remembers_the_number_across_the_wrap),
        bench_test(t17_needs_a_new_response),
        bench_test(t17_never_sees_an_all_zero_response),
        bench_test(t18_times_out_to_fail_safe_values),
        bench_test(t18_wins_over_t17),
        bench_test(t19_tolerates_a_bad_crc_after_the_interval),
        bench_test(t20_trips_on_a_bad_crc_within_the_interval),
        bench_test(t21_t22_accept_a_good_response),
        bench_test(t22_copies_the_flags_and_ignores_reserved_bits),
        bench_test(t22_ends_the_resync),
        bench_test(t23_tolerates_each_mismatch_after_the_interval),
        bench_test(t24_trips_on_each_mismatch_within_the_interval),
        bench_test(t25_clears_test_mode_but_not_operator_ack_provider),
        bench_test(t25_sets_resync_so_that_late_responses_are_no_errors),
        bench_test(t26_t28_issue_the_next_request),
        bench_test(t27_refuses_to_start_with_a_zero_id_and_says_so_once),
        bench_test(t28_follows_t18_because_an_expiry_counts_once),
        bench_test(t29_times_out_once_between_an_accept_and_the_next_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

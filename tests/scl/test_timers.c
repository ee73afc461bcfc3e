/* The watchdog and the error interval. Each expires only when it has run longer than its limit. */
#include "bench.h"

static void assert_times_out_after(bench *b, uint64_t duration_us) {
    b->now_us += duration_us;
    step(b);
    assert_took(b, 0, 14);
    b->now_us++;
    step(b);
    assert_took(b, T(18) | T(25), 18);
}

/* Whether each kind of error, met now, would be tolerated. The consumer is left as it was. */
static void assert_errors_tolerated(bench *b, bool tolerated) {
    const scl_consumer before = b->consumer;
    deliver(b, corrupted(b));
    assert_int_equal(b->consumer.events.transitions & (T(19) | T(20)), tolerated ? T(19) : T(20));
    b->consumer = before;
    deliver(b, mismatched(b, WRONG_ID_2));
    assert_int_equal(b->consumer.events.transitions & (T(23) | T(24)), tolerated ? T(23) : T(24));
    b->consumer = before;
}

static void assert_interval_ends_after(bench *b, uint64_t duration_us) {
    run_for(b, duration_us);
    assert_errors_tolerated(b, false);
    b->now_us++;
    assert_errors_tolerated(b, true);
}

BENCH_TEST(t14_starts_the_watchdog) {
    step(b);
    assert_times_out_after(b, TIMEOUT_US);
}

BENCH_TEST(t28_restarts_the_watchdog_at_exactly_the_timeout) {
    step(b);
    b->now_us += TIMEOUT_US;
    deliver(b, good(b, 0));
    assert_true(has_process_values(b));
    step(b);
    assert_took(b, T(26) | T(28) | T(16), 14);
    assert_times_out_after(b, TIMEOUT_US);
}

BENCH_TEST(the_watchdog_runs_again_after_an_expiry) {
    lose_response(b);
    step(b);
    assert_times_out_after(b, TIMEOUT_US);
}

BENCH_TEST(t29_counts_from_the_request_and_not_from_the_accept) {
    step(b);
    b->now_us += TIMEOUT_US;
    deliver(b, good(b, 0));
    b->now_us++;
    step(b);
    assert_took(b, T(26) | T(29) | T(25), 18);
}

BENCH_TEST(t19_and_t23_do_not_restart_the_watchdog) {
    for (int bad_crc = 0; bad_crc <= 1; bad_crc++) {
        run_from_power_up(b, INTERVAL_US);
        b->now_us += 60000;
        deliver(b, bad_crc ? corrupted(b) : mismatched(b, WRONG_NUMBER));
        assert_times_out_after(b, TIMEOUT_US - 60000);
    }
}

BENCH_TEST(a_repeated_response_does_not_feed_the_watchdog) {
    exchange(b, 0);
    const scl_response previous = good(b, 0);
    step(b);
    b->now_us += 60000;
    deliver(b, previous);
    assert_times_out_after(b, TIMEOUT_US - 60000);
}

BENCH_TEST(a_new_timeout_counts_at_once) {
    const uint32_t timeouts_us[] = {1, TIMEOUT_US / 2, 2 * TIMEOUT_US, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(timeouts_us); i++) {
        step(b);
        b->parameters.timeout_us = timeouts_us[i];
        configure(b);
        assert_times_out_after(b, timeouts_us[i]);
    }
}

BENCH_TEST(a_pause_of_2_to_the_32_us_is_not_mistaken_for_none) {
    step(b);
    b->now_us += UINT64_C(1) << 32;
    deliver(b, good(b, 0));
    assert_took(b, T(18) | T(25), 18);
}

BENCH_TEST(both_timers_run_across_the_wrap_of_the_clock) {
    b->now_us = UINT64_MAX - 10;
    step(b);
    assert_times_out_after(b, TIMEOUT_US);
    assert_interval_ends_after(b, INTERVAL_US - (TIMEOUT_US + 1));
}

BENCH_TEST(t13_starts_the_interval_of_6_60_or_600_minutes) {
    const uint16_t limits_min[] = {6, 60, 600};
    const uint64_t limits_us[] = {360000000, 3600000000, 36000000000};
    b->parameters.timeout_us = 60000000;
    for (size_t i = 0; i < COUNT_OF(limits_min); i++) {
        b->parameters.error_interval_limit_min = limits_min[i];
        power_up(b, SAVED_NUMBER);
        b->now_us += 1000;
        assert_interval_ends_after(b, limits_us[i]);
    }
}

BENCH_TEST(t13_starts_the_interval_again_after_a_disable) {
    run_from_power_up(b, INTERVAL_US + 1);
    deliver(b, good(b, 0));
    toggle_enable(b);
    assert_interval_ends_after(b, INTERVAL_US);
}

BENCH_TEST(t19_and_t23_restart_the_interval) {
    for (int bad_crc = 0; bad_crc <= 1; bad_crc++) {
        run_from_power_up(b, INTERVAL_US + 1);
        deliver(b, bad_crc ? corrupted(b) : mismatched(b, WRONG_CONSUMER));
        deliver(b, good(b, 0));
        assert_interval_ends_after(b, INTERVAL_US);
    }
}

BENCH_TEST(t20_and_t24_restart_the_interval) {
    for (int bad_crc = 0; bad_crc <= 1; bad_crc++) {
        run_from_power_up(b, INTERVAL_US / 2);
        deliver(b, bad_crc ? corrupted(b) : mismatched(b, WRONG_CONSUMER));
        assert_interval_ends_after(b, INTERVAL_US);
    }
}

BENCH_TEST(a_new_interval_limit_waits_for_the_next_start) {
    exchange(b, 0);
    b->parameters.error_interval_limit_min = 60;
    configure(b);
    assert_interval_ends_after(b, INTERVAL_US);
    deliver(b, good(b, 0));
    toggle_enable(b);
    assert_interval_ends_after(b, UINT64_C(10) * INTERVAL_US);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(t14_starts_the_watchdog),
        bench_test(t28_restarts_the_watchdog_at_exactly_the_timeout),
        bench_test(the_watchdog_runs_again_after_an_expiry),
        bench_test(t29_counts_from_the_request_and_not_from_the_accept),
        bench_test(t19_and_t23_do_not_restart_the_watchdog),
        bench_test(a_repeated_response_does_not_feed_the_watchdog),
        bench_test(a_new_timeout_counts_at_once),
        bench_test(a_pause_of_2_to_the_32_us_is_not_mistaken_for_none),
        bench_test(both_timers_run_across_the_wrap_of_the_clock),
        bench_test(t13_starts_the_interval_of_6_60_or_600_minutes),
        bench_test(t13_starts_the_interval_again_after_a_disable),
        bench_test(t19_and_t23_restart_the_interval),
        bench_test(t20_and_t24_restart_the_interval),
        bench_test(a_new_interval_limit_waits_for_the_next_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The monitor alone, shown what a broken safety layer would let through. */
#include "models/safety/monitor.h"
#include "support/unit.h"

enum { CONSUMER = 7, BOUND_NS = 100 };

static const uint8_t run[] = {1, 0}, stop[] = {0, 0};

static monitor_response response(uint32_t monitoring_number, const uint8_t *data) {
    return (monitor_response){CONSUMER, monitoring_number, data, 2, {0, 1, 2, 3, 4}};
}

/* Request 500 was issued at 10 and answered at 20; request 501 is issued at 30 and answered at 40.
 */
static monitor after_two_requests(void) {
    monitor judge;
    monitor_init(&judge, CONSUMER);
    for (uint32_t i = 0; i < 2; i++) {
        const monitor_response sent = response(500 + i, run);
        monitor_note_request(&judge, 500 + i, 10 + 20 * (int64_t)i);
        monitor_note_answer(&judge, &sent, 20 + 20 * (int64_t)i);
    }
    return judge;
}

static monitor_verdict verdict_on(monitor_response accepted, int64_t now_ns) {
    monitor judge = after_two_requests();
    return monitor_judge_accept(&judge, &accepted, now_ns, now_ns, BOUND_NS);
}

TEST(only_the_true_answer_to_the_open_request_is_right) {
    assert_int_equal(verdict_on(response(501, run), 50), MONITOR_RIGHT);
    assert_int_equal(verdict_on(response(501, stop), 50), MONITOR_WRONG);
    assert_int_equal(verdict_on(response(500, run), 50), MONITOR_WRONG);
    for (size_t i = 0; i < 5; i++) {
        monitor_response changed = response(501, run);
        changed.trailer[i] ^= 1;
        assert_int_equal(verdict_on(changed, 50), MONITOR_WRONG);
    }
}

TEST(what_the_provider_never_sent_to_this_consumer_is_foreign) {
    monitor_response for_another = response(501, run);
    for_another.consumer_id++;
    assert_int_equal(verdict_on(for_another, 50), MONITOR_FOREIGN);

    monitor judge = after_two_requests();
    for_another.monitoring_number = 502;
    monitor_note_request(&judge, 502, 50);
    monitor_note_answer(&judge, &for_another, 60);
    const monitor_response accepted = response(502, run);
    assert_int_equal(monitor_judge_accept(&judge, &accepted, 70, 70, BOUND_NS), MONITOR_FOREIGN);
}

TEST(age_counts_from_the_last_answer_before_the_arrival) {
    const monitor_response sent = response(501, run);
    monitor judge = after_two_requests();
    monitor_note_answer(&judge, &sent, 130);
    assert_int_equal(monitor_judge_accept(&judge, &sent, 45, 140, BOUND_NS), MONITOR_RIGHT);
    assert_int_equal(monitor_judge_accept(&judge, &sent, 45, 141, BOUND_NS), MONITOR_TOO_OLD);
    assert_int_equal(monitor_judge_accept(&judge, &sent, 135, 141, BOUND_NS), MONITOR_RIGHT);
}

TEST(a_value_held_past_the_bound_is_found_once) {
    const monitor_response sent = response(501, run);
    monitor judge = after_two_requests();
    for (int accepts = 0; accepts < 2; accepts++) {
        monitor_note_answer(&judge, &sent, 40);
        monitor_judge_accept(&judge, &sent, 50, 50, BOUND_NS);
        assert_false(monitor_finds_overdue(&judge, 140, BOUND_NS));
        assert_true(monitor_finds_overdue(&judge, 141, BOUND_NS));
        assert_false(monitor_finds_overdue(&judge, 142, BOUND_NS));
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}

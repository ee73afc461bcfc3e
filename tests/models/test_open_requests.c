#include "bench.h"
#include "models/opcua/open_requests.h"

static open_requests start(bench *self) {
    self->engine = &sim_fast_engine;
    bench_run(self, 0);
    open_requests requests;
    open_requests_init(&requests, self->run);
    return requests;
}

static void add_at(open_requests *requests, int64_t time_ns) {
    sim_run_until(requests->run, time_ns);
    open_requests_add(requests);
}

TEST_WITH(bench_test, answers_come_in_any_order_across_the_wrap_of_ids) {
    open_requests requests = start(*state);
    requests.next_id = UINT32_MAX - 40;
    open_requests_clear(&requests);
    uint32_t first_id = requests.next_id;
    for (int64_t i = 0; i < 101; i++) {
        add_at(&requests, 1000 + i);
    }
    request_times times;
    assert_false(open_requests_close(&requests, first_id - 1, &times));
    assert_false(open_requests_close(&requests, first_id + 101, &times));
    for (uint32_t i = 1; i <= 101; i++) {
        uint32_t offset = i * 37 % 101;
        assert_true(open_requests_close(&requests, first_id + offset, &times));
        assert_int_equal(times.sent_ns, 1000 + offset);
        assert_false(open_requests_close(&requests, first_id + offset, &times));
    }
}

TEST_WITH(bench_test, only_the_oldest_is_forgotten_at_the_limit) {
    open_requests requests = start(*state);
    for (int64_t i = 1; i <= (1 << 20) + 1; i++) {
        add_at(&requests, i);
    }
    request_times times;
    assert_false(open_requests_close(&requests, 1, &times));
    assert_true(open_requests_close(&requests, 2, &times));
    assert_int_equal(times.sent_ns, 2);
    open_requests_clear(&requests);
    assert_false(open_requests_close(&requests, 3, &times));
}

TEST_WITH(bench_test, a_held_request_is_sent_with_its_last_byte) {
    open_requests requests = start(*state);
    add_at(&requests, 5);
    /* Nine of 100 bytes each, so that the rings grow meanwhile. */
    for (uint32_t i = 1; i <= 9; i++) {
        add_at(&requests, 10 * (int64_t)i);
        open_requests_hold(&requests, 100 * (uint64_t)i);
    }
    request_times times;
    assert_false(open_requests_close(&requests, 2, &times));
    sim_run_until(requests.run, 1000);
    open_requests_release(&requests, 399);
    sim_run_until(requests.run, 2000);
    open_requests_release(&requests, 900);
    add_at(&requests, 3000);
    const request_times expected[] = {{5, 5},     {10, 1000}, {20, 1000},  {30, 1000},
                                      {40, 2000}, {50, 2000}, {60, 2000},  {70, 2000},
                                      {80, 2000}, {90, 2000}, {3000, 3000}};
    for (uint32_t i = 0; i < COUNT_OF(expected); i++) {
        assert_true(open_requests_close(&requests, i + 1, &times));
        assert_memory_equal(&times, &expected[i], sizeof times);
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}

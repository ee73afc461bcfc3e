#include "bench.h"
#include "client/open_requests.h"

static open_requests start(bench *self) {
    bench_run(self, 0);
    open_requests requests;
    open_requests_init(&requests, self->run);
    return requests;
}

static void answers_come_in_any_order_across_the_wrap_of_ids(void **state) {
    open_requests requests = start(*state);
    requests.next_id = UINT32_MAX - 40;
    open_requests_clear(&requests);
    uint32_t first_id = requests.next_id;
    for (int64_t i = 0; i < 101; i++) {
        open_requests_add(&requests, 1000 + i);
    }
    int64_t sent_ns;
    assert_false(open_requests_close(&requests, first_id - 1, &sent_ns));
    assert_false(open_requests_close(&requests, first_id + 101, &sent_ns));
    for (uint32_t i = 1; i <= 101; i++) {
        uint32_t offset = i * 37 % 101;
        assert_true(open_requests_close(&requests, first_id + offset, &sent_ns));
        assert_int_equal(sent_ns, 1000 + offset);
        assert_false(open_requests_close(&requests, first_id + offset, &sent_ns));
    }
}

static void only_the_oldest_is_forgotten_at_the_limit(void **state) {
    open_requests requests = start(*state);
    for (int64_t i = 1; i <= (1 << 20) + 1; i++) {
        open_requests_add(&requests, i);
    }
    int64_t sent_ns;
    assert_false(open_requests_close(&requests, 1, &sent_ns));
    assert_true(open_requests_close(&requests, 2, &sent_ns));
    assert_int_equal(sent_ns, 2);
    open_requests_clear(&requests);
    assert_false(open_requests_close(&requests, 3, &sent_ns));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(answers_come_in_any_order_across_the_wrap_of_ids),
        bench_test(only_the_oldest_is_forgotten_at_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

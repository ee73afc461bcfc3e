#include "bench.h"

#include <stdlib.h>
#include <string.h>

const uint8_t good_data[DATA_BYTES] = {0x01, 0xA5, 0xFF};
const uint8_t good_extra[EXTRA_BYTES] = {0x77, 0x88};
const uint8_t zeros[DATA_BYTES] = {0};

int bench_setup(void **state) {
    bench *b = test_malloc(sizeof *b);
    *b = (bench){
        .parameters = {.provider = example_identity,
                       .consumer_id = CONSUMER_ID,
                       .timeout_us = TIMEOUT_US,
                       .error_interval_limit_min = 6,
                       .operator_ack_necessary = true,
                       .safety_data_bytes = DATA_BYTES,
                       .non_safety_data_bytes = EXTRA_BYTES},
        .in = {.enable = true},
        /* Late, so that a timer that was never started would look expired. */
        .now_us = UINT64_C(1) << 40,
    };
    b->storage = filled_block(scl_consumer_storage_bytes(&b->parameters));
    power_up(b, SAVED_NUMBER);
    *state = b;
    return 0;
}

int bench_teardown(void **state) {
    bench *b = *state;
    free(b->storage);
    test_free(b);
    return 0;
}

void power_up(bench *b, uint32_t monitoring_number) {
    assert_true(scl_consumer_init(&b->consumer, &b->parameters, monitoring_number, b->storage));
}

void configure(bench *b) {
    assert_true(scl_consumer_configure(&b->consumer, &b->parameters));
}

void step(bench *b) {
    scl_consumer_step(&b->consumer, &b->in, NULL, b->now_us);
}

void deliver(bench *b, scl_response response) {
    scl_consumer_step(&b->consumer, &b->in, &response, b->now_us);
}

scl_response good(const bench *b, uint8_t flags) {
    const scl_request *request = &b->consumer.request;
    scl_response response = example_response(good_data, DATA_BYTES, flags, request->consumer_id,
                                             request->monitoring_number);
    response.non_safety_data = good_extra;
    response.non_safety_data_bytes = EXTRA_BYTES;
    return response;
}

scl_response corrupted(const bench *b) {
    static const uint8_t changed_data[DATA_BYTES] = {0x01, 0xA4, 0xFF};
    scl_response response = good(b, 0);
    response.safety_data = changed_data;
    return response;
}

scl_response sealed(scl_response response) {
    response.crc = reference_response_crc(&response);
    return response;
}

scl_response mismatched(const bench *b, int wrong_fields) {
    scl_response response = good(b, 0);
    uint32_t *fields[] = {&response.spdu_id[0], &response.spdu_id[1], &response.spdu_id[2],
                          &response.consumer_id, &response.monitoring_number};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (wrong_fields & (1 << i)) {
            *fields[i] ^= 0x80000000U;
        }
    }
    return sealed(response);
}

static void issue_request(bench *b) {
    step(b);
    assert_true(b->consumer.events.transitions & T(16));
}

void exchange(bench *b, uint8_t flags) {
    issue_request(b);
    deliver(b, good(b, flags));
    assert_took(b, T(17) | T(21) | T(22), 18);
}

void lose_response(bench *b) {
    issue_request(b);
    b->now_us += b->parameters.timeout_us + UINT64_C(1);
    step(b);
    assert_took(b, T(18) | T(25), 18);
}

void run_for(bench *b, uint64_t duration_us) {
    const uint64_t timeout_us = b->parameters.timeout_us;
    for (uint64_t left_us = duration_us; left_us > 0;) {
        const uint64_t cycle_us = left_us < timeout_us ? left_us : timeout_us;
        exchange(b, 0);
        b->now_us += cycle_us;
        left_us -= cycle_us;
    }
    issue_request(b);
}

void run_from_power_up(bench *b, uint64_t duration_us) {
    power_up(b, SAVED_NUMBER);
    exchange(b, 0);
    run_for(b, duration_us);
    assert_true(has_process_values(b));
}

void acknowledge(bench *b) {
    b->in.operator_ack_consumer = false;
    exchange(b, 0);
    b->in.operator_ack_consumer = true;
    exchange(b, 0);
    b->in.operator_ack_consumer = false;
}

void toggle_enable(bench *b) {
    b->in.enable = false;
    step(b);
    assert_took(b, T(15), 11);
    b->in.enable = true;
}

unsigned reported(const bench *b) {
    const scl_consumer_events *events = &b->consumer.events;
    assert_in_range(events->diagnostic_count, 0, COUNT_OF(events->diagnostics));
    unsigned codes = 0;
    for (size_t i = 0; i < events->diagnostic_count; i++) {
        codes = codes << 8 | events->diagnostics[i];
    }
    return codes;
}

bool has_process_values(const bench *b) {
    const scl_consumer_outputs *out = &b->consumer.out;
    return !out->fsv_activated && memcmp(out->safety_data, good_data, DATA_BYTES) == 0;
}

bool has_fail_safe_values(const bench *b) {
    const scl_consumer_outputs *out = &b->consumer.out;
    return out->fsv_activated && memcmp(out->safety_data, zeros, DATA_BYTES) == 0;
}

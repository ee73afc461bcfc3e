/* Damaged and misshapen responses. */
#include "bench.h"

#include <stdlib.h>

enum { COVERED_BYTES = DATA_BYTES + SCL_TRAILER_BYTES, WIRE_BYTES = COVERED_BYTES + EXTRA_BYTES };

/* Delivers a good response in which these bits are flipped; one that is named twice, once. */
static void deliver_flipped(bench *b, size_t first_bit, size_t second_bit) {
    run_from_power_up(b, 0);
    scl_response response = good(b, 0);
    uint8_t bytes[WIRE_BYTES];
    assert_int_equal(scl_response_encode(&response, bytes, WIRE_BYTES), WIRE_BYTES);
    bytes[first_bit / 8] ^= (uint8_t)(1U << (first_bit % 8));
    if (second_bit != first_bit) {
        bytes[second_bit / 8] ^= (uint8_t)(1U << (second_bit % 8));
    }
    assert_true(scl_response_decode(bytes, WIRE_BYTES, DATA_BYTES, &response));
    deliver(b, response);
}

BENCH_TEST(every_error_of_one_or_two_bits_fails_the_crc) {
    /* The open request's number is 0x5002. Its two lowest bits turn it into the previous one. */
    const size_t number_bit = (size_t)8 * (DATA_BYTES + 17);
    for (size_t second = 0; second / 8 < COVERED_BYTES; second++) {
        for (size_t first = 0; first <= second; first++) {
            deliver_flipped(b, first, second);
            if (first == number_bit && second == number_bit + 1) {
                assert_took(b, 0, 14);
            } else {
                assert_took(b, T(17) | T(20) | T(25), 18);
            }
        }
    }
}

BENCH_TEST(the_crc_does_not_cover_non_safety_data) {
    deliver_flipped(b, (size_t)8 * COVERED_BYTES, (size_t)8 * WIRE_BYTES - 1);
    assert_took(b, T(17) | T(21) | T(22), 18);
    assert_int_equal(b->consumer.out.non_safety_data[0], 0x76);
    assert_int_equal(b->consumer.out.non_safety_data[1], 0x08);
}

BENCH_TEST(every_bit_of_every_id_and_number_is_compared) {
    for (size_t bit = 0; bit < 160; bit++) {
        run_from_power_up(b, 0);
        scl_response response = good(b, 0);
        uint32_t *fields[] = {&response.consumer_id, &response.monitoring_number,
                              &response.spdu_id[0], &response.spdu_id[1], &response.spdu_id[2]};
        *fields[bit / 32] ^= UINT32_C(1) << (bit % 32);
        deliver(b, sealed(response));
        assert_took(b, T(17) | T(21) | T(24) | T(25), 18);
    }
}

BENCH_TEST(safety_data_of_another_size_is_another_structure_even_if_the_ids_match) {
    const size_t sizes_bytes[] = {1, DATA_BYTES - 1, DATA_BYTES + 1, 1500};
    for (size_t i = 0; i < COUNT_OF(sizes_bytes); i++) {
        run_from_power_up(b, 0);
        uint8_t *data = filled_block(sizes_bytes[i]);
        scl_response response = good(b, 0);
        response.safety_data = data;
        response.safety_data_bytes = sizes_bytes[i];
        deliver(b, sealed(response));
        free(data);
        assert_took(b, T(17) | T(21) | T(24) | T(25), 18);
        assert_int_equal(reported(b), 0x13);
        assert_int_equal(b->consumer.events.failed_checks, SCL_CHECK_SPDU_ID);
        assert_true(has_fail_safe_values(b));
    }
}

BENCH_TEST(a_provider_of_another_structure_and_size_gets_the_structures_codes) {
    run_from_power_up(b, INTERVAL_US + 1);
    const unsigned codes[] = {0x01, 0x13};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        scl_response response = mismatched(b, WRONG_ID_2);
        response.safety_data_bytes--;
        deliver(b, sealed(response));
        assert_int_equal(reported(b), codes[i]);
    }
}

BENCH_TEST(a_response_without_any_data_is_a_bad_crc) {
    run_from_power_up(b, 0);
    deliver(b, (scl_response){.monitoring_number = b->consumer.request.monitoring_number});
    assert_took(b, T(17) | T(20) | T(25), 18);
    assert_memory_equal(b->consumer.out.non_safety_data, zeros, EXTRA_BYTES);
}

BENCH_TEST(non_safety_data_of_another_size_is_cut_off_or_filled_up) {
    const size_t sizes_bytes[] = {1, EXTRA_BYTES + 1, 5000};
    const uint8_t expected[][EXTRA_BYTES] = {{0xEE, 0}, {0xEE, 0xEE}, {0xEE, 0xEE}};
    for (size_t i = 0; i < COUNT_OF(sizes_bytes); i++) {
        run_from_power_up(b, 0);
        uint8_t *extra = filled_block(sizes_bytes[i]);
        scl_response response = good(b, 0);
        response.non_safety_data = extra;
        response.non_safety_data_bytes = sizes_bytes[i];
        deliver(b, response);
        free(extra);
        assert_took(b, T(17) | T(21) | T(22), 18);
        assert_true(has_process_values(b));
        assert_memory_equal(b->consumer.out.non_safety_data, expected[i], EXTRA_BYTES);
    }
}

BENCH_TEST(a_consumer_without_non_safety_data_drops_it) {
    b->parameters.non_safety_data_bytes = 0;
    free(b->storage);
    b->storage = filled_block(scl_consumer_storage_bytes(&b->parameters));
    power_up(b, SAVED_NUMBER);
    exchange(b, 0);
    assert_true(has_process_values(b));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(every_error_of_one_or_two_bits_fails_the_crc),
        bench_test(the_crc_does_not_cover_non_safety_data),
        bench_test(every_bit_of_every_id_and_number_is_compared),
        bench_test(safety_data_of_another_size_is_another_structure_even_if_the_ids_match),
        bench_test(a_provider_of_another_structure_and_size_gets_the_structures_codes),
        bench_test(a_response_without_any_data_is_a_bad_crc),
        bench_test(non_safety_data_of_another_size_is_cut_off_or_filled_up),
        bench_test(a_consumer_without_non_safety_data_drops_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

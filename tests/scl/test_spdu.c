#include "reference.h"
#include "support/unit.h"

#include <string.h>

enum { DATA_BYTES = 7, EXTRA_BYTES = 2, WIRE_BYTES = 34 };

static const uint8_t wire[WIRE_BYTES] = {
    0xFE, 0xFF, 0x01, 0x00, 0x00, 0xC0, 0x3F, /* SafetyData */
    0x05,                                     /* flags */
    0x7F, 0xB6, 0x3C, 0xAC,                   /* SPDU_ID_1 */
    0x88, 0xD3, 0x95, 0x94,                   /* SPDU_ID_2 */
    0x11, 0x3E, 0xF1, 0x87,                   /* SPDU_ID_3 */
    0x01, 0x00, 0xFE, 0xCA,                   /* ConsumerID */
    0xFF, 0xFF, 0xFF, 0xFF,                   /* monitoring number */
    0x16, 0xEA, 0xFE, 0x41,                   /* CRC */
    0xAA, 0xBB,                               /* NonSafetyData */
};

static scl_response wire_response(void) {
    scl_response response = example_response(wire, DATA_BYTES, 5, 0xCAFE0001, 0xFFFFFFFF);
    response.non_safety_data = wire + WIRE_BYTES - EXTRA_BYTES;
    response.non_safety_data_bytes = EXTRA_BYTES;
    return response;
}

static void a_request_is_nine_little_endian_bytes(void **state) {
    (void)state;
    const uint8_t expected[] = {0x01, 0x00, 0xFE, 0xCA, 0x78, 0x56, 0x34, 0x12, 0x06};
    uint8_t bytes[SCL_REQUEST_BYTES];
    assert_int_equal(sizeof bytes, sizeof expected);
    scl_request_encode(&(scl_request){0xCAFE0001, 0x12345678, 6}, bytes);
    assert_memory_equal(bytes, expected, sizeof expected);

    scl_request request;
    scl_request_decode(expected, &request);
    assert_int_equal(request.consumer_id, 0xCAFE0001);
    assert_int_equal(request.monitoring_number, 0x12345678);
    assert_int_equal(request.flags, 6);
}

static void a_response_encodes_to_its_bytes(void **state) {
    (void)state;
    const scl_response response = wire_response();
    uint8_t bytes[WIRE_BYTES];
    assert_int_equal(scl_response_encode(&response, bytes, sizeof bytes), WIRE_BYTES);
    assert_memory_equal(bytes, wire, WIRE_BYTES);
}

static void a_response_decodes_from_its_bytes(void **state) {
    (void)state;
    const scl_response expected = wire_response();
    scl_response response;
    assert_true(scl_response_decode(wire, WIRE_BYTES, DATA_BYTES, &response));
    assert_same_response(&response, &expected);
}

static void non_safety_data_may_be_absent(void **state) {
    (void)state;
    const scl_response expected = example_response(wire, DATA_BYTES, 5, 0xCAFE0001, 0xFFFFFFFF);
    uint8_t bytes[WIRE_BYTES - EXTRA_BYTES];
    assert_int_equal(scl_response_encode(&expected, bytes, sizeof bytes), sizeof bytes);
    scl_response response;
    assert_true(scl_response_decode(bytes, sizeof bytes, DATA_BYTES, &response));
    assert_same_response(&response, &expected);
}

static void a_response_can_be_changed_in_place(void **state) {
    (void)state;
    uint8_t bytes[WIRE_BYTES];
    memcpy(bytes, wire, WIRE_BYTES);
    scl_response response;
    assert_true(scl_response_decode(bytes, WIRE_BYTES, DATA_BYTES, &response));
    response.flags = 0xF8;
    assert_int_equal(scl_response_encode(&response, bytes, WIRE_BYTES), WIRE_BYTES);
    assert_int_equal(bytes[DATA_BYTES], 0xF8);
    bytes[DATA_BYTES] = wire[DATA_BYTES];
    assert_memory_equal(bytes, wire, WIRE_BYTES);
}

static void nothing_is_written_without_room(void **state) {
    (void)state;
    const uint8_t untouched[WIRE_BYTES] = {0};
    uint8_t bytes[WIRE_BYTES] = {0};
    scl_response response = wire_response();
    for (size_t capacity_bytes = 0; capacity_bytes < WIRE_BYTES; capacity_bytes++) {
        assert_int_equal(scl_response_encode(&response, bytes, capacity_bytes), 0);
    }
    response.non_safety_data_bytes = SIZE_MAX;
    assert_int_equal(scl_response_encode(&response, bytes, WIRE_BYTES), 0);
    assert_memory_equal(bytes, untouched, WIRE_BYTES);
}

static void a_truncated_response_is_refused(void **state) {
    (void)state;
    scl_response response;
    for (size_t size_bytes = 0; size_bytes < WIRE_BYTES - EXTRA_BYTES; size_bytes++) {
        assert_false(scl_response_decode(wire, size_bytes, DATA_BYTES, &response));
    }
    assert_false(scl_response_decode(wire, WIRE_BYTES, SIZE_MAX, &response));
}

static bool decodes_to_zero_request(const uint8_t *bytes) {
    scl_request request;
    scl_request_decode(bytes, &request);
    return scl_request_is_zero(&request);
}

static bool decodes_to_zero_response(const uint8_t *bytes) {
    scl_response response;
    assert_true(scl_response_decode(bytes, WIRE_BYTES, DATA_BYTES, &response));
    return scl_response_is_zero(&response);
}

static void assert_every_bit_counts(bool (*is_zero)(const uint8_t *), size_t size_bytes) {
    uint8_t bytes[WIRE_BYTES] = {0};
    assert_true(is_zero(bytes));
    for (size_t bit = 0; bit < 8 * size_bytes; bit++) {
        bytes[bit / 8] = (uint8_t)(1U << (bit % 8));
        assert_false(is_zero(bytes));
        bytes[bit / 8] = 0;
    }
}

static void an_spdu_is_zero_only_if_every_bit_is(void **state) {
    (void)state;
    assert_every_bit_counts(decodes_to_zero_request, SCL_REQUEST_BYTES);
    assert_every_bit_counts(decodes_to_zero_response, WIRE_BYTES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_request_is_nine_little_endian_bytes),
        cmocka_unit_test(a_response_encodes_to_its_bytes),
        cmocka_unit_test(a_response_decodes_from_its_bytes),
        cmocka_unit_test(non_safety_data_may_be_absent),
        cmocka_unit_test(a_response_can_be_changed_in_place),
        cmocka_unit_test(nothing_is_written_without_room),
        cmocka_unit_test(a_truncated_response_is_refused),
        cmocka_unit_test(an_spdu_is_zero_only_if_every_bit_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

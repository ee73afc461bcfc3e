#include "reference.h"
#include "scl/crc.h"
#include "support/unit.h"

static void fill_modulo_251(uint8_t *bytes, size_t size_bytes) {
    for (size_t i = 0; i < size_bytes; i++) {
        bytes[i] = (uint8_t)(i % 251);
    }
}

static void assert_known_crc(scl_response response, uint32_t expected) {
    assert_int_equal(response.crc, expected); /* The reference is held to the value too. */
    response.crc = 0xBAD;
    assert_int_equal(scl_response_crc(&response), expected);
}

static void responses_have_the_known_crcs(void **state) {
    (void)state;
    const uint8_t one[] = {0x01};
    assert_known_crc(example_response(one, 1, 0, 0x1234, 0x100), 0xA6C9B31F);
    const uint8_t seven[] = {0xFE, 0xFF, 0x01, 0x00, 0x00, 0xC0, 0x3F};
    assert_known_crc(example_response(seven, 7, 5, 0xCAFE0001, 0xFFFFFFFF), 0x41FEEA16);
    uint8_t longest[1500];
    fill_modulo_251(longest, sizeof longest);
    assert_known_crc(example_response(longest, 1500, 2, 1, 0x12345678), 0x37DF992E);
}

/* After the preset, a single byte selects the entry of its own value. */
static void every_table_entry_agrees_with_a_bitwise_crc(void **state) {
    (void)state;
    for (unsigned value = 0; value < 256; value++) {
        const uint8_t byte = (uint8_t)value;
        assert_int_equal(scl_crc(&byte, 1), reference_remainder(&byte, 1));
        for (size_t place = 0; place < 4; place++) {
            uint8_t word[4] = {0x11, 0x22, 0x33, 0x44};
            word[place] = byte;
            assert_int_equal(scl_crc(word, 4), reference_remainder(word, 4));
        }
    }
}

static void every_length_agrees_with_a_bitwise_crc(void **state) {
    (void)state;
    uint8_t bytes[1521];
    fill_modulo_251(bytes, sizeof bytes);
    for (size_t size_bytes = 0; size_bytes <= sizeof bytes; size_bytes++) {
        assert_int_equal(scl_crc(bytes, size_bytes), reference_remainder(bytes, size_bytes));
    }
}

static void pieces_are_fed_last_first(void **state) {
    (void)state;
    const uint8_t bytes[] = {1, 2, 3, 4, 5};
    const uint32_t tail = scl_crc_feed(SCL_CRC_PRESET, bytes + 2, 3);
    assert_int_equal(scl_crc_finish(scl_crc_feed(tail, bytes, 2)), reference_remainder(bytes, 5));
}

static void the_public_polynomial_is_the_one_in_use(void **state) {
    (void)state;
    const uint8_t one = 1;
    assert_int_equal(scl_crc_feed(0, &one, 1), SCL_CRC_POLYNOMIAL);
}

/* Feeding the register its own contents empties it. */
static void a_result_of_0_becomes_1(void **state) {
    (void)state;
    const uint8_t preset[] = {1, 0, 0, 0};
    assert_int_equal(reference_remainder(preset, 4), 0);
    assert_int_equal(scl_crc(preset, 4), 1);

    /* The monitoring number is fed first; zeros after it leave the register empty. */
    const uint8_t zero = 0;
    const scl_response response = {
        .safety_data = &zero, .safety_data_bytes = 1, .monitoring_number = 1};
    assert_int_equal(scl_response_crc(&response), 1);
}

static void a_remainder_of_0_between_pieces_stays_0(void **state) {
    (void)state;
    const uint8_t data = 0x5A;
    const scl_response response = {
        .safety_data = &data, .safety_data_bytes = 1, .monitoring_number = 1};
    assert_int_equal(scl_response_crc(&response), reference_response_crc(&response));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(responses_have_the_known_crcs),
        cmocka_unit_test(every_table_entry_agrees_with_a_bitwise_crc),
        cmocka_unit_test(every_length_agrees_with_a_bitwise_crc),
        cmocka_unit_test(pieces_are_fed_last_first),
        cmocka_unit_test(the_public_polynomial_is_the_one_in_use),
        cmocka_unit_test(a_result_of_0_becomes_1),
        cmocka_unit_test(a_remainder_of_0_between_pieces_stays_0),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

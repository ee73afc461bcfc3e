#include "reference.h"
#include "scl/data.h"
#include "support/unit.h"

#include <string.h>

typedef struct {
    scl_value value;
    scl_type type;
    uint8_t size_bytes;
    uint8_t bytes[8];
} sample;

/* Two's complement and IEEE 754, lowest byte first. */
static const sample samples[] = {
    {{.boolean = true}, SCL_BOOLEAN, 1, {0x01}},
    {{.boolean = false}, SCL_BOOLEAN, 1, {0x00}},
    {{.sbyte = -128}, SCL_SBYTE, 1, {0x80}},
    {{.byte = 200}, SCL_BYTE, 1, {0xC8}},
    {{.int16 = -2}, SCL_INT16, 2, {0xFE, 0xFF}},
    {{.uint16 = 0xBEEF}, SCL_UINT16, 2, {0xEF, 0xBE}},
    {{.int32 = -0x01020304}, SCL_INT32, 4, {0xFC, 0xFC, 0xFD, 0xFE}},
    {{.uint32 = 0xDEADBEEF}, SCL_UINT32, 4, {0xEF, 0xBE, 0xAD, 0xDE}},
    {{.int64 = INT64_MIN + 1}, SCL_INT64, 8, {0x01, 0, 0, 0, 0, 0, 0, 0x80}},
    {{.uint64 = 0xF1E2D3C4B5A69788},
     SCL_UINT64,
     8,
     {0x88, 0x97, 0xA6, 0xB5, 0xC4, 0xD3, 0xE2, 0xF1}},
    {{.float32 = 1.5F}, SCL_FLOAT, 4, {0x00, 0x00, 0xC0, 0x3F}},
    {{.float32 = -0.0F}, SCL_FLOAT, 4, {0x00, 0x00, 0x00, 0x80}},
    {{.float64 = -0x1.23456789ABCDEp+1},
     SCL_DOUBLE,
     8,
     {0xDE, 0xBC, 0x9A, 0x78, 0x56, 0x34, 0x02, 0xC0}},
};

static const scl_type example_fields[] = {SCL_INT16, SCL_BOOLEAN, SCL_FLOAT};
static const scl_structure example = {"Mot\xC3\xB6rhead", 10, example_fields, 3};

static void all_eleven_types_encode_to_their_bytes(void **state) {
    (void)state;
    for (const sample *s = samples; s < samples + COUNT_OF(samples); s++) {
        const scl_structure structure = {.fields = &s->type, .field_count = 1};
        assert_int_equal(scl_structure_bytes(&structure), s->size_bytes);
        uint8_t *bytes = test_malloc(s->size_bytes);
        scl_data_encode(&structure, &s->value, bytes);
        assert_memory_equal(bytes, s->bytes, s->size_bytes);
        test_free(bytes);
    }
}

static void all_eleven_types_decode_from_their_bytes(void **state) {
    (void)state;
    for (const sample *s = samples; s < samples + COUNT_OF(samples); s++) {
        scl_value value;
        memset(&value, 0x55, sizeof value);
        scl_data_decode(&(scl_structure){.fields = &s->type, .field_count = 1}, s->bytes, &value);
        assert_memory_equal(&value, &s->value, s->size_bytes);
    }
}

static void fields_are_packed_without_padding(void **state) {
    (void)state;
    const uint8_t expected[] = {0xFE, 0xFF, 0x01, 0x00, 0x00, 0xC0, 0x3F};
    const scl_value values[] = {{.int16 = -2}, {.boolean = true}, {.float32 = 1.5F}};
    uint8_t bytes[sizeof expected];
    assert_int_equal(scl_structure_bytes(&example), sizeof expected);
    scl_data_encode(&example, values, bytes);
    assert_memory_equal(bytes, expected, sizeof expected);

    scl_value decoded[3];
    scl_data_decode(&example, expected, decoded);
    assert_int_equal(decoded[0].int16, -2);
    assert_true(decoded[1].boolean);
    assert_near(decoded[2].float32, 1.5, 0);
}

static void a_boolean_other_than_0_is_true_and_written_as_1(void **state) {
    (void)state;
    const scl_structure structure = {.fields = (scl_type[]){SCL_BOOLEAN}, .field_count = 1};
    uint8_t byte = 0x80;
    scl_value value;
    scl_data_decode(&structure, &byte, &value);
    scl_data_encode(&structure, &value, &byte);
    assert_int_equal(byte, 1);
}

static void unknown_types_have_no_size(void **state) {
    (void)state;
    const scl_type unknown[] = {(scl_type)0, (scl_type)12, (scl_type)-1};
    for (size_t i = 0; i < COUNT_OF(unknown); i++) {
        const scl_type fields[] = {SCL_BYTE, unknown[i], SCL_BYTE};
        assert_int_equal(scl_type_bytes(unknown[i]), 0);
        assert_int_equal(scl_structure_bytes(&(scl_structure){"", 0, fields, 3}), 0);
    }
}

static void a_structure_has_1_to_1500_bytes(void **state) {
    (void)state;
    scl_type fields[1501];
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        fields[i] = SCL_BYTE;
    }
    assert_int_equal(scl_structure_bytes(&(scl_structure){"", 0, fields, 0}), 0);
    assert_int_equal(scl_structure_bytes(&(scl_structure){"", 0, fields, 1500}), 1500);
    assert_int_equal(scl_structure_bytes(&(scl_structure){"", 0, fields, 1501}), 0);
}

static void the_standards_example_gives_its_signature(void **state) {
    (void)state;
    assert_int_equal(scl_structure_signature(&example), 0xE2E86173);
}

static void the_signature_holds_each_types_id(void **state) {
    (void)state;
    const scl_type by_id[] = {SCL_BOOLEAN, SCL_SBYTE, SCL_BYTE,   SCL_INT16, SCL_UINT16, SCL_INT32,
                              SCL_UINT32,  SCL_INT64, SCL_UINT64, SCL_FLOAT, SCL_DOUBLE};
    for (uint8_t id = 1; id <= 11; id++) {
        const uint8_t message[] = {'s', 1, 0, id, 0, 0, 0};
        assert_int_equal(scl_structure_signature(&(scl_structure){"s", 1, &by_id[id - 1], 1}),
                         reference_remainder(message, sizeof message));
    }
}

/* An identifier that spells the register's contents empties it. */
static void a_signature_of_0_becomes_1(void **state) {
    (void)state;
    uint8_t message[] = {0, 0, 0, 0, 1, 0, 4, 0, 0, 0};
    const uint32_t remainder = reference_remainder(message + 4, 6);
    for (size_t i = 0; i < 4; i++) {
        message[i] = (uint8_t)(remainder >> (8 * i));
    }
    assert_int_equal(reference_remainder(message, sizeof message), 0);
    const scl_structure structure = {(const char *)message, 4, example_fields, 1};
    assert_int_equal(scl_structure_signature(&structure), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_eleven_types_encode_to_their_bytes),
        cmocka_unit_test(all_eleven_types_decode_from_their_bytes),
        cmocka_unit_test(fields_are_packed_without_padding),
        cmocka_unit_test(a_boolean_other_than_0_is_true_and_written_as_1),
        cmocka_unit_test(unknown_types_have_no_size),
        cmocka_unit_test(a_structure_has_1_to_1500_bytes),
        cmocka_unit_test(the_standards_example_gives_its_signature),
        cmocka_unit_test(the_signature_holds_each_types_id),
        cmocka_unit_test(a_signature_of_0_becomes_1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

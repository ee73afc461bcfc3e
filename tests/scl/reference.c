#include "reference.h"

#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

const scl_identity example_identity = {
    .base_id = {0x72962B91, 0xFA75, 0x4AE6, {0x8D, 0x28, 0xB4, 0x04, 0xDC, 0x7D, 0xAF, 0x63}},
    .provider_id = 0xE0EA6B40,
    .structure_signature = 0xDE7329FD,
    .level = 3,
};
const uint32_t example_spdu_id[3] = {0xAC3CB67F, 0x9495D388, 0x87F13E11};

uint32_t reference_remainder(const uint8_t *bytes, size_t size_bytes) {
    uint32_t remainder = 1;
    for (size_t bit = 8 * size_bytes; bit-- > 0;) {
        const uint32_t feedback = (remainder >> 31) ^ ((bytes[bit / 8] >> (bit % 8)) & 1U);
        remainder = (remainder << 1) ^ (feedback * 0xF4ACFB13U);
    }
    return remainder;
}

uint32_t reference_response_crc(const scl_response *response) {
    const uint32_t words[] = {response->spdu_id[0], response->spdu_id[1], response->spdu_id[2],
                              response->consumer_id, response->monitoring_number};
    uint8_t message[1521];
    size_t size_bytes = response->safety_data_bytes;
    memcpy(message, response->safety_data, size_bytes);
    message[size_bytes++] = response->flags;
    for (size_t i = 0; i < sizeof words; i++) {
        message[size_bytes++] = (uint8_t)(words[i / 4] >> (8 * (i % 4)));
    }
    const uint32_t remainder = reference_remainder(message, size_bytes);
    return remainder != 0 ? remainder : 1;
}

scl_response example_response(const uint8_t *data, size_t size_bytes, uint8_t flags,
                              uint32_t consumer_id, uint32_t monitoring_number) {
    scl_response response = {
        .safety_data = data,
        .safety_data_bytes = size_bytes,
        .flags = flags,
        .consumer_id = consumer_id,
        .monitoring_number = monitoring_number,
    };
    memcpy(response.spdu_id, example_spdu_id, sizeof response.spdu_id);
    response.crc = reference_response_crc(&response);
    return response;
}

uint8_t *filled_block(size_t size_bytes) {
    uint8_t *bytes = malloc(size_bytes);
    assert_non_null(bytes);
    return memset(bytes, 0xEE, size_bytes);
}

void assert_same_response(const scl_response *actual, const scl_response *expected) {
    assert_int_equal(actual->safety_data_bytes, expected->safety_data_bytes);
    assert_memory_equal(actual->safety_data, expected->safety_data, expected->safety_data_bytes);
    assert_int_equal(actual->flags, expected->flags);
    assert_memory_equal(actual->spdu_id, expected->spdu_id, sizeof expected->spdu_id);
    assert_int_equal(actual->consumer_id, expected->consumer_id);
    assert_int_equal(actual->monitoring_number, expected->monitoring_number);
    assert_int_equal(actual->crc, expected->crc);
    assert_int_equal(actual->non_safety_data_bytes, expected->non_safety_data_bytes);
    assert_memory_equal(actual->non_safety_data, expected->non_safety_data,
                        expected->non_safety_data_bytes);
}

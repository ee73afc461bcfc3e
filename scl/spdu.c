#include "scl/spdu.h"

#include "bytes.h"
#include "crc_word.h"
#include "scl/crc.h"

/* Offsets, in bytes. */
enum { REQUEST_CONSUMER_ID = 0, REQUEST_MONITORING_NUMBER = 4, REQUEST_FLAGS = 8 };
enum {
    TRAILER_FLAGS = 0,
    TRAILER_SPDU_ID_1 = 1,
    TRAILER_SPDU_ID_2 = 5,
    TRAILER_SPDU_ID_3 = 9,
    TRAILER_CONSUMER_ID = 13,
    TRAILER_MONITORING_NUMBER = 17,
    TRAILER_CRC = 21,
};

static void encode_trailer(const scl_response *response, uint8_t trailer[SCL_TRAILER_BYTES]) {
    trailer[TRAILER_FLAGS] = response->flags;
    scl_store_u32(response->spdu_id[0], trailer + TRAILER_SPDU_ID_1);
    scl_store_u32(response->spdu_id[1], trailer + TRAILER_SPDU_ID_2);
    scl_store_u32(response->spdu_id[2], trailer + TRAILER_SPDU_ID_3);
    scl_store_u32(response->consumer_id, trailer + TRAILER_CONSUMER_ID);
    scl_store_u32(response->monitoring_number, trailer + TRAILER_MONITORING_NUMBER);
    scl_store_u32(response->crc, trailer + TRAILER_CRC);
}

static bool has_room(size_t size_bytes, size_t safety_data_bytes, size_t non_safety_data_bytes) {
    /* By subtraction, because a sum could overflow. */
    return size_bytes >= SCL_TRAILER_BYTES && size_bytes - SCL_TRAILER_BYTES >= safety_data_bytes &&
           size_bytes - SCL_TRAILER_BYTES - safety_data_bytes >= non_safety_data_bytes;
}

bool scl_request_is_zero(const scl_request *request) {
    return (request->consumer_id | request->monitoring_number | request->flags) == 0;
}

bool scl_response_is_zero(const scl_response *response) {
    const uint32_t trailer_bits = response->flags | response->spdu_id[0] | response->spdu_id[1] |
                                  response->spdu_id[2] | response->consumer_id |
                                  response->monitoring_number | response->crc;
    return trailer_bits == 0 &&
           scl_bytes_are_zero(response->safety_data, response->safety_data_bytes) &&
           scl_bytes_are_zero(response->non_safety_data, response->non_safety_data_bytes);
}

uint32_t scl_response_crc(const scl_response *response) {
    uint32_t remainder = scl_crc_feed_word(SCL_CRC_PRESET, response->monitoring_number);
    remainder = scl_crc_feed_word(remainder, response->consumer_id);
    remainder = scl_crc_feed_word(remainder, response->spdu_id[2]);
    remainder = scl_crc_feed_word(remainder, response->spdu_id[1]);
    remainder = scl_crc_feed_word(remainder, response->spdu_id[0]);
    remainder = scl_crc_feed_byte(remainder, response->flags);
    remainder = scl_crc_feed(remainder, response->safety_data, response->safety_data_bytes);
    return scl_crc_finish(remainder);
}

void scl_request_encode(const scl_request *request, uint8_t bytes[SCL_REQUEST_BYTES]) {
    scl_store_u32(request->consumer_id, bytes + REQUEST_CONSUMER_ID);
    scl_store_u32(request->monitoring_number, bytes + REQUEST_MONITORING_NUMBER);
    bytes[REQUEST_FLAGS] = request->flags;
}

void scl_request_decode(const uint8_t bytes[SCL_REQUEST_BYTES], scl_request *request) {
    *request = (scl_request){
        .consumer_id = scl_load_u32(bytes + REQUEST_CONSUMER_ID),
        .monitoring_number = scl_load_u32(bytes + REQUEST_MONITORING_NUMBER),
        .flags = bytes[REQUEST_FLAGS],
    };
}

size_t scl_response_encode(const scl_response *response, uint8_t *bytes, size_t capacity_bytes) {
    if (!has_room(capacity_bytes, response->safety_data_bytes, response->non_safety_data_bytes)) {
        return 0;
    }
    uint8_t *trailer = bytes + response->safety_data_bytes;
    scl_bytes_copy(response->safety_data, response->safety_data_bytes, bytes);
    encode_trailer(response, trailer);
    scl_bytes_copy(response->non_safety_data, response->non_safety_data_bytes,
                   trailer + SCL_TRAILER_BYTES);
    return response->safety_data_bytes + SCL_TRAILER_BYTES + response->non_safety_data_bytes;
}

bool scl_response_decode(const uint8_t *bytes, size_t size_bytes, size_t safety_data_bytes,
                         scl_response *response) {
    if (!has_room(size_bytes, safety_data_bytes, 0)) {
        return false;
    }
    const uint8_t *trailer = bytes + safety_data_bytes;
    *response = (scl_response){
        .safety_data = bytes,
        .safety_data_bytes = safety_data_bytes,
        .flags = trailer[TRAILER_FLAGS],
        .spdu_id = {scl_load_u32(trailer + TRAILER_SPDU_ID_1),
                    scl_load_u32(trailer + TRAILER_SPDU_ID_2),
                    scl_load_u32(trailer + TRAILER_SPDU_ID_3)},
        .consumer_id = scl_load_u32(trailer + TRAILER_CONSUMER_ID),
        .monitoring_number = scl_load_u32(trailer + TRAILER_MONITORING_NUMBER),
        .crc = scl_load_u32(trailer + TRAILER_CRC),
        .non_safety_data = trailer + SCL_TRAILER_BYTES,
        .non_safety_data_bytes = size_bytes - SCL_TRAILER_BYTES - safety_data_bytes,
    };
    return true;
}

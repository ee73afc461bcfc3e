/* Safety protocol data units and their byte layout (OPC 10000-15, 6.2.3 and 7.2.1).
 * Every number is little-endian, whatever the processor. Nothing here owns memory. */
#ifndef SCL_SPDU_H
#define SCL_SPDU_H

#include "scl/version.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    SCL_MAX_SAFETY_DATA_BYTES = 1500,
    SCL_REQUEST_BYTES = 9,
    /* Flags, three IDs, ConsumerID, monitoring number and CRC. */
    SCL_TRAILER_BYTES = 25,
};

enum {
    SCL_REQUEST_COMMUNICATION_ERROR = 1 << 0,
    SCL_REQUEST_OPERATOR_ACK_REQUESTED = 1 << 1,
    SCL_REQUEST_FSV_ACTIVATED = 1 << 2,
};

enum {
    SCL_RESPONSE_OPERATOR_ACK_PROVIDER = 1 << 0,
    SCL_RESPONSE_ACTIVATE_FSV = 1 << 1,
    SCL_RESPONSE_TEST_MODE_ACTIVATED = 1 << 2,
};

typedef struct {
    uint32_t consumer_id;
    uint32_t monitoring_number;
    uint8_t flags;
} scl_request;

/* A view: the two data pointers are borrowed from whoever made it. */
typedef struct {
    const uint8_t *safety_data;
    size_t safety_data_bytes;
    uint8_t flags;
    uint32_t spdu_id[3];
    uint32_t consumer_id;
    uint32_t monitoring_number;
    uint32_t crc;
    const uint8_t *non_safety_data;
    size_t non_safety_data_bytes;
} scl_response;

/* An all-zero SPDU reaches neither state machine (RQ5.6). Every bit counts, NonSafetyData too. */
bool scl_request_is_zero(const scl_request *request);
bool scl_response_is_zero(const scl_response *response);

/* The CRC that belongs to the response's SafetyData and trailer, whatever its `crc` holds. */
uint32_t scl_response_crc(const scl_response *response);

void scl_request_encode(const scl_request *request, uint8_t bytes[SCL_REQUEST_BYTES]);
void scl_request_decode(const uint8_t bytes[SCL_REQUEST_BYTES], scl_request *request);

/* Writes SafetyData, the trailer and NonSafetyData. Returns their size, or 0 if they do not fit.
 * `bytes` may be the ones that `response` was decoded from. */
size_t scl_response_encode(const scl_response *response, uint8_t *bytes, size_t capacity_bytes);

/* `response` points into `bytes`; what follows the trailer is its NonSafetyData.
 * False if `size_bytes` is too short for the data and the trailer. */
bool scl_response_decode(const uint8_t *bytes, size_t size_bytes, size_t safety_data_bytes,
                         scl_response *response);

#ifdef __cplusplus
}
#endif

#endif

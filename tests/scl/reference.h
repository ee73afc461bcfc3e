/* The standard's example identity, a CRC that shares no code with the layer's, and what else the
 * tests of both ends need. */
#ifndef TESTS_SCL_REFERENCE_H
#define TESTS_SCL_REFERENCE_H

#include "scl/identity.h"
#include "scl/spdu.h"

/* OPC 10000-15, 7.2.3.3. */
extern const scl_identity example_identity;
extern const uint32_t example_spdu_id[3];

/* One bit at a time, from the last byte to the first, with the preset 1. May be 0. */
uint32_t reference_remainder(const uint8_t *bytes, size_t size_bytes);

uint32_t reference_response_crc(const scl_response *response);

/* With the example's IDs and a matching CRC, and without NonSafetyData. */
scl_response example_response(const uint8_t *data, size_t size_bytes, uint8_t flags,
                              uint32_t consumer_id, uint32_t monitoring_number);

/* Each byte is 0xEE. From malloc, so that AddressSanitizer sees any access past the end. */
uint8_t *filled_block(size_t size_bytes);

/* Compares the data, not the pointers to it. */
void assert_same_response(const scl_response *actual, const scl_response *expected);

#endif

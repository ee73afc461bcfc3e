/* A UADP NetworkMessage in the periodic fixed layout (OPC 10000-14, annex A), with one
 * DataSetMessage of raw fields. Its reader must know the fields from its configuration. */
#pragma once

#include "models/opcua/binary.h"

enum { UADP_HEADER_BYTES = 20 };

typedef struct {
    uint16_t publisher_id, writer_group_id;
    uint32_t group_version;
    /* Of the message, and of its data set. */
    uint16_t sequence_number;
} uadp_header;

/* The fields follow it. */
void uadp_put_header(const uadp_header *header, uint8_t bytes[UADP_HEADER_BYTES]);

/* False for another layout, or a data set whose status is not good. */
bool uadp_decode(ua_bytes datagram, uadp_header *header, ua_bytes *fields);

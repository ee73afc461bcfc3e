#include "models/opcua/uadp.h"

enum {
    /* Version 1, with a PublisherId, a group header and extended flags. */
    UADP_FLAGS = 0xB1,
    /* The PublisherId is a UInt16. */
    EXTENDED_FLAGS = 0x01,
    /* WriterGroupId, GroupVersion, NetworkMessageNumber and SequenceNumber. */
    GROUP_FLAGS = 0x0F,
    /* Valid, raw fields, with a sequence number and a status. */
    DATA_SET_FLAGS = 0x1B,
    FIRST_MESSAGE = 1,
    STATUS_GOOD = 0,
};

void uadp_put_header(const uadp_header *header, uint8_t bytes[UADP_HEADER_BYTES]) {
    ua_writer out = {.capacity_bytes = UADP_HEADER_BYTES};
    out.bytes = bytes;
    ua_put_u8(&out, UADP_FLAGS);
    ua_put_u8(&out, EXTENDED_FLAGS);
    ua_put_u16(&out, header->publisher_id);
    ua_put_u8(&out, GROUP_FLAGS);
    ua_put_u16(&out, header->writer_group_id);
    ua_put_u32(&out, header->group_version);
    ua_put_u16(&out, FIRST_MESSAGE);
    ua_put_u16(&out, header->sequence_number);
    ua_put_u8(&out, DATA_SET_FLAGS);
    ua_put_u16(&out, header->sequence_number);
    ua_put_u16(&out, STATUS_GOOD);
}

bool uadp_decode(ua_bytes datagram, uadp_header *header, ua_bytes *fields) {
    ua_reader in = {.bytes = datagram.bytes, .left_bytes = datagram.size_bytes};
    ua_expect(&in, ua_get_u8(&in) == UADP_FLAGS);
    ua_expect(&in, ua_get_u8(&in) == EXTENDED_FLAGS);
    header->publisher_id = ua_get_u16(&in);
    ua_expect(&in, ua_get_u8(&in) == GROUP_FLAGS);
    header->writer_group_id = ua_get_u16(&in);
    header->group_version = ua_get_u32(&in);
    ua_get_u16(&in);
    header->sequence_number = ua_get_u16(&in);
    ua_expect(&in, ua_get_u8(&in) == DATA_SET_FLAGS);
    ua_get_u16(&in);
    ua_expect(&in, ua_get_u16(&in) == STATUS_GOOD);
    *fields = ua_get_raw(&in, in.left_bytes);
    return !in.failed;
}

#include "experiments/capture/uadp.h"

#include "sim_core/base/hash.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    VERSION = 0x0F,
    HAS_PUBLISHER = 0x10,
    HAS_GROUP = 0x20,
    HAS_WRITERS = 0x40,
    HAS_MORE = 0x80
};
enum {
    PUBLISHER_TYPE = 0x07,
    HAS_CLASS = 0x08,
    HAS_SECURITY = 0x10,
    HAS_TIME = 0x20,
    HAS_PICOSECONDS = 0x40
};
enum { HAS_PROMOTED_FIELDS = 0x02 };
enum { HAS_GROUP_ID = 0x01, HAS_VERSION = 0x02, HAS_NUMBER = 0x04, HAS_SEQUENCE = 0x08 };
enum { PUBLISHER_STRING = 4, IS_ENCRYPTED = 0x02, HAS_FOOTER = 0x04, KEEP_ALIVE = 3 };

static int32_t take_optional(byte_cursor *in, uint32_t is_present) {
    return is_present != 0 ? (int32_t)bytes_little(in, 2) : UADP_ABSENT;
}

static void skip_optional(byte_cursor *in, uint32_t is_present, size_t size_bytes) {
    bytes_take(in, is_present != 0 ? size_bytes : 0);
}

static uint32_t take_more_flags(byte_cursor *in, uint32_t flags) {
    return (flags & HAS_MORE) != 0 ? bytes_little(in, 1) : 0;
}

static void take_publisher(byte_cursor *in, uint32_t type, uadp_message *message) {
    if (type < PUBLISHER_STRING) {
        snprintf(message->publisher, sizeof message->publisher, "%" PRIu64,
                 bytes_number(in, (size_t)1 << type, false));
        return;
    }
    size_t length = bytes_little(in, 4);
    const uint8_t *text = bytes_take(in, length);
    ua_expect(in, type == PUBLISHER_STRING);
    if (text != NULL) {
        bytes_copy_name((byte_cursor){text, length, false}, message->publisher,
                        sizeof message->publisher);
        message->publisher_hash = (uint32_t)sim_hash_bytes(SIM_HASH_START, text, length);
    }
}

/* Returns the group's sequence number. */
static int32_t take_group(byte_cursor *in, uint32_t flags, uadp_message *message) {
    ua_expect(in, flags <= 0x0F);
    message->group_id = take_optional(in, flags & HAS_GROUP_ID);
    skip_optional(in, flags & HAS_VERSION, 4);
    message->message_number = take_optional(in, flags & HAS_NUMBER);
    return take_optional(in, flags & HAS_SEQUENCE);
}

/* Whether the payload can be read. */
static bool take_security(byte_cursor *in) {
    uint32_t flags = bytes_little(in, 1);
    bytes_take(in, 4);
    bytes_take(in, bytes_little(in, 1));
    skip_optional(in, flags & HAS_FOOTER, 2);
    return (flags & IS_ENCRYPTED) == 0;
}

/* False if one of them has no sequence number. */
static bool take_data_sets(byte_cursor in, uadp_message *message) {
    byte_cursor sizes = in;
    skip_optional(&in, message->count > 1, 2 * message->count);
    for (size_t i = 0; i < message->count; i++) {
        byte_cursor header = in;
        uint32_t flags = bytes_little(&header, 1);
        message->data_sets[i].is_keep_alive =
            (take_more_flags(&header, flags) & 0x0F) == KEEP_ALIVE;
        message->data_sets[i].sequence_number = take_optional(&header, flags & HAS_SEQUENCE);
        if (header.failed || (flags & HAS_SEQUENCE) == 0) {
            return false;
        }
        bytes_take(&in, bytes_little(&sizes, 2));
    }
    return true;
}

bool uadp_read(byte_cursor in, uadp_message *message) {
    uint32_t flags = bytes_little(&in, 1);
    uint32_t second = take_more_flags(&in, flags);
    uint32_t third = take_more_flags(&in, second);
    /* Chunks, discovery messages and reserved bits are not read either. */
    if ((flags & VERSION) != 1 || (third | HAS_PROMOTED_FIELDS) != HAS_PROMOTED_FIELDS) {
        return false;
    }
    memset(message->publisher, 0, sizeof message->publisher);
    message->publisher_hash = 0;
    if ((flags & HAS_PUBLISHER) != 0) {
        take_publisher(&in, second & PUBLISHER_TYPE, message);
    }
    skip_optional(&in, second & HAS_CLASS, 16);
    uint32_t group_flags = (flags & HAS_GROUP) != 0 ? bytes_little(&in, 1) : 0;
    int32_t group_sequence = take_group(&in, group_flags, message);
    message->count = (flags & HAS_WRITERS) != 0 ? bytes_little(&in, 1) : 1;
    for (size_t i = 0; i < message->count; i++) {
        message->data_sets[i].writer_id = take_optional(&in, flags & HAS_WRITERS);
    }
    skip_optional(&in, second & HAS_TIME, 8);
    skip_optional(&in, second & HAS_PICOSECONDS, 2);
    if ((third & HAS_PROMOTED_FIELDS) != 0) {
        bytes_take(&in, bytes_little(&in, 2));
    }
    bool is_readable = (second & HAS_SECURITY) == 0 || take_security(&in);
    if (in.failed || message->count == 0) {
        return false;
    }
    if (is_readable && take_data_sets(in, message)) {
        return true;
    }
    if (group_sequence != UADP_ABSENT) {
        message->count = 1;
        message->message_number = message->data_sets[0].writer_id = UADP_ABSENT;
    }
    for (size_t i = 0; i < message->count; i++) {
        message->data_sets[i].sequence_number = group_sequence;
        message->data_sets[i].is_keep_alive = false;
    }
    return true;
}

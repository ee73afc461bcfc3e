/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for fopencookie() */
#define _GNU_SOURCE
#include "experiments/capture/interfaces.h"

#include "experiments/capture/bytes.h"

#include <pcap/dlt.h>
#include <string.h>

enum {
    SECTION_BLOCK = 0x0A0D0D0A,
    INTERFACE_BLOCK = 1,
    OLD_PACKET_BLOCK = 2,
    SIMPLE_PACKET_BLOCK = 3,
    PACKET_BLOCK = 6
};
enum { SMALLEST_BLOCK_BYTES = 12, BODY_AT = 8, BIG_ENDIAN_MARK = 0x1A, FILE_LINK_RAW = 101 };

static size_t number_at(const interface_filter *self, size_t offset, size_t size_bytes) {
    return bytes_number(&(byte_cursor){self->start + offset, size_bytes, false}, size_bytes,
                        self->is_big_endian);
}

/* Notes the interface's real link type, and passes it on as Ethernet with no snapshot length. */
static void note_interface(interface_filter *self) {
    size_t link_type = number_at(self, BODY_AT, 2);
    if (self->count < INTERFACES_MOST) {
        /* The only one that sclsim reads whose number in a file is not its DLT_ number. */
        self->link_types[self->count++] =
            (uint16_t)(link_type == FILE_LINK_RAW ? DLT_RAW : link_type);
    }
    self->start_bytes += fread(self->start + self->start_bytes, 1, 4, self->file);
    memset(self->start + BODY_AT, 0, sizeof self->start - BODY_AT);
    self->start[BODY_AT + self->is_big_endian] = DLT_EN10MB;
}

/* What is wrong with a block is left for libpcap to find. */
static void begin_block(interface_filter *self) {
    self->passed_bytes = 0;
    self->start_bytes = fread(self->start, 1, SMALLEST_BLOCK_BYTES, self->file);
    if (self->start_bytes < SMALLEST_BLOCK_BYTES) {
        return;
    }
    size_t type = number_at(self, 0, 4);
    if (type == SECTION_BLOCK) {
        self->is_big_endian = self->start[BODY_AT] == BIG_ENDIAN_MARK;
        self->count = 0;
    } else if (type == INTERFACE_BLOCK) {
        note_interface(self);
    } else if (type == PACKET_BLOCK || type == OLD_PACKET_BLOCK || type == SIMPLE_PACKET_BLOCK) {
        self->lacks_time = type == SIMPLE_PACKET_BLOCK;
        size_t index = number_at(self, BODY_AT, type == PACKET_BLOCK ? 4 : 2);
        self->link_type = index < self->count ? self->link_types[index] : INTERFACES_UNKNOWN_LINK;
    }
    size_t size_bytes = number_at(self, 4, 4);
    self->rest_bytes = size_bytes - bytes_least(size_bytes, self->start_bytes);
}

/* It stops at the end of each block, so it is never ahead of libpcap by a packet. */
static ssize_t pass_on(void *context, char *bytes, size_t room_bytes) {
    interface_filter *self = context;
    if (self->passed_bytes == self->start_bytes && self->rest_bytes == 0) {
        begin_block(self);
    }
    size_t head_bytes = bytes_least(room_bytes, self->start_bytes - self->passed_bytes);
    memcpy(bytes, self->start + self->passed_bytes, head_bytes);
    self->passed_bytes += head_bytes;
    size_t body_bytes = fread(bytes + head_bytes, 1,
                              bytes_least(room_bytes - head_bytes, self->rest_bytes), self->file);
    self->rest_bytes -= body_bytes;
    return ferror(self->file) != 0 ? -1 : (ssize_t)(head_bytes + body_bytes);
}

static int close_file(void *context) {
    return fclose(((interface_filter *)context)->file);
}

FILE *interfaces_open(interface_filter *self) {
    return fopencookie(self, "rb", (cookie_io_functions_t){.read = pass_on, .close = close_file});
}

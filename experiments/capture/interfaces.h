/* libpcap refuses a pcapng file whose interfaces differ in link type or snapshot length, as they do
 * when Wireshark records on several. This passes the file on with all of them made alike, and
 * keeps what they really are. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { INTERFACES_MOST = 1024, INTERFACES_UNKNOWN_LINK = -1 };

/* Starts as all zero, with `file` set. */
typedef struct {
    FILE *file;
    /* The DLT_ number of the packet that libpcap has just read. */
    int link_type;
    /* It came in a simple block, to which libpcap gives the time 0. */
    bool lacks_time;

    /* Private. */
    bool is_big_endian;
    uint16_t link_types[INTERFACES_MOST];
    size_t count;
    /* The start of the block under way, and how much of it and of the rest is still to pass. */
    uint8_t start[16];
    size_t start_bytes, passed_bytes, rest_bytes;
} interface_filter;

/* NULL if there is no memory. Closing the stream closes `self->file`. */
FILE *interfaces_open(interface_filter *self);

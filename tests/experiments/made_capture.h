/* Writes a pcap file in memory, byte by byte from the protocols' specifications. */
#pragma once

#include "support/unit.h"

#include <stdbool.h>

/* As in a file's header. */
enum {
    MADE_NULL = 0,
    MADE_ETHERNET = 1,
    MADE_RAW = 101,
    MADE_LOOP = 108,
    MADE_COOKED = 113,
    MADE_COOKED_2 = 276
};
enum { MADE_FIN = 0x01, MADE_SYN = 0x02, MADE_RST = 0x04, MADE_ACK = 0x10 };
enum { MADE_READ = 631, MADE_FAULT = 397, MADE_CALL = 712, MADE_RESPONSE = 715 };

typedef struct {
    uint8_t at[600];
    size_t size;
} made_bytes;

/* Set the first members, then add packets. */
typedef struct {
    uint32_t link_type;
    unsigned vlan_tags;
    /* IPv6 comes with three extension headers, and IPv4 with an option. */
    bool is_ipv6;
    /* 0 for none. */
    uint32_t snapshot_bytes;
    /* If set, each packet is cut into three fragments, and those that it lists are sent a
     * millisecond apart: "210" for all, the last first. */
    const char *fragments;
    uint16_t packet_id;

    uint8_t bytes[1 << 16];
    size_t size_bytes;
} made_capture;

/* One direction of a stream. */
typedef struct made_side {
    bool is_client;
    uint16_t port;
    uint32_t next;
    struct made_side *peer;
} made_side;

typedef struct {
    made_side client, server;
} made_stream;

void made_stream_init(made_stream *stream, uint16_t client_port, uint32_t first_sequence);

void made_segment(made_capture *file, double time_ms, const made_side *from, uint32_t sequence,
                  uint8_t flags, made_bytes payload);

/* The next bytes of its stream, acknowledging all that the peer has sent. */
void made_send(made_capture *file, double time_ms, made_side *from, made_bytes payload);
void made_flags(made_capture *file, double time_ms, made_side *from, uint8_t flags);

void made_datagram(made_capture *file, double time_ms, uint16_t port, made_bytes payload);

/* From pairs of digits, with any spaces. */
made_bytes made_hex(const char *digits);
made_bytes made_part(made_bytes whole, size_t from, size_t to);
made_bytes made_join(made_bytes first, made_bytes second);

/* `mark` is F, C or A. */
made_bytes made_chunk(char mark, uint32_t request_id, made_bytes body);

/* A call of the method with that number, or a response with that status in its first result. All
 * else is zero. */
made_bytes made_body(uint16_t type_id, uint32_t method_or_status);
made_bytes made_message(uint16_t type_id, uint32_t request_id);
made_bytes made_safety_call(uint32_t request_id, uint32_t monitoring_number);

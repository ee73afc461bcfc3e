/* From a captured frame to its TCP or UDP payload. Checksums are not looked at, since a sender's
 * network card fills them in after the capture. */
#pragma once

#include "experiments/capture/bytes.h"

typedef enum { ADDRESS_IPV4, ADDRESS_IPV6, ADDRESS_ETHERNET } capture_address_kind;

/* It has no padding, so it can be compared and hashed as bytes. */
typedef struct {
    uint8_t address[16];
    uint16_t port;
    /* A capture_address_kind. */
    uint16_t kind;
} capture_endpoint;

typedef struct {
    char text[64];
} capture_endpoint_text;

capture_endpoint_text capture_endpoint_name(const capture_endpoint *endpoint, bool with_port);

/* Its high bits are the well-mixed ones. */
uint64_t capture_endpoint_hash(const capture_endpoint *endpoint);

typedef enum {
    PACKET_UNKNOWN_LINK,
    PACKET_OTHER,
    PACKET_FRAGMENT,
    PACKET_TCP,
    PACKET_UDP,
    PACKET_ETHERNET_UADP
} packet_kind;
enum { TCP_FIN = 0x01, TCP_SYN = 0x02, TCP_RST = 0x04, TCP_ACK = 0x10 };
enum { OPC_UA_PORT = 4840 };

typedef struct {
    packet_kind kind;
    int64_t time_ns;
    capture_endpoint source, destination;
    /* Of PACKET_FRAGMENT, which has no ports. */
    struct {
        uint32_t id, protocol, offset_bytes;
        bool has_more;
    } fragment;
    uint8_t tcp_flags;
    uint32_t sequence, acknowledged;
    /* What was captured of it, and its size on the wire. */
    byte_cursor payload;
    size_t payload_bytes;
} capture_packet;

/* All but the time. `link_type` is one of libpcap's DLT_ numbers. `frame` was `wire_bytes` long
 * before the snapshot length cut it. */
capture_packet packet_decode(int link_type, byte_cursor frame, size_t wire_bytes);

/* Turns a fragment into its whole packet, of whose `size_bytes` the capture has `joined`. */
void packet_decode_joined(byte_cursor joined, size_t size_bytes, capture_packet *fragment);

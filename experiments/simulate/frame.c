#include "experiments/simulate/frame.h"

#include <assert.h>
#include <string.h>

enum {
    ETHERNET_BYTES = 14,
    SHORTEST_FRAME_BYTES = 60,
    IP_BYTES = 20,
    TCP_BYTES = 20,
    UDP_BYTES = 8,
    IP_CHECKSUM_AT = 10,
    IP_ADDRESSES_AT = 12,
    TCP_CHECKSUM_AT = 16,
    UDP_CHECKSUM_AT = 6,
};
enum { ETHER_IPV4 = 0x0800, DONT_FRAGMENT = 0x4000, MORE_FRAGMENTS = 0x2000 };

static uint8_t *put(uint8_t *at, uint64_t number, size_t size_bytes) {
    for (size_t i = 0; i < size_bytes; i++) {
        at[i] = (uint8_t)(number >> 8 * (size_bytes - 1 - i));
    }
    return at + size_bytes;
}

/* RFC 1071. */
static uint64_t add_words(uint64_t sum, const uint8_t *bytes, size_t size_bytes) {
    for (size_t i = 0; i < size_bytes; i++) {
        sum += (uint64_t)bytes[i] << (i % 2 == 0 ? 8 : 0);
    }
    return sum;
}

static uint16_t checksum_of(uint64_t sum) {
    while (sum > UINT16_MAX) {
        sum = (sum & UINT16_MAX) + (sum >> 16);
    }
    return (uint16_t)~sum;
}

static uint8_t *put_transport_header(uint8_t *at, const sim_tapped_frame *frame) {
    if (frame->protocol == SIM_PROTOCOL_UDP && frame->udp.fragment_offset_bytes > 0) {
        return at;
    }
    at = put(put(at, frame->from_port, 2), frame->to_port, 2);
    if (frame->protocol == SIM_PROTOCOL_UDP) {
        return put(put(at, UDP_BYTES + frame->udp.datagram_bytes, 2), 0, 2);
    }
    at = put(put(at, frame->tcp.sequence, 4), frame->tcp.acknowledgement, 4);
    at = put(put(at, TCP_BYTES / 4 << 4, 1), frame->tcp.flags, 1);
    return put(put(at, frame->tcp.window_bytes, 2), 0, 4);
}

static void put_ip_header(uint8_t *ip, const sim_tapped_frame *frame, size_t size_bytes) {
    bool is_udp = frame->protocol == SIM_PROTOCOL_UDP;
    uint32_t fragment =
        frame->udp.fragment_offset_bytes / 8 | (frame->udp.has_more_fragments ? MORE_FRAGMENTS : 0);
    uint8_t *at = put(put(ip, 0x4500, 2), size_bytes, 2);
    at = put(put(at, is_udp ? frame->udp.identification : 0, 2), is_udp ? fragment : DONT_FRAGMENT,
             2);
    at = put(put(put(at, frame->time_to_live, 1), frame->protocol, 1), 0, 2);
    put(put(at, frame->from_address, 4), frame->to_address, 4);
    put(ip + IP_CHECKSUM_AT, checksum_of(add_words(0, ip, IP_BYTES)), 2);
}

static void put_transport_checksum(uint8_t *ip, const sim_tapped_frame *frame, size_t size_bytes) {
    uint8_t *transport = ip + IP_BYTES;
    uint64_t pseudo_header = add_words(frame->protocol + size_bytes, ip + IP_ADDRESSES_AT, 8);
    uint16_t checksum = checksum_of(add_words(pseudo_header, transport, size_bytes));
    if (frame->protocol == SIM_PROTOCOL_TCP) {
        put(transport + TCP_CHECKSUM_AT, checksum, 2);
    } else if (frame->udp.fragment_offset_bytes == 0 && !frame->udp.has_more_fragments) {
        /* In UDP, 0 stands for no checksum. */
        put(transport + UDP_CHECKSUM_AT, checksum != 0 ? checksum : UINT16_MAX, 2);
    }
}

size_t frame_encode(const sim_tapped_frame *frame, uint8_t bytes[FRAME_MOST_BYTES]) {
    assert(frame->payload_bytes <= FRAME_MOST_BYTES - ETHERNET_BYTES - IP_BYTES - TCP_BYTES);
    memset(bytes, 0, SHORTEST_FRAME_BYTES);
    memcpy(bytes, frame->to_mac, sizeof frame->to_mac);
    memcpy(bytes + sizeof frame->to_mac, frame->from_mac, sizeof frame->from_mac);
    uint8_t *ip = put(bytes + ETHERNET_BYTES - 2, ETHER_IPV4, 2);
    uint8_t *payload = put_transport_header(ip + IP_BYTES, frame);
    if (frame->payload != NULL) {
        memcpy(payload, frame->payload, frame->payload_bytes);
    } else {
        memset(payload, 0, frame->payload_bytes);
    }
    size_t packet_bytes = (size_t)(payload - ip) + frame->payload_bytes;
    put_ip_header(ip, frame, packet_bytes);
    put_transport_checksum(ip, frame, packet_bytes - IP_BYTES);
    size_t size_bytes = ETHERNET_BYTES + packet_bytes;
    /* A sender records its frames before they are padded. */
    return frame->is_outgoing || size_bytes > SHORTEST_FRAME_BYTES ? size_bytes
                                                                   : SHORTEST_FRAME_BYTES;
}

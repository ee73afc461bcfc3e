#include "experiments/capture/packet.h"

#include <arpa/inet.h>
#include <pcap/dlt.h>
#include <stdio.h>
#include <string.h>

enum {
    ETHER_IPV4 = 0x0800,
    ETHER_IPV6 = 0x86DD,
    ETHER_UADP = 0xB62C,
    ETHER_VLAN = 0x8100,
    ETHER_SERVICE_VLAN = 0x88A8,
    ETHER_OLD_SERVICE_VLAN = 0x9100,
    ETHER_HSR = 0x892F,
    /* No EtherType: the IP header's version tells. */
    ETHER_ANY_IP = 0x10000,
};
enum { MAC_BYTES = 6, IPV4_BYTES = 20, TCP_BYTES = 20, UDP_BYTES = 8 };

capture_endpoint_text capture_endpoint_name(const capture_endpoint *endpoint, bool with_port) {
    capture_endpoint_text name;
    const uint8_t *a = endpoint->address;
    if (endpoint->kind == ADDRESS_ETHERNET) {
        snprintf(name.text, sizeof name.text, "%02x:%02x:%02x:%02x:%02x:%02x", a[0], a[1], a[2],
                 a[3], a[4], a[5]);
        return name;
    }
    bool is_ipv6 = endpoint->kind == ADDRESS_IPV6;
    char host[INET6_ADDRSTRLEN];
    inet_ntop(is_ipv6 ? AF_INET6 : AF_INET, a, host, sizeof host);
    if (with_port) {
        snprintf(name.text, sizeof name.text, is_ipv6 ? "[%s]:%u" : "%s:%u", host, endpoint->port);
    } else {
        snprintf(name.text, sizeof name.text, "%s", host);
    }
    return name;
}

uint64_t capture_endpoint_hash(const capture_endpoint *endpoint) {
    uint32_t words[sizeof *endpoint / sizeof(uint32_t)];
    memcpy(words, endpoint, sizeof words);
    uint64_t hash = 0;
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        hash = (hash ^ hash >> 32 ^ words[i]) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return hash;
}

static void take_address(byte_cursor *in, capture_address_kind kind, capture_endpoint *endpoint) {
    static const size_t sizes_bytes[] = {4, 16, MAC_BYTES};
    const uint8_t *address = bytes_take(in, sizes_bytes[kind]);
    *endpoint = (capture_endpoint){.kind = (uint16_t)kind};
    if (address != NULL) {
        memcpy(endpoint->address, address, sizes_bytes[kind]);
    }
}

/* The EtherType of what follows. */
static uint32_t take_link(int link_type, byte_cursor *in, capture_packet *packet) {
    packet->source.kind = packet->destination.kind = ADDRESS_ETHERNET;
    switch (link_type) {
    case DLT_EN10MB:
        take_address(in, ADDRESS_ETHERNET, &packet->destination);
        take_address(in, ADDRESS_ETHERNET, &packet->source);
        return bytes_big(in, 2);
    case DLT_LINUX_SLL:
        bytes_take(in, 6);
        take_address(in, ADDRESS_ETHERNET, &packet->source);
        bytes_take(in, 2);
        return bytes_big(in, 2);
    case DLT_LINUX_SLL2: {
        uint32_t type = bytes_big(in, 2);
        bytes_take(in, 10);
        take_address(in, ADDRESS_ETHERNET, &packet->source);
        bytes_take(in, 2);
        return type;
    }
    case DLT_NULL:
    case DLT_LOOP:
        /* The address family, whose numbers differ from one system to the next. */
        bytes_take(in, 4);
        return ETHER_ANY_IP;
    case DLT_RAW:
    case DLT_IPV4:
    case DLT_IPV6:
        return ETHER_ANY_IP;
    default:
        packet->kind = PACKET_UNKNOWN_LINK;
        return 0;
    }
}

static uint32_t take_tags(uint32_t type, byte_cursor *in) {
    while (type == ETHER_VLAN || type == ETHER_SERVICE_VLAN || type == ETHER_OLD_SERVICE_VLAN ||
           type == ETHER_HSR) {
        bytes_take(in, type == ETHER_HSR ? 4 : 2);
        type = bytes_big(in, 2);
    }
    return type;
}

static bool is_fragment(const capture_packet *packet) {
    return packet->fragment.offset_bytes > 0 || packet->fragment.has_more;
}

/* IPv6's extension headers, up to a fragment's data. Returns the protocol that follows. */
static uint32_t take_extensions(uint32_t next, byte_cursor *in, capture_packet *packet) {
    while (!in->failed && !is_fragment(packet) &&
           (next == IPPROTO_HOPOPTS || next == IPPROTO_ROUTING || next == IPPROTO_DSTOPTS ||
            next == IPPROTO_AH || next == IPPROTO_FRAGMENT)) {
        uint32_t header = next;
        next = bytes_big(in, 1);
        size_t length = bytes_big(in, 1);
        if (header != IPPROTO_FRAGMENT) {
            bytes_take(in, (header == IPPROTO_AH ? 4 : 8) * length + 6);
            continue;
        }
        uint32_t offset_and_more = bytes_big(in, 2);
        packet->fragment.offset_bytes = offset_and_more & 0xFFF8;
        packet->fragment.has_more = (offset_and_more & 1) != 0;
        packet->fragment.id = bytes_big(in, 4);
    }
    return next;
}

/* These two return the protocol that follows, or IPPROTO_NONE. `*size_bytes` is that of the whole
 * IP packet; it is left alone where segmentation offload has left the header's field 0. */
static uint32_t take_ipv4(byte_cursor *in, capture_packet *packet, size_t *size_bytes) {
    size_t header_bytes = (size_t)(bytes_big(in, 2) >> 8 & 0x0F) * 4;
    size_t total_bytes = bytes_big(in, 2);
    *size_bytes = total_bytes != 0 ? total_bytes : *size_bytes;
    packet->fragment.id = bytes_big(in, 2);
    uint32_t more_and_offset = bytes_big(in, 2);
    packet->fragment.offset_bytes = (more_and_offset & 0x1FFF) * 8;
    packet->fragment.has_more = (more_and_offset & 0x2000) != 0;
    uint32_t protocol = bytes_big(in, 4) >> 16 & 0xFF;
    take_address(in, ADDRESS_IPV4, &packet->source);
    take_address(in, ADDRESS_IPV4, &packet->destination);
    if (header_bytes < IPV4_BYTES) {
        return IPPROTO_NONE;
    }
    bytes_take(in, header_bytes - IPV4_BYTES);
    return protocol;
}

static uint32_t take_ipv6(byte_cursor *in, capture_packet *packet, size_t *size_bytes) {
    bytes_take(in, 4);
    size_t payload_bytes = bytes_big(in, 2);
    *size_bytes = payload_bytes != 0 ? payload_bytes + 40 : *size_bytes;
    uint32_t next = bytes_big(in, 2) >> 8;
    take_address(in, ADDRESS_IPV6, &packet->source);
    take_address(in, ADDRESS_IPV6, &packet->destination);
    return take_extensions(next, in, packet);
}

/* Without Ethernet's padding, and trailers such as PRP's. */
static void set_payload(packet_kind kind, byte_cursor in, size_t size_bytes,
                        capture_packet *packet) {
    packet->kind = kind;
    packet->payload_bytes = size_bytes;
    packet->payload = (byte_cursor){in.bytes, bytes_least(in.left_bytes, size_bytes), false};
}

/* `size_bytes` is what the IP header leaves for the transport. */
static void take_transport(uint32_t protocol, byte_cursor in, size_t size_bytes,
                           capture_packet *packet) {
    packet->source.port = (uint16_t)bytes_big(&in, 2);
    packet->destination.port = (uint16_t)bytes_big(&in, 2);
    size_t header_bytes = UDP_BYTES;
    size_t read_bytes = 4;
    if (protocol == IPPROTO_TCP) {
        packet->sequence = bytes_big(&in, 4);
        packet->acknowledged = bytes_big(&in, 4);
        header_bytes = (size_t)(bytes_big(&in, 1) >> 4) * 4;
        packet->tcp_flags = (uint8_t)bytes_big(&in, 1);
        read_bytes = 14;
    }
    if (in.failed || header_bytes > size_bytes ||
        (protocol == IPPROTO_TCP ? header_bytes < TCP_BYTES : protocol != IPPROTO_UDP)) {
        return;
    }
    bytes_take(&in, bytes_least(header_bytes - read_bytes, in.left_bytes));
    set_payload(protocol == IPPROTO_TCP ? PACKET_TCP : PACKET_UDP, in, size_bytes - header_bytes,
                packet);
}

/* What follows the IP headers, which began at `start` in a packet of `size_bytes`. */
static void take_contents(uint32_t protocol, byte_cursor in, const uint8_t *start,
                          size_t size_bytes, capture_packet *packet) {
    size_t header_bytes = (size_t)(in.bytes - start);
    if (in.failed || header_bytes > size_bytes || protocol == IPPROTO_NONE) {
        return;
    }
    if (is_fragment(packet)) {
        packet->fragment.protocol = protocol;
        set_payload(PACKET_FRAGMENT, in, size_bytes - header_bytes, packet);
    } else {
        take_transport(protocol, in, size_bytes - header_bytes, packet);
    }
}

capture_packet packet_decode(int link_type, byte_cursor frame, size_t wire_bytes) {
    capture_packet packet = {.kind = PACKET_OTHER};
    size_t cut_bytes = wire_bytes > frame.left_bytes ? wire_bytes - frame.left_bytes : 0;
    uint32_t type = take_tags(take_link(link_type, &frame, &packet), &frame);
    if (frame.left_bytes == 0) {
        return packet;
    }
    size_t size_bytes = frame.left_bytes + cut_bytes;
    if (type == ETHER_UADP) {
        set_payload(PACKET_ETHERNET_UADP, frame, size_bytes, &packet);
        return packet;
    }
    const uint8_t *start = frame.bytes;
    unsigned version = *start >> 4;
    uint32_t protocol = IPPROTO_NONE;
    if (version == 4 && (type == ETHER_IPV4 || type == ETHER_ANY_IP)) {
        protocol = take_ipv4(&frame, &packet, &size_bytes);
    } else if (version == 6 && (type == ETHER_IPV6 || type == ETHER_ANY_IP)) {
        protocol = take_ipv6(&frame, &packet, &size_bytes);
    }
    take_contents(protocol, frame, start, size_bytes, &packet);
    return packet;
}

void packet_decode_joined(byte_cursor joined, size_t size_bytes, capture_packet *fragment) {
    uint32_t protocol = fragment->fragment.protocol;
    *fragment = (capture_packet){PACKET_OTHER, fragment->time_ns, fragment->source,
                                 .destination = fragment->destination};
    const uint8_t *start = joined.bytes;
    protocol = take_extensions(protocol, &joined, fragment);
    take_contents(protocol, joined, start, size_bytes, fragment);
}

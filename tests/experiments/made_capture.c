#include "made_capture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SERVER_PORT = 48010, TCP = 6, UDP = 17 };

static void put_big(made_bytes *out, uint64_t value, size_t size) {
    for (size_t i = size; i > 0; i--) {
        out->at[out->size++] = (uint8_t)(value >> 8 * (i - 1));
    }
}

static void put_little(made_bytes *out, uint64_t value, size_t size) {
    put_big(out, __builtin_bswap64(value) >> 8 * (8 - size), size);
}

made_bytes made_hex(const char *digits) {
    made_bytes out = {0};
    for (; *(digits += strspn(digits, " ")) != '\0'; digits += 2) {
        put_big(&out, strtoul((char[]){digits[0], digits[1], '\0'}, NULL, 16), 1);
    }
    return out;
}

made_bytes made_part(made_bytes whole, size_t from, size_t to) {
    made_bytes part = {.size = (to < whole.size ? to : whole.size) - from};
    memcpy(part.at, whole.at + from, part.size);
    return part;
}

made_bytes made_join(made_bytes first, made_bytes second) {
    assert_true(first.size + second.size <= sizeof first.at);
    memcpy(first.at + first.size, second.at, second.size);
    first.size += second.size;
    return first;
}

static void put_hex(made_bytes *out, const char *digits) {
    *out = made_join(*out, made_hex(digits));
}

made_bytes made_chunk(char mark, uint32_t request_id, made_bytes body) {
    made_bytes out = {{'M', 'S', 'G', (uint8_t)mark}, 4};
    put_little(&out, 24 + body.size, 4);
    put_hex(&out, "05000000 01000000 09000000");
    put_little(&out, request_id, 4);
    return made_join(out, body);
}

made_bytes made_body(uint16_t type_id, uint32_t method_or_status) {
    made_bytes out = made_hex("01 00");
    put_little(&out, type_id, 2);
    if (type_id == MADE_CALL) {
        put_hex(&out, "050000 02000000 abcd 0000000000000000 00000000 00000000 ffffffff 00000000"
                      "000000 01000000 0055 020100");
        put_little(&out, method_or_status, 4);
        return out;
    }
    put_hex(&out, "0000000000000000 00000000 00000000 00 ffffffff 000000 01000000");
    put_little(&out, method_or_status, 4);
    put_hex(&out, "00000000 00000000 00000000 00000000");
    return out;
}

made_bytes made_message(uint16_t type_id, uint32_t request_id) {
    return made_chunk('F', request_id, made_body(type_id, 0));
}

made_bytes made_safety_call(uint32_t request_id, uint32_t monitoring_number) {
    made_bytes body = made_join(made_body(MADE_CALL, 0), made_hex("03000000 07 34120000 07"));
    put_little(&body, monitoring_number, 4);
    return made_chunk('F', request_id, made_join(body, made_hex("03 00")));
}

static made_bytes link_header(const made_capture *file) {
    made_bytes out = {0};
    uint16_t type = file->is_ipv6 ? 0x86DD : 0x0800;
    if (file->link_type == MADE_NULL || file->link_type == MADE_LOOP) {
        (file->link_type == MADE_NULL ? put_little : put_big)(&out, file->is_ipv6 ? 24 : 2, 4);
    } else if (file->link_type == MADE_COOKED_2) {
        put_big(&out, type, 2);
        put_hex(&out, "0000 00000002 0001 04 06 0200000000010000");
    } else if (file->link_type != MADE_RAW) {
        put_hex(&out, file->link_type == MADE_COOKED ? "0004 0001 0006 0200000000010000"
                                                     : "020000000002 020000000001");
        for (unsigned tag = file->vlan_tags; tag > 0; tag--) {
            put_hex(&out, tag > 1 ? "88a8 0005" : "8100 c007");
        }
        put_big(&out, type, 2);
    }
    return out;
}

static made_bytes ip_header(const made_capture *file, bool from_client, uint8_t protocol,
                            size_t payload_bytes, size_t offset_bytes, bool has_more) {
    made_bytes out = made_hex(file->is_ipv6 ? "60000000" : "4600");
    put_big(&out, payload_bytes + (file->is_ipv6 ? 16 : 24), 2);
    if (file->is_ipv6) {
        put_hex(&out, "00 40");
    } else {
        put_big(&out, file->packet_id, 2);
        put_big(&out, offset_bytes / 8 | (has_more ? 0x2000 : 0), 2);
        put_big(&out, 0x40000000 | protocol << 16, 4);
    }
    for (int i = 0; i < 2; i++) {
        put_hex(&out, file->is_ipv6 ? "fd0000000000000000000000000000" : "c0a800");
        put_big(&out, from_client == (i == 0) ? 2 : 1, 1);
    }
    if (!file->is_ipv6) {
        return made_join(out, made_hex("01010100"));
    }
    put_hex(&out, "2c 00 010400000000 3c 00");
    put_big(&out, offset_bytes | has_more, 2);
    put_big(&out, file->packet_id, 4);
    return out;
}

static void append(made_capture *file, made_bytes bytes) {
    assert_true(file->size_bytes + bytes.size <= sizeof file->bytes);
    memcpy(file->bytes + file->size_bytes, bytes.at, bytes.size);
    file->size_bytes += bytes.size;
}

static void add_frame(made_capture *file, double time_ms, made_bytes packet) {
    if (file->size_bytes == 0) {
        made_bytes header = made_hex("4d3cb2a1 0200 0400 00000000 00000000 ffff0000");
        put_little(&header, file->link_type, 4);
        append(file, header);
    }
    made_bytes frame = made_join(link_header(file), packet);
    if (file->link_type == MADE_ETHERNET) {
        put_hex(&frame, "4d534746");
    }
    made_bytes kept =
        made_part(frame, 0, file->snapshot_bytes != 0 ? file->snapshot_bytes : SIZE_MAX);
    uint64_t time_ns = UINT64_C(1700000000900000000) + (uint64_t)llround(time_ms * 1e6);
    made_bytes header = {0};
    put_little(&header, time_ns / 1000000000, 4);
    put_little(&header, time_ns % 1000000000, 4);
    put_little(&header, kept.size, 4);
    put_little(&header, frame.size, 4);
    append(file, made_join(header, kept));
}

static void add_packet(made_capture *file, double time_ms, bool from_client, uint8_t protocol,
                       made_bytes contents) {
    if (file->is_ipv6) {
        contents = made_join((made_bytes){{protocol, 1, 1, 12}, 16}, contents);
    }
    size_t third_bytes = file->fragments != NULL ? contents.size / 24 * 8 : 0;
    const char *list = file->fragments != NULL ? file->fragments : "2";
    for (int i = 0; list[i] != '\0'; i++) {
        size_t from = third_bytes * (size_t)(list[i] - '0');
        bool has_more = list[i] != '2';
        made_bytes part = made_part(contents, from, has_more ? from + third_bytes : SIZE_MAX);
        add_frame(
            file, time_ms + i,
            made_join(ip_header(file, from_client, protocol, part.size, from, has_more), part));
    }
}

void made_stream_init(made_stream *stream, uint16_t client_port, uint32_t first_sequence) {
    stream->client = (made_side){true, client_port, first_sequence, &stream->server};
    stream->server = (made_side){false, SERVER_PORT, first_sequence, &stream->client};
}

void made_segment(made_capture *file, double time_ms, const made_side *from, uint32_t sequence,
                  uint8_t flags, made_bytes payload) {
    made_bytes header = {0};
    put_big(&header, from->port, 2);
    put_big(&header, from->peer->port, 2);
    put_big(&header, sequence, 4);
    put_big(&header, from->peer->next, 4);
    put_big(&header, 0x6000 | flags, 2);
    put_hex(&header, "ffff 0000 0000 01010100");
    add_packet(file, time_ms, from->is_client, TCP, made_join(header, payload));
}

void made_send(made_capture *file, double time_ms, made_side *from, made_bytes payload) {
    made_segment(file, time_ms, from, from->next, MADE_ACK, payload);
    from->next += (uint32_t)payload.size;
}

void made_flags(made_capture *file, double time_ms, made_side *from, uint8_t flags) {
    made_segment(file, time_ms, from, from->next, flags, (made_bytes){0});
    from->next += (flags & (MADE_SYN | MADE_FIN)) != 0;
}

void made_datagram(made_capture *file, double time_ms, uint16_t port, made_bytes payload) {
    made_bytes header = made_hex("c001");
    put_big(&header, port, 2);
    put_big(&header, (8 + payload.size) << 16, 4);
    add_packet(file, time_ms, true, UDP, made_join(header, payload));
}

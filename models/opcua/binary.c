#include "opcua/binary.h"

#include <string.h>

enum { NODE_TWO_BYTE, NODE_FOUR_BYTE, NODE_NUMERIC, NODE_STRING, NODE_GUID, NODE_OPAQUE };
enum { GUID_BYTES = 16 };
#define NULL_LENGTH UINT32_MAX

ua_bytes ua_text(const char *text) {
    return (ua_bytes){(const uint8_t *)text, strlen(text)};
}

bool ua_bytes_equal(ua_bytes a, ua_bytes b) {
    return a.size_bytes == b.size_bytes &&
           (a.size_bytes == 0 || memcmp(a.bytes, b.bytes, a.size_bytes) == 0);
}

bool ua_node_id_equal(ua_node_id a, ua_node_id b) {
    return a.namespace_index == b.namespace_index && a.number == b.number &&
           ua_bytes_equal(a.opaque, b.opaque);
}

void ua_put_raw(ua_writer *out, const void *bytes, size_t size_bytes) {
    if (size_bytes > out->capacity_bytes - out->size_bytes) {
        out->failed = true;
    } else if (size_bytes > 0) {
        memcpy(out->bytes + out->size_bytes, bytes, size_bytes);
        out->size_bytes += size_bytes;
    }
}

static void put_little_endian(ua_writer *out, uint64_t value, size_t size_bytes) {
    uint8_t bytes[sizeof value];
    for (size_t i = 0; i < size_bytes; i++) {
        bytes[i] = (uint8_t)(value >> (8 * i));
    }
    ua_put_raw(out, bytes, size_bytes);
}

void ua_put_u8(ua_writer *out, uint8_t value) {
    put_little_endian(out, value, sizeof value);
}

void ua_put_u16(ua_writer *out, uint16_t value) {
    put_little_endian(out, value, sizeof value);
}

void ua_put_u32(ua_writer *out, uint32_t value) {
    put_little_endian(out, value, sizeof value);
}

void ua_put_u64(ua_writer *out, uint64_t value) {
    put_little_endian(out, value, sizeof value);
}

void ua_put_double(ua_writer *out, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    ua_put_u64(out, bits);
}

void ua_put_bytes(ua_writer *out, ua_bytes value) {
    if (value.bytes == NULL) {
        ua_put_u32(out, NULL_LENGTH);
        return;
    }
    ua_put_u32(out, (uint32_t)value.size_bytes);
    ua_put_raw(out, value.bytes, value.size_bytes);
}

void ua_put_node_id(ua_writer *out, ua_node_id value) {
    if (value.opaque.bytes != NULL) {
        ua_put_u8(out, NODE_OPAQUE);
        ua_put_u16(out, value.namespace_index);
        ua_put_bytes(out, value.opaque);
    } else if (value.namespace_index == 0 && value.number <= UINT8_MAX) {
        ua_put_u8(out, NODE_TWO_BYTE);
        ua_put_u8(out, (uint8_t)value.number);
    } else if (value.namespace_index <= UINT8_MAX && value.number <= UINT16_MAX) {
        ua_put_u8(out, NODE_FOUR_BYTE);
        ua_put_u8(out, (uint8_t)value.namespace_index);
        ua_put_u16(out, (uint16_t)value.number);
    } else {
        ua_put_u8(out, NODE_NUMERIC);
        ua_put_u16(out, value.namespace_index);
        ua_put_u32(out, value.number);
    }
}

void ua_put_extension_object(ua_writer *out, ua_node_id encoding, ua_bytes body) {
    ua_put_node_id(out, encoding);
    ua_put_u8(out, body.bytes != NULL);
    if (body.bytes != NULL) {
        ua_put_bytes(out, body);
    }
}

void ua_expect(ua_reader *in, bool condition) {
    in->failed = in->failed || !condition;
}

ua_bytes ua_get_raw(ua_reader *in, size_t size_bytes) {
    ua_expect(in, size_bytes <= in->left_bytes);
    if (in->failed) {
        return UA_NULL_BYTES;
    }
    ua_bytes taken = {in->bytes, size_bytes};
    in->bytes += size_bytes;
    in->left_bytes -= size_bytes;
    return taken;
}

static uint64_t get_little_endian(ua_reader *in, size_t size_bytes) {
    ua_bytes taken = ua_get_raw(in, size_bytes);
    uint64_t value = 0;
    for (size_t i = 0; i < taken.size_bytes; i++) {
        value |= (uint64_t)taken.bytes[i] << (8 * i);
    }
    return value;
}

uint8_t ua_get_u8(ua_reader *in) {
    return (uint8_t)get_little_endian(in, sizeof(uint8_t));
}

uint16_t ua_get_u16(ua_reader *in) {
    return (uint16_t)get_little_endian(in, sizeof(uint16_t));
}

uint32_t ua_get_u32(ua_reader *in) {
    return (uint32_t)get_little_endian(in, sizeof(uint32_t));
}

uint64_t ua_get_u64(ua_reader *in) {
    return get_little_endian(in, sizeof(uint64_t));
}

ua_bytes ua_get_bytes(ua_reader *in) {
    uint32_t size_bytes = ua_get_u32(in);
    return size_bytes == NULL_LENGTH ? UA_NULL_BYTES : ua_get_raw(in, size_bytes);
}

ua_node_id ua_get_node_id(ua_reader *in) {
    uint8_t form = ua_get_u8(in);
    ua_node_id id = {0};
    if (form == NODE_TWO_BYTE) {
        id.number = ua_get_u8(in);
    } else if (form == NODE_FOUR_BYTE) {
        id.namespace_index = ua_get_u8(in);
        id.number = ua_get_u16(in);
    } else if (form == NODE_NUMERIC) {
        id.namespace_index = ua_get_u16(in);
        id.number = ua_get_u32(in);
    } else {
        ua_expect(in, form <= NODE_OPAQUE);
        id.namespace_index = ua_get_u16(in);
        id.opaque = form == NODE_GUID ? ua_get_raw(in, GUID_BYTES) : ua_get_bytes(in);
    }
    return id;
}

ua_bytes ua_get_extension_object(ua_reader *in, ua_node_id *encoding) {
    *encoding = ua_get_node_id(in);
    return ua_get_u8(in) != 0 ? ua_get_bytes(in) : UA_NULL_BYTES;
}

uint32_t ua_get_count(ua_reader *in) {
    uint32_t count = ua_get_u32(in);
    if (count == NULL_LENGTH) {
        return 0;
    }
    ua_expect(in, count <= in->left_bytes);
    return in->failed ? 0 : count;
}

void ua_skip_strings(ua_reader *in) {
    for (uint32_t left = ua_get_count(in); left > 0; left--) {
        ua_get_bytes(in);
    }
}

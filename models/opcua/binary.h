/* OPC UA's binary encoding of built-in types (OPC 10000-6, 5.2).
 * A writer or reader that runs out of room sets `failed` and goes on harmlessly, so a caller
 * checks once, at the end. It is all inline, since every field of every message passes here. */
#pragma once

#include <endian.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* A String or ByteString, borrowed. The null one has `bytes` NULL. */
typedef struct {
    const uint8_t *bytes;
    size_t size_bytes;
} ua_bytes;

/* Numeric, unless `opaque` is not null. String and Guid identifiers are read as opaque ones. */
typedef struct {
    uint16_t namespace_index;
    uint32_t number;
    ua_bytes opaque;
} ua_node_id;

/* Built-in type ids, as a Variant's first byte holds them. */
enum {
    UA_TYPE_BYTE = 3,
    UA_TYPE_INT32 = 6,
    UA_TYPE_UINT32 = 7,
    UA_TYPE_STRING = 12,
    UA_TYPE_BYTE_STRING = 15,
    UA_TYPE_EXTENSION_OBJECT = 22,
    UA_TYPE_ARRAY = 0x80,
};

#define UA_NULL_BYTES ((ua_bytes){NULL, 0})
#define UA_NODE(index, id) ((ua_node_id){.namespace_index = (index), .number = (id)})

static inline ua_bytes ua_text(const char *text) {
    return (ua_bytes){(const uint8_t *)text, strlen(text)};
}

enum {
    UA_NODE_TWO_BYTE,
    UA_NODE_FOUR_BYTE,
    UA_NODE_NUMERIC,
    UA_NODE_STRING,
    UA_NODE_GUID,
    UA_NODE_OPAQUE
};
enum { UA_GUID_BYTES = 16 };
#define UA_NULL_LENGTH UINT32_MAX

typedef struct {
    uint8_t *bytes;
    size_t capacity_bytes, size_bytes;
    bool failed;
} ua_writer;

/* After a failure, what is read from it is zero or null. */
typedef struct {
    const uint8_t *bytes;
    size_t left_bytes;
    bool failed;
} ua_reader;

static inline bool ua_bytes_equal(ua_bytes a, ua_bytes b) {
    return a.size_bytes == b.size_bytes &&
           (a.size_bytes == 0 || memcmp(a.bytes, b.bytes, a.size_bytes) == 0);
}

static inline bool ua_node_id_equal(ua_node_id a, ua_node_id b) {
    return a.namespace_index == b.namespace_index && a.number == b.number &&
           ua_bytes_equal(a.opaque, b.opaque);
}

static inline void ua_put_raw(ua_writer *out, const void *bytes, size_t size_bytes) {
    if (size_bytes > out->capacity_bytes - out->size_bytes) {
        out->failed = true;
    } else if (size_bytes > 0) {
        memcpy(out->bytes + out->size_bytes, bytes, size_bytes);
        out->size_bytes += size_bytes;
    }
}

static inline void ua_put_little_endian(ua_writer *out, uint64_t value, size_t size_bytes) {
    value = htole64(value);
    ua_put_raw(out, &value, size_bytes);
}

static inline void ua_put_u8(ua_writer *out, uint8_t value) {
    ua_put_little_endian(out, value, sizeof value);
}

static inline void ua_put_u16(ua_writer *out, uint16_t value) {
    ua_put_little_endian(out, value, sizeof value);
}

static inline void ua_put_u32(ua_writer *out, uint32_t value) {
    ua_put_little_endian(out, value, sizeof value);
}

static inline void ua_put_u64(ua_writer *out, uint64_t value) {
    ua_put_little_endian(out, value, sizeof value);
}

static inline void ua_put_double(ua_writer *out, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    ua_put_u64(out, bits);
}

static inline void ua_put_bytes(ua_writer *out, ua_bytes value) {
    if (value.bytes == NULL) {
        ua_put_u32(out, UA_NULL_LENGTH);
        return;
    }
    ua_put_u32(out, (uint32_t)value.size_bytes);
    ua_put_raw(out, value.bytes, value.size_bytes);
}

static inline void ua_put_node_id(ua_writer *out, ua_node_id value) {
    if (value.opaque.bytes != NULL) {
        ua_put_u8(out, UA_NODE_OPAQUE);
        ua_put_u16(out, value.namespace_index);
        ua_put_bytes(out, value.opaque);
    } else if (value.namespace_index == 0 && value.number <= UINT8_MAX) {
        ua_put_u8(out, UA_NODE_TWO_BYTE);
        ua_put_u8(out, (uint8_t)value.number);
    } else if (value.namespace_index <= UINT8_MAX && value.number <= UINT16_MAX) {
        ua_put_u8(out, UA_NODE_FOUR_BYTE);
        ua_put_u8(out, (uint8_t)value.namespace_index);
        ua_put_u16(out, (uint16_t)value.number);
    } else {
        ua_put_u8(out, UA_NODE_NUMERIC);
        ua_put_u16(out, value.namespace_index);
        ua_put_u32(out, value.number);
    }
}

/* With a null `body`, one that has none. */
static inline void ua_put_extension_object(ua_writer *out, ua_node_id encoding, ua_bytes body) {
    ua_put_node_id(out, encoding);
    ua_put_u8(out, body.bytes != NULL);
    if (body.bytes != NULL) {
        ua_put_bytes(out, body);
    }
}

/* Fails the reader unless `condition` holds. */
static inline void ua_expect(ua_reader *in, bool condition) {
    if (!condition) {
        in->failed = true;
        in->left_bytes = 0;
    }
}

static inline ua_bytes ua_get_raw(ua_reader *in, size_t size_bytes) {
    if (size_bytes > in->left_bytes) {
        ua_expect(in, false);
        return UA_NULL_BYTES;
    }
    ua_bytes taken = {in->bytes, size_bytes};
    in->bytes += size_bytes;
    in->left_bytes -= size_bytes;
    return taken;
}

static inline uint64_t ua_get_little_endian(ua_reader *in, size_t size_bytes) {
    uint64_t value = 0;
    if (size_bytes <= in->left_bytes) {
        memcpy(&value, in->bytes, size_bytes);
    }
    ua_get_raw(in, size_bytes);
    return le64toh(value);
}

static inline uint8_t ua_get_u8(ua_reader *in) {
    return (uint8_t)ua_get_little_endian(in, sizeof(uint8_t));
}

static inline uint16_t ua_get_u16(ua_reader *in) {
    return (uint16_t)ua_get_little_endian(in, sizeof(uint16_t));
}

static inline uint32_t ua_get_u32(ua_reader *in) {
    return (uint32_t)ua_get_little_endian(in, sizeof(uint32_t));
}

static inline uint64_t ua_get_u64(ua_reader *in) {
    return ua_get_little_endian(in, sizeof(uint64_t));
}

static inline ua_bytes ua_get_bytes(ua_reader *in) {
    uint32_t size_bytes = ua_get_u32(in);
    return size_bytes == UA_NULL_LENGTH ? UA_NULL_BYTES : ua_get_raw(in, size_bytes);
}

static inline ua_node_id ua_get_node_id(ua_reader *in) {
    uint8_t form = ua_get_u8(in);
    ua_node_id id = {0};
    if (form == UA_NODE_TWO_BYTE) {
        id.number = ua_get_u8(in);
    } else if (form == UA_NODE_FOUR_BYTE) {
        id.namespace_index = ua_get_u8(in);
        id.number = ua_get_u16(in);
    } else if (form == UA_NODE_NUMERIC) {
        id.namespace_index = ua_get_u16(in);
        id.number = ua_get_u32(in);
    } else {
        ua_expect(in, form <= UA_NODE_OPAQUE);
        id.namespace_index = ua_get_u16(in);
        id.opaque = form == UA_NODE_GUID ? ua_get_raw(in, UA_GUID_BYTES) : ua_get_bytes(in);
    }
    return id;
}

static inline ua_bytes ua_get_extension_object(ua_reader *in, ua_node_id *encoding) {
    *encoding = ua_get_node_id(in);
    return ua_get_u8(in) != 0 ? ua_get_bytes(in) : UA_NULL_BYTES;
}

/* An array's length: 0 for a null array, and never more than the bytes that are left. */
static inline uint32_t ua_get_count(ua_reader *in) {
    uint32_t count = ua_get_u32(in);
    if (count == UA_NULL_LENGTH) {
        return 0;
    }
    ua_expect(in, count <= in->left_bytes);
    return in->failed ? 0 : count;
}

static inline void ua_skip_strings(ua_reader *in) {
    for (uint32_t left = ua_get_count(in); left > 0; left--) {
        ua_get_bytes(in);
    }
}

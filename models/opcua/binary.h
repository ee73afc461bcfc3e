/* OPC UA's binary encoding of built-in types (OPC 10000-6, 5.2).
 * A writer or reader that runs out of room sets `failed` and goes on harmlessly, so a caller
 * checks once, at the end. */
#ifndef MODELS_OPCUA_BINARY_H
#define MODELS_OPCUA_BINARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

ua_bytes ua_text(const char *text);
bool ua_bytes_equal(ua_bytes a, ua_bytes b);
bool ua_node_id_equal(ua_node_id a, ua_node_id b);

typedef struct {
    uint8_t *bytes;
    size_t capacity_bytes, size_bytes;
    bool failed;
} ua_writer;

void ua_put_raw(ua_writer *out, const void *bytes, size_t size_bytes);
void ua_put_u8(ua_writer *out, uint8_t value);
void ua_put_u16(ua_writer *out, uint16_t value);
void ua_put_u32(ua_writer *out, uint32_t value);
void ua_put_u64(ua_writer *out, uint64_t value);
void ua_put_double(ua_writer *out, double value);
void ua_put_bytes(ua_writer *out, ua_bytes value);
void ua_put_node_id(ua_writer *out, ua_node_id value);
/* With a null `body`, one that has none. */
void ua_put_extension_object(ua_writer *out, ua_node_id encoding, ua_bytes body);

typedef struct {
    const uint8_t *bytes;
    size_t left_bytes;
    bool failed;
} ua_reader;

/* After a failure these return zero or null. */
ua_bytes ua_get_raw(ua_reader *in, size_t size_bytes);
uint8_t ua_get_u8(ua_reader *in);
uint16_t ua_get_u16(ua_reader *in);
uint32_t ua_get_u32(ua_reader *in);
uint64_t ua_get_u64(ua_reader *in);
ua_bytes ua_get_bytes(ua_reader *in);
ua_node_id ua_get_node_id(ua_reader *in);
ua_bytes ua_get_extension_object(ua_reader *in, ua_node_id *encoding);
/* An array's length: 0 for a null array, and never more than the bytes that are left. */
uint32_t ua_get_count(ua_reader *in);
void ua_skip_strings(ua_reader *in);

/* Fails the reader unless `condition` holds. */
void ua_expect(ua_reader *in, bool condition);

#endif

#include "scl/data.h"

#include "bytes.h"
#include "scl/crc.h"
#include "scl/spdu.h"

enum { SIGNATURE_VERSION = 1 };

/* Signed and floating-point fields pass through the union's unsigned member of the same width. */
_Static_assert(sizeof(float) == sizeof(uint32_t), "Float must be IEEE 754 binary32");
_Static_assert(sizeof(double) == sizeof(uint64_t), "Double must be IEEE 754 binary64");

size_t scl_type_bytes(scl_type type) {
    static const uint8_t sizes_bytes[] = {
        [SCL_BOOLEAN] = 1, [SCL_SBYTE] = 1, [SCL_BYTE] = 1,   [SCL_INT16] = 2,
        [SCL_UINT16] = 2,  [SCL_INT32] = 4, [SCL_UINT32] = 4, [SCL_INT64] = 8,
        [SCL_UINT64] = 8,  [SCL_FLOAT] = 4, [SCL_DOUBLE] = 8,
    };
    return (size_t)type < sizeof sizes_bytes ? sizes_bytes[type] : 0;
}

size_t scl_structure_bytes(const scl_structure *structure) {
    size_t total_bytes = 0;
    for (size_t i = 0; i < structure->field_count; i++) {
        const size_t field_bytes = scl_type_bytes(structure->fields[i]);
        total_bytes += field_bytes;
        if (field_bytes == 0 || total_bytes > SCL_MAX_SAFETY_DATA_BYTES) {
            return 0;
        }
    }
    return total_bytes;
}

static uint32_t feed_u16(uint32_t remainder, uint16_t value) {
    uint8_t bytes[2];
    scl_store_u16(value, bytes);
    return scl_crc_feed(remainder, bytes, sizeof bytes);
}

/* The message is the identifier, the version, and each field's type and a zero; last part first. */
uint32_t scl_structure_signature(const scl_structure *structure) {
    uint32_t remainder = SCL_CRC_PRESET;
    for (size_t left = structure->field_count; left > 0; left--) {
        remainder = feed_u16(remainder, 0);
        remainder = feed_u16(remainder, (uint16_t)structure->fields[left - 1]);
    }
    remainder = feed_u16(remainder, SIGNATURE_VERSION);
    remainder = scl_crc_feed(remainder, (const uint8_t *)structure->identifier,
                             structure->identifier_bytes);
    return scl_crc_finish(remainder);
}

static void encode_field(scl_type type, const scl_value *value, uint8_t *bytes) {
    const size_t size_bytes = scl_type_bytes(type);
    if (type == SCL_BOOLEAN) {
        bytes[0] = value->boolean;
    } else if (size_bytes == 1) {
        bytes[0] = value->byte;
    } else if (size_bytes == 2) {
        scl_store_u16(value->uint16, bytes);
    } else if (size_bytes == 4) {
        scl_store_u32(value->uint32, bytes);
    } else {
        scl_store_u64(value->uint64, bytes);
    }
}

static void decode_field(scl_type type, const uint8_t *bytes, scl_value *value) {
    const size_t size_bytes = scl_type_bytes(type);
    if (type == SCL_BOOLEAN) {
        value->boolean = bytes[0] != 0;
    } else if (size_bytes == 1) {
        value->byte = bytes[0];
    } else if (size_bytes == 2) {
        value->uint16 = scl_load_u16(bytes);
    } else if (size_bytes == 4) {
        value->uint32 = scl_load_u32(bytes);
    } else {
        value->uint64 = scl_load_u64(bytes);
    }
}

void scl_data_encode(const scl_structure *structure, const scl_value *values, uint8_t *bytes) {
    for (size_t i = 0; i < structure->field_count; i++) {
        encode_field(structure->fields[i], &values[i], bytes);
        bytes += scl_type_bytes(structure->fields[i]);
    }
}

void scl_data_decode(const scl_structure *structure, const uint8_t *bytes, scl_value *values) {
    for (size_t i = 0; i < structure->field_count; i++) {
        decode_field(structure->fields[i], bytes, &values[i]);
        bytes += scl_type_bytes(structure->fields[i]);
    }
}

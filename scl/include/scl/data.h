/* The structure of SafetyData: a list of scalars, packed without padding. */
#ifndef SCL_DATA_H
#define SCL_DATA_H

#include "scl/version.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The values are OPC UA's built-in type ids. */
typedef enum {
    SCL_BOOLEAN = 1,
    SCL_SBYTE,
    SCL_BYTE,
    SCL_INT16,
    SCL_UINT16,
    SCL_INT32,
    SCL_UINT32,
    SCL_INT64,
    SCL_UINT64,
    SCL_FLOAT,
    SCL_DOUBLE,
} scl_type;

typedef struct {
    /* SafetyStructureIdentifier in UTF-8, without a terminator. */
    const char *identifier;
    size_t identifier_bytes;
    const scl_type *fields;
    size_t field_count;
} scl_structure;

/* One field. The member in use is the one that its type names. */
typedef union {
    bool boolean;
    int8_t sbyte;
    uint8_t byte;
    int16_t int16;
    uint16_t uint16;
    int32_t int32;
    uint32_t uint32;
    int64_t int64;
    uint64_t uint64;
    float float32;
    double float64;
} scl_value;

/* 0 for a value that is not one of the eleven types. */
size_t scl_type_bytes(scl_type type);

/* The size of the encoded data; 0 if a type is unknown or the size is not 1 to 1500. */
size_t scl_structure_bytes(const scl_structure *structure);

/* SafetyStructureSignature (7.2.3.5). */
uint32_t scl_structure_signature(const scl_structure *structure);

/* `values` has one element a field, and `bytes` holds scl_structure_bytes(), which is not 0.
 * A Boolean is written as 0 or 1; any byte but 0 is read as true. */
void scl_data_encode(const scl_structure *structure, const scl_value *values, uint8_t *bytes);
void scl_data_decode(const scl_structure *structure, const uint8_t *bytes, scl_value *values);

#ifdef __cplusplus
}
#endif

#endif

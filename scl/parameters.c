#include "parameters.h"

#include "bytes.h"

/* The standard sets no limit. This one keeps the sizes of the storage from overflowing. */
#define MAX_NON_SAFETY_DATA_BYTES (SIZE_MAX / 4)

bool scl_level_in_range(uint8_t level) {
    return level >= 1 && level <= 4;
}

bool scl_sizes_in_range(size_t safety_data_bytes, size_t non_safety_data_bytes) {
    return safety_data_bytes >= 1 && safety_data_bytes <= SCL_MAX_SAFETY_DATA_BYTES &&
           non_safety_data_bytes <= MAX_NON_SAFETY_DATA_BYTES;
}

bool scl_guid_is_zero(const scl_guid *guid) {
    return (guid->data1 | guid->data2 | guid->data3) == 0 &&
           scl_bytes_are_zero(guid->data4, sizeof guid->data4);
}

uint32_t scl_id_in_use(uint32_t configured, uint32_t given) {
    return given != 0 ? given : configured;
}

scl_identity scl_identity_in_use(const scl_identity *configured, const scl_guid *base_id,
                                 uint32_t provider_id) {
    scl_identity identity = *configured;
    if (!scl_guid_is_zero(base_id)) {
        identity.base_id = *base_id;
    }
    identity.provider_id = scl_id_in_use(configured->provider_id, provider_id);
    return identity;
}

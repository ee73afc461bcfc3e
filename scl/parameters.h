/* The rules for parameters that both ends of a connection share. */
#ifndef SCL_PARAMETERS_H
#define SCL_PARAMETERS_H

#include "scl/identity.h"
#include "scl/spdu.h"

bool scl_level_in_range(uint8_t level);
bool scl_sizes_in_range(size_t safety_data_bytes, size_t non_safety_data_bytes);
bool scl_guid_is_zero(const scl_guid *guid);

/* The configured value, unless the application gives one that is not zero. */
uint32_t scl_id_in_use(uint32_t configured, uint32_t given);
scl_identity scl_identity_in_use(const scl_identity *configured, const scl_guid *base_id,
                                 uint32_t provider_id);

#endif

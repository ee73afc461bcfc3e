/* Who a provider is, and the three SPDU IDs that say so in each response (7.2.3.2). */
#ifndef SCL_IDENTITY_H
#define SCL_IDENTITY_H

#include "scl/version.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Written as data1-data2-data3-data4[0..1]-data4[2..7]. */
typedef struct {
    uint32_t data1;
    uint16_t data2;
    uint16_t data3;
    uint8_t data4[8];
} scl_guid;

typedef struct {
    scl_guid base_id;
    uint32_t provider_id;
    uint32_t structure_signature;
    /* SafetyProviderLevel: SIL 1 to 4. */
    uint8_t level;
} scl_identity;

/* `identity->level` is 1 to 4. */
void scl_spdu_ids(const scl_identity *identity, uint32_t spdu_id[3]);

#ifdef __cplusplus
}
#endif

#endif

#include "scl/identity.h"

#include "bytes.h"

/* SafetyProviderLevel_ID for SIL 1 to 4. */
static const uint32_t level_codes[] = {0x11912881, 0x647C4654, 0xDEAA9DEE, 0xAB47F33B};

void scl_spdu_ids(const scl_identity *identity, uint32_t spdu_id[3]) {
    /* OPC UA's encoding of the Guid, read as four little-endian words. */
    const scl_guid *base = &identity->base_id;
    const uint32_t words[4] = {base->data1, base->data2 | (uint32_t)base->data3 << 16,
                               scl_load_u32(base->data4), scl_load_u32(base->data4 + 4)};

    spdu_id[0] = words[0] ^ level_codes[identity->level - 1];
    spdu_id[1] = words[1] ^ identity->structure_signature;
    spdu_id[2] = words[2] ^ words[3] ^ identity->provider_id;
}

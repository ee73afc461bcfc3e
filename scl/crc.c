#include "scl/crc.h"

#include "bytes.h"
#include "crc_word.h"

uint32_t scl_crc_feed(uint32_t remainder, const uint8_t *bytes, size_t size_bytes) {
    size_t left = size_bytes;
    for (; left >= sizeof(uint32_t); left -= sizeof(uint32_t)) {
        remainder = scl_crc_feed_word(remainder, scl_load_u32(bytes + left - sizeof(uint32_t)));
    }
    for (; left > 0; left--) {
        remainder = scl_crc_feed_byte(remainder, bytes[left - 1]);
    }
    return remainder;
}

uint32_t scl_crc_finish(uint32_t remainder) {
    return remainder == 0 ? 1 : remainder;
}

uint32_t scl_crc(const uint8_t *bytes, size_t size_bytes) {
    return scl_crc_finish(scl_crc_feed(SCL_CRC_PRESET, bytes, size_bytes));
}

#include "bytes.h"

void scl_bytes_copy(const uint8_t *from, size_t size_bytes, uint8_t *to) {
    if (size_bytes > 0) {
        memmove(to, from, size_bytes);
    }
}

bool scl_bytes_are_zero(const uint8_t *bytes, size_t size_bytes) {
    for (size_t i = 0; i < size_bytes; i++) {
        if (bytes[i] != 0) {
            return false;
        }
    }
    return true;
}

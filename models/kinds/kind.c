#include "models/kinds/kind.h"

#include <string.h>

bool kind_takes(const kind_info *kind, const char *key) {
    for (const char *const *own = kind->keys; own != NULL && *own != NULL; own++) {
        size_t length = strlen(*own);
        if (strncmp(key, *own, length) == 0 && (key[length] == '\0' || key[length] == '.')) {
            return true;
        }
    }
    return false;
}

#include "models/kinds/kind.h"
#include "models/kinds/application.h"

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

const void *application_settings(const plant_config *config, const application_kind *kind) {
    for (uint32_t i = 0; i < config->application_count; i++) {
        if (config->applications[i].kind == kind) {
            return config->applications[i].settings;
        }
    }
    return NULL;
}

/* An input that the application switches on at set times. */
#ifndef MODELS_SAFETY_SWITCHING_H
#define MODELS_SAFETY_SWITCHING_H

#include "models/plant_config.h"

/* `*passed` counts the times that have come, and starts at 0. `now_ns` never goes back. */
static inline bool switching_is_on(const switching_config *config, size_t *passed, int64_t now_ns) {
    while (*passed < config->at.count && config->at.times_ns[*passed] <= now_ns) {
        ++*passed;
    }
    return *passed > 0 &&
           (config->lasts_ns == 0 || now_ns < config->at.times_ns[*passed - 1] + config->lasts_ns);
}

#endif

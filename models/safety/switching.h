/* An input that the application switches on at set times. */
#ifndef MODELS_SAFETY_SWITCHING_H
#define MODELS_SAFETY_SWITCHING_H

#include "models/runtime/plant_config.h"
#include "sim_core/base/time.h"

/* When it goes off after the first `passed` times, of which there is at least one. */
static inline int64_t switching_end_ns(const switching_config *config, size_t passed) {
    return config->lasts_ns == 0 ? SIM_NEVER : config->at.times_ns[passed - 1] + config->lasts_ns;
}

/* `*passed` counts the times that have come, and starts at 0. `now_ns` never goes back. */
static inline bool switching_is_on(const switching_config *config, size_t *passed, int64_t now_ns) {
    while (*passed < config->at.count && config->at.times_ns[*passed] <= now_ns) {
        ++*passed;
    }
    return *passed > 0 && now_ns < switching_end_ns(config, *passed);
}

#endif

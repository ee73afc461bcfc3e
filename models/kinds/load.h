/* The descriptor of a `kind` under `load:`. */
#pragma once

#include "models/kinds/kind.h"
#include "models/runtime/measurements.h"

struct load_kind {
    kind_info info;
    /* The size of the struct that a load_config's `settings` points to; 0 if it has none. */
    size_t settings_bytes;

    /* Starts the plant's load of that index. Returns its figures, which follow the run. */
    const load_measurements *(*start)(plant_assembly *plant, uint32_t index);

    /* NULL if the scenario gives its rate in Hz. Otherwise it gives bit/s, and this returns the
     * frames that one client sends in a second. */
    double (*frames_hz)(const load_config *config);

    /* If not, its figures count what was delivered. */
    bool is_answered;
    /* Its requests are method calls, whose latencies the results set side by side. */
    bool is_method_call;
    /* Its clients connect to the server of the node `to`. */
    bool uses_server;
    /* Each request holds that server's worker for its `read_time`. */
    bool holds_worker;
    /* It calls a method of the first provider on `to`, so there must be one. */
    bool calls_provider;
};

/* What one client sends in a second. */
static inline double load_messages_hz(const load_config *config) {
    return config->kind->frames_hz != NULL ? config->kind->frames_hz(config) : config->rate_hz;
}

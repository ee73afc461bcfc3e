/* Keeps the first pulses of a saw's signals. All start off. */
#ifndef MODELS_APPLICATIONS_SAW_TIMELINE_H
#define MODELS_APPLICATIONS_SAW_TIMELINE_H

#include "models/applications/saw/config.h"

/* Starts as zeros. Only `is_on` may be read. */
typedef struct {
    saw_pulse pulses[SAW_TIMELINE_PULSES];
    uint32_t count;
    bool is_on[SAW_SIGNALS];
    saw_pulse *open[SAW_SIGNALS];
    bool is_full;
    int64_t full_ns;
} saw_timeline;

/* True if that is a change. */
bool timeline_set(saw_timeline *self, saw_signal signal, bool is_on, int64_t now_ns);

void timeline_measure(const saw_timeline *self, int64_t now_ns, saw_measurements *figures);

#endif

/* A PLC's scan cycle, on its own clock. A scan takes no time: its tasks run stage by stage at the
 * instant that it starts, and see only what arrived before. */
#ifndef MODELS_PLC_H
#define MODELS_PLC_H

#include "models/plant_config.h"
#include "sim_core/timer.h"

typedef enum { PLC_CONSUMERS, PLC_APPLICATION, PLC_PROVIDERS, PLC_SEND, PLC_STAGES } plc_stage;

typedef struct plc plc;
typedef void plc_task(void *context);

plc *plc_create(sim *run, const node_config *config);

/* At set-up only. A stage's tasks run in the order in which they were added. A PLC with no task
 * does not scan. */
void plc_add_task(plc *self, plc_stage stage, plc_task *task, void *context);

/* During a scan: its start, as the PLC's own clock shows it. */
uint64_t plc_clock_us(const plc *self);

/* How long a span of the PLC's clock really lasts. */
int64_t plc_true_span_ns(const plc *self, int64_t clock_ns);

/* The longest time so far from one scan to the next, and at least the nominal cycle. */
int64_t plc_longest_cycle_ns(const plc *self);

#endif

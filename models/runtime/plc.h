/* A PLC's scan cycle, on its own clock. A scan takes no time: its tasks run stage by stage at the
 * instant that it starts, and see only what arrived before.
 *
 * The PLC sleeps through scans that nobody has asked for. So whoever gives a task something to do
 * wakes the PLC, and in each scan every task asks anew for the next one that it needs. Waking too
 * early is harmless: a task must do the same whether or not the scans between are run. */
#pragma once

#include "models/runtime/plant_config.h"
#include "models/runtime/stall_clock.h"
#include "sim_core/kernel/timer.h"

typedef enum { PLC_CONSUMERS, PLC_APPLICATION, PLC_PROVIDERS, PLC_SEND, PLC_STAGES } plc_stage;

typedef struct plc plc;
typedef void plc_task(void *context);

plc *plc_create(sim *run, const node_config *config);

/* At set-up only. A stage's tasks run in the order in which they were added, from the first scan.
 */
void plc_add_task(plc *self, plc_stage stage, plc_task *task, void *context);

typedef enum { PLC_POWER_OFF, PLC_POWER_ON, PLC_STALLED } plc_event;
typedef void plc_listener(void *context, plc_event event);

/* At set-up only. Listeners are told in the order in which they were added, outside any scan.
 * Without power no scan runs and wakes are ignored; the first scan after that runs its tasks.
 * Clock and scan numbers never go back. */
void plc_add_listener(plc *self, plc_listener *listener, void *context);
bool plc_has_power(const plc *self);
void plc_set_power(plc *self, bool has_power);
/* When it last lost power; negative if it never has. */
int64_t plc_power_lost_ns(const plc *self);

/* Call it outside a scan. A scan that is due before `until_ns` starts then, and the others that are
 * due meanwhile are dropped. Listeners hear PLC_STALLED once for each scan that it holds back. */
void plc_stall(plc *self, int64_t until_ns);
/* At set-up: stalls of this length may come, whether or not this run sees one. */
void plc_expect_stall(plc *self, int64_t lasts_ns);
/* This clock runs while a scan is overdue. */
const stall_clock *plc_stalls(const plc *self);
/* How long the scan that is held back has yet to wait; 0 if none is. */
int64_t plc_stall_left_ns(const plc *self);

/* Each of these four asks for one scan after now. This one asks for the next. */
void plc_wake(plc *self);
/* The first from a true time on, which may be SIM_NEVER. */
void plc_wake_at(plc *self, int64_t at_ns);
/* The first from a time of the PLC's own clock on. */
void plc_wake_at_clock(plc *self, uint64_t clock_us);
void plc_wake_in_scan(plc *self, int64_t number);

/* During a scan: its number, which counts those slept through but not those dropped; and its start,
 * as the PLC's own clock shows it. */
int64_t plc_scan_number(const plc *self);
uint64_t plc_clock_us(const plc *self);

/* How long a span of the PLC's clock really lasts. */
int64_t plc_true_span_ns(const plc *self, int64_t clock_ns);

/* Each of these three is a time from one scan to the next, and at least the nominal cycle. This one
 * is the longest so far that no stall stretched. */
int64_t plc_usual_cycle_ns(const plc *self);
/* The same, or the cycle that the running scan ends if that is longer. */
int64_t plc_present_cycle_ns(const plc *self);
/* The longest of all, which counts a stall under way and the expected ones. */
int64_t plc_longest_cycle_ns(const plc *self);

const node_config *plc_config(const plc *self);

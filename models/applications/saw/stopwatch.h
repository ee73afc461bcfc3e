/* Times the presses of one emergency stop against one saw's output. It sees the wires at both ends
 * and nothing between them. A press lasts while either channel is open.
 *
 * Where there is doubt it errs towards the longer time: a saw that starts during a press is timed
 * from that press, and a press that follows one which is still on its way counts as part of it.
 * Each call is handed the bound as it is then. */
#pragma once

#include "models/applications/saw/config.h"

/* Its members are private. */
typedef struct {
    saw_stop_measurements figures;
    bool is_pressed, is_running, is_timing;
    /* The press that is held is counted as idle, so far. */
    bool is_idle;
    int64_t pressed_ns, released_ns;
} stopwatch;

void stopwatch_init(stopwatch *self, sim *run);

/* Each is called for changes only. */
void stopwatch_press(stopwatch *self, bool is_pressed, int64_t now_ns, int64_t bound_ns);
void stopwatch_run(stopwatch *self, bool is_running, int64_t now_ns, int64_t bound_ns);

saw_stop_measurements stopwatch_measure(const stopwatch *self, int64_t now_ns, int64_t bound_ns);

/* A circular saw: an application on a PLC's safety CPU, which has a cycle of its own. A script
 * works its inputs, and another saw's emergency stop reaches it over a safety connection. */
#ifndef MODELS_SAW_H
#define MODELS_SAW_H

#include "sim_core/histogram.h"

/* At rest the button is up, the stop released, the curtain clear and the switch at automatic.
 * Each of these is a departure from that. */
typedef enum {
    SAW_BUTTON,
    /* Both channels open, or only one. */
    SAW_STOP,
    SAW_STOP_A,
    SAW_STOP_B,
    SAW_CURTAIN,
    SAW_CURTAIN_A,
    SAW_CURTAIN_B,
    SAW_MANUAL,
    /* The switch shows neither mode. It wins over SAW_MANUAL. */
    SAW_MODE_INVALID,
    SAW_INPUTS,
} saw_input;

/* One entry of the script. An input is active while any entry holds it. */
typedef struct {
    const char *name;
    /* An index into the plant's saws. */
    uint32_t saw;
    saw_input input;
    /* At least one, in rising order. */
    const int64_t *at_ns;
    size_t at_count;
    /* 0 for good. */
    int64_t lasts_ns;
    /* Each of the times comes again at this interval; 0 for once. Otherwise
     * 0 < lasts_ns < every_ns. */
    int64_t every_ns;
} saw_action;

typedef struct {
    const char *name;
    /* No other saw is on it. */
    uint32_t node;
    /* The connection that brings the other emergency stop. Its consumer is `node`, its provider is
     * another saw's node, and it has no demand of its own. */
    bool has_remote_stop;
    uint32_t remote_stop;
    /* The safety CPU's cycle, above 0. The first is at a random point of it, or at `phase_ns`. */
    int64_t cycle_ns;
    bool random_phase;
    int64_t phase_ns;
    /* How long two channels may disagree, and the mode switch be invalid. */
    int64_t stop_discrepancy_ns, curtain_discrepancy_ns, mode_invalid_ns;
    /* How late the output comes on. It goes off at once. */
    int64_t release_delay_ns;
} saw_config;

typedef struct {
    uint64_t starts, violations;
    int64_t running_ns;
    /* Presses of the other saw's emergency stop. Each is one of: stopped, and in the histogram;
     * idle, as it found this saw standing and so tested nothing; missed, as the saw ran on; or
     * open, as the run ended first. */
    uint64_t remote_stops, remote_stops_idle, remote_stops_missed, remote_stops_open;
    /* From the press to this saw's output going off. */
    sim_histogram remote_stop_times;
    /* The same for its own emergency stop. */
    uint64_t local_stops, local_stops_idle, local_stops_missed, local_stops_open;
    sim_histogram local_stop_times;
} saw_measurements;

#endif

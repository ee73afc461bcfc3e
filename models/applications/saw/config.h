/* A circular saw: an application on a PLC's safety CPU, which has a cycle of its own. A script
 * works its inputs, and another saw's emergency stop reaches it over a safety connection. */
#pragma once

#include "models/runtime/measurements.h"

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
    /* At least one. */
    time_list at;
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

/* The `settings` of the application. */
typedef struct {
    const saw_config *saws;
    const saw_action *script;
    uint32_t saw_count, script_count;
} saw_settings;

/* Empty for a plant without saws. */
saw_settings saws_of(const plant_config *config);

/* What the presses of one emergency stop did to one saw. */
typedef struct {
    /* Each is in the histogram, or else: idle, as the saw stood throughout and nothing was tested;
     * missed, as the saw ran on; or open, as the run ended within the bound. */
    uint64_t presses, idle, missed, open;
    /* From the press to the saw's output going off. */
    sim_histogram times;
    /* Two cycles of each safety CPU on the way, and the connection's own bound. */
    int64_t bound_ns;
} saw_stop_measurements;

/* clang-format off */
#define SAW_SIGNAL_LIST(ROW) \
    /* The inputs as they are wired: pressed, open, or in that position. */ \
    ROW(SIGNAL_BUTTON, "button") \
    ROW(SIGNAL_STOP_A, "stop_a") \
    ROW(SIGNAL_STOP_B, "stop_b") \
    ROW(SIGNAL_CURTAIN_A, "curtain_a") \
    ROW(SIGNAL_CURTAIN_B, "curtain_b") \
    ROW(SIGNAL_MANUAL, "manual") \
    ROW(SIGNAL_MODE_INVALID, "mode_invalid") \
    /* The consumer gives fail-safe values; or process values that say to stop. */ \
    ROW(SIGNAL_FAIL_SAFE, "fail_safe") \
    ROW(SIGNAL_REMOTE_STOP, "remote_stop") \
    ROW(SIGNAL_NO_POWER, "no_power") \
    ROW(SIGNAL_NEEDS_ACK, "needs_ack") \
    ROW(SIGNAL_RUNNING, "running")
/* clang-format on */
typedef enum { SAW_SIGNAL_LIST(ENUM_VALUE) SAW_SIGNALS } saw_signal;
const char *saw_signal_name(saw_signal signal);

/* A time during which a signal was on. */
typedef struct {
    saw_signal signal;
    /* SIM_NEVER while it still is. */
    int64_t on_ns, off_ns;
} saw_pulse;

enum { SAW_TIMELINE_PULSES = 500 };

typedef struct {
    /* How often the output came on, and an acknowledgement became necessary. */
    uint64_t starts, violations;
    int64_t running_ns;
    /* Its own emergency stop, and that of the saw named `remote_saw` unless this is NULL. */
    saw_stop_measurements own_stop, remote_stop;
    const char *remote_saw;
    /* The first pulses, by their start. They tell all that happened before `timeline_end_ns`. */
    const saw_pulse *pulses;
    uint32_t pulse_count;
    int64_t timeline_end_ns;
} saw_measurements;

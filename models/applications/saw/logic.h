/* The saw's safety program: its rules, one cycle at a time. It owns no clock and no memory. */
#pragma once

#include "models/applications/saw/config.h"

typedef enum { MODE_AUTOMATIC, MODE_MANUAL, MODE_INVALID } saw_mode;

/* All zero is the saw at rest. */
typedef struct {
    saw_mode mode;
    bool button;
    bool stop_is_open[2], curtain_is_open[2];
    /* The other emergency stop is pressed, or its connection gives fail-safe values. */
    bool remote_stop;
} saw_inputs;

typedef struct {
    bool runs;
    /* Its own emergency stop is good. The other saw is told this. */
    bool stop_is_good;
    bool needs_ack;
} saw_outputs;

/* How long a condition has held without a break. */
typedef struct {
    bool is_running;
    int64_t ends_ns;
} saw_timer;

typedef struct {
    saw_timer discrepancy;
    /* The channels disagreed for too long, and have not both been open since. */
    bool is_faulty;
} channel_pair;

/* All zero is the state at power-up. Its members are private. */
typedef struct {
    channel_pair stop, curtain;
    saw_timer invalid_mode, release;
    /* The last valid one, once there has been one. */
    saw_mode mode;
    bool has_mode, remote_was_good, button_was_up;
    bool is_commanded, needs_ack;
} saw_logic;

/* `clock_ns` never goes back. */
saw_outputs saw_logic_step(saw_logic *self, const saw_config *config, const saw_inputs *in,
                           int64_t clock_ns);

/* The first time after `clock_ns` at which a step with the same inputs may change anything, or
 * SIM_NEVER. */
int64_t saw_logic_next_ns(const saw_logic *self, int64_t clock_ns);

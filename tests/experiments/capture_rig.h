/* Makes a capture, reads it, and gives what was found as text. */
#pragma once

#include "experiments/capture/capture.h"
#include "made_capture.h"
#include "sim_core/base/time.h"

typedef struct {
    made_capture file;
    made_stream a, b;
    capture result;
    base_error error;
    char text[2048];
} rig;

/* The test's state is a rig with an empty Ethernet capture. */
#define rig_test(test) cmocka_unit_test_setup_teardown(test, rig_enter, rig_leave)
int rig_enter(void **state);
int rig_leave(void **state);

bool try_to_read(rig *r);

/* These two read it. Each call is "STREAM/ID@TIME=ROUND_TRIP ", in ms. */
const char *calls_of(rig *r);
const char *summary_of(rig *r);

void open_stream(rig *r, made_stream *stream, double time_ms);
void call(rig *r, made_stream *stream, double time_ms, uint32_t id);
void respond(rig *r, made_stream *stream, double time_ms, uint32_t id);

/* Publisher 7 with the writers 1 and 2, and their sequence numbers. */
void publish(rig *r, double time_ms, unsigned first, unsigned second);

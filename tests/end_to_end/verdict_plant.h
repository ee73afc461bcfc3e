/* The plant that the tests of verdicts and of tuning share, and some settings for it. */
#pragma once

#include "program.h"

/* Scans of 100 ms keep the runs cheap. An exchange takes one scan, and a lost one trips. */
static const char plant[] =
    "duration: 1000s\n"
    "engine: fast\n"
    "nodes:\n"
    "  a: {scan: 100ms, phase: 50ms}\n"
    "  b: {scan: 100ms, phase: 0ms}\n"
    "  c: {scan: 100ms, phase: 50ms}\n"
    "connections:\n"
    "  ab: {provider: a, consumer: b, timeout: 300ms, mapper: pubsub,\n"
    "       operator_ack_necessary: false}\n"
    "  cb: {provider: c, consumer: b, timeout: 400ms, mapper: pubsub,\n"
    "       operator_ack_necessary: false}\n"
    "  bc: {provider: b, consumer: c, timeout: 300ms, mapper: pubsub,\n"
    "       operator_ack_necessary: false}\n"
    "functions:\n"
    "  stop: {connections: [ab], response_time: 700ms, spurious_trips: 40/h,\n"
    "         availability: 0.99, sil: 3}\n";

enum { MOST_WORDS = 40 };

/* Runs the command on the plant, with `flags` and with a --set for each of `settings`. */
static inline program_result with_plant(int status, const char *const *flags,
                                        const char *const *settings) {
    scratch_write("plant.yaml", plant);
    const char *words[MOST_WORDS] = {SCLSIM_PROGRAM};
    size_t count = 1;
    for (; *flags != NULL; flags++) {
        words[count++] = *flags;
    }
    words[count++] = "plant.yaml";
    for (; *settings != NULL; settings++) {
        words[count++] = "--set";
        words[count++] = *settings;
    }
    return program_expect(status, words);
}

/* The answer leaves a at its second scan, 100 ms after the first that follows the call's arrival.
 * So with 300 ms, delays of up to 80 ms each way trip at some phases, and not at others. */
#define CALLS "connections.ab.mapper=client_server", "nodes.a.server.method_scans=2"
#define SLOW_STACK "nodes.a.server.stack_delay={uniform: [0ms, 80ms]}"

#define FULL_LINK                                                                                  \
    "network.rate=10Mbps", "network.switch.queue=1000", "nodes.camera={}",                         \
        "load.video={kind: traffic, from: camera, to: a, rate: 10Mbps}"

#define SAWS                                                                                       \
    "duration=10s", "functions.stop={spurious_trips: null, availability: null}",                   \
        "saws={left: {node: a}, right: {node: b, remote_stop: ab}}",                               \
        "script={on: {saw: right, input: button, at: 1s, lasts: 200ms}}"
#define LONG_PRESS "script.long={saw: left, input: stop, at: 4s, lasts: 620ms}"
#define SHORT_PRESS "script.short={saw: left, input: stop, at: 3s, lasts: 20ms}"

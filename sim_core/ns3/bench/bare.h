/* A plain ns-3 program that replays a run's messages, as the benchmarks' yardstick for the ns3
 * engine. It uses ns-3's own helpers, event loop, SimpleNetDevice, bridge and TCP sockets, and
 * none of sclsim's code. It is no part of the library. */
#pragma once

#ifdef __cplusplus
#include "sim_core/ns3/core.h"
extern "C" {
#else
#include "sim_core/kernel/network.h"
#endif

typedef enum { BARE_CONNECT, BARE_SEND, BARE_CLOSE } bare_action;

typedef struct {
    int64_t at_ns;
    bare_action action;
    /* Twice the number of the TCP connection, plus 1 at the server's end. Connections are numbered
     * in the order in which they are opened. */
    uint32_t end;
    /* Of BARE_SEND. */
    uint32_t size_bytes;
    /* Of BARE_CONNECT. */
    uint32_t from_host, to_host;
} bare_step;

/* `network` is a star without loss, with constant delays. `steps` are in order of time. Returns
 * the bytes that the applications received. No other ns-3 run may be under way. */
uint64_t bare_replay(const sim_network *network, const bare_step *steps, size_t step_count,
                     int64_t duration_ns);

#ifdef __cplusplus
}
#endif

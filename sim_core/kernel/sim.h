/* One run: its clock, memory and random streams, on one engine.
 *
 * Everything that the models change lives in the run's arena, and there are no globals, so
 * copying the arena saves their state. Memory is never given back before sim_destroy(). */
#pragma once

#include "sim_core/base/time.h"
#include "sim_core/kernel/network.h"

typedef struct sim sim;
typedef struct sim_engine sim_engine;

/* Packet by packet on ns-3. Its state is global: a process holds one such run at a time.
 * The build defines SIM_HAS_NS3 as 1 or 0. With 0, this engine starts no run. */
extern const sim_engine sim_ns3_engine;

/* A native event loop that delivers what ns-3 would, and when. Its runs are independent of each
 * other, and can be saved. */
extern const sim_engine sim_fast_engine;

/* NULL if `engine` can model `network`. Otherwise a constant text that says why not, such as
 * "it has more than 65536 hosts". */
const char *sim_engine_refusal(const sim_engine *engine, const sim_network *network);

/* Such as "3.37", or "none". */
const char *sim_ns3_version(void);

typedef struct {
    const sim_engine *engine;
    /* Must outlive the run. */
    const sim_network *network;
    uint64_t seed;
    uint32_t replication;
} sim_config;

/* NULL if there is no memory, or the engine refuses the network or cannot start. */
sim *sim_create(const sim_config *config);
void sim_destroy(sim *run);

/* Zeroed memory from the arena. Ends the process with a message if the arena is full. */
void *sim_alloc(sim *run, size_t count, size_t size_bytes);

/* A new stream for one source of chance, such as ("jitter", "saw", 0). The three together are its
 * name; `index` tells apart the like sources of one owner. */
sim_random *sim_stream(sim *run, const char *purpose, const char *owner, uint32_t index);

static inline int64_t sim_now_ns(const sim *run) {
    /* The clock is a run's first member. */
    return *(const int64_t *)(const void *)run;
}

/* Runs everything that happens before `end_ns`, and leaves the clock there. May be called again
 * with a later time. */
void sim_run_until(sim *run, int64_t end_ns);

/* The most wire time that is now queued at any one port. Always 0 on ns-3. */
int64_t sim_network_backlog_ns(const sim *run);

/* A copy of the used part of a run's arena. What lies outside the arena is not in it. Saving and
 * restoring happen between calls of sim_run_until(), never in a handler. */
typedef struct sim_snapshot sim_snapshot;

/* `snapshot` is NULL, or an earlier one of this run that is given up, so that its memory can be
 * used again. NULL only if the engine keeps state outside the arena, as ns-3 does. */
sim_snapshot *sim_save(const sim *run, sim_snapshot *snapshot);
/* How much saving the run copies. */
size_t sim_state_bytes(const sim *run);

/* Takes the run that `snapshot` was saved from back, or forward, to that moment. What it had
 * allocated by then is valid again, and nothing else is. May be done any number of times. */
void sim_restore(sim *run, const sim_snapshot *snapshot);

/* Before or after its run is destroyed. Does nothing to NULL. */
void sim_snapshot_free(sim_snapshot *snapshot);

/* One run: its clock, memory and random streams, on one engine.
 *
 * Everything that the models change lives in the run's arena, and there are no globals, so
 * copying the arena saves their state. Memory is never given back before sim_destroy(). */
#ifndef SIM_CORE_SIM_H
#define SIM_CORE_SIM_H

#include "sim_core/network.h"
#include "sim_core/time.h"

typedef struct sim sim;
typedef struct sim_engine sim_engine;

/* Packet by packet on ns-3. Its state is global: a process holds one such run at a time. */
extern const sim_engine sim_ns3_engine;

/* Such as "3.37". */
const char *sim_ns3_version(void);

typedef struct {
    const sim_engine *engine;
    /* Must outlive the run. */
    const sim_network *network;
    uint64_t seed;
    uint32_t replication;
} sim_config;

/* NULL if there is no memory, or the engine cannot start. */
sim *sim_create(const sim_config *config);
void sim_destroy(sim *run);

/* Zeroed memory from the arena. Ends the process with a message if the arena is full. */
void *sim_alloc(sim *run, size_t count, size_t size_bytes);

/* A new stream for one source of chance, such as ("jitter", "saw", 0). The three together are its
 * name; `index` tells apart the like sources of one owner. */
sim_random *sim_stream(sim *run, const char *purpose, const char *owner, uint32_t index);

int64_t sim_now_ns(const sim *run);

/* Runs everything that happens before `end_ns`, and leaves the clock there. May be called again
 * with a later time. */
void sim_run_until(sim *run, int64_t end_ns);

#endif

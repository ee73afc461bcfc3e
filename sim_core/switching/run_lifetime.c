/* sim_create() and sim_destroy(). They are here rather than in kernel/, because a run's switching
 * is created before its engine and started after it. */
#include "sim_core/kernel/run.h"
#include "sim_core/switching/switching.h"

#include <sys/mman.h>

const char *sim_engine_refusal(const sim_engine *engine, const sim_network *network) {
    return engine->refusal != NULL ? engine->refusal(network) : NULL;
}

sim *sim_create(const sim_config *config) {
    if (sim_engine_refusal(config->engine, config->network) != NULL) {
        return NULL;
    }
    sim *run = mmap(NULL, ARENA_BYTES, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (run == MAP_FAILED) {
        return NULL;
    }
    *run = (sim){.arena_used_bytes = sizeof *run,
                 .next_timer_order = FIRST_TIMER_ORDER,
                 .seed = config->seed,
                 .replication = config->replication,
                 .engine = config->engine};
    event_queue_init(&run->timers, run);
    if (config->network != NULL) {
        run->net = switching_create(run, config->network);
    }
    run->engine_state = run->engine->create(run, config->network);
    if (run->engine_state == NULL) {
        munmap(run, ARENA_BYTES);
        return NULL;
    }
    if (run->net != NULL) {
        switching_start(run->net);
    }
    return run;
}

void sim_destroy(sim *run) {
    run->engine->destroy(run->engine_state);
    munmap(run, ARENA_BYTES);
}

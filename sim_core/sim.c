#include "run.h"
#include "sim_core/hash.h"

#include <assert.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

/* Address space only: a page costs memory once it is touched. */
#define ARENA_BYTES ((size_t)1 << 30)

sim *sim_create(const sim_config *config) {
    sim *run = mmap(NULL, ARENA_BYTES, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (run == MAP_FAILED) {
        return NULL;
    }
    *run = (sim){.arena_used_bytes = sizeof *run,
                 .seed = config->seed,
                 .replication = config->replication,
                 .engine = config->engine};
    run->engine_state = run->engine->create(run, config->network);
    if (run->engine_state == NULL) {
        munmap(run, ARENA_BYTES);
        return NULL;
    }
    return run;
}

void sim_destroy(sim *run) {
    run->engine->destroy(run->engine_state);
    munmap(run, ARENA_BYTES);
}

void *sim_alloc(sim *run, size_t count, size_t size_bytes) {
    const size_t alignment = alignof(max_align_t);
    size_t start = (run->arena_used_bytes + alignment - 1) / alignment * alignment;
    if (size_bytes != 0 && count > (ARENA_BYTES - start) / size_bytes) {
        fprintf(stderr, "sclsim: the run's models need more than their %zu MiB of memory\n",
                ARENA_BYTES >> 20);
        abort();
    }
    run->arena_used_bytes = start + count * size_bytes;
    return (char *)run + start;
}

sim_random *sim_stream(sim *run, const char *purpose, const char *owner, uint32_t index) {
    uint64_t source = sim_hash_text(sim_hash_text(SIM_HASH_START, purpose), owner);
    sim_random *random = sim_alloc(run, 1, sizeof *random);
    sim_random_init(random, run->seed, run->replication, sim_hash_number(source, index));
    return random;
}

int64_t sim_now_ns(const sim *run) {
    return run->now_ns;
}

void sim_run_until(sim *run, int64_t end_ns) {
    assert(end_ns >= run->now_ns);
    run->engine->run_until(run->engine_state, end_ns);
    assert(sim_next_timer_ns(run) >= end_ns);
    run->now_ns = end_ns;
}

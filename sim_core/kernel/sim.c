#include "sim_core/base/hash.h"
#include "sim_core/kernel/run.h"

#include <assert.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>

static_assert(offsetof(sim, now_ns) == 0, "sim_now_ns() reads it there");

void *sim_alloc(sim *run, size_t count, size_t size_bytes) {
    const size_t alignment = alignof(max_align_t);
    size_t start = (run->arena_used_bytes + alignment - 1) / alignment * alignment;
    if (size_bytes != 0 && count > (ARENA_BYTES - start) / size_bytes) {
        fprintf(stderr,
                "sclsim: the run's models need more than their %zu MiB of memory. The usual "
                "cause is a backlog of calls, from timeouts shorter than a method takes.\n",
                ARENA_BYTES >> 20);
        abort();
    }
    run->arena_used_bytes = start + count * size_bytes;
    return (char *)run + start;
}

sim_random *sim_stream(sim *run, const char *purpose, const char *owner, uint32_t index) {
    uint64_t source = sim_hash_text(sim_hash_text(SIM_HASH_START, purpose), owner);
    named_stream *stream = sim_alloc(run, 1, sizeof *stream);
    *stream = (named_stream){.source = sim_hash_number(source, index), .next = run->streams};
    sim_random_init(&stream->random, run->seed, run->replication, stream->source);
    run->streams = stream;
    return &stream->random;
}

int64_t sim_network_backlog_ns(const sim *run) {
    return run->engine->backlog_ns != NULL ? run->engine->backlog_ns(run->engine_state) : 0;
}

void sim_run_until(sim *run, int64_t end_ns) {
    assert(end_ns >= run->now_ns);
    run->is_running = true;
    run->engine->run_until(run->engine_state, end_ns);
    run->is_running = false;
    assert(sim_next_timer_ns(run) >= end_ns);
    run->now_ns = end_ns;
}

#include "sim_core/base/arena.h"
#include "sim_core/kernel/run.h"

#include <assert.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

struct sim_snapshot {
    /* The arena is full of pointers into itself, so it fits nowhere else. */
    const sim *origin;
    size_t size_bytes, capacity_bytes;
    /* Aligned as the arena is, which makes copying faster. */
    alignas(max_align_t) unsigned char bytes[];
};

size_t sim_state_bytes(const sim *run) {
    return run->arena_used_bytes;
}

sim_snapshot *sim_save(const sim *run, sim_snapshot *snapshot) {
    assert(!run->is_running);
    if (!run->engine->can_be_saved) {
        return NULL;
    }
    size_t size_bytes = run->arena_used_bytes;
    if (snapshot == NULL || snapshot->capacity_bytes < size_bytes) {
        /* Branches of one run differ a little in size. */
        size_t capacity_bytes = snapshot == NULL ? size_bytes : size_bytes + size_bytes / 8;
        free(snapshot);
        snapshot = heap_alloc(1, sizeof *snapshot + capacity_bytes);
        snapshot->capacity_bytes = capacity_bytes;
    }
    snapshot->origin = run;
    snapshot->size_bytes = size_bytes;
    memcpy(snapshot->bytes, run, size_bytes);
    return snapshot;
}

void sim_restore(sim *run, const sim_snapshot *snapshot) {
    assert(run == snapshot->origin && !run->is_running);
    if (run->arena_used_bytes > snapshot->size_bytes) {
        /* sim_alloc() counts on it. */
        memset((char *)run + snapshot->size_bytes, 0, run->arena_used_bytes - snapshot->size_bytes);
    }
    memcpy(run, snapshot->bytes, snapshot->size_bytes);
}

void sim_snapshot_free(sim_snapshot *snapshot) {
    free(snapshot);
}

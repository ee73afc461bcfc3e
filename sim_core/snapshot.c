#include "run.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct sim_snapshot {
    /* The arena is full of pointers into itself, so it fits nowhere else. */
    const sim *origin;
    size_t size_bytes;
    unsigned char bytes[];
};

sim_snapshot *sim_save(const sim *run) {
    assert(!run->is_running);
    if (!run->engine->can_be_saved) {
        return NULL;
    }
    sim_snapshot *snapshot = malloc(sizeof *snapshot + run->arena_used_bytes);
    if (snapshot != NULL) {
        snapshot->origin = run;
        snapshot->size_bytes = run->arena_used_bytes;
        memcpy(snapshot->bytes, run, snapshot->size_bytes);
    }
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

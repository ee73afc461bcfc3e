#include "idle_engine.h"
#include "sim_core/kernel/engine.h"
#include "support/unit.h"

static void *create(sim *run, const sim_network *network) {
    (void)network;
    return run;
}

static void destroy(void *state) {
    (void)state;
}

static void run_until(void *state, int64_t end_ns) {
    while (sim_next_timer_ns(state) < end_ns) {
        sim_advance_to(state, sim_next_timer_ns(state));
    }
}

sim *idle_run_create(uint64_t seed, uint32_t replication) {
    static const sim_engine engine = {.create = create, .destroy = destroy, .run_until = run_until};
    sim *run =
        sim_create(&(sim_config){.engine = &engine, .seed = seed, .replication = replication});
    assert_non_null(run);
    return run;
}

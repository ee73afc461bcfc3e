#include "sim_core/base/sorting.h"
#include "topologies/draft.h"

#include <stdlib.h>
#include <string.h>

static bool place_outage(draft *self, size_t index, sim_outage *outage) {
    const topology_outage *listed = &self->config->outages[index];
    int64_t *at_ns = arena_alloc(self->arena, listed->at_count, sizeof *at_ns);

    if (listed->at_count > 0) {
        memcpy(at_ns, listed->at_ns, listed->at_count * sizeof *at_ns);
        qsort(at_ns, listed->at_count, sizeof *at_ns, sort_by_int64);
    }
    *outage = (sim_outage){.name = listed->name,
                           .at_ns = at_ns,
                           .at_count = listed->at_count,
                           .rate_hz = listed->rate_hz,
                           .lasts = listed->lasts};
    return draft_find_link(self, listed->link, (origin){TOPOLOGY_IN_OUTAGE, index}, &outage->link);
}

static bool place_outages(draft *self) {
    self->network.outage_count = self->config->outage_count;
    sim_outage *outages = arena_alloc(self->arena, self->network.outage_count, sizeof *outages);
    self->network.outages = outages;
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < self->network.outage_count; i++) {
        is_valid = place_outage(self, i, &outages[i]);
    }
    return is_valid;
}

sim_network *topology_build(base_arena *arena, const topology_config *config,
                            const char *const *node_names, uint32_t node_count,
                            topology_problem *problem) {
    draft plan = {.network = {.host_count = node_count,
                              .switches = config->switches,
                              .tcp = config->tcp,
                              .hosts_ignore_priority = config->hosts_ignore_priority,
                              .recovery_ns = config->recovery_ns,
                              .switch_back_ns = config->switch_back_ns,
                              .wifi = config->wifi},
                  .config = config,
                  .node_names = node_names,
                  .problem = problem,
                  .arena = arena};
    bool is_valid = draft_lay_out(&plan) && draft_check(&plan) && draft_set_gates(&plan) &&
                    place_outages(&plan);
    sim_network *network = arena_alloc(arena, 1, sizeof *network);
    *network = plan.network;
    return is_valid ? network : NULL;
}

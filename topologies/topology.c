#include "topologies/draft.h"

#include <stdlib.h>
#include <string.h>

static int by_time(const void *one, const void *other) {
    int64_t first_ns = *(const int64_t *)one, second_ns = *(const int64_t *)other;
    return (first_ns > second_ns) - (first_ns < second_ns);
}

static bool place_outage(draft *self, size_t index) {
    const topology_outage *listed = &self->config->outages[index];
    int64_t *at_ns = draft_alloc(self, listed->at_count, sizeof *at_ns);
    if (at_ns == NULL) {
        return false;
    }
    if (listed->at_count > 0) {
        memcpy(at_ns, listed->at_ns, listed->at_count * sizeof *at_ns);
        qsort(at_ns, listed->at_count, sizeof *at_ns, by_time);
    }
    sim_outage *outage = &self->outages[index];
    *outage = (sim_outage){.name = listed->name,
                           .at_ns = at_ns,
                           .at_count = listed->at_count,
                           .rate_hz = listed->rate_hz,
                           .lasts = listed->lasts};
    return draft_find_link(self, listed->link, (origin){TOPOLOGY_IN_OUTAGE, index}, &outage->link);
}

static bool place_outages(draft *self) {
    self->network.outage_count = self->config->outage_count;
    self->outages = draft_alloc(self, self->network.outage_count, sizeof *self->outages);
    bool is_valid = self->outages != NULL;
    for (size_t i = 0; is_valid && i < self->network.outage_count; i++) {
        is_valid = place_outage(self, i);
    }
    return is_valid;
}

sim_network *topology_build_checked(const topology_config *config, const char *const *node_names,
                                    uint32_t node_count, topology_problem *problem) {
    draft plan = {.network = {.host_count = node_count,
                              .switches = config->switches,
                              .tcp = config->tcp,
                              .hosts_ignore_priority = config->hosts_ignore_priority,
                              .recovery_ns = config->recovery_ns,
                              .switch_back_ns = config->switch_back_ns,
                              .wifi = config->wifi},
                  .config = config,
                  .node_names = node_names,
                  .problem = problem};
    bool is_valid = draft_lay_out(&plan) && draft_list_links(&plan) && draft_check(&plan) &&
                    draft_set_gates(&plan) && place_outages(&plan);
    sim_network *network = is_valid ? draft_pack(&plan) : NULL;
    draft_clear(&plan);
    return network;
}

sim_network *topology_build(const topology_config *config, const char *const *node_names,
                            uint32_t node_count) {
    topology_problem problem;
    return topology_build_checked(config, node_names, node_count, &problem);
}

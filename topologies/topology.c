#include "topologies/topology.h"

#include <stdlib.h>
#include <string.h>

/* After the links come the samples of an empirical delay, and then the links' names. */
typedef struct {
    sim_network network;
    sim_link links[];
} network_block;

/* Sets the counts. False if the shape does not take that many nodes. */
static bool measure(topology_kind kind, uint32_t node_count, sim_network *network) {
    network->host_count = node_count;
    switch (kind) {
    case TOPOLOGY_STAR:
        network->switch_count = 1;
        network->link_count = node_count;
        return node_count > 0;
    case TOPOLOGY_DIRECT:
        network->link_count = 1;
        return node_count == 2;
    default:
        return false;
    }
}

static size_t samples_size_bytes(const sim_delay *delay) {
    return delay->kind == SIM_EMPIRICAL ? delay->empirical.count * sizeof(int64_t) : 0;
}

sim_network *topology_build(const topology_config *config, const char *const *node_names,
                            uint32_t node_count) {
    sim_network network = {.switches = config->switches, .tcp = config->tcp};
    if (!measure(config->kind, node_count, &network)) {
        return NULL;
    }
    size_t samples_bytes = samples_size_bytes(&config->link.delay);
    size_t size_bytes = sizeof(network_block) + samples_bytes;
    for (size_t i = 0; i < network.link_count; i++) {
        size_bytes += sizeof(sim_link) + strlen(node_names[i]) + 1;
    }
    network_block *block = malloc(size_bytes);
    if (block == NULL) {
        return NULL;
    }

    void *samples = &block->links[network.link_count];
    sim_link_settings settings = config->link;
    if (samples_bytes > 0) {
        settings.delay.empirical.samples_ns =
            memcpy(samples, settings.delay.empirical.samples_ns, samples_bytes);
    }
    /* In both shapes link i leaves node i, and ends at the last node: the switch or the peer. */
    uint32_t far_end = network.host_count + network.switch_count - 1;
    char *name = (char *)samples + samples_bytes;
    for (uint32_t i = 0; i < network.link_count; i++) {
        block->links[i] = (sim_link){.name = name, .ends = {i, far_end}, .settings = settings};
        name = stpcpy(name, node_names[i]) + 1;
    }
    network.links = block->links;
    block->network = network;
    return &block->network;
}

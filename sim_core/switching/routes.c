#include "sim_core/switching/routes.h"

#define NO_PORT UINT32_MAX

void routes_init(route_map *self, sim *run, const sim_network *network) {
    uint32_t node_count = network->host_count + network->switch_count;
    *self = (route_map){.network = network};
    self->hosts = sim_alloc(run, network->host_count, sizeof *self->hosts);
    self->switches = sim_alloc(run, node_count, sizeof *self->switches);
    self->by_depth = sim_alloc(run, network->switch_count, sizeof *self->by_depth);
    self->next_trunks = sim_alloc(run, 2 * network->link_count, sizeof *self->next_trunks);
    for (uint32_t node = network->host_count; node < node_count; node++) {
        self->switches[node].first_trunk = NO_PORT;
    }
    for (uint32_t port = 0; port < 2 * network->link_count; port++) {
        uint32_t node = port_node(network, port);
        if (node < network->host_count) {
            self->hosts[node] = (host_route){port, port_node(network, port ^ 1)};
        } else if (link_is_trunk(network, port / 2)) {
            self->next_trunks[port] = self->switches[node].first_trunk;
            self->switches[node].first_trunk = port;
        }
    }
}

/* Breadth first, so that the children of a switch stand together. */
static void hang_tree(route_map *self, const bool *is_in_tree) {
    uint32_t count = 1;
    self->by_depth[0] = self->network->host_count;
    self->switches[self->by_depth[0]].up_port = NO_PORT;
    for (uint32_t i = 0; i < count; i++) {
        switch_route *parent = &self->switches[self->by_depth[i]];
        parent->first_child = count;
        for (uint32_t port = parent->first_trunk; port != NO_PORT; port = self->next_trunks[port]) {
            if (is_in_tree[port / 2] && port != parent->up_port) {
                uint32_t child = port_node(self->network, port ^ 1);
                self->switches[child].up_port = port ^ 1;
                self->by_depth[count++] = child;
            }
        }
        parent->child_count = count - parent->first_child;
    }
}

static switch_route *child_of(const route_map *self, const switch_route *parent, uint32_t index) {
    return &self->switches[self->by_depth[parent->first_child + index]];
}

void routes_follow(route_map *self, const bool *is_in_tree) {
    uint32_t count = self->network->switch_count;
    if (count == 0) {
        return;
    }
    hang_tree(self, is_in_tree);
    for (uint32_t i = count; i-- > 0;) {
        switch_route *parent = &self->switches[self->by_depth[i]];
        parent->span = 1;
        for (uint32_t k = 0; k < parent->child_count; k++) {
            parent->span += child_of(self, parent, k)->span;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        const switch_route *parent = &self->switches[self->by_depth[i]];
        uint32_t rank = parent->rank + 1;
        for (uint32_t k = 0; k < parent->child_count; k++) {
            child_of(self, parent, k)->rank = rank;
            rank += child_of(self, parent, k)->span;
        }
    }
}

uint32_t routes_trunk(const route_map *self, uint32_t from_switch, uint32_t to_switch) {
    const switch_route *from = &self->switches[from_switch];
    uint32_t rank = self->switches[to_switch].rank;
    if (rank < from->rank || rank >= from->rank + from->span) {
        return from->up_port;
    }
    /* The last child whose rank is not above it. */
    uint32_t low = 0, high = from->child_count;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (child_of(self, from, middle)->rank <= rank) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return child_of(self, from, low)->up_port ^ 1;
}

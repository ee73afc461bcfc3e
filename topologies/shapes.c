/* The switches and links of each shape. */
#include "topologies/draft.h"

#include <inttypes.h>

static uint32_t access_point_count(const topology_config *config) {
    return config->access_point_count > 0 ? config->access_point_count : 1;
}

/* Allocates enough switches and links for any shape. */
static void make_room(draft *self) {
    const topology_config *config = self->config;
    size_t switch_count =
        (size_t)self->network.host_count + config->switch_count + access_point_count(config);
    size_t link_count = switch_count + self->network.host_count + config->link_count;
    for (size_t i = 0; i < config->switch_count; i++) {
        link_count += config->switch_list[i].node_count;
    }
    self->network.switch_list = self->switches =
        arena_alloc(self->arena, switch_count, sizeof(sim_switch));
    self->network.links = self->links = arena_alloc(self->arena, link_count, sizeof(sim_link));
    self->switch_origins = arena_alloc(self->arena, switch_count, sizeof(origin));
    self->link_origins = arena_alloc(self->arena, link_count, sizeof(origin));
}

/* These two add one with the network's settings. */
static void add_switch(draft *self, const char *name, sim_switch_kind kind) {
    self->switches[self->network.switch_count++] = (sim_switch){name, kind, self->config->switches};
}

static void add_link(draft *self, const char *name, uint32_t from, uint32_t to) {
    uint32_t host_count = self->network.host_count;
    self->links[self->network.link_count++] = (sim_link){
        .name = name,
        .ends = {from, to},
        .settings = self->config->link,
        .is_wireless = from < host_count && to >= host_count &&
                       self->switches[to - host_count].kind == SIM_ACCESS_POINT,
    };
}

static void add_usual_link(draft *self, uint32_t from, uint32_t to) {
    const char *name = from < self->network.host_count
                           ? draft_place_name(self, from)
                           : text_format(self->arena, "%s--%s", draft_place_name(self, from),
                                         draft_place_name(self, to));
    add_link(self, name, from, to);
}

static bool find_node(draft *self, const char *name, origin where, uint32_t *node) {
    return (draft_find_place(self, name, where, node) && *node < self->network.host_count) ||
           refuse(self->problem, where, "there is no node \"%s\"", name);
}

static void lay_out_star(draft *self) {
    add_switch(self, "switch", SIM_SWITCH);
    for (uint32_t node = 0; node < self->network.host_count; node++) {
        add_usual_link(self, node, self->network.host_count);
    }
}

static bool lay_out_direct(draft *self) {
    if (self->network.host_count != 2) {
        return refuse(self->problem, IN_SHAPE, "direct joins two nodes, but there are %" PRIu32,
                      self->network.host_count);
    }
    add_usual_link(self, 0, 1);
    return true;
}

static bool lay_out_row(draft *self, bool is_ring) {
    uint32_t count = self->network.host_count;
    if (is_ring && count < 2) {
        return refuse(self->problem, IN_SHAPE, "a ring needs at least two nodes");
    }
    for (uint32_t node = 0; node < count; node++) {
        add_switch(self, text_format(self->arena, "%s-switch", draft_place_name(self, node)),
                   SIM_SWITCH);
        add_usual_link(self, node, count + node);
    }
    for (uint32_t node = 0; node < (is_ring ? count : count - 1); node++) {
        uint32_t next = node + 1 < count ? node + 1 : 0;
        const char *name = text_format(self->arena, "%s--%s", draft_place_name(self, node),
                                       draft_place_name(self, next));
        add_link(self, name, count + node, count + next);
        self->links[self->network.link_count - 1].is_standby = next == 0;
    }
    return true;
}

/* A star, in which each station's link is then moved to an access point. */
static bool lay_out_wifi(draft *self) {
    const topology_config *config = self->config;
    uint32_t backbone = self->network.host_count;
    lay_out_star(self);
    for (uint32_t i = 1; i <= access_point_count(config); i++) {
        add_switch(self, text_format(self->arena, "ap%" PRIu32, i), SIM_ACCESS_POINT);
        add_usual_link(self, backbone + i, backbone);
    }
    draft_list_places(self);
    bool is_listed = config->station_count > 0;
    size_t station_count = is_listed ? config->station_count : self->network.host_count - 1;
    for (uint32_t i = 0; i < station_count; i++) {
        origin where = {TOPOLOGY_IN_STATION, i};
        uint32_t node = i + 1;
        if (is_listed && !find_node(self, config->stations[i], where, &node)) {
            return false;
        }
        if (self->links[node].is_wireless) {
            return refuse(self->problem, where, "\"%s\" is listed twice",
                          draft_place_name(self, node));
        }
        self->links[node].ends[1] = backbone + 1 + i % access_point_count(config);
        self->links[node].is_wireless = true;
    }
    return true;
}

static void apply_switch(draft *self, uint32_t number, size_t index) {
    self->switches[number].settings = self->config->switch_list[index].settings;
    self->switch_origins[number] = (origin){TOPOLOGY_IN_SWITCH, index};
}

static void apply_link(draft *self, size_t number, size_t index) {
    self->links[number].settings = self->config->links[index].settings;
    self->link_origins[number] = (origin){TOPOLOGY_IN_LINK, index};
}

static bool attach_nodes(draft *self, uint32_t index) {
    const topology_switch *listed = &self->config->switch_list[index];
    origin where = {TOPOLOGY_IN_SWITCH, index};
    for (size_t i = 0; i < listed->node_count; i++) {
        uint32_t node;
        if (!find_node(self, listed->nodes[i], where, &node)) {
            return false;
        }
        self->link_origins[self->network.link_count] = where;
        add_usual_link(self, node, self->network.host_count + index);
    }
    return true;
}

static bool add_listed_link(draft *self, size_t index) {
    const topology_link *listed = &self->config->links[index];
    origin where = {TOPOLOGY_IN_LINK, index};
    uint32_t ends[2];
    if (!draft_find_place(self, listed->ends[0], where, &ends[0]) ||
        !draft_find_place(self, listed->ends[1], where, &ends[1])) {
        return false;
    }
    /* A node comes first. */
    uint32_t first = ends[1] < self->network.host_count;
    size_t number = self->network.link_count;
    if (listed->name != NULL) {
        add_link(self, listed->name, ends[first], ends[!first]);
    } else {
        add_usual_link(self, ends[first], ends[!first]);
    }
    apply_link(self, number, index);
    self->links[number].is_standby = listed->is_standby;
    return true;
}

static bool lay_out_custom(draft *self) {
    const topology_config *config = self->config;
    for (uint32_t i = 0; i < config->switch_count; i++) {
        add_switch(self, config->switch_list[i].name, config->switch_list[i].kind);
        apply_switch(self, i, i);
    }
    draft_list_places(self);
    bool is_valid = true;
    for (uint32_t i = 0; is_valid && i < config->switch_count; i++) {
        is_valid = attach_nodes(self, i);
    }
    for (size_t i = 0; is_valid && i < config->link_count; i++) {
        is_valid = add_listed_link(self, i);
    }
    return is_valid;
}

static bool adjust_switch(draft *self, size_t index) {
    const topology_switch *listed = &self->config->switch_list[index];
    origin where = {TOPOLOGY_IN_SWITCH, index};
    uint32_t place;
    if (!draft_find_place(self, listed->name, where, &place) || place < self->network.host_count) {
        return refuse(self->problem, where,
                      "this topology has no switch \"%s\"; only custom takes new ones",
                      listed->name);
    }
    uint32_t number = place - self->network.host_count;
    sim_switch_kind kind = self->switches[number].kind;
    if (listed->node_count > 0 || (listed->kind != SIM_SWITCH && listed->kind != kind)) {
        return refuse(self->problem, where,
                      "only the topology custom can give \"%s\" nodes or another kind",
                      listed->name);
    }
    apply_switch(self, number, index);
    return true;
}

static bool adjust_link(draft *self, size_t index) {
    const topology_link *listed = &self->config->links[index];
    origin where = {TOPOLOGY_IN_LINK, index};
    uint32_t number;
    if (!draft_find_link(self, listed->ends, where, &number)) {
        return false;
    }
    sim_link *link = &self->links[number];
    if (self->link_origins[number].part == TOPOLOGY_IN_LINK) {
        return refuse(self->problem, where, "the link \"%s\" has its settings already", link->name);
    }
    if (listed->is_standby && !link->is_standby) {
        return refuse(self->problem, where, "only the topology custom can put \"%s\" on standby",
                      link->name);
    }
    apply_link(self, number, index);
    link->name = listed->name != NULL ? listed->name : link->name;
    return true;
}

/* A shape that is not custom takes from the lists only settings for its own switches and links. */
static bool adjust(draft *self) {
    draft_list_places(self);
    draft_list_links(self);
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < self->config->switch_count; i++) {
        is_valid = adjust_switch(self, i);
    }
    for (size_t i = 0; is_valid && i < self->config->link_count; i++) {
        is_valid = adjust_link(self, i);
    }
    return is_valid;
}

bool draft_lay_out(draft *self) {
    if (self->network.host_count == 0) {
        return refuse(self->problem, IN_SHAPE, "a network needs a node");
    }
    make_room(self);
    switch (self->config->kind) {
    case TOPOLOGY_STAR:
        lay_out_star(self);
        return adjust(self);
    case TOPOLOGY_DIRECT:
        return lay_out_direct(self) && adjust(self);
    case TOPOLOGY_LINE:
    case TOPOLOGY_RING:
        return lay_out_row(self, self->config->kind == TOPOLOGY_RING) && adjust(self);
    case TOPOLOGY_WIFI:
        return lay_out_wifi(self) && adjust(self);
    case TOPOLOGY_CUSTOM:
        return lay_out_custom(self);
    }
    return refuse(self->problem, IN_SHAPE, "there is no such topology");
}

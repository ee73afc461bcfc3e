/* From names to the places and links of a network. */
#include "draft.h"

#include <string.h>

#define NONE UINT32_MAX

const char *place_name(const sim_network *network, const char *const *node_names, uint32_t place) {
    return place < network->host_count ? node_names[place]
                                       : network->switch_list[place - network->host_count].name;
}

bool find_place(const sim_network *network, const char *const *node_names, const char *name,
                uint32_t *place, topology_problem *problem) {
    for (*place = 0; *place < network->host_count + network->switch_count; ++*place) {
        if (strcmp(place_name(network, node_names, *place), name) == 0) {
            return true;
        }
    }
    return refuse(problem, IN_SHAPE, "there is no node or switch \"%s\"", name);
}

/* `other` may be NONE, for any. */
static uint32_t link_between(const sim_network *network, uint32_t one, uint32_t other) {
    uint32_t found = NONE;
    for (uint32_t i = 0; i < network->link_count; i++) {
        const sim_link *link = &network->links[i];
        uint32_t side = link->ends[1] == one;
        bool joins = link->ends[side] == one && (other == NONE || link->ends[!side] == other);
        if (joins && !link->is_standby) {
            return i;
        }
        if (joins && found == NONE) {
            found = i;
        }
    }
    return found;
}

/* A node's switch, or the switch itself. */
static uint32_t switch_at(const sim_network *network, uint32_t place) {
    if (place >= network->host_count) {
        return place;
    }
    const uint32_t *ends = network->links[link_between(network, place, NONE)].ends;
    return ends[ends[0] == place];
}

static uint32_t link_meant(const sim_network *network, const uint32_t places[2]) {
    uint32_t direct = link_between(network, places[0], places[1]);
    if (direct != NONE) {
        return direct;
    }
    uint32_t switches[2] = {switch_at(network, places[0]), switch_at(network, places[1])};
    if (places[0] < network->host_count && places[1] < network->host_count) {
        for (size_t i = 0; i < 2; i++) {
            uint32_t own = link_between(network, places[i], NONE);
            if (network->links[own].is_wireless) {
                return own;
            }
        }
        if (switches[0] == switches[1]) {
            return link_between(network, places[0], NONE);
        }
    }
    return link_between(network, switches[0], switches[1]);
}

static bool find_by_name(const sim_network *network, const char *const *node_names,
                         const char *name, uint32_t *link, topology_problem *problem) {
    for (*link = 0; *link < network->link_count; ++*link) {
        if (strcmp(network->links[*link].name, name) == 0) {
            return true;
        }
    }
    uint32_t place;
    if (!find_place(network, node_names, name, &place, problem) || place >= network->host_count) {
        return refuse(problem, IN_SHAPE, "there is no link or node \"%s\"", name);
    }
    *link = link_between(network, place, NONE);
    return true;
}

bool topology_find_link(const sim_network *network, const char *const *node_names,
                        const char *const names[2], uint32_t *link, topology_problem *problem) {
    if (names[1] == NULL) {
        return find_by_name(network, node_names, names[0], link, problem);
    }
    uint32_t places[2];
    if (!find_place(network, node_names, names[0], &places[0], problem) ||
        !find_place(network, node_names, names[1], &places[1], problem)) {
        return false;
    }
    if (places[0] == places[1]) {
        return refuse(problem, IN_SHAPE, "a link has two different ends, but both are \"%s\"",
                      names[0]);
    }
    *link = link_meant(network, places);
    return *link != NONE ||
           refuse(problem, IN_SHAPE,
                  "no link joins \"%s\" and \"%s\" or their switches; name two neighbours",
                  names[0], names[1]);
}

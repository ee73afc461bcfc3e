/* A point's network and connections, as the report draws them. */
#include "experiments/analysis/steps.h"

#include <string.h>

enum { NETWORK_CAP = 4 };

static void add_devices(base_arena *arena, const plant_config *plant, const sim_network *built,
                        plots_network *network) {
    static const plots_device_kind kinds[] = {[SIM_SWITCH] = PLOTS_SWITCH,
                                              [SIM_ROUTER] = PLOTS_ROUTER,
                                              [SIM_ACCESS_POINT] = PLOTS_ACCESS_POINT};
    network->node_count = built->host_count;
    network->device_count = built->host_count + built->switch_count;
    network->devices = arena_alloc(arena, network->device_count, sizeof *network->devices);
    for (uint32_t i = 0; i < built->host_count; i++) {
        network->devices[i] =
            (plots_device){text_format(arena, "%s", plant->nodes[i].name), PLOTS_NODE};
    }
    for (uint32_t i = 0; i < built->switch_count; i++) {
        const sim_switch *next = &built->switch_list[i];
        network->devices[built->host_count + i] =
            (plots_device){text_format(arena, "%s", next->name), kinds[next->kind]};
    }
}

static void add_links(base_arena *arena, const sim_network *built, plots_network *network) {
    network->link_count = built->link_count;
    network->links = arena_alloc(arena, built->link_count, sizeof *network->links);
    for (size_t i = 0; i < built->link_count; i++) {
        const sim_link *link = &built->links[i];
        plots_link_kind wired = link->is_standby ? PLOTS_STANDBY : PLOTS_CABLE;
        network->links[i] = (plots_link){.ends = {link->ends[0], link->ends[1]},
                                         .kind = link->is_wireless ? PLOTS_RADIO : wired};
    }
    for (size_t i = 0; i < built->outage_count; i++) {
        network->links[built->outages[i].link].fails = true;
    }
}

static void add_route(base_arena *arena, plots_network *network, plots_route route) {
    network->routes = arena_grow(arena, network->routes, network->route_count, sizeof route);
    network->routes[network->route_count++] = route;
}

/* A route starts at the provider that is reached, which need not be the one that is meant. */
static void add_routes(base_arena *arena, const plant_config *plant, plots_network *network) {
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        const connection_config *connection = &plant->connections[i];
        const connection_reference *detour = &connection->routed_to;
        plots_route route = {text_format(arena, "%s", connection->name),
                             plant->connections[detour->is_set ? detour->index : i].provider,
                             connection->consumer,
                             connection->mapper->is_pubsub ? PLOTS_PUBSUB : PLOTS_CLIENT_SERVER};
        if (connection->itinerary.count == 0) {
            add_route(arena, network, route);
        }
        for (uint32_t visit = 0; visit < connection->itinerary.count; visit++) {
            route.provider = plant->partners[connection->itinerary.visits[visit].reached].node;
            route.kind = PLOTS_VISIT;
            add_route(arena, network, route);
        }
    }
}

static plots_network describe(base_arena *arena, const scenario_point *point,
                              const sim_network *built) {
    plots_network network = {.point = point->description.point};
    add_devices(arena, &point->plant, built, &network);
    add_links(arena, built, &network);
    add_routes(arena, &point->plant, &network);
    return network;
}

static bool look_alike(const plots_network *a, const plots_network *b) {
    bool same = a->device_count == b->device_count && a->link_count == b->link_count &&
                a->route_count == b->route_count;
    for (uint32_t i = 0; same && i < a->device_count; i++) {
        same = a->devices[i].kind == b->devices[i].kind &&
               strcmp(a->devices[i].name, b->devices[i].name) == 0;
    }
    for (size_t i = 0; same && i < a->link_count; i++) {
        const plots_link *x = &a->links[i];
        const plots_link *y = &b->links[i];
        same = x->ends[0] == y->ends[0] && x->ends[1] == y->ends[1] && x->kind == y->kind &&
               x->fails == y->fails;
    }
    for (size_t i = 0; same && i < a->route_count; i++) {
        const plots_route *x = &a->routes[i];
        const plots_route *y = &b->routes[i];
        same = x->provider == y->provider && x->consumer == y->consumer && x->kind == y->kind;
    }
    return same;
}

void analysis_add_network(base_arena *arena, const scenario_point *point,
                          plots_argument *argument) {
    if (argument->has_more_networks) {
        return;
    }
    base_arena scratch = {0};
    const sim_network *built = scenario_point_network(&scratch, point);
    plots_network candidate = describe(&scratch, point, built);
    bool is_new = candidate.device_count > 0;
    for (size_t i = 0; is_new && i < argument->network_count; i++) {
        is_new = !look_alike(&candidate, &argument->networks[i]);
    }
    argument->has_more_networks = is_new && argument->network_count == NETWORK_CAP;
    if (is_new && !argument->has_more_networks) {
        argument->networks =
            arena_grow(arena, argument->networks, argument->network_count, sizeof candidate);
        argument->networks[argument->network_count++] = describe(arena, point, built);
    }
    arena_clear(&scratch);
}

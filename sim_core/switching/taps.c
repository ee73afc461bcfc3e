/* Counts dropped frames, and shows frames to the taps with the addresses that they would have. */
#include "sim_core/base/groups.h"
#include "sim_core/kernel/run.h"
#include "sim_core/switching/switching.h"

enum { FIRST_TIME_TO_LIVE = 64, HOST_MAC = 0, ROUTER_MAC = 1 };

typedef struct host_tap {
    sim_tap_callback *seen;
    void *context;
    uint32_t address;
} host_tap;

sim_traffic_counters sim_network_counters(const sim *run, sim_traffic_class traffic_class) {
    return run->net->counters[traffic_class];
}

void sim_watch_drops(sim *run, sim_drop_callback *dropped, void *context) {
    run->net->dropped = dropped;
    run->net->drop_context = context;
}

void switching_count_drop(switching *self, sim_drop drop) {
    self->counters[drop.traffic_class].dropped_frames[drop.cause]++;
    if (self->dropped != NULL) {
        self->dropped(self->drop_context, &drop);
    }
}

static bool is_router(const sim_network *network, uint32_t node) {
    return node >= network->host_count && network->switch_list != NULL &&
           network->switch_list[node - network->host_count].kind == SIM_ROUTER;
}

/* Host i is number i + 1 in 10.S.0.0/16. Subnets count from 0, in the order of their hosts. */
static void give_addresses(switching *self) {
    const sim_network *network = self->network;
    sim_groups_init(self->groups, network->host_count + network->switch_count);
    for (size_t i = 0; i < network->link_count; i++) {
        const uint32_t *ends = network->links[i].ends;
        if (!is_router(network, ends[0]) && !is_router(network, ends[1])) {
            sim_groups_join(self->groups, ends);
        }
    }
    uint32_t subnet_count = 0;
    for (uint32_t host = 0; host < network->host_count; host++) {
        uint32_t first = sim_group_of(self->groups, host);
        self->taps[host].address = first == host ? (0x0A00 + subnet_count++ % 256) << 16
                                                 : self->taps[first].address - first - 1;
        self->taps[host].address += host + 1;
    }
}

void sim_tap(sim *run, uint32_t host, sim_tap_callback *seen, void *context) {
    switching *self = run->net;
    if (self->taps == NULL) {
        self->taps = sim_alloc(run, self->network->host_count, sizeof *self->taps);
        give_addresses(self);
    }
    self->taps[host].seen = seen;
    self->taps[host].context = context;
    if (run->engine->note_tap != NULL) {
        run->engine->note_tap(run->engine_state, host);
    }
}

bool switching_is_tapped(const switching *self, uint32_t host) {
    return self->taps != NULL && self->taps[host].seen != NULL;
}

/* Locally administered. */
static void write_mac(uint8_t kind, uint32_t number, uint8_t mac[6]) {
    mac[0] = 0x02;
    mac[1] = kind;
    for (int i = 0; i < 4; i++) {
        mac[2 + i] = (uint8_t)(number >> (24 - 8 * i));
    }
}

/* Returns how many routers lie between. `mac` is the first one's, or else the peer's. */
static uint32_t look_towards(const switching *self, uint32_t host, uint32_t peer, uint8_t mac[6]) {
    uint32_t router_count = 0;
    write_mac(HOST_MAC, self->taps[peer].address, mac);
    for (uint32_t node = self->routes.hosts[host].far_node; node != peer;
         node = port_node(self->network, routes_port(&self->routes, node, peer) ^ 1)) {
        if (is_router(self->network, node) && router_count++ == 0) {
            write_mac(ROUTER_MAC, node - self->network->host_count, mac);
        }
    }
    return router_count;
}

void switching_show(const switching *self, sim_tapped_frame *frame) {
    bool is_outgoing = frame->is_outgoing;
    uint32_t host = is_outgoing ? frame->from_host : frame->to_host;
    uint32_t peer = is_outgoing ? frame->to_host : frame->from_host;
    const host_tap *tap = &self->taps[host];
    frame->time_ns = sim_now_ns(self->run);
    frame->from_address = self->taps[frame->from_host].address;
    frame->to_address = self->taps[frame->to_host].address;
    write_mac(HOST_MAC, tap->address, is_outgoing ? frame->from_mac : frame->to_mac);
    uint32_t router_count =
        look_towards(self, host, peer, is_outgoing ? frame->to_mac : frame->from_mac);
    uint32_t hops = is_outgoing ? 0 : router_count;
    frame->time_to_live = (uint8_t)(hops < FIRST_TIME_TO_LIVE ? FIRST_TIME_TO_LIVE - hops : 1);
    if (frame->protocol == SIM_PROTOCOL_TCP) {
        frame->tcp.window_bytes = UINT16_MAX;
    }
    tap->seen(tap->context, frame);
}

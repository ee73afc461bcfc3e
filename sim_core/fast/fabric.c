#include "fabric.h"

#include <math.h>

/* 128 MiB of the arena. */
enum { MAX_ROUTES = 1 << 24 };

const char *fabric_refusal(const sim_network *network) {
    if (network->host_count > FAST_MAX_HOSTS) {
        return "it has more than 65536 hosts";
    }
    if ((uint64_t)network->host_count * network->switch_count > MAX_ROUTES) {
        return "its switches need more than 16777216 table entries, one each for every host";
    }
    return NULL;
}

/* 0 unless multiplying by it gives just what sim_wire_time_ns() does. */
static int64_t whole_byte_time_ns(double rate_bps) {
    const int64_t byte_at_1_bps_ns = 8 * SIM_S;
    if (rate_bps < 1 || rate_bps > (double)byte_at_1_bps_ns || rate_bps != floor(rate_bps)) {
        return 0;
    }
    return byte_at_1_bps_ns % (int64_t)rate_bps == 0 ? byte_at_1_bps_ns / (int64_t)rate_bps : 0;
}

/* Ports are numbered 2 * link + end, so port ^ 1 is the opposite one. */
typedef struct {
    const sim_network *network;
    port *ports;
    /* Switch by switch, then host by host. */
    port **routes;
} layout;

static uint32_t node_of(const layout *plan, size_t port_number) {
    return plan->network->links[port_number / 2].ends[port_number % 2];
}

/* NULL for a host. */
static port **routes_of(const layout *plan, uint32_t node) {
    size_t host_count = plan->network->host_count;
    return node < host_count ? NULL : &plan->routes[(node - host_count) * host_count];
}

static void init_port(sim *run, const layout *plan, size_t number) {
    const sim_network *network = plan->network;
    const sim_link *link = &network->links[number / 2];
    port *self = &plan->ports[number];
    self->settings = &link->settings;
    self->losses = sim_stream(run, "link loss", link->name, number % 2);
    self->delays = sim_stream(run, "link delay", link->name, number % 2);
    self->queue_frames = node_of(plan, number) < network->host_count
                             ? SIM_HOST_QUEUE_FRAMES
                             : network->switches.queue_frames;
    self->far_routes = routes_of(plan, node_of(plan, number ^ 1));
    self->forwarding_delay_ns =
        self->far_routes != NULL ? network->switches.forwarding_delay_ns : 0;
    if (link->settings.delay.kind == SIM_CONSTANT) {
        self->byte_time_ns = whole_byte_time_ns(link->settings.rate_bps);
    }
}

/* Hangs the tree from host 0. Returns, by node, the port that leads up. */
static const size_t *find_ways_up(sim *run, const layout *plan) {
    const sim_network *network = plan->network;
    size_t node_count = (size_t)network->host_count + network->switch_count;
    size_t *ways_up = sim_alloc(run, node_count, sizeof *ways_up);
    uint32_t *degrees = sim_alloc(run, node_count, sizeof *degrees);
    for (size_t number = 0; number < 2 * network->link_count; number++) {
        ways_up[node_of(plan, number)] ^= number;
        degrees[node_of(plan, number)]++;
    }
    /* Plucks the leaves. Of the ports that a node has had, the last one left leads up. */
    for (uint32_t start = 1; start < node_count; start++) {
        for (uint32_t node = start; node != 0 && degrees[node] == 1;) {
            size_t way_down = ways_up[node] ^ 1;
            degrees[node] = 0;
            node = node_of(plan, way_down);
            ways_up[node] ^= way_down;
            degrees[node]--;
        }
    }
    return ways_up;
}

/* A switch sends everything up, but for the hosts that hang below it. */
static void fill_routes(const layout *plan, const size_t *ways_up) {
    uint32_t host_count = plan->network->host_count;
    for (uint32_t host = 0; host < host_count; host++) {
        for (uint32_t node = host_count; node < host_count + plan->network->switch_count; node++) {
            routes_of(plan, node)[host] = &plan->ports[ways_up[node]];
        }
        for (uint32_t node = host; node != 0;) {
            size_t way_down = ways_up[node] ^ 1;
            node = node_of(plan, way_down);
            if (node >= host_count) {
                routes_of(plan, node)[host] = &plan->ports[way_down];
            }
        }
    }
}

void fabric_init(fabric *self, sim *run, const sim_network *network) {
    *self = (fabric){.run = run, .next_order = FIRST_ENGINE_ORDER, .packets = {.run = run}};
    event_queue_init(&self->arrivals, run);
    self->host_ports = sim_alloc(run, network->host_count, sizeof(port *));
    layout plan = {
        .network = network,
        .ports = sim_alloc(run, 2 * network->link_count, sizeof(port)),
        .routes =
            sim_alloc(run, (size_t)network->host_count * network->switch_count, sizeof(port *)),
    };
    for (size_t number = 0; number < 2 * network->link_count; number++) {
        init_port(run, &plan, number);
        if (node_of(&plan, number) < network->host_count) {
            self->host_ports[node_of(&plan, number)] = &plan.ports[number];
        }
    }
    fill_routes(&plan, find_ways_up(run, &plan));
}

void fabric_answer(fabric *self, flow_id flow, packet_kind kind, uint32_t ip_bytes) {
    packet *answer = packet_take(&self->packets, 0);
    answer->addressee = NULL;
    flow_id back = flow_reversed(flow);
    fabric_send(self, fabric_port_of(self, back), answer, kind, back, ip_bytes);
}

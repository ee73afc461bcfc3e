#include "random_network.h"

static sim_link_settings choose_link(sim_random *random) {
    const double losses[] = {0, 0, 0.002, 0.02, 0.02, 0.1, 0.3};
    const double rates_bps[] = {1e6, 33.3e6, 100e6, 100e6, 1e9, 10e9};
    const sim_delay delays[] = {
        {SIM_CONSTANT, .constant_ns = 0},
        {SIM_CONSTANT, .constant_ns = SIM_US},
        {SIM_CONSTANT, .constant_ns = 5 * SIM_MS},
        {SIM_UNIFORM, .uniform = {0, 5 * SIM_MS}},
        {SIM_EXPONENTIAL, .exponential = {20 * SIM_MS}},
        {SIM_PARETO, .pareto = {SIM_MS, 1.5}},
    };
    sim_link_settings link = {.rate_bps = PICK(random, rates_bps)};
    link.delay = PICK(random, delays);
    link.loss = PICK(random, losses);
    return link;
}

static void choose_tree(net_rig *rig, sim_random *random) {
    const uint32_t queues_frames[] = {0, 1, 4, 20, 128, 128};
    const int64_t forwarding_delays_ns[] = {0, 5 * SIM_US};
    const int64_t min_rtos_ns[] = {SIM_MS, 40 * SIM_MS, NET_MIN_RTO_NS, 2 * SIM_S};
    const int64_t ack_delays_ns[] = {0, NET_DELAYED_ACK_NS, NET_DELAYED_ACK_NS, 500 * SIM_MS};
    sim_network *network = &rig->network;
    *network = (sim_network){.links = rig->links};
    network->switch_count = below(random, 5);
    network->host_count = network->switch_count == 0 ? 2 : 2 + below(random, 6);
    network->link_count = network->host_count + network->switch_count - 1;
    network->switches.queue_frames = PICK(random, queues_frames);
    network->switches.forwarding_delay_ns = PICK(random, forwarding_delays_ns);
    network->tcp.min_rto_ns = PICK(random, min_rtos_ns);
    network->tcp.delayed_ack_ns = PICK(random, ack_delays_ns);
    network->tcp.nagle = below(random, 3) == 0;
    bool are_links_alike = below(random, 2) == 0;
    for (uint32_t i = 0; i < network->link_count; i++) {
        /* A host hangs from any switch, and a switch from a later one. */
        uint32_t first_parent = i < network->host_count ? network->host_count : i + 1;
        uint32_t side = below(random, 2);
        rig->links[i].is_standby = false;
        rig->links[i].ends[side] = i;
        rig->links[i].ends[1 - side] =
            network->switch_count == 0
                ? 1
                : first_parent + below(random, network->link_count + 1 - first_parent);
        rig->links[i].settings =
            are_links_alike && i > 0 ? rig->links[0].settings : choose_link(random);
    }
}

static sim_switch_settings choose_switch(sim_random *random) {
    static const sim_gate_entry exclusive[] = {{250 * SIM_US, {false, true}},
                                               {750 * SIM_US, {true, false}}};
    static const sim_gate_entry overlapping[] = {{10 * SIM_MS, {true, true}},
                                                 {SIM_MS, {false, false}},
                                                 {15 * SIM_MS, {false, true}},
                                                 {14 * SIM_MS, {true, false}}};
    const sim_gate_settings gates[] = {{exclusive, 2, 0, SIM_FULL_FRAME_GUARD},
                                       {exclusive, 2, 100 * SIM_US, 0},
                                       {overlapping, 4, 3 * SIM_MS, 2 * SIM_MS}};
    const uint32_t queues_frames[] = {0, 1, 4, 20, 128, 128};
    const int64_t forwarding_delays_ns[] = {0, 5 * SIM_US, SIM_MS};
    sim_switch_settings settings = {.queue_frames = PICK(random, queues_frames)};
    settings.forwarding_delay_ns = PICK(random, forwarding_delays_ns);
    settings.scheduling = below(random, SIM_GATED + 1);
    settings.gates = PICK(random, gates);
    settings.clears_priority = below(random, 6) == 0;
    return settings;
}

static void add_standby_links(net_rig *rig, sim_random *random) {
    sim_network *network = &rig->network;
    uint32_t count = network->switch_count;
    for (uint32_t left = count < 2 ? 0 : 1 + below(random, 3); left > 0; left--) {
        sim_link *link = &rig->links[network->link_count++];
        uint32_t first = below(random, count);
        link->ends[0] = network->host_count + first;
        link->ends[1] = network->host_count + (first + 1 + below(random, count - 1)) % count;
        link->settings = choose_link(random);
        link->is_standby = true;
    }
}

static void add_outages(net_rig *rig, sim_random *random, int64_t step_ns) {
    static const int64_t at_ns[] = {0, 10 * SIM_MS, 10 * SIM_MS, 40 * SIM_MS, SIM_S};
    sim_network *network = &rig->network;
    const int64_t delays_ns[] = {0, step_ns, 5 * step_ns};
    const sim_delay lengths[] = {{SIM_CONSTANT, .constant_ns = 0},
                                 {SIM_CONSTANT, .constant_ns = 5 * step_ns},
                                 {SIM_EXPONENTIAL, .exponential = {15 * step_ns}}};
    network->recovery_ns = PICK(random, delays_ns);
    network->switch_back_ns = PICK(random, delays_ns);
    network->outages = rig->outages;
    network->outage_count = below(random, NET_MAX_OUTAGES + 1);
    for (size_t i = 0; i < network->outage_count; i++) {
        /* Mostly between switches, whose links come last. */
        size_t from_last = below(random, 1 + below(random, network->link_count));
        rig->outages[i] = (sim_outage){.name = rig->link_names[i],
                                       .link = (uint32_t)(network->link_count - 1 - from_last),
                                       .at_ns = at_ns,
                                       .rate_hz = (double)SIM_S / (double)(80 * step_ns)};
        rig->outages[i].at_count = below(random, COUNT_OF(at_ns) + 1);
        rig->outages[i].lasts = PICK(random, lengths);
    }
}

static void make_plant(net_rig *rig, sim_random *random, int64_t step_ns) {
    const sim_burst_settings bursts[] = {
        {0},
        {0},
        {0},
        {.mean_gap_ns = 60 * step_ns, .mean_length_ns = 3 * step_ns, .loss = 0.8},
        {.enter = 0.01, .leave = 0.3, .loss = 1},
    };
    sim_network *network = &rig->network;
    network->switches = choose_switch(random);
    network->hosts_ignore_priority = below(random, 5) == 0;
    network->switch_list = rig->switches;
    for (uint32_t i = 0; i < network->switch_count; i++) {
        rig->switches[i] = (sim_switch){.kind = below(random, 4) == 0 ? SIM_ROUTER : SIM_SWITCH};
        rig->switches[i].settings = choose_switch(random);
    }
    add_standby_links(rig, random);
    for (size_t i = 0; i < network->link_count; i++) {
        /* Or little would get through. */
        rig->links[i].settings.loss /= 4;
        rig->links[i].settings.burst = PICK(random, bursts);
    }
    add_outages(rig, random, step_ns);
    network->tcp.split_writes =
        below(random, 2) == 0 ? below(random, SIM_SPLIT_BOTH + 1) : SIM_SPLIT_NONE;
}

void random_network_choose(net_rig *rig, int64_t step_ns) {
    sim_random random;
    sim_random_init(&random, rig->seed, 0, 0);
    choose_tree(rig, &random);
    if (is_plant(rig)) {
        make_plant(rig, &random, step_ns);
    }
}

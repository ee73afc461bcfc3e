#include "sim_core/switching/port_plan.h"

/* A switch has its own settings, and a host has the network's. */
static const sim_switch_settings *settings_of(const sim_network *network, uint32_t node) {
    return node >= network->host_count && network->switch_list != NULL
               ? &network->switch_list[node - network->host_count].settings
               : &network->switches;
}

/* A host has gates only where there is no switch to have them. */
static sim_scheduling host_scheduling(const sim_network *network, uint32_t far_node) {
    sim_scheduling scheduling = settings_of(network, far_node)->scheduling;
    if (network->hosts_ignore_priority) {
        return SIM_FIFO;
    }
    return scheduling == SIM_GATED && far_node >= network->host_count ? SIM_PRIORITY : scheduling;
}

port_plan port_plan_of(const sim_network *network, uint32_t port_number) {
    uint32_t node = port_node(network, port_number);
    uint32_t far_node = port_node(network, port_number ^ 1);
    const sim_switch_settings *own = settings_of(network, node);
    bool is_host = node < network->host_count;
    return (port_plan){
        .queue_frames = is_host ? SIM_HOST_QUEUE_FRAMES : own->queue_frames,
        .scheduling = is_host ? host_scheduling(network, far_node) : own->scheduling,
        .gates = &own->gates,
        .clears_priority = !is_host && own->clears_priority,
        .far_node = far_node,
        .far_delay_ns = far_node < network->host_count
                            ? 0
                            : settings_of(network, far_node)->forwarding_delay_ns,
    };
}

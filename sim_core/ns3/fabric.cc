#include "fabric.h"

using namespace ns3;

namespace sclsim {

Fabric::Fabric(sim *run, const sim_network &network) {
    for (uint32_t i = 0; i < network.host_count; i++) {
        m_hosts.emplace_back(run, i, network.tcp);
    }
    for (uint32_t i = 0; i < network.switch_count; i++) {
        m_switches.push_back(Switch::Install());
    }
    Neighbours neighbours(m_hosts.size() + m_switches.size());
    for (size_t i = 0; i < network.link_count; i++) {
        const sim_link &link = network.links[i];
        Ptr<Port> first = AddPort(run, network, link, 0);
        Ptr<Port> second = AddPort(run, network, link, 1);
        Port::Join(*first, *second);
        neighbours[link.ends[0]].push_back({link.ends[1], first});
        neighbours[link.ends[1]].push_back({link.ends[0], second});
    }
    for (uint32_t i = 0; i < network.switch_count; i++) {
        FillTable(network.host_count + i, neighbours);
    }
}

Ptr<Port> Fabric::AddPort(sim *run, const sim_network &network, const sim_link &link,
                          uint32_t end) {
    uint32_t node = link.ends[end];
    return node < m_hosts.size()
               ? m_hosts[node].AddPort(link, end)
               : m_switches.at(node - m_hosts.size())->AddPort(run, link, end, network.switches);
}

/* Walks the tree behind each port. A switch left to learn would flood its first frames, and they
 * would fill the queues and draw from the random streams of links that have no part in them. */
void Fabric::FillTable(uint32_t switch_node, const Neighbours &neighbours) {
    Switch &bridge = *m_switches[switch_node - m_hosts.size()];
    std::vector<bool> is_reached(neighbours.size());
    is_reached[switch_node] = true;
    std::vector<Neighbour> pending = neighbours[switch_node];
    while (!pending.empty()) {
        Neighbour reached = pending.back();
        pending.pop_back();
        is_reached[reached.node] = true;
        if (reached.node < m_hosts.size()) {
            bridge.AddRoute(reached.node, reached.port);
        }
        for (const Neighbour &next : neighbours[reached.node]) {
            if (!is_reached[next.node]) {
                pending.push_back({next.node, reached.port});
            }
        }
    }
}

} // namespace sclsim

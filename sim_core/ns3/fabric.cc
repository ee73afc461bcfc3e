#include "fabric.h"

#include "wired_port.h"

namespace sclsim {

Fabric::Fabric(sim *run, const sim_network &network) : m_routes(switching_of(run)->routes) {
    Receiver &receiver = *this;
    for (uint32_t number = 0; number < 2 * network.link_count; number++) {
        const Port *opposite = number % 2 == 1 ? m_ports.back().get() : nullptr;
        m_ports.push_back(std::make_unique<WiredPort>(run, number, opposite, receiver));
    }
    for (uint32_t i = 0; i < network.host_count; i++) {
        m_hosts.emplace_back(run, i, network.tcp, *m_ports.at(m_routes.hosts[i].port));
    }
}

void Fabric::SetLink(uint32_t link, bool carries) {
    for (uint32_t end = 0; end < 2; end++) {
        m_ports[2 * link + end]->SetCarrying(carries);
    }
}

void Fabric::Receive(uint32_t node, uint32_t via, const Frame &frame) {
    if (node < m_hosts.size()) {
        m_hosts[node].Receive(frame);
        return;
    }
    uint32_t number = routes_port(&m_routes, node, frame.to_host);
    if (number == (via ^ 1)) {
        /* The routes have changed, and a switch sends nothing back the way it came. */
        m_ports[number]->Drop(frame, SIM_DROP_OUTAGE);
    } else {
        m_ports[number]->Enqueue(frame);
    }
}

} // namespace sclsim

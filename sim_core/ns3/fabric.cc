#include "sim_core/ns3/fabric.h"

#include "sim_core/ns3/radio.h"
#include "sim_core/ns3/wired_port.h"

namespace sclsim {

Fabric::Fabric(sim *run, const sim_network &network) : m_routes(switching_of(run)->routes) {
    for (uint32_t i = 0; i < network.link_count; i++) {
        AddLink(run, i, network.links[i]);
    }
    for (uint32_t i = 0; i < network.host_count; i++) {
        m_hosts.emplace_back(run, i, network.tcp, *m_ports.at(m_routes.hosts[i].port));
    }
}

Fabric::~Fabric() = default;

void Fabric::AddLink(sim *run, uint32_t index, const sim_link &link) {
    Receiver &receiver = *this;
    if (!link.is_wireless) {
        m_ports.push_back(std::make_unique<WiredPort>(run, 2 * index, nullptr, receiver));
        m_ports.push_back(
            std::make_unique<WiredPort>(run, 2 * index + 1, m_ports.back().get(), receiver));
        return;
    }
    std::unique_ptr<Cell> &cell = m_cells[link.ends[1]];
    if (!cell) {
        cell = std::make_unique<Cell>(run, link.ends[1]);
    }
    auto up = std::make_unique<RadioPort>(run, 2 * index, nullptr, receiver, *cell);
    auto down = std::make_unique<RadioPort>(run, 2 * index + 1, up.get(), receiver, *cell);
    cell->AddStation(link, *up, *down);
    m_ports.push_back(std::move(up));
    m_ports.push_back(std::move(down));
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

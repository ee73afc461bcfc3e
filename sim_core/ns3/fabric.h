/* The hosts, switches and links of a sim_network. A switch stores and forwards by the run's routes.
 * ns-3's bridge would flood its first frames, and needs a table of all hosts in each switch. */
#pragma once

#include "sim_core/ns3/host.h"

#include <deque>
#include <map>
#include <memory>
#include <vector>

namespace sclsim {

class Cell;

class Fabric : private Receiver {
public:
    Fabric(sim *run, const sim_network &network);
    ~Fabric() override;

    Host &GetHost(uint32_t index) { return m_hosts.at(index); }
    void SetLink(uint32_t link, bool carries);

private:
    void AddLink(sim *run, uint32_t index, const sim_link &link);
    void Receive(uint32_t node, uint32_t via, const Frame &frame) override;

    const route_map &m_routes;
    /* By the access point's node. */
    std::map<uint32_t, std::unique_ptr<Cell>> m_cells;
    /* By number. */
    std::vector<std::unique_ptr<Port>> m_ports;
    /* A deque, since a host must not move. */
    std::deque<Host> m_hosts;
};

} // namespace sclsim

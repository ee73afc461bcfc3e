/* The hosts, switches and links of a sim_network, as ns-3 objects. */
#ifndef SIM_CORE_NS3_FABRIC_H
#define SIM_CORE_NS3_FABRIC_H

#include "host.h"
#include "switch.h"

#include <deque>
#include <vector>

namespace sclsim {

class Fabric {
public:
    Fabric(sim *run, const sim_network &network);

    Host &GetHost(uint32_t index) { return m_hosts.at(index); }

private:
    struct Neighbour {
        uint32_t node;
        /* The port that leads to it. */
        ns3::Ptr<Port> port;
    };
    /* By node. */
    using Neighbours = std::vector<std::vector<Neighbour>>;

    ns3::Ptr<Port> AddPort(sim *run, const sim_network &network, const sim_link &link,
                           uint32_t end);
    void FillTable(uint32_t switch_node, const Neighbours &neighbours);

    /* A deque, since a host must not move. */
    std::deque<Host> m_hosts;
    std::vector<ns3::Ptr<Switch>> m_switches;
};

} // namespace sclsim

#endif

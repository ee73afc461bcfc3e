/* A store-and-forward switch: ns-3's bridge, with a forwarding delay and a table that is filled
 * before the run and never expires. */
#ifndef SIM_CORE_NS3_SWITCH_H
#define SIM_CORE_NS3_SWITCH_H

#include "port.h"

#include <ns3/bridge-net-device.h>

namespace sclsim {

class Switch : public ns3::BridgeNetDevice {
public:
    /* With a node of its own. */
    static ns3::Ptr<Switch> Install();

    ns3::Ptr<Port> AddPort(sim *run, const sim_link &link, uint32_t end,
                           const sim_switch_settings &settings);

    /* Frames for `host` leave by `port`. */
    void AddRoute(uint32_t host, const ns3::Ptr<Port> &port);

    /* The way through the node would search all of its ports for each frame. */
    void Forward(Port *from, const Frame &frame);
};

} // namespace sclsim

#endif

#include "switch.h"

#include "addresses.h"

#include <ns3/node.h>
#include <ns3/nstime.h>

using namespace ns3;

namespace sclsim {
namespace {

class SwitchPort : public Port {
public:
    SwitchPort(Switch *owner, sim *run, const sim_link &link, uint32_t end,
               const sim_switch_settings &settings)
        : Port(run, link, end, settings.queue_frames, settings.forwarding_delay_ns),
          m_owner(owner) {}

private:
    void Arrive(const Frame &frame) override { m_owner->Forward(this, frame); }

    Switch *m_owner;
};

} // namespace

Ptr<Switch> Switch::Install() {
    Ptr<Switch> bridge = CreateObject<Switch>();
    bridge->SetAttribute("ExpirationTime", TimeValue(Time(2 * SIM_LONGEST_NS)));
    CreateObject<Node>()->AddDevice(bridge);
    return bridge;
}

Ptr<Port> Switch::AddPort(sim *run, const sim_link &link, uint32_t end,
                          const sim_switch_settings &settings) {
    Ptr<Port> port = CreateObject<SwitchPort>(this, run, link, end, settings);
    GetNode()->AddDevice(port);
    AddBridgePort(port);
    return port;
}

void Switch::AddRoute(uint32_t host, const Ptr<Port> &port) {
    Learn(MacAddress(HostAddress(host)), port);
}

void Switch::Forward(Port *from, const Frame &frame) {
    ForwardUnicast(from, frame.payload, frame.ether_type, frame.source, frame.destination);
}

} // namespace sclsim

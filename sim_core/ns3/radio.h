/* ns-3's 802.11 between an access point and its stations. What goes on the air is a stand-in of the
 * frame's size that holds its turn, and the frame waits here until that arrives or is given up. */
#pragma once

#include "sim_core/ns3/port.h"

#include <ns3/wifi-mac.h>
#include <ns3/wifi-mpdu.h>
#include <ns3/wifi-net-device.h>
#include <ns3/yans-wifi-channel.h>

#include <map>
#include <vector>

namespace sclsim {

class RadioPort;

/* One access point and its stations, on a channel that no other disturbs. */
class Cell {
public:
    /* `node` is the access point's. */
    Cell(sim *run, uint32_t node);
    Cell(const Cell &) = delete;
    Cell &operator=(const Cell &) = delete;

    /* The ports at the station's end of its link, and at the access point's. */
    void AddStation(const sim_link &link, RadioPort &up, RadioPort &down);

    /* The port is associated. */
    void Transmit(RadioPort &port, const Frame &frame, bool is_urgent);

private:
    struct Pending {
        RadioPort *port;
        Frame frame;
    };

    ns3::Ptr<ns3::WifiNetDevice> AddRadio(const char *mac_type, double radius_m, double angle);
    bool TakePending(const ns3::Packet &packet, size_t offset_bytes, Pending &pending);
    bool Receive(ns3::Ptr<ns3::NetDevice>, ns3::Ptr<const ns3::Packet> packet, uint16_t,
                 const ns3::Address &);
    void GiveUp(ns3::WifiMacDropReason reason, ns3::Ptr<const ns3::WifiMpdu> mpdu);
    void Discard(ns3::Ptr<const ns3::Packet> packet);

    sim *m_run;
    const sim_wifi_settings &m_settings;
    ns3::Ptr<ns3::YansWifiChannel> m_channel;
    ns3::Ptr<ns3::WifiNetDevice> m_access_point;
    /* By turn. */
    std::map<uint64_t, Pending> m_pending;
};

class RadioPort : public Port {
public:
    RadioPort(sim *run, uint32_t number, const Port *opposite, Receiver &receiver, Cell &cell);

private:
    friend Cell;

    void Carry(const Frame &frame) override;
    bool IsAssociated() const;
    void AwaitAssociation();
    void RunReorderTimer();

    Cell &m_cell;
    sim_random *m_extra_delays = nullptr;
    /* Their nodes keep them alive. */
    ns3::WifiNetDevice *m_from = nullptr, *m_to = nullptr;
    /* Frames wait for the first association, as a device would before it sends any. */
    bool m_is_waiting = true;
    std::vector<Frame> m_early;
};

} // namespace sclsim

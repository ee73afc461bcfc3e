#include "sim_core/ns3/radio.h"

#include "sim_core/ns3/corrected_wifi.h"

#include <ns3/boolean.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/llc-snap-header.h>
#include <ns3/node.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simulator.h>
#include <ns3/socket.h>
#include <ns3/string.h>
#include <ns3/version-defines.h>
#include <ns3/wifi-mac-helper.h>
#include <ns3/yans-wifi-helper.h>

#include <cmath>
#include <cstring>
#include <utility>

using namespace ns3;

namespace sclsim {
namespace {

constexpr uint8_t VOICE_PRIORITY = 6;
constexpr int64_t REORDER_TIMER_NS = 100 * SIM_MS;

struct Standard {
    WifiStandard id;
    const char *channel, *rate_control;
    /* In free space, over the first metre. */
    double reference_loss_db;
};

Standard StandardOf(sim_wifi_standard standard) {
    constexpr const char *AT_5_GHZ = "{36, 20, BAND_5GHZ, 0}";
    constexpr const char *MINSTREL = "ns3::MinstrelWifiManager";
    constexpr const char *MINSTREL_HT = "ns3::MinstrelHtWifiManager";
    switch (standard) {
    case SIM_WIFI_A:
        return {WIFI_STANDARD_80211a, AT_5_GHZ, MINSTREL, 46.7};
    case SIM_WIFI_G:
        return {WIFI_STANDARD_80211g, "{1, 20, BAND_2_4GHZ, 0}", MINSTREL, 40.1};
    case SIM_WIFI_AC:
        return {WIFI_STANDARD_80211ac, AT_5_GHZ, MINSTREL_HT, 46.7};
    case SIM_WIFI_AX:
        return {WIFI_STANDARD_80211ax, AT_5_GHZ, MINSTREL_HT, 46.7};
    case SIM_WIFI_N:
        break;
    }
    return {WIFI_STANDARD_80211n, AT_5_GHZ, MINSTREL_HT, 46.7};
}

/* ns-3's streams that are assigned next follow from one of the run's named streams. */
void SeedFrom(sim *run, const char *purpose, const char *name) {
    constexpr int RUN_NUMBER_BITS = 50;
    RngSeedManager::SetRun(sim_random_bits(sim_stream(run, purpose, name, 0)) >>
                           (64 - RUN_NUMBER_BITS));
}

Ptr<YansWifiChannel> MakeChannel(const sim_wifi_settings &settings) {
    Ptr<PropagationLossModel> loss = CreateObjectWithAttributes<LogDistancePropagationLossModel>(
        "ReferenceLoss", DoubleValue(StandardOf(settings.standard).reference_loss_db));
    if (settings.has_fading) {
        /* Nakagami's with m = 1 is Rayleigh's. */
        const DoubleValue one(1);
        loss->SetNext(CreateObjectWithAttributes<NakagamiPropagationLossModel>("m0", one, "m1", one,
                                                                               "m2", one));
    }
    Ptr<YansWifiChannel> channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(loss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    channel->AssignStreams(0);
    return channel;
}

} // namespace

Cell::Cell(sim *run, uint32_t node) : m_run(run), m_settings(switching_of(run)->network->wifi) {
    const sim_network &network = *switching_of(run)->network;
    const char *name =
        network.switch_list != nullptr ? network.switch_list[node - network.host_count].name : "";
    SeedFrom(run, "radio channel", name);
    m_channel = MakeChannel(m_settings);
    SeedFrom(run, "access point", name);
    m_access_point = AddRadio("ns3::ApWifiMac", 0, 0);
}

Ptr<WifiNetDevice> Cell::AddRadio(const char *mac_type, double radius_m, double angle) {
    Ptr<MobilityModel> place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition({radius_m * std::cos(angle), radius_m * std::sin(angle), 0});
    Ptr<Node> node = CreateObject<Node>();
    node->AggregateObject(place);

    Standard standard = StandardOf(m_settings.standard);
    YansWifiPhyHelper phy;
    phy.SetChannel(m_channel);
    phy.Set("ChannelSettings", StringValue(standard.channel));
    WifiMacHelper mac;
    mac.SetType(mac_type, "QosSupported", BooleanValue(true));
    WifiHelper wifi;
    wifi.SetStandard(standard.id);
    wifi.SetRemoteStationManager(standard.rate_control);
    wifi.DisableFlowControl();
    NetDeviceContainer installed = wifi.Install(phy, mac, node);
    wifi.AssignStreams(installed, 0);

    Ptr<WifiNetDevice> radio = DynamicCast<WifiNetDevice>(installed.Get(0));
    CorrectRadio(*radio);
    radio->SetReceiveCallback(MakeCallback(&Cell::Receive, this));
    radio->GetMac()->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&Cell::GiveUp, this));
#if NS3_VERSION_MINOR > 37
    radio->GetMac()->TraceConnectWithoutContext("MacRxDrop", MakeCallback(&Cell::Discard, this));
#endif
    return radio;
}

void Cell::AddStation(const sim_link &link, RadioPort &up, RadioPort &down) {
    /* It spreads any number of them evenly around the circle. */
    constexpr double GOLDEN_ANGLE = 2.399963229728653;
    SeedFrom(m_run, "station", link.name);
    double angle = GOLDEN_ANGLE * static_cast<double>(m_channel->GetNDevices());
    Ptr<WifiNetDevice> station = AddRadio("ns3::StaWifiMac", m_settings.distance_m, angle);
    up.m_extra_delays = sim_stream(m_run, "radio delay", link.name, 0);
    down.m_extra_delays = sim_stream(m_run, "radio delay", link.name, 1);
    up.m_from = down.m_to = PeekPointer(station);
    up.m_to = down.m_from = PeekPointer(m_access_point);
}

void Cell::Transmit(RadioPort &port, const Frame &frame, bool is_urgent) {
    uint8_t bytes[SIM_ETHERNET_MTU_BYTES] = {};
    std::memcpy(bytes, &frame.turn, sizeof frame.turn);
    Ptr<Packet> stand_in = Create<Packet>(bytes, frame.payload->GetSize());
    SocketPriorityTag priority;
    priority.SetPriority(is_urgent ? VOICE_PRIORITY : 0);
    stand_in->AddPacketTag(priority);
    m_pending.emplace(frame.turn, Pending{&port, frame});
    port.m_from->Send(stand_in, port.m_to->GetAddress(), Ipv4L3Protocol::PROT_NUMBER);
}

/* False if its fate is settled: one that has arrived is still given up if its ACKs are lost. */
bool Cell::TakePending(const Packet &packet, size_t offset_bytes, Pending &pending) {
    uint64_t turn = 0;
    uint8_t bytes[LLC_SNAP_HEADER_LENGTH + sizeof turn] = {};
    packet.CopyData(bytes, sizeof bytes);
    std::memcpy(&turn, &bytes[offset_bytes], sizeof turn);
    auto entry = m_pending.extract(turn);
    if (entry) {
        pending = entry.mapped();
    }
    return !entry.empty();
}

bool Cell::Receive(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address &) {
    if (Pending pending{}; TakePending(*packet, 0, pending)) {
        int64_t extra_ns = sim_delay_draw_ns(&m_settings.extra_delay, pending.port->m_extra_delays);
        pending.port->Launch(pending.frame, sim_now_ns(m_run) + extra_ns);
    }
    return true;
}

void Cell::GiveUp(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu) {
    Pending pending{};
    if (mpdu->GetHeader().HasData() &&
        TakePending(*mpdu->GetPacket(), LLC_SNAP_HEADER_LENGTH, pending)) {
        bool is_queued =
            reason == WIFI_MAC_DROP_FAILED_ENQUEUE || reason == WIFI_MAC_DROP_EXPIRED_LIFETIME;
        pending.port->Drop(pending.frame, is_queued ? SIM_DROP_QUEUE : SIM_DROP_LOSS);
    }
}

/* A station that has lost its association still acknowledges frames, but throws them away. */
void Cell::Discard(Ptr<const Packet> packet) {
    Pending pending{};
    if (packet->GetSize() >= LLC_SNAP_HEADER_LENGTH + sizeof pending.frame.turn &&
        TakePending(*packet, LLC_SNAP_HEADER_LENGTH, pending)) {
        pending.port->Drop(pending.frame, SIM_DROP_OUTAGE);
    }
}

RadioPort::RadioPort(sim *run, uint32_t number, const Port *opposite, Receiver &receiver,
                     Cell &cell)
    : Port(run, number, opposite, receiver), m_cell(cell) {
    Simulator::ScheduleNow(&RadioPort::AwaitAssociation, this);
    Simulator::ScheduleNow(&RadioPort::RunReorderTimer, this);
}

void RadioPort::RunReorderTimer() {
    ReleaseHeldFrames(*m_from, *m_to, 0);
    ReleaseHeldFrames(*m_from, *m_to, VOICE_PRIORITY);
    Simulator::Schedule(Time(REORDER_TIMER_NS), &RadioPort::RunReorderTimer, this);
}

bool RadioPort::IsAssociated() const {
    bool is_station = Plan().far_node >= Shared()->network->host_count;
    return is_station ? CompleteAssociation(*m_from, *m_to) : CompleteAssociation(*m_to, *m_from);
}

void RadioPort::Carry(const Frame &frame) {
    bool is_urgent = Plan().scheduling != SIM_FIFO && frame.queue_class == SIM_SAFETY_TRAFFIC;
    if (m_is_waiting && m_early.size() < Plan().queue_frames) {
        m_early.push_back(frame);
    } else if (IsAssociated()) {
        m_cell.Transmit(*this, frame, is_urgent);
    } else {
        Drop(frame, SIM_DROP_OUTAGE);
    }
}

/* For at most a second, since a station out of range never associates. */
void RadioPort::AwaitAssociation() {
    if (!IsAssociated() && NowNs() < SIM_S) {
        Simulator::Schedule(Time(SIM_MS), &RadioPort::AwaitAssociation, this);
        return;
    }
    m_is_waiting = false;
    for (const Frame &frame : std::exchange(m_early, {})) {
        Carry(frame);
    }
}

} // namespace sclsim

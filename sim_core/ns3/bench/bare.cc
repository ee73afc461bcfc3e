#include "sim_core/ns3/bench/bare.h"

#include <ns3/arp-cache.h>
#include <ns3/boolean.h>
#include <ns3/bridge-helper.h>
#include <ns3/config.h>
#include <ns3/data-rate.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/ipv4-interface.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/ipv4-static-routing-helper.h>
#include <ns3/queue-size.h>
#include <ns3/simple-net-device-helper.h>
#include <ns3/simulator.h>
#include <ns3/string.h>
#include <ns3/tcp-socket-factory.h>
#include <ns3/uinteger.h>

#include <cassert>
#include <vector>

using namespace ns3;

namespace {

/* Each connection has a port of its own, which tells the server which one it accepts. */
constexpr uint16_t FIRST_PORT = 5000;

void ConfigureTcp(const sim_tcp_settings &tcp) {
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpL4Protocol::RecoveryType", StringValue("ns3::TcpClassicRecovery"));
    Config::SetDefault("ns3::TcpSocketBase::Sack", BooleanValue(false));
    Config::SetDefault("ns3::TcpSocketBase::Timestamp", BooleanValue(false));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(Time(tcp.min_rto_ns)));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1460));
    Config::SetDefault("ns3::TcpSocket::InitialSlowStartThreshold", UintegerValue(128 << 10));
    Config::SetDefault("ns3::TcpSocket::TcpNoDelay", BooleanValue(!tcp.nagle));
    Config::SetDefault("ns3::TcpSocket::DelAckTimeout", TimeValue(Time(tcp.delayed_ack_ns)));
}

class Replay {
public:
    Replay(const sim_network &network, const bare_step *steps, size_t step_count)
        : m_next(steps), m_last(steps + step_count) {
        m_hosts.Create(network.host_count);
        NetDeviceContainer devices = BuildStar(network);
        InternetStackHelper stack;
        stack.SetIpv6StackInstall(false);
        stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
        stack.Install(m_hosts);
        m_interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);
        FillArpTables(devices);
        ScheduleNext();
    }

    uint64_t ReceivedBytes() const { return m_received_bytes; }

private:
    NetDeviceContainer BuildStar(const sim_network &network) {
        const sim_link_settings &link = network.links[0].settings;
        assert(network.switch_count == 1 && link.loss == 0 && link.delay.kind == SIM_CONSTANT);
        SimpleNetDeviceHelper cable;
        /* Without it there is no queue discipline, which the engine does not pay for either. */
        cable.DisableFlowControl();
        cable.SetDeviceAttribute("DataRate", DataRateValue(static_cast<uint64_t>(link.rate_bps)));
        cable.SetChannelAttribute("Delay", TimeValue(Time(link.delay.constant_ns)));
        cable.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize",
                       QueueSizeValue(QueueSize(PACKETS, SIM_HOST_QUEUE_FRAMES)));
        Ptr<Node> bridge = CreateObject<Node>();
        NetDeviceContainer devices, ports;
        for (uint32_t host = 0; host < m_hosts.GetN(); host++) {
            NetDeviceContainer ends = cable.Install(NodeContainer(m_hosts.Get(host), bridge));
            devices.Add(ends.Get(0));
            ports.Add(ends.Get(1));
        }
        BridgeHelper().Install(bridge, ports);
        return devices;
    }

    void FillArpTables(const NetDeviceContainer &devices) {
        for (uint32_t host = 0; host < m_hosts.GetN(); host++) {
            Ptr<ArpCache> table = m_hosts.Get(host)
                                      ->GetObject<Ipv4L3Protocol>()
                                      ->GetInterface(m_interfaces.Get(host).second)
                                      ->GetArpCache();
            for (uint32_t peer = 0; peer < m_hosts.GetN(); peer++) {
                ArpCache::Entry *entry = table->Add(m_interfaces.GetAddress(peer));
                entry->SetMacAddress(devices.Get(peer)->GetAddress());
                entry->MarkPermanent();
            }
        }
    }

    void ScheduleNext() {
        if (m_next != m_last) {
            Simulator::Schedule(Time(m_next->at_ns) - Simulator::Now(), &Replay::TakeStep, this);
        }
    }

    void TakeStep() {
        const bare_step &step = *m_next++;
        if (step.action == BARE_CONNECT) {
            Connect(step);
        } else if (m_ends[step.end] && step.action == BARE_SEND) {
            assert(step.size_bytes <= m_bytes.size());
            m_ends[step.end]->Send(m_bytes.data(), step.size_bytes, 0);
        } else if (m_ends[step.end]) {
            m_ends[step.end]->Close();
        }
        ScheduleNext();
    }

    void Connect(const bare_step &step) {
        auto port = static_cast<uint16_t>(FIRST_PORT + step.end / 2);
        Ptr<Socket> listener = CreateSocket(step.to_host);
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address &>(),
                                    MakeBoundCallback(&Replay::Accept, this, listener, step.end));
        m_ends.resize(step.end + 2);
        Adopt(step.end, CreateSocket(step.from_host));
        m_ends[step.end]->Connect(InetSocketAddress(m_interfaces.GetAddress(step.to_host), port));
    }

    Ptr<Socket> CreateSocket(uint32_t host) {
        return Socket::CreateSocket(m_hosts.Get(host), TcpSocketFactory::GetTypeId());
    }

    /* The listener goes, since ns-3 would search past it for every segment. */
    static void Accept(Replay *self, Ptr<Socket> listener, uint32_t client_end, Ptr<Socket> socket,
                       const Address &) {
        self->Adopt(client_end + 1, socket);
        Simulator::ScheduleNow([listener] { listener->Close(); });
    }

    void Adopt(uint32_t end, Ptr<Socket> socket) {
        m_ends[end] = socket;
        socket->SetRecvCallback(MakeCallback(&Replay::Receive, this));
    }

    void Receive(Ptr<Socket> socket) {
        while (socket->GetRxAvailable() > 0) {
            m_received_bytes += static_cast<uint64_t>(
                socket->Recv(m_bytes.data(), static_cast<uint32_t>(m_bytes.size()), 0));
        }
    }

    const bare_step *m_next, *m_last;
    NodeContainer m_hosts;
    Ipv4InterfaceContainer m_interfaces;
    std::vector<Ptr<Socket>> m_ends;
    std::vector<uint8_t> m_bytes = std::vector<uint8_t>(UINT16_MAX);
    uint64_t m_received_bytes = 0;
};

} // namespace

uint64_t bare_replay(const sim_network *network, const bare_step *steps, size_t step_count,
                     int64_t duration_ns) {
    ConfigureTcp(network->tcp);
    Replay replay(*network, steps, step_count);
    Simulator::Stop(Time(duration_ns));
    Simulator::Run();
    Simulator::Destroy();
    /* The engine's runs in this process must not inherit the defaults. */
    Config::Reset();
    return replay.ReceivedBytes();
}

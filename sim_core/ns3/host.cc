#include "sim_core/ns3/host.h"

#include "sim_core/ns3/addresses.h"
#include "sim_core/ns3/tap.h"

#include <ns3/icmpv4-l4-protocol.h>
#include <ns3/ipv4-end-point.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/ipv4-static-routing.h>
#include <ns3/tcp-header.h>
#include <ns3/traffic-control-layer.h>

/* SimpleNetDevice's destructor needs the types of all its members. */
#include <ns3/error-model.h>
#include <ns3/node.h>
#include <ns3/queue.h>
#include <ns3/simple-channel.h>
#include <ns3/simple-net-device.h>

#include <cassert>

using namespace ns3;

namespace sclsim {

/* What IP sees of the port. */
class HostDevice : public SimpleNetDevice {
public:
    explicit HostDevice(Host *host) : m_host(host), m_mac(MacAddress(host->m_address)) {
        SimpleNetDevice::SetAddress(m_mac);
    }

    bool NeedsArp() const override { return false; }
    uint16_t GetMtu() const override { return SIM_ETHERNET_MTU_BYTES; }
    bool Send(Ptr<Packet> packet, const Address &, uint16_t) override {
        return m_host->Send(packet);
    }

    void Deliver(const Frame &frame) {
        Receive(frame.payload, Ipv4L3Protocol::PROT_NUMBER, m_mac,
                MacAddress(HostAddress(frame.from_host)));
    }

private:
    Host *m_host;
    Mac48Address m_mac;
};

namespace {

void DeliverDatagram(sim_datagram_callback *received, void *context, Ptr<Packet> packet, Ipv4Header,
                     uint16_t, Ptr<Ipv4Interface>) {
    uint8_t bytes[SIM_MAX_DATAGRAM_BYTES];
    received(context, bytes, packet->CopyData(bytes, sizeof bytes));
}

} // namespace

Host::Host(sim *run, uint32_t index, const sim_tcp_settings &tcp, Port &port)
    : m_address(HostAddress(index)), m_port(port), m_shared(switching_of(run)),
      m_stack{run, tcp, CreateObject<Node>(), CreateObject<TcpL4Protocol>(), SIM_BEST_EFFORT, {}} {
    Ptr<Ipv4L3Protocol> ip = CreateObject<Ipv4L3Protocol>();
    m_stack.node->AggregateObject(CreateObject<TrafficControlLayer>());
    m_stack.node->AggregateObject(ip);
    m_stack.node->AggregateObject(m_stack.protocol);
    m_stack.node->AggregateObject(m_udp);
    /* IP calls on it unchecked, for a closed port and for fragments that never became whole. */
    m_stack.node->AggregateObject(CreateObject<Icmpv4L4Protocol>());
    ip->SetRoutingProtocol(CreateObject<Ipv4StaticRouting>());

    Ptr<HostDevice> device = CreateObject<HostDevice>(this);
    m_device = PeekPointer(device);
    m_stack.node->AddDevice(device);
    uint32_t interface = ip->AddInterface(device);
    ip->AddAddress(interface, Ipv4InterfaceAddress(m_address, Ipv4Mask(SUBNET_MASK)));
    ip->SetUp(interface);
}

/* Works out the frame's destination from its IP header, as a static ARP table would. */
bool Host::Send(const Ptr<Packet> &packet) {
    constexpr size_t PROTOCOL_OFFSET_BYTES = 9, DESTINATION_OFFSET_BYTES = 16;
    uint8_t header[DESTINATION_OFFSET_BYTES + 4];
    packet->CopyData(header, sizeof header);
    Frame frame;
    frame.payload = packet;
    frame.from_host = HostAt(m_address);
    frame.to_host = HostAt(Ipv4Address::Deserialize(&header[DESTINATION_OFFSET_BYTES]));
    frame.sent_class = frame.queue_class = header[PROTOCOL_OFFSET_BYTES] == SIM_PROTOCOL_ICMP
                                               ? SIM_BEST_EFFORT
                                               : m_stack.traffic_class;
    if (switching_is_tapped(m_shared, frame.from_host)) {
        ShowFrame(m_shared, frame, true);
    }
    m_port.Enqueue(frame);
    return true;
}

void Host::Receive(const Frame &frame) {
    if (switching_is_tapped(m_shared, frame.to_host)) {
        ShowFrame(m_shared, frame, false);
    }
    m_stack.traffic_class = frame.sent_class;
    m_device->Deliver(frame);
}

void Host::DropConnections() {
    while (!m_stack.connections.empty()) {
        (*m_stack.connections.begin())->Release();
    }
}

void Host::Listen(uint16_t port, const Acceptor &acceptor) {
    Ipv4EndPoint *end_point = m_stack.protocol->Allocate(nullptr, port);
    assert(end_point != nullptr && "the port is in use");
    end_point->SetRxCallback(MakeCallback(&Host::ReceiveUnclaimed, this));
    m_acceptors[port] = acceptor;
}

void Host::Connect(sim_socket *socket, uint32_t to_host, uint16_t port) {
    TcpConnection::Open(m_stack, socket, InetSocketAddress(HostAddress(to_host), port));
}

void Host::ListenForDatagrams(uint16_t port, sim_datagram_callback *received, void *context) {
    Ipv4EndPoint *end_point = m_udp->Allocate(nullptr, port);
    assert(end_point != nullptr && "the port is in use");
    end_point->SetRxCallback(MakeBoundCallback(&DeliverDatagram, received, context));
}

void Host::SendDatagram(sim_traffic_class traffic_class, uint32_t to_host, uint16_t port,
                        const uint8_t *bytes, size_t size_bytes) {
    auto size = static_cast<uint32_t>(size_bytes);
    m_stack.traffic_class = traffic_class;
    m_udp->Send(bytes != nullptr ? Create<Packet>(bytes, size) : Create<Packet>(size), m_address,
                HostAddress(to_host), port, port);
}

/* ns-3's listening socket would swallow a stray segment, and leave its sender to time out. */
void Host::ReceiveUnclaimed(Ptr<Packet> packet, Ipv4Header ip, uint16_t source_port,
                            Ptr<Ipv4Interface>) {
    TcpHeader header;
    packet->PeekHeader(header);
    uint16_t port = header.GetDestinationPort();
    if (header.GetFlags() == TcpHeader::SYN) {
        TcpConnection::Answer(m_stack, m_acceptors.at(port), packet,
                              InetSocketAddress(ip.GetSource(), source_port),
                              InetSocketAddress(m_address, port));
    } else if ((header.GetFlags() & TcpHeader::RST) == 0) {
        TcpHeader reset;
        reset.SetFlags(TcpHeader::RST);
        reset.SetSequenceNumber(header.GetAckNumber());
        reset.SetSourcePort(port);
        reset.SetDestinationPort(source_port);
        m_stack.protocol->SendPacket(Create<Packet>(), reset, m_address, ip.GetSource());
    }
}

} // namespace sclsim

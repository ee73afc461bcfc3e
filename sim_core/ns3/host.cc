#include "host.h"

#include "addresses.h"

#include <ns3/icmpv4-l4-protocol.h>
#include <ns3/ipv4-end-point.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/ipv4-static-routing.h>
#include <ns3/tcp-header.h>
#include <ns3/traffic-control-layer.h>

#include <cassert>

using namespace ns3;

namespace sclsim {
namespace {

/* Works out a frame's destination from its IP header, as a static ARP table would. */
class HostPort : public Port {
public:
    HostPort(sim *run, const sim_link &link, uint32_t end, Ipv4Address address)
        : Port(run, link, end, SIM_HOST_QUEUE_FRAMES, 0), m_mac(MacAddress(address)) {
        SimpleNetDevice::SetAddress(m_mac);
    }

    bool NeedsArp() const override { return false; }
    uint16_t GetMtu() const override { return SIM_ETHERNET_MTU_BYTES; }

    bool Send(Ptr<Packet> packet, const Address &, uint16_t ether_type) override {
        constexpr size_t DESTINATION_OFFSET_BYTES = 16;
        uint8_t header[DESTINATION_OFFSET_BYTES + 4];
        packet->CopyData(header, sizeof header);
        Ipv4Address destination = Ipv4Address::Deserialize(&header[DESTINATION_OFFSET_BYTES]);
        return Enqueue({packet, m_mac, MacAddress(destination), ether_type});
    }

private:
    void Arrive(const Frame &frame) override {
        Receive(frame.payload, frame.ether_type, frame.destination, frame.source);
    }

    Mac48Address m_mac;
};

void DeliverDatagram(sim_datagram_callback *received, void *context, Ptr<Packet> packet, Ipv4Header,
                     uint16_t, Ptr<Ipv4Interface>) {
    uint8_t bytes[SIM_MAX_DATAGRAM_BYTES];
    received(context, bytes, packet->CopyData(bytes, sizeof bytes));
}

} // namespace

Host::Host(sim *run, uint32_t index, const sim_tcp_settings &tcp)
    : m_address(HostAddress(index)), m_stack{run, tcp, CreateObject<Node>(),
                                             CreateObject<TcpL4Protocol>()} {
    Ptr<Ipv4L3Protocol> ip = CreateObject<Ipv4L3Protocol>();
    m_stack.node->AggregateObject(CreateObject<TrafficControlLayer>());
    m_stack.node->AggregateObject(ip);
    m_stack.node->AggregateObject(m_stack.protocol);
    m_stack.node->AggregateObject(m_udp);
    /* IP calls on it unchecked, for a closed port and for fragments that never became whole. */
    m_stack.node->AggregateObject(CreateObject<Icmpv4L4Protocol>());
    ip->SetRoutingProtocol(CreateObject<Ipv4StaticRouting>());
}

Ptr<Port> Host::AddPort(const sim_link &link, uint32_t end) {
    Ptr<Port> port = CreateObject<HostPort>(m_stack.run, link, end, m_address);
    m_stack.node->AddDevice(port);
    Ptr<Ipv4> ip = m_stack.node->GetObject<Ipv4>();
    uint32_t interface = ip->AddInterface(port);
    ip->AddAddress(interface, Ipv4InterfaceAddress(m_address, Ipv4Mask(SUBNET_MASK)));
    ip->SetUp(interface);
    return port;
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

void Host::SendDatagram(uint32_t to_host, uint16_t port, const uint8_t *bytes, size_t size_bytes) {
    m_udp->Send(Create<Packet>(bytes, static_cast<uint32_t>(size_bytes)), m_address,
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

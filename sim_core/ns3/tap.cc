#include "sim_core/ns3/tap.h"

#include <ns3/ipv4-header.h>
#include <ns3/tcp-header.h>

using namespace ns3;

namespace sclsim {
namespace {

void TakeTcpHeader(Packet &packet, sim_tapped_frame &shown) {
    TcpHeader tcp;
    packet.RemoveHeader(tcp);
    shown.from_port = tcp.GetSourcePort();
    shown.to_port = tcp.GetDestinationPort();
    shown.tcp.flags = tcp.GetFlags();
    shown.tcp.sequence = tcp.GetSequenceNumber().GetValue();
    if ((tcp.GetFlags() & TcpHeader::ACK) != 0) {
        shown.tcp.acknowledgement = tcp.GetAckNumber().GetValue();
    }
}

/* By hand, since ns-3's UdpHeader does not tell its length. */
void TakeUdpHeader(Packet &packet, sim_tapped_frame &shown) {
    uint8_t udp[8];
    packet.CopyData(udp, sizeof udp);
    packet.RemoveAtStart(sizeof udp);
    auto field = [&udp](size_t offset) {
        return static_cast<uint16_t>(udp[offset] << 8 | udp[offset + 1]);
    };
    shown.from_port = field(0);
    shown.to_port = field(2);
    shown.udp.datagram_bytes = static_cast<uint32_t>(field(4) - sizeof udp);
}

} // namespace

void ShowFrame(const switching *shared, const Frame &frame, bool is_outgoing) {
    Ptr<Packet> packet = frame.payload->Copy();
    Ipv4Header ip;
    packet->RemoveHeader(ip);
    sim_tapped_frame shown = {};
    shown.is_outgoing = is_outgoing;
    shown.from_host = frame.from_host;
    shown.to_host = frame.to_host;
    shown.traffic_class = frame.sent_class;
    shown.protocol = static_cast<sim_protocol>(ip.GetProtocol());
    if (shown.protocol == SIM_PROTOCOL_TCP) {
        TakeTcpHeader(*packet, shown);
    } else if (shown.protocol == SIM_PROTOCOL_UDP) {
        shown.udp.identification = ip.GetIdentification();
        shown.udp.fragment_offset_bytes = ip.GetFragmentOffset();
        shown.udp.has_more_fragments = !ip.IsLastFragment();
        if (ip.GetFragmentOffset() == 0) {
            TakeUdpHeader(*packet, shown);
        }
    } else {
        return;
    }
    uint8_t payload[SIM_ETHERNET_MTU_BYTES];
    shown.payload = payload;
    shown.payload_bytes = packet->CopyData(payload, sizeof payload);
    switching_show(shared, &shown);
}

} // namespace sclsim

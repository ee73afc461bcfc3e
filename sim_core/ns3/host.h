/* A node with ns-3's IPv4, TCP and UDP on one port. The stack is put together by hand:
 * ns-3's helpers would add ARP, IPv6, global routing and a queue discipline. Its ARP holds only 3
 * packets and drops all for 100 s after a failure, and FqCoDel shields a small flow from overload.
 */
#pragma once

#include "sim_core/ns3/port.h"
#include "sim_core/ns3/tcp_connection.h"

#include <ns3/ipv4-header.h>
#include <ns3/ipv4-interface.h>
#include <ns3/udp-l4-protocol.h>

#include <map>

namespace sclsim {

class HostDevice;

class Host {
public:
    Host(sim *run, uint32_t index, const sim_tcp_settings &tcp, Port &port);
    Host(const Host &) = delete;
    Host &operator=(const Host &) = delete;

    void Receive(const Frame &frame);

    void Listen(uint16_t port, const Acceptor &acceptor);
    void Connect(sim_socket *socket, uint32_t to_host, uint16_t port);

    void ListenForDatagrams(uint16_t port, sim_datagram_callback *received, void *context);
    void SendDatagram(sim_traffic_class traffic_class, uint32_t to_host, uint16_t port,
                      const uint8_t *bytes, size_t size_bytes);

    void DropConnections();

private:
    /* Gets what IP sends. */
    bool Send(const ns3::Ptr<ns3::Packet> &packet);

    /* Gets the segments for a listening port that belong to no connection. */
    void ReceiveUnclaimed(ns3::Ptr<ns3::Packet> packet, ns3::Ipv4Header ip, uint16_t source_port,
                          ns3::Ptr<ns3::Ipv4Interface> interface);

    friend HostDevice;

    ns3::Ipv4Address m_address;
    Port &m_port;
    switching *m_shared;
    /* The node keeps it alive. */
    HostDevice *m_device = nullptr;
    TcpStack m_stack;
    ns3::Ptr<ns3::UdpL4Protocol> m_udp = ns3::CreateObject<ns3::UdpL4Protocol>();
    std::map<uint16_t, Acceptor> m_acceptors;
};

} // namespace sclsim

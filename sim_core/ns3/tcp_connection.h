/* The life of one TCP connection, from its handshake to its reset, and the sim_socket that it
 * serves. The owner hears of a segment only when ns-3 is done with it, so a handler may do
 * anything. ns-3 keeps the object alive for as long as it has a port. */
#pragma once

#include "sim_core/ns3/corrected_tcp.h"

#include <ns3/inet-socket-address.h>

namespace sclsim {

struct Acceptor {
    sim_accept_callback *accept;
    void *context;
};

class TcpConnection : public CorrectedTcp {
public:
    static void Open(TcpStack &stack, sim_socket *owner, const ns3::InetSocketAddress &to);

    /* `acceptor` is asked for an owner when the handshake is complete. */
    static void Answer(TcpStack &stack, const Acceptor &acceptor, const ns3::Ptr<ns3::Packet> &syn,
                       const ns3::InetSocketAddress &from, const ns3::InetSocketAddress &to);

    /* `socket` is open. */
    static TcpConnection &Of(const sim_socket *socket) {
        return *static_cast<TcpConnection *>(socket->connection);
    }

    bool Write(const uint8_t *bytes, size_t size_bytes);
    void Abort();

    /* Closes it, and tells nobody. */
    void Release();

private:
    static ns3::Ptr<TcpConnection> Make(TcpStack &stack, sim_traffic_class traffic_class);

    void DoForwardUp(ns3::Ptr<ns3::Packet> packet, const ns3::Address &from,
                     const ns3::Address &to) override;
    void GiveUp() override;
    void NoteTransmission(uint32_t size_bytes) override;

    void AddAndSend(const uint8_t *bytes, size_t size_bytes);
    bool TakeControlSegment(uint8_t flags);
    void Adopt(sim_socket *owner);
    void AnnounceEstablished();
    void DeliverData();

    /* Null before it is accepted, and once it is closed. */
    sim_socket *m_owner = nullptr;
    Acceptor m_acceptor = {};
    uint64_t m_transmitted_bytes = 0;
};

} // namespace sclsim

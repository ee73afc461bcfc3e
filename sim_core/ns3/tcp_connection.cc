#include "sim_core/ns3/tcp_connection.h"

#include <ns3/simulator.h>
#include <ns3/tcp-header.h>
#include <ns3/tcp-tx-buffer.h>

#include <cassert>

using namespace ns3;

namespace sclsim {

Ptr<TcpConnection> TcpConnection::Make(TcpStack &stack, sim_traffic_class traffic_class) {
    Ptr<TcpConnection> connection = CreateObject<TcpConnection>();
    connection->Configure(stack, traffic_class);
    stack.connections.insert(PeekPointer(connection));
    return connection;
}

void TcpConnection::Open(TcpStack &stack, sim_socket *owner, const InetSocketAddress &to) {
    Ptr<TcpConnection> connection = Make(stack, owner->traffic_class);
    connection->Adopt(owner);
    if (connection->Connect(to) != 0) {
        /* Every ephemeral port is taken. The owner is told so later, since no event may come from
         * inside its call. */
        Simulator::ScheduleNow(&TcpConnection::GiveUp, connection);
    }
}

void TcpConnection::Answer(TcpStack &stack, const Acceptor &acceptor, const Ptr<Packet> &syn,
                           const InetSocketAddress &from, const InetSocketAddress &to) {
    Ptr<TcpConnection> connection = Make(stack, stack.traffic_class);
    connection->m_acceptor = acceptor;
    connection->m_endPoint = stack.protocol->Allocate(nullptr, to.GetIpv4(), to.GetPort(),
                                                      from.GetIpv4(), from.GetPort());
    connection->SetupCallback();
    connection->m_state = SYN_RCVD;
    connection->TcpSocketBase::DoForwardUp(syn, from, to);
}

/* Not Send(), which waits a nanosecond and so joins the writes of one instant into one segment. */
bool TcpConnection::Write(const uint8_t *bytes, size_t size_bytes) {
    if (size_bytes > m_txBuffer->Available()) {
        return false;
    }
    size_t first_bytes =
        sim_first_write_bytes(&Stack().settings, m_acceptor.accept != nullptr, size_bytes);
    AddAndSend(bytes, first_bytes);
    if (first_bytes < size_bytes) {
        AddAndSend(&bytes[first_bytes], size_bytes - first_bytes);
    }
    return true;
}

void TcpConnection::AddAndSend(const uint8_t *bytes, size_t size_bytes) {
    if (size_bytes > 0) {
        m_txBuffer->Add(Create<Packet>(bytes, static_cast<uint32_t>(size_bytes)));
    }
    if (m_state == ESTABLISHED) {
        SendPendingData(true);
    }
}

void TcpConnection::Abort() {
    SendEmptyPacket(TcpHeader::RST);
    Release();
}

void TcpConnection::GiveUp() {
    sim_socket *owner = m_owner;
    Release();
    if (owner != nullptr) {
        owner->events->failed(owner->context);
    }
}

void TcpConnection::NoteTransmission(uint32_t size_bytes) {
    m_transmitted_bytes += size_bytes;
    sim_note_transmission(m_owner, m_transmitted_bytes);
}

void TcpConnection::DoForwardUp(Ptr<Packet> packet, const Address &from, const Address &to) {
    constexpr size_t FLAGS_OFFSET_BYTES = 13;
    uint8_t header[FLAGS_OFFSET_BYTES + 1];
    packet->CopyData(header, sizeof header);
    if (TakeControlSegment(header[FLAGS_OFFSET_BYTES])) {
        return;
    }
    bool was_established = m_state == ESTABLISHED;
    TcpSocketBase::DoForwardUp(packet, from, to);
    if (!was_established && m_state == ESTABLISHED) {
        AnnounceEstablished();
    }
    DeliverData();
}

/* Deals with the resets and SYNs that ns-3 gets wrong. False if the segment is for ns-3. */
bool TcpConnection::TakeControlSegment(uint8_t flags) {
    if ((flags & TcpHeader::RST) != 0) {
        /* ns-3 would overlook the one that refuses a SYN. */
        GiveUp();
        return true;
    }
    if ((flags & TcpHeader::SYN) == 0 || m_state == SYN_SENT) {
        return false;
    }
    if (m_state == SYN_RCVD) {
        /* Answering a repeated SYN must not use up one of our own attempts. */
        m_synCount++;
        return false;
    }
    if ((flags & TcpHeader::ACK) != 0) {
        /* The handshake's last ACK was lost, and ns-3 would not repeat it. */
        SendEmptyPacket(TcpHeader::ACK);
    } else {
        /* Frames keep their order, so this is a new connection from a port whose reset was lost.
         * As on Linux, it ends the old one and gets through at its next attempt. */
        GiveUp();
    }
    return true;
}

void TcpConnection::Adopt(sim_socket *owner) {
    assert(!sim_socket_is_open(owner));
    m_owner = owner;
    owner->connection = this;
}

void TcpConnection::AnnounceEstablished() {
    if (m_owner != nullptr) {
        m_owner->events->connected(m_owner->context);
    } else if (sim_socket *owner = m_acceptor.accept(m_acceptor.context)) {
        Adopt(owner);
    } else {
        Abort();
    }
}

void TcpConnection::DeliverData() {
    while (GetRxAvailable() > 0) {
        /* An earlier handler may have set a timer for now, and that timer may close the socket. */
        sim_advance_to(Stack().run, sim_now_ns(Stack().run));
        if (m_owner == nullptr) {
            return;
        }
        uint8_t bytes[SIM_ETHERNET_MTU_BYTES];
        uint32_t size_bytes = Recv(sizeof bytes, 0)->CopyData(bytes, sizeof bytes);
        m_owner->events->received(m_owner->context, bytes, size_bytes);
    }
}

void TcpConnection::Release() {
    if (m_owner != nullptr) {
        m_owner->connection = nullptr;
        m_owner = nullptr;
    }
    /* Our callers, and events that ns-3 has scheduled for now, still point here. */
    Simulator::ScheduleNow([keep_alive = Ptr<TcpConnection>(this)] {});
    Stack().connections.erase(this);
    m_state = CLOSED;
    DeallocateEndPoint();
}

} // namespace sclsim

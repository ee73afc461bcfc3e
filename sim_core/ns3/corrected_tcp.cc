#include "sim_core/ns3/corrected_tcp.h"

#include <ns3/rtt-estimator.h>
#include <ns3/tcp-congestion-ops.h>
#include <ns3/tcp-header.h>
#include <ns3/tcp-recovery-ops.h>
#include <ns3/tcp-tx-buffer.h>

#include <algorithm>

using namespace ns3;

namespace sclsim {

void CorrectedTcp::Configure(TcpStack &stack, sim_traffic_class traffic_class) {
    m_stack = &stack;
    m_traffic_class = traffic_class;
    SetNode(stack.node);
    SetTcp(stack.protocol);
    SetRtt(CreateObject<RttMeanDeviation>());
    SetCongestionControlAlgorithm(CreateObject<TcpNewReno>());
    SetRecoveryAlgorithm(CreateObject<TcpClassicRecovery>());
    m_sackEnabled = false;
    m_timestampEnabled = false;

    SetSegSize(SIM_TCP_SEGMENT_BYTES);
    SetSndBufSize(SIM_SOCKET_BUFFER_BYTES);
    SetRcvBufSize(SIM_SOCKET_BUFFER_BYTES);
    SetInitialCwnd(SIM_TCP_INITIAL_WINDOW_SEGMENTS);
    /* Unbounded, slow start would overflow the 32-bit window on a link that loses nothing. */
    SetInitialSSThresh(SIM_SOCKET_BUFFER_BYTES);

    SetMinRto(Time(stack.settings.min_rto_ns));
    SetDelAckTimeout(Time(stack.settings.delayed_ack_ns));
    SetDelAckMaxCount(stack.settings.delayed_ack_ns == 0 ? 1 : 2);
    SetTcpNoDelay(!stack.settings.nagle);

    SetConnTimeout(Time(int64_t{SIM_TCP_INITIAL_RTO_NS}));
    m_rto = Time(std::max<int64_t>(SIM_TCP_INITIAL_RTO_NS, stack.settings.min_rto_ns));
    m_synCount = m_synRetries = SIM_TCP_SYN_ATTEMPTS;
    m_dataRetrCount = m_dataRetries = SIM_TCP_DATA_RETRIES;
}

void CorrectedTcp::SendEmptyPacket(uint8_t flags) {
    if ((flags & TcpHeader::SYN) != 0 && m_synCount == 0) {
        GiveUp();
        return;
    }
    /* ns-3 works out the timeout afresh here, so that sending an ACK would undo the back-off. */
    Time rto = m_rto;
    /* It would also give the segment the number that follows its latest retransmission. */
    SequenceNumber32 next = m_tcb->m_nextTxSequence;
    if (m_state == ESTABLISHED) {
        m_tcb->m_nextTxSequence = std::max(next, m_tcb->m_highTxMark.Get());
    }
    m_stack->traffic_class = m_traffic_class;
    TcpSocketBase::SendEmptyPacket(flags);
    m_tcb->m_nextTxSequence = next;
    m_rto = rto;
}

void CorrectedTcp::ReTxTimeout() {
    if (m_dataRetrCount == 0) {
        GiveUp();
    } else {
        TcpSocketBase::ReTxTimeout();
    }
}

/* Karn's rule for the handshake. ns-3 would time a repeated SYN from its first sending, and the
 * timeout would take dozens of round trips to come down from that. */
void CorrectedTcp::UpdateRttHistory(const SequenceNumber32 &sequence, uint32_t size_bytes,
                                    bool is_retransmission) {
    if (m_state != ESTABLISHED && !m_history.empty()) {
        m_history.front().retx = true;
    } else {
        TcpSocketBase::UpdateRttHistory(sequence, size_bytes, is_retransmission);
    }
}

void CorrectedTcp::ReceivedAck(Ptr<Packet> packet, const TcpHeader &header) {
    SequenceNumber32 ack = header.GetAckNumber();
    bool is_progress = ack > m_txBuffer->HeadSequence();
    /* A segment with data is no duplicate ACK (RFC 5681, 2). ns-3 3.37 would count it, and so
     * repair a loss sooner than a real stack can. */
    if (!is_progress && packet->GetSize() > 0) {
        ReceivedData(packet, header);
        return;
    }
    /* ns-3 books each duplicate ACK against a segment. Left over once the loss is repaired,
     * those marks would make it send good segments again. */
    if (is_progress && m_txBuffer->GetSacked() > 0 &&
        (m_tcb->m_congState != TcpSocketState::CA_RECOVERY || ack >= m_recover)) {
        m_txBuffer->ResetRenoSack();
    }
    TcpSocketBase::ReceivedAck(packet, header);
}

#if NS3_VERSION_MINOR > 37
/* The window grows by the bytes that are acknowledged (RFC 5681, 3.1). ns-3 would leave out those
 * of a segment that is acknowledged in part, as one that joins two retransmissions can be. */
void CorrectedTcp::ProcessAck(const SequenceNumber32 &ack, bool has_new_sack, uint32_t,
                              const SequenceNumber32 &previous_ack, bool has_data) {
    auto acknowledged_bytes = static_cast<uint32_t>(ack - previous_ack);
    TcpSocketBase::ProcessAck(ack, has_new_sack, acknowledged_bytes, previous_ack, has_data);
}
#endif

/* Keeps a retransmission to what was sent before. ns-3 does so too, but crashes if the sequence
 * numbers wrap there. */
uint32_t CorrectedTcp::SendDataPacket(SequenceNumber32 sequence, uint32_t max_bytes,
                                      bool with_ack) {
    int32_t sent_bytes = m_tcb->m_highTxMark.Get() - sequence;
    if (sent_bytes > 0) {
        max_bytes = std::min(max_bytes, static_cast<uint32_t>(sent_bytes));
    }
    m_stack->traffic_class = m_traffic_class;
    uint32_t size_bytes = TcpSocketBase::SendDataPacket(sequence, max_bytes, with_ack);
    if (sent_bytes <= 0) {
        NoteTransmission(size_bytes);
    }
    return size_bytes;
}

/* Nagle's algorithm asks this. ns-3 would hold back a small retransmission too, for ever. */
uint32_t CorrectedTcp::UnAckDataCount() const {
    SequenceNumber32 next;
    SequenceNumber32 next_end;
    bool is_retransmission =
        m_txBuffer->NextSeg(&next, &next_end, false) && next < m_tcb->m_highTxMark.Get();
    return is_retransmission ? 0 : TcpSocketBase::UnAckDataCount();
}

/* The models read at once, so the window never closes and the persist timer never runs. */
uint16_t CorrectedTcp::AdvertisedWindowSize(bool scale) const {
    return static_cast<uint16_t>(scale ? SIM_SOCKET_BUFFER_BYTES >> m_rcvWindShift : UINT16_MAX);
}

} // namespace sclsim

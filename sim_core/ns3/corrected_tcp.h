/* ns-3's TCP with our settings, and with its timers and loss recovery put right: NewReno
 * (RFC 5681, RFC 6582) without SACK or timestamps. ns-3's timestamps would make the timeout grow
 * with a connection's age. docs/network.md has the settings. Each change is explained where it is
 * made, in corrected_tcp.cc and tcp_connection.cc. */
#pragma once

#include "sim_core/ns3/core.h"

#include <ns3/tcp-l4-protocol.h>
#include <ns3/tcp-socket-base.h>
#include <ns3/version-defines.h>

#include <set>

namespace sclsim {

class TcpConnection;

/* What the connections of one host share. */
struct TcpStack {
    sim *run;
    sim_tcp_settings settings;
    ns3::Ptr<ns3::Node> node;
    ns3::Ptr<ns3::TcpL4Protocol> protocol;
    /* Of the frame that the host's stack is working on. An answer to it keeps the class. */
    sim_traffic_class traffic_class;
    std::set<TcpConnection *> connections;
};

class CorrectedTcp : public ns3::TcpSocketBase {
protected:
    /* Not the constructor's job, since ns-3 applies its defaults after that. */
    void Configure(TcpStack &stack, sim_traffic_class traffic_class);

    TcpStack &Stack() const { return *m_stack; }

    /* The last retry has gone unanswered. */
    virtual void GiveUp() = 0;

    /* These bytes have just been sent for the first time. */
    virtual void NoteTransmission(uint32_t size_bytes) = 0;

    void SendEmptyPacket(uint8_t flags) override;

private:
    void ReTxTimeout() override;
    void UpdateRttHistory(const ns3::SequenceNumber32 &sequence, uint32_t size_bytes,
                          bool is_retransmission) override;
    void ReceivedAck(ns3::Ptr<ns3::Packet> packet, const ns3::TcpHeader &header) override;
#if NS3_VERSION_MINOR > 37
    void ProcessAck(const ns3::SequenceNumber32 &ack, bool has_new_sack, uint32_t,
                    const ns3::SequenceNumber32 &previous_ack, bool has_data) override;
#endif
    uint32_t SendDataPacket(ns3::SequenceNumber32 sequence, uint32_t max_bytes,
                            bool with_ack) override;
    uint32_t UnAckDataCount() const override;
    uint16_t AdvertisedWindowSize(bool scale) const override;

    TcpStack *m_stack = nullptr;
    sim_traffic_class m_traffic_class = SIM_BEST_EFFORT;
};

} // namespace sclsim

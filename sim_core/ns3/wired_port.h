/* A port on a full-duplex Ethernet cable: its queues, its gates and the time on the wire. */
#pragma once

#include "sim_core/ns3/port.h"

#include <array>
#include <list>

namespace sclsim {

class WiredPort : public Port {
public:
    using Port::Port;

private:
    void Carry(const Frame &frame) override;

    /* The first moment at which the wire and its gate allow `frame` to start. */
    int64_t EarliestStartNs(const Frame &frame) const;
    void ServeQueues();
    void SetAlarm();
    void Transmit(const Frame &frame);
    void BookFifoWait(const Frame &frame);

    /* By class. First in, first out uses only the first. */
    std::array<std::list<Frame>, SIM_TRAFFIC_CLASSES> m_queues;
    int64_t m_free_at_ns = 0;
    int64_t m_wake_at_ns = -1;
    /* When all that have joined a FIFO will have left. */
    int64_t m_drained_at_ns = 0;
};

} // namespace sclsim

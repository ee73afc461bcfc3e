#include "sim_core/ns3/wired_port.h"

#include <ns3/simulator.h>

#include <algorithm>

using namespace ns3;

namespace sclsim {

void WiredPort::Carry(const Frame &frame) {
    /* A frame that is due in this very nanosecond has started, and its place is free. */
    ServeQueues();
    std::list<Frame> &queue = m_queues[Plan().scheduling == SIM_FIFO ? 0 : frame.queue_class];
    int64_t start_ns = EarliestStartNs(frame);
    bool starts_now = start_ns == NowNs() && queue.empty();
    if (!starts_now && (start_ns == SIM_NEVER || queue.size() >= Plan().queue_frames)) {
        Drop(frame, SIM_DROP_QUEUE);
        return;
    }
    if (Plan().scheduling == SIM_FIFO && !link_impairment_goes_by_time(&Chance())) {
        BookFifoWait(frame);
    }
    if (starts_now) {
        Transmit(frame);
    } else {
        queue.push_back(frame);
    }
    SetAlarm();
}

int64_t WiredPort::EarliestStartNs(const Frame &frame) const {
    int64_t free_ns = std::max(m_free_at_ns, NowNs());
    return Plan().scheduling == SIM_GATED
               ? sim_gate_start_ns(Plan().gates, Link(), frame.queue_class,
                                   frame.payload->GetSize(), free_ns)
               : free_ns;
}

void WiredPort::ServeQueues() {
    for (auto queue = m_queues.rbegin(); queue != m_queues.rend(); ++queue) {
        if (!queue->empty() && EarliestStartNs(queue->front()) == NowNs()) {
            Transmit(queue->front());
            queue->pop_front();
        }
    }
    SetAlarm();
}

/* The end of a frame costs an event only if another one waits for it. */
void WiredPort::SetAlarm() {
    int64_t next_ns = SIM_NEVER;
    for (const std::list<Frame> &queue : m_queues) {
        if (!queue.empty()) {
            next_ns = std::min(next_ns, EarliestStartNs(queue.front()));
        }
    }
    if (next_ns != SIM_NEVER && next_ns != m_wake_at_ns) {
        m_wake_at_ns = next_ns;
        Simulator::Schedule(Time(next_ns - NowNs()), &WiredPort::ServeQueues, this);
    }
}

void WiredPort::Transmit(const Frame &frame) {
    switching_count_wait(Shared(), frame.sent_class, NowNs() - frame.joined_ns);
    m_free_at_ns = NowNs() + sim_wire_time_ns(Link(), frame.payload->GetSize());
    Launch(frame, m_free_at_ns);
}

/* The fast engine counts such a wait as it begins, even if the run ends first. */
void WiredPort::BookFifoWait(const Frame &frame) {
    int64_t start_ns = std::clamp(m_drained_at_ns, NowNs(), 2 * SIM_LONGEST_NS);
    switching_count_wait(Shared(), frame.sent_class, start_ns - NowNs());
    m_drained_at_ns = start_ns + sim_wire_time_ns(Link(), frame.payload->GetSize());
}

} // namespace sclsim

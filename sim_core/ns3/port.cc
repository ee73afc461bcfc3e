#include "port.h"

#include <ns3/simulator.h>

#include <algorithm>

using namespace ns3;

namespace sclsim {

Port::Port(sim *run, const sim_link &link, uint32_t end, uint32_t queue_frames,
           int64_t ingress_delay_ns)
    : m_run(run), m_loop(dynamic_cast<EventLoop &>(*Simulator::GetImplementation())),
      m_settings(link.settings), m_loss_stream(sim_stream(run, "link loss", link.name, end)),
      m_delay_stream(sim_stream(run, "link delay", link.name, end)), m_queue_frames(queue_frames),
      m_ingress_delay_ns(ingress_delay_ns) {}

void Port::Join(Port &one, Port &other) {
    one.m_peer = &other;
    other.m_peer = &one;
}

bool Port::SendFrom(Ptr<Packet> packet, const Address &source, const Address &destination,
                    uint16_t ether_type) {
    return Enqueue({packet, Mac48Address::ConvertFrom(source),
                    Mac48Address::ConvertFrom(destination), ether_type});
}

bool Port::Enqueue(const Frame &frame) {
    /* A place that comes free in this very nanosecond counts as free. */
    ServeQueue();
    if (sim_now_ns(m_run) >= m_free_at_ns) {
        Transmit(frame, m_loop.TakeTurn());
        return true;
    }
    if (m_waiting.size() >= m_queue_frames) {
        return false;
    }
    m_waiting.emplace_back(frame, m_loop.TakeTurn());
    WakeWhenFree();
    return true;
}

void Port::ServeQueue() {
    if (!m_waiting.empty() && sim_now_ns(m_run) >= m_free_at_ns) {
        Transmit(m_waiting.front().first, m_waiting.front().second);
        m_waiting.pop_front();
        WakeWhenFree();
    }
}

/* The end of a frame costs an event only if another one waits for it. */
void Port::WakeWhenFree() {
    if (!m_waiting.empty() && m_wake_at_ns != m_free_at_ns) {
        m_wake_at_ns = m_free_at_ns;
        Simulator::Schedule(Time(m_wake_at_ns - sim_now_ns(m_run)), &Port::ServeQueue, this);
    }
}

void Port::Transmit(const Frame &frame, uint64_t turn) {
    m_free_at_ns = sim_now_ns(m_run) + sim_wire_time_ns(&m_settings, frame.payload->GetSize());
    /* Drawn for a lost frame too, so that the n-th frame's delay does not depend on the loss. */
    int64_t delay_ns = sim_delay_draw_ns(&m_settings.delay, m_delay_stream);
    if (sim_random_unit(m_loss_stream) < m_settings.loss) {
        return;
    }
    m_last_arrival_ns = std::max(m_last_arrival_ns, m_free_at_ns + delay_ns);
    m_loop.ScheduleInTurn(m_last_arrival_ns + m_peer->m_ingress_delay_ns, turn,
                          MakeEvent(&Port::Arrive, m_peer, frame));
}

} // namespace sclsim

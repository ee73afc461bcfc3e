#include "sim_core/ns3/port.h"

#include <ns3/simulator.h>

#include <algorithm>

using namespace ns3;

namespace sclsim {

Port::Port(sim *run, uint32_t number, const Port *opposite, Receiver &receiver)
    : m_shared(switching_of(run)),
      m_loop(dynamic_cast<EventLoop &>(*Simulator::GetImplementation())), m_receiver(receiver),
      m_number(number), m_plan(port_plan_of(m_shared->network, number)) {
    link_impairment_init(&m_chance, m_shared, number,
                         opposite != nullptr ? &opposite->m_chance : nullptr);
}

void Port::Enqueue(Frame frame) {
    if (m_first_live_turn == UINT64_MAX) {
        Drop(frame, SIM_DROP_OUTAGE);
        return;
    }
    if (m_plan.clears_priority) {
        frame.queue_class = SIM_BEST_EFFORT;
    }
    frame.joined_ns = NowNs();
    frame.turn = m_loop.TakeTurn();
    Carry(frame);
}

void Port::SetCarrying(bool carries) {
    m_first_live_turn = carries ? m_loop.TakeTurn() : UINT64_MAX;
}

void Port::Drop(const Frame &frame, sim_drop_cause cause) {
    switching_count_drop(m_shared,
                         {cause, frame.sent_class, frame.from_host, frame.to_host, m_number / 2});
}

void Port::Launch(const Frame &frame, int64_t end_ns) {
    frame_fate fate = link_impairment_draw(&m_chance);
    int64_t arrival_ns = end_ns + fate.delay_ns;
    /* A lost frame holds up no other. */
    if (!fate.is_lost) {
        arrival_ns = m_last_arrival_ns = std::max(m_last_arrival_ns, arrival_ns);
    }
    m_loop.ScheduleInTurn(arrival_ns + m_plan.far_delay_ns, frame.turn,
                          MakeEvent(&Port::Arrive, this, frame, fate.is_lost));
}

void Port::Arrive(const Frame &frame, bool is_lost) {
    if (frame.turn < m_first_live_turn) {
        Drop(frame, SIM_DROP_OUTAGE);
    } else if (is_lost) {
        Drop(frame, SIM_DROP_LOSS);
    } else {
        m_receiver.Receive(m_plan.far_node, m_number, frame);
    }
}

} // namespace sclsim

#include "sim_core/ns3/event_loop.h"

#include <ns3/simulator.h>

#include <algorithm>
#include <cassert>
#include <functional>
#include <utility>

using namespace ns3;

namespace sclsim {

void EventLoop::RunUntil(int64_t end_ns) {
    m_end_ns = end_ns;
    /* Not Run() itself: until this call, ns-3 keeps a register of every Time, which is slow. */
    Simulator::Run();
}

void EventLoop::Run() {
    for (;;) {
        int64_t timer_ns = sim_next_timer_ns(m_run);
        int64_t event_ns = m_queue.empty() ? SIM_NEVER : m_queue.front().at_ns;
        int64_t next_ns = std::min(timer_ns, event_ns);
        if (next_ns >= m_end_ns) {
            return;
        }
        sim_advance_to(m_run, next_ns);
        if (event_ns < timer_ns) {
            InvokeFirst();
        }
    }
}

void EventLoop::InvokeFirst() {
    std::pop_heap(m_queue.begin(), m_queue.end(), std::greater<>());
    EventImpl *event = m_queue.back().event;
    m_queue.pop_back();
    m_invoked_count++;
    m_running = event;
    event->Invoke();
    m_running = nullptr;
    /* Marks it as expired for those who keep its ID. */
    event->Cancel();
    event->Unref();
}

/* TCP cancels nearly every timer that it sets, and they would make up most of the queue. */
void EventLoop::DropCancelled() {
    constexpr size_t SLACK_ENTRIES = 32;
    auto cancelled = std::partition(m_queue.begin(), m_queue.end(),
                                    [](const Entry &entry) { return !entry.event->IsCancelled(); });
    std::for_each(cancelled, m_queue.end(), [](const Entry &entry) { entry.event->Unref(); });
    m_queue.erase(cancelled, m_queue.end());
    std::make_heap(m_queue.begin(), m_queue.end(), std::greater<>());
    m_sweep_at_size = 2 * m_queue.size() + SLACK_ENTRIES;
}

void EventLoop::Destroy() {
    while (!m_at_destroy.empty()) {
        for (const Ptr<EventImpl> &event : std::exchange(m_at_destroy, {})) {
            event->Invoke();
        }
    }
    for (const Entry &entry : std::exchange(m_queue, {})) {
        entry.event->Unref();
    }
}

EventLoop::StopResult EventLoop::Stop(const Time &delay) {
    m_end_ns = std::min(m_end_ns, sim_now_ns(m_run) + delay.GetTimeStep());
    return StopResult();
}

void EventLoop::ScheduleInTurn(int64_t at_ns, uint64_t turn, EventImpl *event) {
    assert(at_ns >= sim_now_ns(m_run));
    if (m_queue.size() >= m_sweep_at_size) {
        DropCancelled();
    }
    m_queue.push_back({at_ns, turn, event});
    std::push_heap(m_queue.begin(), m_queue.end(), std::greater<>());
}

EventId EventLoop::Schedule(const Time &delay, EventImpl *event) {
    int64_t at_ns = sim_now_ns(m_run) + delay.GetTimeStep();
    ScheduleInTurn(at_ns, TakeTurn(), event);
    return {event, static_cast<uint64_t>(at_ns), GetContext(), EventId::UID::VALID};
}

void EventLoop::ScheduleWithContext(uint32_t, const Time &delay, EventImpl *event) {
    Schedule(delay, event);
}

EventId EventLoop::ScheduleNow(EventImpl *event) {
    return Schedule(Time(0), event);
}

EventId EventLoop::ScheduleDestroy(EventImpl *event) {
    m_at_destroy.emplace_back(event, false);
    return {event, SIM_NEVER, GetContext(), EventId::UID::DESTROY};
}

void EventLoop::Cancel(const EventId &id) {
    if (!IsExpired(id)) {
        id.PeekEventImpl()->Cancel();
    }
}

bool EventLoop::IsExpired(const EventId &id) const {
    EventImpl *event = id.PeekEventImpl();
    return event == nullptr || event == m_running || event->IsCancelled();
}

Time EventLoop::GetDelayLeft(const EventId &id) const {
    return IsExpired(id) ? Time(0) : Time(id.GetTs()) - Now();
}

uint32_t EventLoop::GetContext() const {
    return Simulator::NO_CONTEXT;
}

} // namespace sclsim

/* ns-3's simulator on the run's own clock. It merges ns-3's events with the run's timers: within
 * a nanosecond the timers go first, then the events in the order of their scheduling. ns-3's
 * default loop could neither let a timer jump that queue nor stop short of the events at the end.
 */
#pragma once

#include "sim_core/ns3/core.h"

#include <ns3/simulator-impl.h>

#include <utility>
#include <vector>

namespace sclsim {

class EventLoop : public ns3::SimulatorImpl {
    /* Nothing in ns-3 3.37, and an event's ID in 3.43. */
    using StopResult = decltype(std::declval<SimulatorImpl>().Stop(ns3::Time()));

public:
    explicit EventLoop(sim *run) : m_run(run) {}

    /* Runs what is due before `end_ns`. */
    void RunUntil(int64_t end_ns);

    /* A place among the events of one nanosecond, for an event whose time is not known yet. */
    uint64_t TakeTurn() { return m_scheduled_count++; }
    void ScheduleInTurn(int64_t at_ns, uint64_t turn, ns3::EventImpl *event);

    void Run() override;
    void Destroy() override;
    bool IsFinished() const override { return m_queue.empty(); }
    void Stop() override { Stop(ns3::Time(0)); }
    StopResult Stop(const ns3::Time &delay) override;

    ns3::EventId Schedule(const ns3::Time &delay, ns3::EventImpl *event) override;
    void ScheduleWithContext(uint32_t, const ns3::Time &delay, ns3::EventImpl *event) override;
    ns3::EventId ScheduleNow(ns3::EventImpl *event) override;
    ns3::EventId ScheduleDestroy(ns3::EventImpl *event) override;
    void Cancel(const ns3::EventId &id) override;
    void Remove(const ns3::EventId &id) override { Cancel(id); }
    bool IsExpired(const ns3::EventId &id) const override;

    ns3::Time Now() const override { return ns3::Time(sim_now_ns(m_run)); }
    ns3::Time GetDelayLeft(const ns3::EventId &id) const override;
    ns3::Time GetMaximumSimulationTime() const override { return ns3::Time(SIM_NEVER); }
    void SetScheduler(ns3::ObjectFactory) override {}
    uint32_t GetSystemId() const override { return 0; }
    uint32_t GetContext() const override;
    uint64_t GetEventCount() const override { return m_invoked_count; }

private:
    struct Entry {
        int64_t at_ns;
        /* 64 bits: ns-3's own 32 wrap in a long run. */
        uint64_t order;
        /* Holds one reference. */
        ns3::EventImpl *event;

        bool operator>(const Entry &other) const {
            return at_ns != other.at_ns ? at_ns > other.at_ns : order > other.order;
        }
    };

    void InvokeFirst();
    void DropCancelled();

    sim *m_run;
    int64_t m_end_ns = 0;
    /* A heap with the earliest entry first. */
    std::vector<Entry> m_queue;
    size_t m_sweep_at_size = 0;
    uint64_t m_scheduled_count = 0;
    uint64_t m_invoked_count = 0;
    const ns3::EventImpl *m_running = nullptr;
    std::vector<ns3::Ptr<ns3::EventImpl>> m_at_destroy;
};

} // namespace sclsim

/* One end of a link. It owns the direction that leaves it: the way across, the loss and the delay.
 * A frame meets them in that order. */
#pragma once

#include "sim_core/ns3/event_loop.h"

#include <ns3/packet.h>

namespace sclsim {

struct Frame {
    /* An IP packet. */
    ns3::Ptr<ns3::Packet> payload;
    uint32_t from_host = 0, to_host = 0;
    /* The class that it was sent in, and the one that it queues in. A switch may lower the
     * second. */
    sim_traffic_class sent_class = SIM_BEST_EFFORT, queue_class = SIM_BEST_EFFORT;
    /* When it joined the present port, and its turn among the events of one nanosecond. Its arrival
     * keeps that turn. */
    int64_t joined_ns = 0;
    uint64_t turn = 0;
};

/* What stands at the far ends of the ports. */
class Receiver {
public:
    virtual ~Receiver() = default;

    /* `frame` has come to `node` from the port `via`, and has had its forwarding delay. */
    virtual void Receive(uint32_t node, uint32_t via, const Frame &frame) = 0;
};

class Port {
public:
    /* `number` is as in port_plan.h. `opposite` is null for the first of a link. */
    Port(sim *run, uint32_t number, const Port *opposite, Receiver &receiver);
    Port(const Port &) = delete;
    Port &operator=(const Port &) = delete;
    virtual ~Port() = default;

    void Enqueue(Frame frame);
    void SetCarrying(bool carries);
    void Drop(const Frame &frame, sim_drop_cause cause);

protected:
    /* Draws the loss and the delay of a frame that is sent from now until `end_ns`. */
    void Launch(const Frame &frame, int64_t end_ns);

    int64_t NowNs() const { return sim_now_ns(m_shared->run); }
    switching *Shared() const { return m_shared; }
    const port_plan &Plan() const { return m_plan; }
    const link_impairment &Chance() const { return m_chance; }
    const sim_link_settings *Link() const { return m_chance.settings; }

private:
    /* Leads to Launch() or Drop(), now or later. */
    virtual void Carry(const Frame &frame) = 0;

    void Arrive(const Frame &frame, bool is_lost);

    switching *m_shared;
    EventLoop &m_loop;
    Receiver &m_receiver;
    uint32_t m_number;
    port_plan m_plan;
    link_impairment m_chance = {};
    int64_t m_last_arrival_ns = 0;
    /* A frame that joined before this turn was cut off. UINT64_MAX while the link is down. */
    uint64_t m_first_live_turn = 0;
};

} // namespace sclsim

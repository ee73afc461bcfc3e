/* One end of a full-duplex Ethernet link. It owns the direction that leaves it: the queue, the
 * time on the wire, the loss and the delay. A frame meets them in that order. */
#ifndef SIM_CORE_NS3_PORT_H
#define SIM_CORE_NS3_PORT_H

#include "event_loop.h"

/* SimpleNetDevice's destructor needs the types of all its members. */
#include <ns3/error-model.h>
#include <ns3/node.h>
#include <ns3/packet.h>
#include <ns3/queue.h>
#include <ns3/simple-channel.h>
#include <ns3/simple-net-device.h>

#include <deque>
#include <utility>

namespace sclsim {

struct Frame {
    ns3::Ptr<ns3::Packet> payload;
    ns3::Mac48Address source, destination;
    uint16_t ether_type;
};

class Port : public ns3::SimpleNetDevice {
public:
    /* `end` is 0 or 1, as in `link.ends`. A frame that comes in is handed to Arrive() once
     * `ingress_delay_ns` have passed since its last bit. */
    Port(sim *run, const sim_link &link, uint32_t end, uint32_t queue_frames,
         int64_t ingress_delay_ns);

    static void Join(Port &one, Port &other);

    bool SendFrom(ns3::Ptr<ns3::Packet> packet, const ns3::Address &source,
                  const ns3::Address &destination, uint16_t ether_type) override;

protected:
    /* False if the queue is full, and the frame dropped. */
    bool Enqueue(const Frame &frame);

private:
    virtual void Arrive(const Frame &frame) = 0;

    void ServeQueue();
    void WakeWhenFree();
    void Transmit(const Frame &frame, uint64_t turn);

    sim *m_run;
    EventLoop &m_loop;
    const sim_link_settings &m_settings;
    sim_random *m_loss_stream;
    sim_random *m_delay_stream;
    uint32_t m_queue_frames;
    int64_t m_ingress_delay_ns;
    /* Its node keeps it alive. */
    Port *m_peer = nullptr;

    /* Each with the turn of its arrival. */
    std::deque<std::pair<Frame, uint64_t>> m_waiting;
    int64_t m_free_at_ns = 0;
    int64_t m_wake_at_ns = 0;
    int64_t m_last_arrival_ns = 0;
};

} // namespace sclsim

#endif

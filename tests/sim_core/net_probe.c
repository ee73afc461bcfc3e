#include "net_probe.h"

#include <string.h>

enum { PROBE_PORT = 7, LOAD_PORT = 9 };

typedef struct {
    int64_t arrived_ns;
    sim_timer timer;
    sim *run;
    sim_traffic_class traffic_class;
    uint32_t from_host, to_host;
} probe;

/* A probe carries its own address. */
static void take_probe(void *context, const uint8_t *bytes, size_t size_bytes) {
    probe *self;
    assert_int_equal(size_bytes, PROBE_BYTES);
    memcpy(&self, bytes, sizeof(probe *));
    assert_int_equal(self->arrived_ns, NEVER_ARRIVED);
    self->arrived_ns = sim_now_ns(context);
}

static void take_load(void *context, const uint8_t *bytes, size_t size_bytes) {
    (void)context;
    static const uint8_t zeros[SIM_FULL_FRAME_DATAGRAM_BYTES];
    assert_int_equal(size_bytes, sizeof zeros);
    assert_memory_equal(bytes, zeros, sizeof zeros);
}

void probe_start(net_rig *rig) {
    net_start(rig);
    for (uint32_t host = 0; host < rig->network.host_count; host++) {
        sim_datagram_listen(rig->run, host, PROBE_PORT, take_probe, rig->run);
        sim_datagram_listen(rig->run, host, LOAD_PORT, take_load, NULL);
    }
}

static void send_probe(void *context) {
    probe *self = context;
    uint8_t bytes[PROBE_BYTES] = {0};
    memcpy(bytes, &self, sizeof(probe *));
    sim_datagram_send(self->run, self->traffic_class, self->from_host, self->to_host, PROBE_PORT,
                      bytes, sizeof bytes);
}

const int64_t *probe_as(net_rig *rig, sim_traffic_class traffic_class, uint32_t from_host,
                        uint32_t to_host, int64_t at_ns) {
    probe *self = sim_alloc(rig->run, 1, sizeof *self);
    *self = (probe){.arrived_ns = NEVER_ARRIVED,
                    .run = rig->run,
                    .traffic_class = traffic_class,
                    .from_host = from_host,
                    .to_host = to_host};
    sim_timer_init(&self->timer, rig->run, send_probe, self);
    sim_timer_set(&self->timer, at_ns);
    return &self->arrived_ns;
}

const int64_t *probe_at(net_rig *rig, uint32_t from_host, int64_t at_ns) {
    return probe_as(rig, SIM_SAFETY_TRAFFIC, from_host, 0, at_ns);
}

void probe_load(net_rig *rig, uint32_t from_host, uint32_t to_host, size_t frame_count) {
    for (size_t i = 0; i < frame_count; i++) {
        sim_datagram_send(rig->run, SIM_BEST_EFFORT, from_host, to_host, LOAD_PORT, NULL,
                          SIM_FULL_FRAME_DATAGRAM_BYTES);
    }
}

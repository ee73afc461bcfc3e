#include "models/load/traffic/traffic.h"
#include "models/opcua/binary.h"
#include "models/runtime/arrivals.h"
#include "sim_core/kernel/socket.h"

#include <assert.h>

enum {
    FIRST_PORT = 10000,
    /* Wireshark takes some datagrams that start with other bytes than zeros for malformed RTCP. */
    TIME_AT = 8,
    /* Ethernet's header and checksum, IP's header and UDP's. */
    HEADER_BYTES = TRAFFIC_MAX_FRAME_BYTES - SIM_FULL_FRAME_DATAGRAM_BYTES,
    PREAMBLE_AND_GAP_BYTES =
        SIM_ETHERNET_MTU_BYTES + SIM_ETHERNET_OVERHEAD_BYTES - TRAFFIC_MAX_FRAME_BYTES,
};

typedef struct {
    sim *run;
    const load_config *config;
    const plc *host;
    uint16_t port;
    traffic_figures figures;
} traffic;

/* A datagram holds the time of its sending, and zeros. */
static void send_burst(void *context) {
    traffic *self = context;
    const load_config *config = self->config;
    if (!plc_has_power(self->host)) {
        self->figures.load.unsent += config->traffic.burst_frames;
        return;
    }
    uint8_t bytes[SIM_FULL_FRAME_DATAGRAM_BYTES] = {0};
    ua_put_u64(&(ua_writer){.bytes = bytes + TIME_AT, .capacity_bytes = sizeof bytes - TIME_AT},
               (uint64_t)sim_now_ns(self->run));
    for (uint32_t i = 0; i < config->traffic.burst_frames; i++) {
        sim_datagram_send_as(self->run, config->traffic_class, config->from, config->to, self->port,
                             bytes, config->traffic.frame_bytes - HEADER_BYTES);
    }
    self->figures.load.sent = self->figures.traffic.sent += config->traffic.burst_frames;
}

static void on_datagram(void *context, const uint8_t *bytes, size_t size_bytes) {
    traffic *self = context;
    int64_t sent_ns = (int64_t)ua_get_u64(
        &(ua_reader){.bytes = bytes + TIME_AT, .left_bytes = size_bytes - TIME_AT});
    self->figures.traffic.delivered++;
    sim_histogram_add(&self->figures.traffic.delays, sim_now_ns(self->run) - sent_ns);
}

const traffic_figures *traffic_start(sim *run, const load_config *config, uint32_t index,
                                     const plc *host) {
    assert(index <= UINT16_MAX - FIRST_PORT);
    traffic *self = sim_alloc(run, 1, sizeof *self);
    *self = (traffic){
        .run = run, .config = config, .host = host, .port = (uint16_t)(FIRST_PORT + index)};
    sim_histogram_init(&self->figures.traffic.delays, run);
    sim_datagram_listen(run, config->to, self->port, on_datagram, self);

    double burst_bits =
        8.0 * (config->traffic.frame_bytes + PREAMBLE_AND_GAP_BYTES) * config->traffic.burst_frames;
    arrivals *clients = sim_alloc(run, config->clients, sizeof *clients);
    for (uint32_t i = 0; i < config->clients; i++) {
        arrivals_init(&clients[i], run, config, i, send_burst, self);
        arrivals_start(&clients[i], config->traffic.rate_bps / burst_bits);
    }
    return &self->figures;
}

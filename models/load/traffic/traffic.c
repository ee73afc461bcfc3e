/* Sends a `traffic` load's frames while their node has power, and counts them where they arrive. */
#include "models/assembly/assembly.h"
#include "models/kinds/load.h"
#include "models/load/traffic/config.h"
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
    load_measurements figures;
    traffic_measurements details;
} traffic;

/* A datagram holds the time of its sending, and zeros. */
static void send_burst(void *context) {
    traffic *self = context;
    const load_config *config = self->config;
    const traffic_config *settings = config->settings;
    if (!plc_has_power(self->host)) {
        self->figures.unsent += settings->burst_frames;
        return;
    }
    uint8_t bytes[SIM_FULL_FRAME_DATAGRAM_BYTES] = {0};
    ua_put_u64(&(ua_writer){.bytes = bytes + TIME_AT, .capacity_bytes = sizeof bytes - TIME_AT},
               (uint64_t)sim_now_ns(self->run));
    for (uint32_t i = 0; i < settings->burst_frames; i++) {
        sim_datagram_send(self->run, config->traffic_class, config->from, config->to, self->port,
                          bytes, settings->frame_bytes - HEADER_BYTES);
    }
    self->figures.sent += settings->burst_frames;
}

static void on_datagram(void *context, const uint8_t *bytes, size_t size_bytes) {
    traffic *self = context;
    int64_t sent_ns = (int64_t)ua_get_u64(
        &(ua_reader){.bytes = bytes + TIME_AT, .left_bytes = size_bytes - TIME_AT});
    self->figures.delivered++;
    sim_histogram_add(&self->details.delays, sim_now_ns(self->run) - sent_ns);
}

static const load_measurements *start(plant_assembly *plant, uint32_t index) {
    sim *run = plant->log.run;
    const load_config *config = &plant->config->loads[index];
    const traffic_config *settings = config->settings;
    assert(index <= UINT16_MAX - FIRST_PORT);
    traffic *self = sim_alloc(run, 1, sizeof *self);
    *self = (traffic){.run = run,
                      .config = config,
                      .host = plant->nodes[config->from].cycle,
                      .port = (uint16_t)(FIRST_PORT + index),
                      .figures.details = &self->details};
    sim_histogram_init(&self->details.delays, run);
    sim_datagram_listen(run, config->to, self->port, on_datagram, self);

    double burst_bits =
        8.0 * (settings->frame_bytes + PREAMBLE_AND_GAP_BYTES) * settings->burst_frames;
    arrivals *clients = sim_alloc(run, config->clients, sizeof *clients);
    for (uint32_t i = 0; i < config->clients; i++) {
        arrivals_init(&clients[i], run, config, i, send_burst, self);
        arrivals_start(&clients[i], config->rate_bps / burst_bits);
    }
    return &self->figures;
}

static double frames_hz(const load_config *config) {
    const traffic_config *settings = config->settings;
    return config->rate_bps / 8 / settings->frame_bytes;
}

const load_kind traffic_load = {{"traffic", .keys = WORDS("frame_bytes", "burst")},
                                .settings_bytes = sizeof(traffic_config),
                                .start = start,
                                .frames_hz = frames_hz};

/* Carries the methods of a `pubsub_method` load. As many as fit one frame share a data set, which
 * each side publishes cyclically from its first scan on, whether or not a call is under way. */
#include "models/kinds/load.h"
#include "models/assembly/assembly.h"
#include "models/load/pubsub_method/handshake.h"
#include "models/load/pubsub_method/method.h"
#include "models/opcua/uadp.h"
#include "sim_core/kernel/socket.h"

#include <string.h>

/* One data set, in one direction. */
typedef struct {
    method_load *load;
    remote_method **methods;
    uint32_t method_count;
    void (*receive)(remote_method *method, const uint8_t *slot);
    uint8_t *slots;
    sim_random *random;
    free_list copies;
} data_set;

/* A datagram that is about to arrive a second time. */
typedef struct {
    data_set *set;
    sim_timer timer;
    uint8_t fields[];
} duplicate;

static size_t slot_bytes(const pubsub_method_config *settings) {
    return HANDSHAKE_HEADER_BYTES + settings->argument_bytes;
}

static uint32_t methods_per_set(const pubsub_method_config *settings) {
    return (uint32_t)((SIM_FULL_FRAME_DATAGRAM_BYTES - UADP_HEADER_BYTES) / slot_bytes(settings));
}

static void hand_over(const data_set *self, const uint8_t *fields) {
    for (uint32_t i = 0; i < self->method_count; i++) {
        self->receive(self->methods[i], fields + i * slot_bytes(self->load->settings));
    }
}

static void on_duplicate(void *context) {
    duplicate *copy = context;
    copy->set->load->figures.methods.datagrams_duplicated++;
    hand_over(copy->set, copy->fields);
    free_list_give(&copy->set->copies, copy);
}

static void on_datagram(void *context, const uint8_t *fields) {
    data_set *self = context;
    const pubsub_method_config *settings = self->load->settings;
    self->load->figures.methods.datagrams_delivered++;
    hand_over(self, fields);
    if (settings->duplication > 0 && sim_random_chance(self->random, settings->duplication)) {
        duplicate *copy = free_list_take(&self->copies);
        copy->set = self;
        memcpy(copy->fields, fields, self->method_count * slot_bytes(settings));
        sim_timer_init(&copy->timer, self->copies.run, on_duplicate, copy);
        sim_timer_set_after(&copy->timer,
                            sim_delay_draw_ns(&settings->duplicate_delay, self->random));
    }
}

static void on_sending(void *context, uint8_t *fields) {
    const data_set *self = context;
    memcpy(fields, self->slots, self->method_count * slot_bytes(self->load->settings));
    self->load->figures.methods.datagrams_sent++;
}

/* Returns the slots that it publishes. */
static uint8_t *publish(data_set set, bool is_calls, uint32_t first_client, pubsub_router *router) {
    const load_config *config = set.load->config;
    const pubsub_method_config *settings = set.load->settings;
    sim *run = set.load->log->run;
    size_t fields_bytes = set.method_count * slot_bytes(settings);
    data_set *self = sim_alloc(run, 1, sizeof *self);
    *self = set;
    self->receive = is_calls ? remote_method_receive_call : remote_method_receive_result;
    self->random = sim_stream(run, "duplicates", config->name, 2 * first_client + is_calls);
    self->copies = (free_list){.run = run, .block_bytes = sizeof(duplicate) + fields_bytes};
    self->slots = sim_alloc(run, fields_bytes, 1);
    publisher_start(router, &(publisher_config){.from_host = is_calls ? config->from : config->to,
                                                .to_host = is_calls ? config->to : config->from,
                                                .host = is_calls ? set.load->caller_host
                                                                 : set.load->callee_host,
                                                .interval_ns = settings->publish_interval_ns,
                                                .fields_bytes = fields_bytes,
                                                .refresh = on_sending,
                                                .received = on_datagram,
                                                .traffic_class = config->traffic_class,
                                                .context = self});
    return self->slots;
}

static void start_methods(method_load *load, uint32_t first_client, uint32_t count,
                          pubsub_router *router) {
    const data_set set = {.load = load,
                          .methods = sim_alloc(load->log->run, count, sizeof(remote_method *)),
                          .method_count = count};
    uint8_t *calls = publish(set, true, first_client, router);
    uint8_t *results = publish(set, false, first_client, router);
    for (uint32_t i = 0; i < count; i++) {
        size_t offset = i * slot_bytes(load->settings);
        set.methods[i] =
            remote_method_start(load, first_client + i, calls + offset, results + offset);
    }
}

static const load_measurements *start(plant_assembly *plant, uint32_t index) {
    const load_config *config = &plant->config->loads[index];
    plant_log *log = &plant->log;
    method_load *load = sim_alloc(log->run, 1, sizeof *load);
    *load = (method_load){.config = config,
                          .log = log,
                          .settings = config->settings,
                          .caller_host = plant->nodes[config->from].cycle,
                          .callee_host = plant->nodes[config->to].cycle,
                          .figures.load.details = &load->figures.methods};
    sim_histogram_init(&load->figures.load.round_trips, log->run);
    sim_histogram_init(&load->figures.methods.block_times, log->run);
    uint32_t most = methods_per_set(load->settings);
    for (uint32_t first = 0; first < config->clients; first += most) {
        uint32_t left = config->clients - first;
        start_methods(load, first, left < most ? left : most, plant->router);
    }
    return &load->figures.load;
}

const load_kind pubsub_method_load = {
    {"pubsub_method",
     .keys = KIND_KEYS("publish_interval", "method_scans", "argument_bytes", "duplication",
                       "duplicate_delay", "block", "executes_for", "abort_after", "ask_state")},
    .settings_bytes = sizeof(pubsub_method_config),
    .start = start,
    .is_answered = true,
    .is_method_call = true};

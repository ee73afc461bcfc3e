#include "models/opcua/publisher.h"
#include "models/opcua/message.h"
#include "models/opcua/uadp.h"
#include "sim_core/kernel/socket.h"

#include <string.h>

typedef struct {
    sim *run;
    publisher_config config;
    uadp_header header;
    uint8_t *datagram;
    sim_timer timer;
    /* With an interval: when it began, and the next sending on the node's clock since then. */
    int64_t began_ns, due_ns;
} publisher;

struct pubsub_router {
    sim *run;
    bool *is_listening;
    /* Writer group i + 1 is publisher i. When the groups run out, their version counts on. */
    publisher **publishers;
    uint32_t count, capacity;
};

pubsub_router *pubsub_router_create(sim *run, uint32_t host_count) {
    pubsub_router *self = sim_alloc(run, 1, sizeof *self);
    *self = (pubsub_router){.run = run, .is_listening = sim_alloc(run, host_count, sizeof(bool))};
    return self;
}

static void route(void *context, const uint8_t *bytes, size_t size_bytes) {
    const pubsub_router *self = context;
    uadp_header header;
    ua_bytes fields;
    if (!uadp_decode((ua_bytes){bytes, size_bytes}, &header, &fields)) {
        return;
    }
    uint64_t index = (uint64_t)(header.group_version - 1) * UINT16_MAX + header.writer_group_id - 1;
    if (index >= self->count) {
        return;
    }
    const publisher *writer = self->publishers[index];
    if (header.publisher_id == writer->header.publisher_id &&
        fields.size_bytes == writer->config.fields_bytes) {
        writer->config.received(writer->config.context, fields.bytes);
    }
}

static bool is_on(const publisher *self) {
    return self->config.is_on == NULL || *self->config.is_on;
}

static void publish(void *context) {
    publisher *self = context;
    const publisher_config *config = &self->config;
    if (!is_on(self)) {
        return;
    }
    if (config->refresh != NULL) {
        config->refresh(config->context, self->datagram + UADP_HEADER_BYTES);
    }
    self->header.sequence_number++;
    uadp_put_header(&self->header, self->datagram);
    sim_datagram_send(self->run, config->traffic_class, config->from_host, config->to_host, UA_PORT,
                      self->datagram, UADP_HEADER_BYTES + config->fields_bytes);
    if (config->interval_ns != 0) {
        self->due_ns += config->interval_ns;
        sim_timer_set(&self->timer, self->began_ns + plc_true_span_ns(config->host, self->due_ns));
    }
}

static void scan(void *context) {
    publisher *self = context;
    if (!sim_timer_is_set(&self->timer)) {
        self->began_ns = sim_now_ns(self->run);
        self->due_ns = 0;
        publish(self);
    }
    if (self->config.interval_ns == 0 && is_on(self)) {
        plc_wake(self->config.host);
    }
}

static void on_plc_event(void *context, plc_event event) {
    publisher *self = context;
    if (event == PLC_POWER_OFF) {
        sim_timer_cancel(&self->timer);
    }
}

uint8_t *publisher_start(pubsub_router *router, const publisher_config *config) {
    if (router->count == router->capacity) {
        router->capacity = 2 * router->capacity + 2;
        publisher **larger = sim_alloc(router->run, router->capacity, sizeof(publisher *));
        if (router->count > 0) {
            memcpy(larger, router->publishers, router->count * sizeof(publisher *));
        }
        router->publishers = larger;
    }
    uint32_t index = router->count++;
    publisher *self = router->publishers[index] = sim_alloc(router->run, 1, sizeof *self);
    *self = (publisher){.run = router->run,
                        .config = *config,
                        .header = {(uint16_t)(config->from_host + 1),
                                   (uint16_t)(index % UINT16_MAX + 1), index / UINT16_MAX + 1, 0},
                        .datagram =
                            sim_alloc(router->run, UADP_HEADER_BYTES + config->fields_bytes, 1)};
    sim_timer_init(&self->timer, self->run, publish, self);
    plc_add_task(config->host, PLC_SEND, scan, self);
    plc_add_listener(config->host, on_plc_event, self);
    if (!router->is_listening[config->to_host]) {
        router->is_listening[config->to_host] = true;
        sim_datagram_listen(self->run, config->to_host, UA_PORT, route, router);
    }
    return self->datagram + UADP_HEADER_BYTES;
}

/* Takes links down when the network's outages and handovers say so. */
#include "sim_core/switching/switching.h"

/* One reason for a link to be down. Its outages merge into one spell where they overlap. */
typedef struct {
    switching *net;
    uint32_t link;
    const sim_delay *lasts;
    sim_random *lengths;
    int64_t until_ns;
    sim_timer repair;

    /* Outages at given times. */
    const int64_t *at_ns;
    size_t at_count;
    sim_timer listed;

    /* Outages at a rate, or handovers. */
    double rate_hz;
    sim_hazard hazard;
    sim_random *intervals;
    sim_timer random;
} cause;

static void end_spell(void *context) {
    cause *self = context;
    switching_repair(self->net, self->link);
}

static void begin_spell(cause *self) {
    bool is_down = sim_timer_is_set(&self->repair);
    int64_t until_ns = sim_now_ns(self->net->run) + sim_delay_draw_ns(self->lasts, self->lengths);
    if (!is_down || until_ns > self->until_ns) {
        self->until_ns = until_ns;
        sim_timer_set(&self->repair, until_ns);
    }
    if (!is_down) {
        switching_fail(self->net, self->link);
    }
}

static void begin_listed(void *context) {
    cause *self = context;
    begin_spell(self);
    if (--self->at_count > 0) {
        sim_timer_set(&self->listed, *++self->at_ns);
    }
}

static void follow_hazard(void *context) {
    cause *self = context;
    sim_timer_set_or_cancel(&self->random, self->hazard.next_ns);
}

static void await_random(cause *self) {
    sim_hazard_await(&self->hazard, sim_now_ns(self->net->run), self->rate_hz);
    follow_hazard(self);
}

static void begin_random(void *context) {
    begin_spell(context);
    await_random(context);
}

/* Never 0, so that time moves on. */
static int64_t draw_interval_ns(cause *self) {
    int64_t interval_ns =
        sim_delay_draw_ns(&self->net->network->wifi.handover_interval, self->intervals);
    return interval_ns > 0 ? interval_ns : 1;
}

static void begin_handover(void *context) {
    cause *self = context;
    begin_spell(self);
    sim_timer_set(&self->random, self->until_ns + draw_interval_ns(self));
}

static cause *new_cause(switching *net, uint32_t link, const sim_delay *lasts, const char *purpose,
                        const char *name) {
    cause *self = sim_alloc(net->run, 1, sizeof *self);
    *self = (cause){.net = net, .link = link, .lasts = lasts};
    self->lengths = sim_stream(net->run, purpose, name, 0);
    self->intervals = sim_stream(net->run, purpose, name, 1);
    sim_timer_init(&self->repair, net->run, end_spell, self);
    return self;
}

static void start_outage(switching *net, const sim_outage *outage) {
    cause *self = new_cause(net, outage->link, &outage->lasts, "outage", outage->name);
    if (outage->at_count > 0) {
        self->at_ns = outage->at_ns;
        self->at_count = outage->at_count;
        sim_timer_init(&self->listed, net->run, begin_listed, self);
        sim_timer_set(&self->listed, *self->at_ns);
    }
    if (outage->rate_hz > 0) {
        self->rate_hz = outage->rate_hz;
        sim_hazard_init(&self->hazard, self->intervals, follow_hazard, self);
        sim_timer_init(&self->random, net->run, begin_random, self);
        await_random(self);
    }
}

static void start_handovers(switching *net, uint32_t link) {
    const sim_wifi_settings *wifi = &net->network->wifi;
    cause *self =
        new_cause(net, link, &wifi->handover_gap, "handover", net->network->links[link].name);
    double interval_ns = (double)draw_interval_ns(self);
    sim_timer_init(&self->random, net->run, begin_handover, self);
    sim_timer_set(&self->random, (int64_t)(interval_ns * sim_random_unit(self->intervals)));
}

void outages_start(switching *self) {
    const sim_network *network = self->network;
    for (size_t i = 0; i < network->outage_count; i++) {
        start_outage(self, &network->outages[i]);
    }
    const sim_delay *interval = &network->wifi.handover_interval;
    bool has_handovers = interval->kind != SIM_CONSTANT || interval->constant_ns > 0;
    for (uint32_t link = 0; has_handovers && link < network->link_count; link++) {
        if (network->links[link].is_wireless) {
            start_handovers(self, link);
        }
    }
}

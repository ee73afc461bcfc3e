#include "sim_core/switching/impairment.h"

#include "sim_core/kernel/timer.h"

typedef struct burst_clock {
    const sim_burst_settings *settings;
    bool is_in_burst;
    sim_random *lengths;
    sim_hazard next_burst;
    sim_timer change;
} burst_clock;

static void await_burst(void *context) {
    burst_clock *self = context;
    if (!self->is_in_burst) {
        sim_timer_set_or_cancel(&self->change, self->next_burst.next_ns);
    }
}

static void enter_state(burst_clock *self, bool is_in_burst) {
    self->is_in_burst = is_in_burst;
    double rate_hz = is_in_burst ? 0 : (double)SIM_S / (double)self->settings->mean_gap_ns;
    sim_hazard_await(&self->next_burst, sim_now_ns(self->change.run), rate_hz);
    if (is_in_burst) {
        sim_delay length = {SIM_EXPONENTIAL, .exponential = {self->settings->mean_length_ns}};
        sim_timer_set_after(&self->change, sim_delay_draw_ns(&length, self->lengths));
    }
    await_burst(self);
}

static void change_state(void *context) {
    burst_clock *self = context;
    enter_state(self, !self->is_in_burst);
}

static burst_clock *start_clock(sim *run, const sim_link *link) {
    const sim_burst_settings *burst = &link->settings.burst;
    burst_clock *self = sim_alloc(run, 1, sizeof *self);
    self->settings = burst;
    self->lengths = sim_stream(run, "burst length", link->name, 0);
    sim_hazard_init(&self->next_burst, sim_stream(run, "burst start", link->name, 0), await_burst,
                    self);
    sim_timer_init(&self->change, run, change_state, self);
    double period_ns = (double)(burst->mean_gap_ns + burst->mean_length_ns);
    enter_state(self, sim_random_unit(self->lengths) < (double)burst->mean_length_ns / period_ns);
    return self;
}

/* A link starts in its steady state, or a short run would meet too few bursts. */
void link_impairment_init(link_impairment *self, switching *net, uint32_t port_number,
                          const link_impairment *opposite) {
    const sim_link *link = &net->network->links[port_number / 2];
    const sim_burst_settings *burst = &link->settings.burst;
    uint32_t end = port_number % 2;
    *self = (link_impairment){.settings = &link->settings};
    self->losses = sim_stream(net->run, "link loss", link->name, end);
    self->delays = sim_stream(net->run, "link delay", link->name, end);
    if (burst->mean_gap_ns > 0 && burst->mean_length_ns > 0) {
        self->clock = opposite != NULL ? opposite->clock : start_clock(net->run, link);
    } else if (burst->enter > 0) {
        self->frame_bursts = sim_stream(net->run, "link burst", link->name, end);
        self->is_in_frame_burst =
            sim_random_unit(self->frame_bursts) < burst->enter / (burst->enter + burst->leave);
    }
}

frame_fate link_impairment_draw(link_impairment *self) {
    const sim_burst_settings *burst = &self->settings->burst;
    if (self->frame_bursts != NULL) {
        self->is_in_frame_burst = self->is_in_frame_burst
                                      ? sim_random_chance(self->frame_bursts, 1 - burst->leave)
                                      : sim_random_chance(self->frame_bursts, burst->enter);
    }
    bool is_in_burst = self->clock != NULL ? self->clock->is_in_burst : self->is_in_frame_burst;
    double loss = is_in_burst ? burst->loss : self->settings->loss;
    return (frame_fate){.delay_ns = sim_delay_draw_ns(&self->settings->delay, self->delays),
                        .is_lost = loss > 0 && sim_random_chance(self->losses, loss)};
}

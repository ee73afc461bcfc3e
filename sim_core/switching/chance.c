#include "chance.h"

static bool goes_by_time(const sim_burst_settings *burst) {
    return burst->mean_gap_ns > 0 && burst->mean_length_ns > 0;
}

static void draw_next_change(link_chance *self) {
    const sim_burst_settings *burst = &self->settings->burst;
    sim_delay stay = {SIM_EXPONENTIAL, .exponential = {self->is_in_burst ? burst->mean_length_ns
                                                                         : burst->mean_gap_ns}};
    int64_t stay_ns = sim_delay_draw_ns(&stay, self->bursts);
    self->change_ns += stay_ns > 0 ? stay_ns : 1;
}

void link_chance_init(link_chance *self, sim *run, const sim_link *link, uint32_t end) {
    *self = (link_chance){.settings = &link->settings};
    self->losses = sim_stream(run, "link loss", link->name, end);
    self->delays = sim_stream(run, "link delay", link->name, end);
    /* A link starts in its steady state, or a short run would meet too few bursts. */
    const sim_burst_settings *burst = &link->settings.burst;
    if (goes_by_time(burst)) {
        /* Both directions draw the same numbers, and so have the same bursts. */
        self->bursts = sim_stream(run, "link burst times", link->name, 0);
        double period_ns = (double)(burst->mean_gap_ns + burst->mean_length_ns);
        self->is_in_burst =
            sim_random_unit(self->bursts) < (double)burst->mean_length_ns / period_ns;
        draw_next_change(self);
    } else if (burst->enter > 0) {
        self->bursts = sim_stream(run, "link bursts", link->name, end);
        self->is_in_burst =
            sim_random_unit(self->bursts) < burst->enter / (burst->enter + burst->leave);
    }
}

static void follow_bursts(link_chance *self, int64_t start_ns) {
    const sim_burst_settings *burst = &self->settings->burst;
    if (goes_by_time(burst)) {
        while (self->change_ns <= start_ns) {
            self->is_in_burst = !self->is_in_burst;
            draw_next_change(self);
        }
    } else if (sim_random_unit(self->bursts) < (self->is_in_burst ? burst->leave : burst->enter)) {
        self->is_in_burst = !self->is_in_burst;
    }
}

frame_fate link_chance_draw(link_chance *self, int64_t start_ns) {
    if (self->bursts != NULL) {
        follow_bursts(self, start_ns);
    }
    double loss = self->is_in_burst ? self->settings->burst.loss : self->settings->loss;
    return (frame_fate){.delay_ns = sim_delay_draw_ns(&self->settings->delay, self->delays),
                        .is_lost = loss > 0 && sim_random_unit(self->losses) < loss};
}

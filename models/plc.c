#include "plc.h"

#include <math.h>

typedef struct task_entry {
    plc_task *task;
    void *context;
    struct task_entry *next;
} task_entry;

struct plc {
    sim *run;
    const node_config *config;
    task_entry *first[PLC_STAGES], *last[PLC_STAGES];
    sim_timer timer;
    sim_random *jitter;
    /* The true time at which the PLC's clock shows 0. */
    int64_t phase_ns;
    /* On the PLC's clock: the next scan without its jitter, and the current one with it. */
    int64_t due_ns, clock_ns;
    /* In true time; negative before the first scan. */
    int64_t last_scan_ns;
    int64_t longest_cycle_ns;
};

int64_t plc_true_span_ns(const plc *self, int64_t clock_ns) {
    /* Only the correction goes through floating point, so long runs stay exact. */
    double drift = self->config->drift_ppm * 1e-6;
    return clock_ns - llround((double)clock_ns * drift / (1 + drift));
}

/* A scan that is late by more than a cycle overruns those due meanwhile, and they are dropped. */
static void schedule_scan(plc *self) {
    int64_t start_ns;
    do {
        self->clock_ns = self->due_ns + sim_delay_draw_ns(&self->config->jitter, self->jitter);
        self->due_ns += self->config->scan_ns;
        start_ns = self->phase_ns + plc_true_span_ns(self, self->clock_ns);
    } while (start_ns <= self->last_scan_ns);
    sim_timer_set(&self->timer, start_ns);
}

static void scan(void *context) {
    plc *self = context;
    int64_t now_ns = sim_now_ns(self->run);
    if (self->last_scan_ns >= 0 && now_ns - self->last_scan_ns > self->longest_cycle_ns) {
        self->longest_cycle_ns = now_ns - self->last_scan_ns;
    }
    self->last_scan_ns = now_ns;
    for (size_t stage = 0; stage < PLC_STAGES; stage++) {
        for (const task_entry *entry = self->first[stage]; entry != NULL; entry = entry->next) {
            entry->task(entry->context);
        }
    }
    schedule_scan(self);
}

plc *plc_create(sim *run, const node_config *config) {
    plc *self = sim_alloc(run, 1, sizeof *self);
    *self = (plc){.run = run,
                  .config = config,
                  .jitter = sim_stream(run, "jitter", config->name, 0),
                  .phase_ns = config->phase_ns,
                  .last_scan_ns = -1,
                  .longest_cycle_ns = config->scan_ns};
    if (config->random_phase) {
        double share = sim_random_unit(sim_stream(run, "phase", config->name, 0));
        self->phase_ns = (int64_t)(share * (double)config->scan_ns);
    }
    sim_timer_init_scan(&self->timer, run, scan, self);
    return self;
}

void plc_add_task(plc *self, plc_stage stage, plc_task *task, void *context) {
    task_entry *entry = sim_alloc(self->run, 1, sizeof *entry);
    *entry = (task_entry){.task = task, .context = context};
    *(self->first[stage] == NULL ? &self->first[stage] : &self->last[stage]->next) = entry;
    self->last[stage] = entry;
    if (!sim_timer_is_set(&self->timer)) {
        schedule_scan(self);
    }
}

uint64_t plc_clock_us(const plc *self) {
    return (uint64_t)(self->clock_ns / SIM_US);
}

int64_t plc_longest_cycle_ns(const plc *self) {
    return self->longest_cycle_ns;
}

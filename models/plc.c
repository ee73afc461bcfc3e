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
    task_entry *tasks, *last_of[PLC_STAGES];
    sim_timer timer;
    /* The true time at which the PLC's clock shows 0. */
    int64_t phase_ns;
    /* With constant jitter. */
    int64_t first_start_ns;
    /* What its clock gains, as a share of what it shows. */
    double gain;
    int64_t longest_cycle_ns;

    /* The scan that is running, or else the one that the timer is set for. */
    int64_t number, clock_ns, start_ns;
    bool is_scanning;
    /* The first scan from this time on runs its tasks. */
    int64_t wanted_ns;

    /* With random jitter, the timer must stop at every scan to draw the next. */
    sim_random *jitter;
    /* Then: the next scan without its jitter, on the PLC's clock; and the cycle under way. */
    int64_t due_ns, cycle_ns;
};

int64_t plc_true_span_ns(const plc *self, int64_t clock_ns) {
    /* Only the correction goes through floating point, so long runs stay exact. */
    return self->gain == 0 ? clock_ns : clock_ns - llround((double)clock_ns * self->gain);
}

static int64_t true_time_ns(const plc *self, int64_t clock_ns) {
    return self->phase_ns + plc_true_span_ns(self, clock_ns);
}

static int64_t steady_clock_ns(const plc *self, int64_t number) {
    return number * self->config->scan_ns + self->config->jitter.constant_ns;
}

/* The first scan from `wanted_ns` on. */
static int64_t wanted_number(const plc *self) {
    int64_t scan_ns = self->config->scan_ns;
    int64_t span_ns = self->wanted_ns - self->first_start_ns;
    if (span_ns <= 0) {
        return 0;
    }
    if (self->gain == 0) {
        return (span_ns + scan_ns - 1) / scan_ns;
    }
    /* An estimate from below, which the loop mends. */
    int64_t number = (int64_t)((double)span_ns / (1 - self->gain) * (1 - 1e-14)) / scan_ns;
    while (true_time_ns(self, steady_clock_ns(self, number)) < self->wanted_ns) {
        number++;
    }
    return number;
}

static void schedule_steady_scan(plc *self) {
    self->number = wanted_number(self);
    self->clock_ns = steady_clock_ns(self, self->number);
    self->start_ns = true_time_ns(self, self->clock_ns);
    sim_timer_set(&self->timer, self->start_ns);
}

/* A scan that is late by more than a cycle overruns those due meanwhile, and they are dropped. */
static void schedule_jittered_scan(plc *self) {
    int64_t last_start_ns = self->start_ns;
    do {
        self->clock_ns = self->due_ns + sim_delay_draw_ns(&self->config->jitter, self->jitter);
        self->due_ns += self->config->scan_ns;
        self->start_ns = true_time_ns(self, self->clock_ns);
    } while (self->start_ns <= last_start_ns);
    self->number++;
    self->cycle_ns = last_start_ns >= 0 ? self->start_ns - last_start_ns : 0;
    sim_timer_set(&self->timer, self->start_ns);
}

static void run_tasks(plc *self) {
    self->wanted_ns = self->config->never_sleeps ? self->start_ns + 1 : SIM_NEVER;
    self->is_scanning = true;
    for (const task_entry *entry = self->tasks; entry != NULL; entry = entry->next) {
        entry->task(entry->context);
    }
    self->is_scanning = false;
}

static void steady_scan(void *context) {
    plc *self = context;
    run_tasks(self);
    if (self->wanted_ns != SIM_NEVER) {
        schedule_steady_scan(self);
    }
}

static void jittered_scan(void *context) {
    plc *self = context;
    if (self->cycle_ns > self->longest_cycle_ns) {
        self->longest_cycle_ns = self->cycle_ns;
    }
    if (self->start_ns >= self->wanted_ns) {
        run_tasks(self);
    }
    schedule_jittered_scan(self);
}

void plc_wake_at(plc *self, int64_t at_ns) {
    int64_t soonest_ns = sim_now_ns(self->run) + 1;
    at_ns = at_ns > soonest_ns ? at_ns : soonest_ns;
    if (at_ns < self->wanted_ns) {
        self->wanted_ns = at_ns;
        if (!self->is_scanning && self->jitter == NULL) {
            schedule_steady_scan(self);
        }
    }
}

void plc_wake(plc *self) {
    plc_wake_at(self, 0);
}

void plc_wake_at_clock(plc *self, uint64_t clock_us) {
    plc_wake_at(self, true_time_ns(self, (int64_t)clock_us * SIM_US));
}

void plc_wake_in_scan(plc *self, int64_t number) {
    plc_wake_at(self, self->jitter == NULL ? true_time_ns(self, steady_clock_ns(self, number)) : 0);
}

plc *plc_create(sim *run, const node_config *config) {
    double drift = config->drift_ppm * 1e-6;
    int64_t cycle_ns = (int64_t)ceil((double)config->scan_ns / (1 + drift));
    plc *self = sim_alloc(run, 1, sizeof *self);
    *self = (plc){.run = run,
                  .config = config,
                  .phase_ns = config->phase_ns,
                  .gain = drift / (1 + drift),
                  .longest_cycle_ns = cycle_ns > config->scan_ns ? cycle_ns : config->scan_ns,
                  .start_ns = -1};
    if (config->random_phase) {
        double share = sim_random_unit(sim_stream(run, "phase", config->name, 0));
        self->phase_ns = (int64_t)(share * (double)config->scan_ns);
    }
    if (config->jitter.kind != SIM_CONSTANT) {
        self->jitter = sim_stream(run, "jitter", config->name, 0);
    } else {
        self->first_start_ns = true_time_ns(self, steady_clock_ns(self, 0));
    }
    sim_timer_init_scan(&self->timer, run, self->jitter != NULL ? jittered_scan : steady_scan,
                        self);
    return self;
}

void plc_add_task(plc *self, plc_stage stage, plc_task *task, void *context) {
    if (self->tasks == NULL) {
        (self->jitter != NULL ? schedule_jittered_scan : schedule_steady_scan)(self);
    }
    task_entry **link = &self->tasks;
    for (size_t earlier = 0; earlier <= stage; earlier++) {
        link = self->last_of[earlier] != NULL ? &self->last_of[earlier]->next : link;
    }
    task_entry *entry = sim_alloc(self->run, 1, sizeof *entry);
    *entry = (task_entry){.task = task, .context = context, .next = *link};
    *link = self->last_of[stage] = entry;
}

int64_t plc_scan_number(const plc *self) {
    return self->number;
}

uint64_t plc_clock_us(const plc *self) {
    return (uint64_t)(self->clock_ns / SIM_US);
}

int64_t plc_longest_cycle_ns(const plc *self) {
    return self->longest_cycle_ns;
}

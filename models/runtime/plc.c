#include "models/runtime/plc.h"

#include <math.h>

typedef struct task_entry {
    plc_task *task;
    void *context;
    struct task_entry *next;
} task_entry;

typedef struct listener_entry {
    plc_listener *listener;
    void *context;
    struct listener_entry *next;
} listener_entry;

struct plc {
    sim *run;
    const node_config *config;
    task_entry *tasks, *last_of[PLC_STAGES];
    sim_timer timer;
    /* The true time at which the PLC's clock shows 0. */
    int64_t phase_ns;
    /* When the first scan starts, if the jitter is constant. */
    int64_t first_start_ns;
    /* What its clock gains, as a share of what it shows. */
    double gain;
    int64_t usual_cycle_ns;

    /* The scan that is running, or else the one that the timer is set for. */
    int64_t number, clock_ns, start_ns;
    bool is_scanning;
    /* The first scan from this time on runs its tasks. */
    int64_t wanted_ns;

    /* With random jitter, the timer must stop at every scan to draw the next. */
    sim_random *jitter;
    /* With random jitter: when the next scan is due on the PLC's clock, and the cycle under way. */
    int64_t due_ns, cycle_ns;

    bool is_off;
    /* While it is stalled, the timer is set for the scan that is held back. */
    stall_clock stalls;
    /* With constant jitter, `number` counts the dropped scans too. */
    int64_t dropped_count;
    /* The start of the last scan that was held back, and of the scan before the next such. */
    int64_t resumed_ns, before_stall_ns;
    int64_t longest_gap_ns, expected_stall_ns, power_lost_ns;
    listener_entry *listeners, **listeners_end;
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

static int64_t steady_start_ns(const plc *self, int64_t number) {
    return true_time_ns(self, steady_clock_ns(self, number));
}

static int64_t first_number_from(const plc *self, int64_t from_ns) {
    int64_t scan_ns = self->config->scan_ns;
    int64_t span_ns = from_ns - self->first_start_ns;
    if (span_ns <= 0) {
        return 0;
    }
    if (self->gain == 0) {
        return (span_ns + scan_ns - 1) / scan_ns;
    }
    /* This estimate is never too high, and the loop below corrects it. */
    int64_t number = (int64_t)((double)span_ns / (1 - self->gain) * (1 - 1e-14)) / scan_ns;
    while (steady_start_ns(self, number) < from_ns) {
        number++;
    }
    return number;
}

static void schedule_steady_scan(plc *self) {
    self->number = first_number_from(self, self->wanted_ns);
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

/* Leaves the held scan with the number of the last one that it overran. */
static void end_stall(plc *self) {
    stall_clock_stop(&self->stalls, self->start_ns);
    self->resumed_ns = self->start_ns;
    self->longest_gap_ns = larger(self->longest_gap_ns, self->start_ns - self->before_stall_ns);
    if (self->jitter == NULL) {
        int64_t overrun = first_number_from(self, self->start_ns + 1) - 1;
        self->dropped_count += overrun - self->number;
        self->number = overrun;
    }
}

static void run_tasks(plc *self) {
    if (self->stalls.is_stalled) {
        end_stall(self);
    }
    if (self->is_off) {
        self->wanted_ns = SIM_NEVER;
        return;
    }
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
    self->usual_cycle_ns = larger(self->usual_cycle_ns, self->cycle_ns);
    if (self->start_ns >= self->wanted_ns) {
        run_tasks(self);
    }
    schedule_jittered_scan(self);
}

void plc_wake_at(plc *self, int64_t at_ns) {
    at_ns = larger(at_ns, sim_now_ns(self->run) + 1);
    if (at_ns < self->wanted_ns && !self->is_off) {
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
    plc_wake_at(self,
                self->jitter == NULL ? steady_start_ns(self, number + self->dropped_count) : 0);
}

plc *plc_create(sim *run, const node_config *config) {
    double drift = config->drift_ppm * 1e-6;
    int64_t cycle_ns = (int64_t)ceil((double)config->scan_ns / (1 + drift));
    plc *self = sim_alloc(run, 1, sizeof *self);
    *self = (plc){.run = run,
                  .config = config,
                  .phase_ns = config->phase_ns,
                  .gain = drift / (1 + drift),
                  .usual_cycle_ns = larger(cycle_ns, config->scan_ns),
                  .start_ns = -1,
                  .resumed_ns = -1,
                  .power_lost_ns = -1,
                  .listeners_end = &self->listeners};
    if (config->random_phase) {
        double share = sim_random_unit(sim_stream(run, "phase", config->name, 0));
        self->phase_ns = (int64_t)(share * (double)config->scan_ns);
    }
    if (config->jitter.kind != SIM_CONSTANT) {
        self->jitter = sim_stream(run, "jitter", config->name, 0);
    } else {
        self->first_start_ns = steady_start_ns(self, 0);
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

void plc_add_listener(plc *self, plc_listener *listener, void *context) {
    listener_entry *entry = sim_alloc(self->run, 1, sizeof *entry);
    *entry = (listener_entry){.listener = listener, .context = context};
    *self->listeners_end = entry;
    self->listeners_end = &entry->next;
}

static void tell_listeners(const plc *self, plc_event event) {
    for (const listener_entry *entry = self->listeners; entry != NULL; entry = entry->next) {
        entry->listener(entry->context, event);
    }
}

bool plc_has_power(const plc *self) {
    return !self->is_off;
}

void plc_set_power(plc *self, bool has_power) {
    self->is_off = !has_power;
    if (!has_power) {
        self->power_lost_ns = sim_now_ns(self->run);
    } else if (self->tasks != NULL) {
        plc_wake(self);
    }
    tell_listeners(self, has_power ? PLC_POWER_ON : PLC_POWER_OFF);
}

int64_t plc_power_lost_ns(const plc *self) {
    return self->power_lost_ns;
}

/* Schedules the next scan, even if the PLC would sleep through it. False if the stall ends before
 * it. */
static bool hold_next_scan(plc *self, int64_t until_ns) {
    int64_t due_ns = self->start_ns, before_ns = self->start_ns - self->cycle_ns;
    int64_t number = self->number;
    if (self->jitter == NULL) {
        number = first_number_from(self, sim_now_ns(self->run) + 1);
        due_ns = steady_start_ns(self, number);
        before_ns = number > 0 ? steady_start_ns(self, number - 1) : due_ns;
    }
    if (due_ns >= until_ns) {
        return false;
    }
    self->number = number;
    self->before_stall_ns = larger(before_ns, self->resumed_ns);
    /* So that no wake moves the timer. */
    self->wanted_ns = 0;
    stall_clock_start(&self->stalls, due_ns);
    return true;
}

/* What the PLC's clock shows at a true time. It is never ahead of a scan that starts later. */
static int64_t clock_at_ns(const plc *self, int64_t at_ns) {
    int64_t span_ns = at_ns - self->phase_ns;
    int64_t clock_ns = span_ns + llround((double)span_ns * self->config->drift_ppm * 1e-6);
    while (true_time_ns(self, clock_ns) > at_ns) {
        clock_ns--;
    }
    return clock_ns;
}

void plc_stall(plc *self, int64_t until_ns) {
    bool was_stalled = self->stalls.is_stalled;
    if (self->tasks == NULL ||
        (was_stalled ? until_ns <= self->start_ns : !hold_next_scan(self, until_ns))) {
        return;
    }
    self->start_ns = until_ns;
    self->clock_ns = clock_at_ns(self, until_ns);
    sim_timer_set(&self->timer, until_ns);
    if (!was_stalled) {
        tell_listeners(self, PLC_STALLED);
    }
}

void plc_expect_stall(plc *self, int64_t lasts_ns) {
    self->expected_stall_ns = larger(self->expected_stall_ns, lasts_ns);
}

const stall_clock *plc_stalls(const plc *self) {
    return &self->stalls;
}

int64_t plc_stall_left_ns(const plc *self) {
    return self->stalls.is_stalled ? self->start_ns - sim_now_ns(self->run) : 0;
}

int64_t plc_scan_number(const plc *self) {
    return self->number - self->dropped_count;
}

uint64_t plc_clock_us(const plc *self) {
    return (uint64_t)(self->clock_ns / SIM_US);
}

int64_t plc_usual_cycle_ns(const plc *self) {
    return self->usual_cycle_ns;
}

int64_t plc_present_cycle_ns(const plc *self) {
    bool was_held = self->resumed_ns == self->start_ns;
    return larger(self->usual_cycle_ns, was_held ? self->start_ns - self->before_stall_ns : 0);
}

int64_t plc_longest_cycle_ns(const plc *self) {
    int64_t open_gap_ns = self->stalls.is_stalled ? self->start_ns - self->before_stall_ns : 0;
    /* At worst, a stall begins just before a scan is due. */
    return larger(self->usual_cycle_ns + self->expected_stall_ns,
                  larger(self->longest_gap_ns, open_gap_ns));
}

const node_config *plc_config(const plc *self) {
    return self->config;
}

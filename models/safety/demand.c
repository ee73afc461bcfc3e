#include "models/safety/demand.h"

enum { FIRST_CAPACITY = 4 };

static int64_t *slot(const demands *self, int64_t number) {
    return &self->starts_ns[number & (self->capacity - 1)];
}

/* The number of the last demand that can have begun. */
static int64_t latest_number(const demands *self) {
    return self->config->every_ns == 0 ? 0 : sim_now_ns(self->run) / self->config->every_ns;
}

static void make_room(demands *self) {
    int64_t oldest = latest_number(self) - 1;
    for (const demand_watcher *watcher = self->watchers; watcher != NULL; watcher = watcher->next) {
        oldest = smaller(oldest, watcher->open);
    }
    if (self->drawn + 1 - oldest < self->capacity) {
        return;
    }
    const demands old = *self;
    self->capacity *= 2;
    self->starts_ns = sim_alloc(self->run, (size_t)self->capacity, sizeof *self->starts_ns);
    for (int64_t number = larger(oldest, 1); number <= self->drawn; number++) {
        *slot(self, number) = *slot(&old, number);
    }
}

static int64_t start_ns(demands *self, int64_t number) {
    if (self->config->every_ns == 0) {
        return SIM_NEVER;
    }
    while (self->drawn < number) {
        make_room(self);
        int64_t next = ++self->drawn;
        int64_t spread_ns = smaller(next, self->most_scans) * self->scan_ns;
        *slot(self, next) = next * self->config->every_ns +
                            (int64_t)(sim_random_bits(self->random) % (uint64_t)spread_ns);
    }
    return *slot(self, number);
}

void demands_init(demands *self, sim *run, const connection_config *config,
                  int64_t provider_scan_ns) {
    int64_t every_ns = config->demand.every_ns;
    int64_t most_scans = smaller((config->timeout_ns + provider_scan_ns - 1) / provider_scan_ns,
                                 (every_ns - config->demand.lasts_ns) / provider_scan_ns);
    *self = (demands){.run = run,
                      .config = &config->demand,
                      .random = sim_stream(run, "demands", config->name, 0),
                      .scan_ns = smaller(provider_scan_ns, every_ns),
                      .most_scans = larger(most_scans, 1),
                      .starts_ns = sim_alloc(run, FIRST_CAPACITY, sizeof *self->starts_ns),
                      .capacity = FIRST_CAPACITY};
}

uint64_t demands_begun(demands *self) {
    int64_t number = latest_number(self);
    bool is_ahead = number > 0 && start_ns(self, number) >= sim_now_ns(self->run);
    return (uint64_t)(number - is_ahead);
}

bool demands_are_active(demands *self) {
    int64_t latest = (int64_t)demands_begun(self);
    return latest > 0 && sim_now_ns(self->run) <= start_ns(self, latest) + self->config->lasts_ns;
}

void demand_watcher_init(demand_watcher *self, demands *source, const connection_log *log) {
    *self = (demand_watcher){.untimed_from_ns = SIM_NEVER,
                             .open = 1,
                             .source = source,
                             .log = log,
                             .next = source->watchers};
    source->watchers = self;
    sim_histogram_init(&self->response_times, source->run);
    self->open_start_ns = start_ns(source, self->open);
}

static void count_seen(demand_watcher *self, int64_t seen_ns, observed_value value) {
    bool is_in_safe_state = value.since_ns <= self->open_start_ns;
    self->in_safe_state += is_in_safe_state;
    if (!is_in_safe_state || self->open_start_ns < self->untimed_from_ns) {
        sim_histogram_add(&self->response_times, larger(seen_ns - self->open_start_ns, 0));
    }
}

void demands_watch(demand_watcher *self, int64_t seen_ns, int64_t cycle_ns, observed_value value) {
    while (self->open_start_ns < sim_now_ns(self->source->run)) {
        int64_t end_ns = self->open_start_ns + self->source->config->lasts_ns;
        bool is_missed = value.since_ns > (value.is_fail_safe ? end_ns + cycle_ns : end_ns);
        if (is_missed) {
            self->missed++;
        } else if (value.is_zero) {
            count_seen(self, seen_ns, value);
        } else {
            return;
        }
        if (self->log != NULL) {
            log_trace(self->log, is_missed ? TRACE_DEMAND_MISSED : TRACE_DEMAND_SEEN, 0);
        }
        self->open_start_ns = start_ns(self->source, ++self->open);
    }
}

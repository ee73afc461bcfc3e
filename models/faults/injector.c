#include "models/faults/injector.h"
#include "sim_core/base/time.h"

#include <string.h>

enum { HISTORY = FAULT_MOST_REPLAYS_BACK + 1 };

typedef struct {
    const fault_config *config;
    fault_measurements *figures;
    sim_random *chances, *damage;
    /* The next of its set times, and of its Poisson arrivals. */
    size_t next_at;
    sim_hazard arrival;
} fault_source;

struct injector {
    sim *run;
    connection_log *log;
    spdu_layout layout;
    fault_source *faults;
    size_t fault_count;
    /* The last different SPDUs as they were sent, the newest first. */
    uint8_t *history[HISTORY];
    size_t history_count;
    int64_t hold_until_ns;
    /* The newest is the one that a delay struck. */
    bool has_held;
};

static bool is_for(const fault_config *fault, const injector *self) {
    return fault->connection == self->log->index && fault->direction == self->layout.direction;
}

injector *injector_create(const plant_config *plant, const spdu_layout *layout, connection_log *log,
                          fault_measurements *figures) {
    sim *run = log->plant->run;
    injector *self = sim_alloc(run, 1, sizeof *self);
    *self = (injector){.run = run, .log = log, .layout = *layout};
    size_t count = 0;
    for (uint32_t i = 0; i < plant->fault_count; i++) {
        count += is_for(&plant->faults[i], self);
    }
    self->faults = sim_alloc(run, count, sizeof *self->faults);
    for (uint32_t i = 0; i < plant->fault_count; i++) {
        const fault_config *config = &plant->faults[i];
        if (is_for(config, self)) {
            fault_source *fault = &self->faults[self->fault_count++];
            *fault = (fault_source){.config = config,
                                    .figures = &figures[i],
                                    .chances = sim_stream(run, "fault chances", config->name, 0),
                                    .damage = sim_stream(run, "fault damage", config->name, 0)};
            sim_hazard_init(&fault->arrival, sim_stream(run, "fault arrivals", config->name, 0),
                            NULL, NULL);
            sim_hazard_await(&fault->arrival, 0, config->rate_hz);
        }
    }
    for (size_t i = 0; i < HISTORY && count > 0; i++) {
        self->history[i] = sim_alloc(run, layout->size_bytes, 1);
    }
    return self;
}

bool injector_is_holding(const injector *self) {
    return sim_now_ns(self->run) < self->hold_until_ns;
}

int64_t injector_hold_end_ns(const injector *self) {
    return self->hold_until_ns;
}

static void remember(injector *self, const uint8_t *spdu) {
    size_t size_bytes = self->layout.size_bytes;
    if (self->history_count > 0 && memcmp(self->history[0], spdu, size_bytes) == 0) {
        return;
    }
    self->has_held = false;
    uint8_t *oldest = self->history[HISTORY - 1];
    for (size_t i = HISTORY - 1; i > 0; i--) {
        self->history[i] = self->history[i - 1];
    }
    self->history[0] = memcpy(oldest, spdu, size_bytes);
    self->history_count += self->history_count < HISTORY;
}

/* Uses up one strike, if one is due. */
static bool take_strike(fault_source *fault, int64_t now_ns) {
    const fault_config *config = fault->config;
    if (fault->next_at < config->at.count && config->at.times_ns[fault->next_at] <= now_ns) {
        fault->next_at++;
        return true;
    }
    if (fault->arrival.next_ns <= now_ns) {
        sim_hazard_await(&fault->arrival, fault->arrival.next_ns, config->rate_hz);
        return true;
    }
    return config->probability > 0 && sim_random_chance(fault->chances, config->probability);
}

/* False if it came to nothing. */
static bool strike(injector *self, const fault_source *fault, uint8_t *spdu) {
    const fault_kind *kind = fault->config->kind;
    if (kind->replays_back > 0) {
        memcpy(spdu, self->history[kind->replays_back], self->layout.size_bytes);
    }
    if (kind->fate == SPDU_HELD) {
        self->hold_until_ns = sim_now_ns(self->run) + fault->config->lasts.constant_ns;
        self->has_held = true;
    }
    return kind->forge == NULL ||
           kind->forge(&(spdu_strike){fault->config, &self->layout, fault->damage, spdu});
}

spdu_fate injector_pass(injector *self, uint8_t *spdu) {
    spdu_fate fate = SPDU_HANDED;
    if (self->fault_count == 0) {
        return fate;
    }
    remember(self, spdu);
    /* What was held has had its fault. */
    if (self->has_held) {
        self->has_held = false;
        return fate;
    }
    uint32_t monitoring_number = spdu_monitoring_number(&self->layout, spdu);
    for (fault_source *fault = self->faults; fault < self->faults + self->fault_count; fault++) {
        if (fault->config->kind->replays_back < self->history_count &&
            take_strike(fault, sim_now_ns(self->run)) && strike(self, fault, spdu)) {
            fate = fault->config->kind->fate;
            log_fault(self->log, fault->figures, fate == SPDU_LOST, monitoring_number);
            break;
        }
    }
    return fate;
}

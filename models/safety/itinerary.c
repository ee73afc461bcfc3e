#include "models/safety/itinerary.h"

#include <string.h>

enum { FIRST_CAPACITY = 8 };

struct itinerary {
    sim *run;
    const itinerary_config *config;
    itinerary_measurements figures;
    visit_record *records;
    uint32_t capacity;
    /* The last visit that began. */
    visit_record last;
    /* Process values that come only after their visit's end do not count. */
    bool has_values;
    int64_t without_since_ns;
};

itinerary *itinerary_create(sim *run, const itinerary_config *config) {
    itinerary *self = sim_alloc(run, 1, sizeof *self);
    *self = (itinerary){.run = run,
                        .config = config,
                        .records = sim_alloc(run, FIRST_CAPACITY, sizeof *self->records),
                        .capacity = FIRST_CAPACITY,
                        .last = {.has_ended = true},
                        .without_since_ns = config->visits[0].at_ns};
    sim_histogram_init(&self->figures.join_times, run);
    sim_histogram_init(&self->figures.change_times, run);
    return self;
}

const visit_config *itinerary_visit(const itinerary *self, int64_t number) {
    return &self->config->visits[number % self->config->count];
}

int64_t itinerary_next_change_ns(const itinerary *self) {
    const itinerary_config *config = self->config;
    if (!self->last.has_ended) {
        return self->last.began_ns + config->visits[self->last.visit].lasts_ns;
    }
    int64_t next = (int64_t)self->figures.visits, round = next / config->count;
    return round > 0 && config->repeat_ns == 0
               ? SIM_NEVER
               : itinerary_visit(self, next)->at_ns + round * config->repeat_ns;
}

static void record_last(itinerary *self) {
    uint64_t count = self->figures.visits;
    if (count > VISIT_RECORDS) {
        return;
    }
    if (count > self->capacity) {
        visit_record *more = sim_alloc(self->run, 2 * (size_t)self->capacity, sizeof *more);
        self->records = memcpy(more, self->records, self->capacity * sizeof *more);
        self->capacity *= 2;
    }
    self->records[count - 1] = self->last;
    self->figures.record_count = (uint32_t)count;
}

static void advance_to(itinerary *self, int64_t now_ns) {
    for (int64_t at_ns; (at_ns = itinerary_next_change_ns(self)) <= now_ns; record_last(self)) {
        if (self->last.has_ended) {
            self->last =
                (visit_record){.visit = (uint32_t)(self->figures.visits++ % self->config->count),
                               .began_ns = at_ns,
                               .joined_ns = -1,
                               .without_since_ns = self->without_since_ns};
        } else {
            self->last.has_ended = true;
            self->figures.visits_failed += self->last.joined_ns < 0;
        }
    }
}

int64_t itinerary_due(itinerary *self) {
    advance_to(self, sim_now_ns(self->run));
    return self->last.has_ended ? NO_VISIT : (int64_t)self->figures.visits - 1;
}

static void join(itinerary *self, int64_t now_ns) {
    self->last.joined_ns = now_ns;
    sim_histogram_add(&self->figures.join_times, now_ns - self->last.began_ns);
    if (self->figures.visits > 1) {
        sim_histogram_add(&self->figures.change_times, now_ns - self->last.without_since_ns);
    }
}

void itinerary_note_values(itinerary *self, int64_t number, bool has_process_values) {
    int64_t now_ns = sim_now_ns(self->run);
    bool is_due = itinerary_due(self) == number;
    if (self->has_values && !has_process_values) {
        self->without_since_ns = now_ns;
    }
    self->has_values = has_process_values && (is_due || self->has_values);
    if (self->last.joined_ns < 0) {
        self->last.without_since_ns = self->without_since_ns;
        if (self->has_values && is_due) {
            join(self, now_ns);
        }
        record_last(self);
    }
}

itinerary_measurements itinerary_measure(itinerary *self) {
    /* What happens at this very moment has not happened yet. */
    advance_to(self, sim_now_ns(self->run) - 1);
    self->figures.records = self->records;
    return self->figures;
}

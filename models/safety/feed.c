#include "models/safety/feed.h"

typedef struct feed {
    const safety_connection *fed;
    feed_measurements figures;
    /* Whether a spell's fate is not known yet. */
    bool is_open;
    /* When the feeder last got process values; SIM_NEVER while it has none. */
    int64_t ended_ns;
    /* Another feed out of the same connection. */
    struct feed *next;
} feed;

void feeds_create(safety_connection *fed, safety_connection *all) {
    const connection_list *fed_by = &fed->config->fed_by;
    if (fed_by->count == 0) {
        return;
    }
    fed->feeds_in = sim_alloc(fed->log.plant->run, fed_by->count, sizeof(feed));
    for (uint32_t i = 0; i < fed_by->count; i++) {
        safety_connection *feeder = &all[fed_by->indices[i]];
        fed->feeds_in[i] = (feed){.fed = fed, .ended_ns = SIM_NEVER, .next = feeder->feeds_out};
        feeder->feeds_out = &fed->feeds_in[i];
    }
}

static void watch_input(feed *self, bool is_fail_safe) {
    bool was_fail_safe = self->ended_ns == SIM_NEVER;
    if (is_fail_safe == was_fail_safe) {
        return;
    }
    self->ended_ns = is_fail_safe ? SIM_NEVER : sim_now_ns(self->fed->log.plant->run);
    if (is_fail_safe && !self->is_open) {
        self->figures.spells++;
        self->is_open = self->fed->outputs->safety_data[0] != 0;
    }
}

static void watch_output(feed *self, observed_value value) {
    if (self->is_open && (value.is_zero || value.since_ns >= self->ended_ns)) {
        self->is_open = false;
        self->figures.spells_lost += !value.is_zero;
    }
}

void feeds_watch(const safety_connection *connection, observed_value value) {
    for (feed *out = connection->feeds_out; out != NULL; out = out->next) {
        watch_input(out, value.is_fail_safe);
    }
    for (uint32_t i = 0; i < connection->config->fed_by.count; i++) {
        watch_output(&connection->feeds_in[i], value);
    }
}

feed_measurements feed_measure(const safety_connection *fed, uint32_t place) {
    return fed->feeds_in[place].figures;
}

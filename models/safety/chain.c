#include "models/safety/chain.h"

typedef struct chain_hop {
    chain *owner;
    const safety_connection *connection;
    /* What its consumer's application has, as it left the start of the chain. */
    observed_value origin;
    /* What the hop before had at each of the provider's last answers. */
    struct {
        int64_t read_ns;
        observed_value origin;
    } answers[MONITOR_HISTORY_ENTRIES];
    uint64_t answer_count;
    /* Another chain's hop on the same connection. */
    struct chain_hop *next;
} chain_hop;

struct chain {
    chain_hop *first, *last;
    demands *source;
    demand_watcher watcher;
};

chain *chain_create(const chain_config *config, safety_connection *all) {
    const connection_list *list = &config->connections;
    sim *run = all->log.plant->run;
    chain *self = sim_alloc(run, 1, sizeof *self);
    self->first = sim_alloc(run, list->count, sizeof *self->first);
    self->last = self->first + list->count - 1;
    for (uint32_t i = 0; i < list->count; i++) {
        safety_connection *connection = &all[list->indices[i]];
        self->first[i] = (chain_hop){.owner = self,
                                     .connection = connection,
                                     .origin = {.is_zero = true, .is_fail_safe = true},
                                     .next = connection->hops};
        connection->hops = &self->first[i];
    }
    self->source = &all[list->indices[0]].demand;
    demand_watcher_init(&self->watcher, self->source, NULL);
    return self;
}

void chains_note_answer(const safety_connection *connection) {
    for (chain_hop *hop = connection->hops; hop != NULL; hop = hop->next) {
        if (hop != hop->owner->first) {
            size_t slot = hop->answer_count++ % MONITOR_HISTORY_ENTRIES;
            hop->answers[slot].read_ns = sim_now_ns(connection->log.plant->run);
            hop->answers[slot].origin = hop[-1].origin;
        }
    }
}

/* A value that the provider never sent says nothing about the start of the chain. Nor does a 0 from
 * the hop's own demand or from another feeder: counting it would hide how long the chain itself
 * takes. */
static observed_value origin_of(const chain_hop *hop, observed_value value) {
    if (value.is_fail_safe || hop == hop->owner->first) {
        return value;
    }
    observed_value origin = hop->origin;
    for (uint64_t age = 1; age <= hop->answer_count && age <= MONITOR_HISTORY_ENTRIES; age++) {
        size_t slot = (hop->answer_count - age) % MONITOR_HISTORY_ENTRIES;
        if (hop->answers[slot].read_ns == value.since_ns) {
            origin = hop->answers[slot].origin;
            break;
        }
    }
    origin.is_zero &= value.is_zero;
    return origin;
}

static int64_t cycles_ns(const chain *self) {
    int64_t sum_ns = 0;
    for (const chain_hop *hop = self->first; hop <= self->last; hop++) {
        sum_ns += plc_usual_cycle_ns(hop->connection->consumer_host);
    }
    return sum_ns;
}

/* Timing the demands that find a 0 at the end already would make a chain that trips look fast. */
static void watch_end(chain *self, int64_t seen_ns) {
    demand_watcher *watcher = &self->watcher;
    const observed_value value = self->last->origin;
    watcher->untimed_from_ns =
        value.is_zero ? smaller(watcher->untimed_from_ns, seen_ns) : SIM_NEVER;
    demands_watch(watcher, seen_ns, cycles_ns(self), value);
}

void chains_watch(const safety_connection *connection, int64_t seen_ns, observed_value value) {
    for (chain_hop *hop = connection->hops; hop != NULL; hop = hop->next) {
        hop->origin = origin_of(hop, value);
        if (hop == hop->owner->last) {
            watch_end(hop->owner, seen_ns);
        }
    }
}

int64_t chains_open_start_ns(const safety_connection *connection) {
    int64_t start_ns = SIM_NEVER;
    for (const chain_hop *hop = connection->hops; hop != NULL; hop = hop->next) {
        if (hop == hop->owner->last) {
            start_ns = smaller(start_ns, hop->owner->watcher.open_start_ns);
        }
    }
    return start_ns;
}

chain_measurements chain_measure(const chain *self) {
    int64_t bound_ns = 0, sure_ns = 0;
    for (const chain_hop *hop = self->first; hop <= self->last; hop++) {
        bound_ns = smaller(bound_ns + connection_bound_ns(hop->connection), 2 * SIM_LONGEST_NS);
        sure_ns += 2 * hop->connection->config->timeout_ns;
    }
    const demand_watcher *seen = &self->watcher;
    return (chain_measurements){.demands = demands_begun(self->source),
                                .demands_missed = seen->missed,
                                .demands_in_safe_state = seen->in_safe_state,
                                .long_demands_missed =
                                    self->source->config->lasts_ns >= sure_ns ? seen->missed : 0,
                                .response_times = seen->response_times,
                                .sfrt_bound_ns = bound_ns};
}

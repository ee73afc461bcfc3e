#include "models/runtime/journey.h"
#include "models/runtime/times.h"

/* Past this many responses on their way, the oldest is no longer followed. */
enum { MOST_RETURNING = 256 };

const char *round_trip_part_name(round_trip_part part) {
    static const char *const names[] = {
        [PART_SEND_WAIT] = "send_wait",
        [PART_RECONNECT] = "reconnect",
        [PART_NETWORK_OUT] = "network_out",
        [PART_NETWORK_BACK] = "network_back",
        [PART_STACK] = "stack",
        [PART_SERVER_QUEUE] = "server_queue",
        [PART_METHOD_QUEUE] = "method_queue",
        [PART_SCAN_WAIT] = "scan_wait",
        [PART_METHOD] = "method",
        [PART_STALL] = "stall",
        [PART_UNKNOWN] = "unknown",
    };
    return names[part];
}

static int64_t now_ns(const journey_log *log) {
    return sim_now_ns(log->blocks->run);
}

void journey_log_init(journey_log *log, free_list *blocks) {
    *log = (journey_log){.blocks = blocks};
    journey_log_forget_floor(log);
}

void journey_log_forget_floor(journey_log *log) {
    log->least = (journey_floor){SIM_LONGEST_NS, SIM_LONGEST_NS, SIM_LONGEST_NS};
}

journey *journey_begin(journey_log *log, uint32_t key, uint32_t monitoring_number) {
    if (log->newest != NULL && log->newest->has_ended) {
        free_list_give(log->blocks, log->newest);
    }
    journey *self = log->newest = free_list_take(log->blocks);
    *self = (journey){.log = log,
                      .key = key,
                      .monitoring_number = monitoring_number,
                      .failure = TRIP_UNKNOWN,
                      .arrived_ns = now_ns(log),
                      .since_ns = now_ns(log)};
    return self;
}

static void settle(journey *self, int64_t at_ns) {
    int64_t spent_ns = at_ns - self->since_ns;
    if (self->stalls != NULL) {
        int64_t stalled_ns = stall_clock_ns(self->stalls, at_ns) - self->stalled_ns;
        self->parts_ns[PART_STALL] += stalled_ns;
        spent_ns -= stalled_ns;
    }
    self->parts_ns[self->part] += spent_ns;
    self->since_ns = at_ns;
}

void journey_enter(journey *self, round_trip_part part, const stall_clock *stalls) {
    if (self != NULL) {
        settle(self, now_ns(self->log));
        self->part = part;
        self->stalls = stalls;
        self->stalled_ns = stalls != NULL ? stall_clock_ns(stalls, self->since_ns) : 0;
    }
}

static void retire(journey *self) {
    self->has_ended = true;
    if (self != self->log->newest) {
        free_list_give(self->log->blocks, self);
    }
}

void journey_end(journey *self) {
    if (self != NULL) {
        settle(self, now_ns(self->log));
        retire(self);
    }
}

static journey *take_first(journey_log *log) {
    journey *first = log->first;
    log->first = first->next;
    log->count--;
    return first;
}

void journey_return(journey *self) {
    if (self == NULL) {
        return;
    }
    journey_log *log = self->log;
    journey_enter(self, PART_NETWORK_BACK, NULL);
    if (log->count == MOST_RETURNING) {
        journey_end(take_first(log));
    }
    *(log->count++ == 0 ? &log->first : &log->last->next) = self;
    log->last = self;
}

journey journey_so_far(const journey *self) {
    journey copy = *self;
    if (!copy.has_ended) {
        settle(&copy, now_ns(self->log));
    }
    return copy;
}

static void add_up(const journey *self, const sending *sent, double sums_ns[ROUND_TRIP_PARTS]) {
    const int64_t *parts_ns = self->parts_ns;
    for (size_t part = 0; part < ROUND_TRIP_PARTS; part++) {
        sums_ns[part] += (double)parts_ns[part];
    }
    int64_t out_ns = self->arrived_ns - sent->last_ns;
    sums_ns[PART_NETWORK_OUT] += (double)out_ns;
    sums_ns[PART_RECONNECT] += (double)(sent->last_ns - sent->first_ns);

    journey_floor *least = &self->log->least;
    least->network_ns = smaller(least->network_ns, out_ns + parts_ns[PART_NETWORK_BACK]);
    least->stack_ns = smaller(least->stack_ns, parts_ns[PART_STACK]);
    /* The scan after a stall comes sooner than a cycle later. */
    if (parts_ns[PART_STALL] == 0) {
        least->method_ns = smaller(least->method_ns, parts_ns[PART_METHOD]);
    }
}

static int64_t transit_ns(const journey *self, const sending *sent) {
    return sent->first_ns - sent->made_ns + self->arrived_ns - sent->last_ns +
           self->parts_ns[PART_SERVER_QUEUE] + self->parts_ns[PART_METHOD_QUEUE] +
           self->parts_ns[PART_NETWORK_BACK];
}

int64_t journey_log_finish(journey_log *log, uint32_t key, const sending *sent,
                           double sums_ns[ROUND_TRIP_PARTS]) {
    if (sums_ns != NULL) {
        sums_ns[PART_SEND_WAIT] += (double)(sent->first_ns - sent->made_ns);
    }
    journey *found = log->first;
    while (found != NULL && (found->key != key || found->arrived_ns < sent->last_ns)) {
        found = found->next;
    }
    if (found == NULL) {
        if (sums_ns != NULL) {
            sums_ns[PART_UNKNOWN] += (double)(now_ns(log) - sent->first_ns);
        }
        return -1;
    }
    for (journey *overtaken = take_first(log); overtaken != found; overtaken = take_first(log)) {
        journey_end(overtaken);
    }
    settle(found, now_ns(log));
    if (sums_ns != NULL) {
        add_up(found, sent, sums_ns);
    }
    int64_t result_ns = transit_ns(found, sent);
    retire(found);
    return result_ns;
}

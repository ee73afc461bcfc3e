#include "models/runtime/breakdown.h"

/* Past this many responses on their way, the oldest is no longer followed. */
enum { MOST_RETURNING = 256 };

const char *round_trip_part_name(round_trip_part part) {
    static const char *const names[] = {ROUND_TRIP_PART_LIST(ENUM_NAME)};
    return names[part];
}

static int64_t now_ns(const breakdown_list *list) {
    return sim_now_ns(list->blocks->run);
}

void breakdown_list_init(breakdown_list *list, free_list *blocks) {
    *list = (breakdown_list){.blocks = blocks};
    breakdown_list_forget_minima(list);
}

void breakdown_list_forget_minima(breakdown_list *list) {
    list->least = (breakdown_minima){SIM_LONGEST_NS, SIM_LONGEST_NS, SIM_LONGEST_NS};
}

breakdown *breakdown_begin(breakdown_list *list, uint32_t key, uint32_t monitoring_number) {
    if (list->newest != NULL && list->newest->has_ended) {
        free_list_give(list->blocks, list->newest);
    }
    breakdown *self = list->newest = free_list_take(list->blocks);
    *self = (breakdown){.list = list,
                        .key = key,
                        .monitoring_number = monitoring_number,
                        .failure = TRIP_UNKNOWN,
                        .arrived_ns = now_ns(list),
                        .since_ns = now_ns(list)};
    return self;
}

static void settle(breakdown *self, int64_t at_ns) {
    int64_t spent_ns = at_ns - self->since_ns;
    if (self->stalls != NULL) {
        int64_t stalled_ns = stall_clock_ns(self->stalls, at_ns) - self->stalled_ns;
        self->parts_ns[PART_STALL] += stalled_ns;
        spent_ns -= stalled_ns;
    }
    self->parts_ns[self->part] += spent_ns;
    self->since_ns = at_ns;
}

void breakdown_enter(breakdown *self, round_trip_part part, const stall_clock *stalls) {
    if (self != NULL) {
        settle(self, now_ns(self->list));
        self->part = part;
        self->stalls = stalls;
        self->stalled_ns = stalls != NULL ? stall_clock_ns(stalls, self->since_ns) : 0;
    }
}

static void retire(breakdown *self) {
    self->has_ended = true;
    if (self != self->list->newest) {
        free_list_give(self->list->blocks, self);
    }
}

void breakdown_end(breakdown *self) {
    if (self != NULL) {
        settle(self, now_ns(self->list));
        retire(self);
    }
}

static breakdown *take_first(breakdown_list *list) {
    breakdown *first = list->first;
    list->first = first->next;
    list->count--;
    return first;
}

void breakdown_return(breakdown *self) {
    if (self == NULL) {
        return;
    }
    breakdown_list *list = self->list;
    breakdown_enter(self, PART_NETWORK_BACK, NULL);
    if (list->count == MOST_RETURNING) {
        breakdown_end(take_first(list));
    }
    *(list->count++ == 0 ? &list->first : &list->last->next) = self;
    list->last = self;
}

breakdown breakdown_so_far(const breakdown *self) {
    breakdown copy = *self;
    if (!copy.has_ended) {
        settle(&copy, now_ns(self->list));
    }
    return copy;
}

static void add_up(const breakdown *self, const sending *sent, double sums_ns[ROUND_TRIP_PARTS]) {
    const int64_t *parts_ns = self->parts_ns;
    for (size_t part = 0; part < ROUND_TRIP_PARTS; part++) {
        sums_ns[part] += (double)parts_ns[part];
    }
    int64_t out_ns = self->arrived_ns - sent->last_ns;
    sums_ns[PART_NETWORK_OUT] += (double)out_ns;
    sums_ns[PART_RECONNECT] += (double)(sent->last_ns - sent->first_ns);

    breakdown_minima *least = &self->list->least;
    least->network_ns = smaller(least->network_ns, out_ns + parts_ns[PART_NETWORK_BACK]);
    least->stack_ns = smaller(least->stack_ns, parts_ns[PART_STACK]);
    /* The scan after a stall comes sooner than a cycle later. */
    if (parts_ns[PART_STALL] == 0) {
        least->method_ns = smaller(least->method_ns, parts_ns[PART_METHOD]);
    }
}

static int64_t transit_ns(const breakdown *self, const sending *sent) {
    return sent->first_ns - sent->made_ns + self->arrived_ns - sent->last_ns +
           self->parts_ns[PART_SERVER_QUEUE] + self->parts_ns[PART_METHOD_QUEUE] +
           self->parts_ns[PART_NETWORK_BACK];
}

int64_t breakdown_list_finish(breakdown_list *list, uint32_t key, const sending *sent,
                              double sums_ns[ROUND_TRIP_PARTS]) {
    if (sums_ns != NULL) {
        sums_ns[PART_SEND_WAIT] += (double)(sent->first_ns - sent->made_ns);
    }
    breakdown *found = list->first;
    while (found != NULL && (found->key != key || found->arrived_ns < sent->last_ns)) {
        found = found->next;
    }
    if (found == NULL) {
        if (sums_ns != NULL) {
            sums_ns[PART_UNKNOWN] += (double)(now_ns(list) - sent->first_ns);
        }
        return -1;
    }
    for (breakdown *overtaken = take_first(list); overtaken != found;
         overtaken = take_first(list)) {
        breakdown_end(overtaken);
    }
    settle(found, now_ns(list));
    if (sums_ns != NULL) {
        add_up(found, sent, sums_ns);
    }
    int64_t result_ns = transit_ns(found, sent);
    retire(found);
    return result_ns;
}

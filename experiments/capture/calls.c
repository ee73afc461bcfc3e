#include "experiments/capture/calls.h"

#include "experiments/capture/connections.h"
#include "sim_core/base/time.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 64, SORTED_CALLS = 1024, SEARCHED_STREAMS = 4096 };
enum { SORTED_STREAMS = 256, MOST_OPEN_WITH_ONE_ID = 16 };

/* How long an interrupted call may wait for its repeat. */
#define LONGEST_RECONNECT_NS (10 * SIM_MIN)

typedef enum { CALL_OPEN, CALL_ANSWERED, CALL_REFUSED, CALL_REPEAT } call_state;

typedef struct {
    /* Where it was first sent, and where last. */
    call_stream *stream, *last_stream;
    int64_t request_ns;
    union {
        int64_t round_trip_ns;
        /* Of CALL_REPEAT: the serial number of the call that it repeats. */
        uint64_t original;
    };
    /* The serial number of the previous call in its bucket. */
    uint64_t previous;
    uint32_t request_id;
    call_state state;
} kept_call;

struct call_table {
    const capture_options *options;
    capture *result;
    /* A ring, with the serial numbers from `oldest` up to `next`. They start at 1. */
    kept_call *calls;
    uint64_t capacity, oldest, next;
    /* As many, each with its newest call. A chain ends at the first call that is no longer kept. */
    uint64_t *buckets;
    LIST_HEAD(, call_stream) streams;
    /* A request that waited behind a hole is met after later ones, so calls pass through a window
     * in which they are sorted. */
    capture_call sorted[SORTED_CALLS];
    uint64_t sorted_first, sorted_next;
    /* Ended streams are sorted too, the latest first, since one that died silently ends after its
     * successors. */
    call_stream *retired[SORTED_STREAMS];
    size_t retired_count;
};

static kept_call *call_at(const call_table *self, uint64_t serial) {
    return &self->calls[serial & (self->capacity - 1)];
}

static uint64_t *bucket_of(call_table *self, const call_stream *stream, uint32_t request_id) {
    uint64_t start = stream->figures.streams[0] * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    return &self->buckets[(start + request_id) & (self->capacity - 1)];
}

static void put_in_bucket(call_table *self, uint64_t serial) {
    kept_call *call = call_at(self, serial);
    uint64_t *bucket = bucket_of(self, call->stream, call->request_id);
    call->previous = *bucket;
    *bucket = serial;
}

static void grow(call_table *self, uint64_t capacity) {
    kept_call *calls = heap_alloc(capacity, sizeof *calls);
    uint64_t *buckets = heap_alloc(capacity, sizeof *buckets);

    for (uint64_t serial = self->oldest; serial < self->next; serial++) {
        calls[serial & (capacity - 1)] = *call_at(self, serial);
    }
    free(self->calls);
    free(self->buckets);
    self->calls = calls;
    self->buckets = buckets;
    self->capacity = capacity;
    for (uint64_t serial = self->oldest; serial < self->next; serial++) {
        put_in_bucket(self, serial);
    }
}

call_table *calls_create(const capture_options *options, capture *result) {
    call_table *self = heap_alloc(1, sizeof *self);
    grow(self, FIRST_CAPACITY);
    self->options = options;
    self->result = result;
    self->oldest = self->next = 1;
    return self;
}

static void report_first(call_table *self) {
    const capture_call *call = &self->sorted[self->sorted_first++ % SORTED_CALLS];
    if (!self->result->has_failed && !self->options->on_call(self->options->context, call)) {
        capture_fail(self->result, "the reading was stopped");
    }
}

static void report(call_table *self, capture_call call) {
    if (self->sorted_next - self->sorted_first == SORTED_CALLS) {
        report_first(self);
    }
    uint64_t place = self->sorted_next++;
    for (; place > self->sorted_first &&
           self->sorted[(place - 1) % SORTED_CALLS].request_ns > call.request_ns;
         place--) {
        self->sorted[place % SORTED_CALLS] = self->sorted[(place - 1) % SORTED_CALLS];
    }
    self->sorted[place % SORTED_CALLS] = call;
}

static void count_call(const call_table *self, const kept_call *call) {
    capture_connection *figures = &call->stream->figures;
    int64_t waited_ns = self->result->duration_ns - call->request_ns;
    if (call->state == CALL_OPEN && call->last_stream->is_cut_off &&
        waited_ns <= call->last_stream->longest_ns) {
        distribution_add(&figures->cut_off, waited_ns);
        return;
    }
    bool is_answered = call->state == CALL_ANSWERED;
    figures->counts.unanswered += !is_answered;
    figures->counts.refused += call->state == CALL_REFUSED;
    timeline_slot event = {call->round_trip_ns, call->round_trip_ns, .has_times = is_answered,
                           .has_loss = !is_answered};
    if (is_answered) {
        distribution_add(&figures->round_trips, call->round_trip_ns);
    }
    if (self->options->keeps_timelines) {
        timeline_add(&figures->history, call->request_ns, event);
    }
}

static void add_to_connection(call_table *self, call_stream *stream) {
    connections_add(self->result, &stream->figures);
    free(stream);
}

static void retire_if_done(call_table *self, call_stream *stream) {
    if (!stream->has_ended || stream->kept_calls > 0) {
        return;
    }
    capture_connection *figures = &stream->figures;
    if (figures->kind != CONNECTION_WITH_CALLS) {
        if (stream->noise_messages > stream->readable_messages &&
            strcmp(figures->policy, "None") != 0) {
            figures->kind = CONNECTION_ENCRYPTED;
        }
        add_to_connection(self, stream);
        return;
    }
    size_t place = self->retired_count++;
    for (; place > 0 && self->retired[place - 1]->figures.first_ns < figures->first_ns; place--) {
        self->retired[place] = self->retired[place - 1];
    }
    self->retired[place] = stream;
    if (self->retired_count == SORTED_STREAMS) {
        add_to_connection(self, self->retired[--self->retired_count]);
    }
}

static void release_oldest(call_table *self) {
    const kept_call *call = call_at(self, self->oldest++);
    if (call->state != CALL_REPEAT) {
        count_call(self, call);
    }
    if (call->state != CALL_REPEAT && self->options->on_call != NULL) {
        report(self, (capture_call){call->stream->figures.streams[0], call->request_id,
                                    call->request_ns, call->round_trip_ns});
    }
    if (--call->stream->kept_calls == 0) {
        LIST_REMOVE(call->stream, in_table);
    }
    retire_if_done(self, call->stream);
}

static bool is_decided(const call_table *self, uint64_t serial) {
    const kept_call *call = call_at(self, serial);
    const call_stream *stream = call->last_stream;
    bool may_be_repeated = stream->last_serial == serial && stream->last_safety_request != 0 &&
                           self->result->duration_ns - call->request_ns < LONGEST_RECONNECT_NS;
    return call->state != CALL_OPEN || (stream->has_ended && !may_be_repeated);
}

static void release_decided(call_table *self) {
    while (self->oldest < self->next && is_decided(self, self->oldest)) {
        release_oldest(self);
    }
}

void calls_finish(call_table *self) {
    while (self->oldest < self->next) {
        release_oldest(self);
    }
    while (self->sorted_first < self->sorted_next) {
        report_first(self);
    }
    while (self->retired_count > 0) {
        add_to_connection(self, self->retired[--self->retired_count]);
    }
    free(self->calls);
    free(self->buckets);
    free(self);
}

call_stream *calls_begin_stream(call_table *self, uint64_t number, int64_t first_ns) {
    call_stream *stream = heap_alloc(1, sizeof *stream);
    *stream = (call_stream){.figures = {.kind = CONNECTION_WITHOUT_CALLS,
                                        .stream_count = 1,
                                        .streams = {number},
                                        .has_marked_stream = number == self->options->marked_stream,
                                        .first_ns = first_ns,
                                        .last_ns = first_ns},
                            .longest_ns = -1};
    return stream;
}

void calls_end_stream(call_table *self, call_stream *stream, bool is_cut_off) {
    stream->has_ended = true;
    stream->is_cut_off = is_cut_off;
    retire_if_done(self, stream);
    release_decided(self);
}

static void make_room(call_table *self) {
    if (self->next - self->oldest == CALLS_MOST_KEPT) {
        release_oldest(self);
        release_decided(self);
    } else if (self->next - self->oldest == self->capacity) {
        grow(self, 2 * self->capacity);
    }
}

/* The serial number of the open call that a stream's first one repeats, or 0. */
static uint64_t find_interrupted(const call_table *self, const call_stream *stream,
                                 uint64_t safety_request) {
    const call_stream *other = LIST_FIRST(&self->streams);
    for (size_t i = 0; other != NULL && i < SEARCHED_STREAMS;
         other = LIST_NEXT(other, in_table), i++) {
        if (other->last_safety_request == safety_request && other->last_serial >= self->oldest &&
            call_at(self, other->last_serial)->state == CALL_OPEN &&
            connections_follows(&other->figures, &stream->figures)) {
            return other->last_serial;
        }
    }
    return 0;
}

static void note_request(call_stream *stream, const ua_message *request) {
    capture_connection *figures = &stream->figures;
    if (figures->kind != CONNECTION_WITH_CALLS) {
        figures->kind = CONNECTION_WITH_CALLS;
        figures->first_call_ns = request->seen_ns;
    } else if (request->seen_ns - figures->last_ns > figures->longest_pause_ns) {
        figures->longest_pause_ns = request->seen_ns - figures->last_ns;
    }
    figures->last_ns = request->seen_ns;
    if (request->seen_ns - request->begun_ns > figures->longest_sending_ns) {
        figures->longest_sending_ns = request->seen_ns - request->begun_ns;
    }
    stream->first_method = stream->first_method != 0 ? stream->first_method : request->method;
    figures->counts.other_method_calls +=
        request->method != 0 && request->method != stream->first_method;
    stream->last_safety_request = request->safety_request;
}

void calls_request(call_table *self, call_stream *stream, const ua_message *request) {
    make_room(self);
    capture_connection *figures = &stream->figures;
    uint64_t original = figures->kind != CONNECTION_WITH_CALLS && request->safety_request != 0
                            ? find_interrupted(self, stream, request->safety_request)
                            : 0;
    note_request(stream, request);
    if (stream->kept_calls++ == 0) {
        LIST_INSERT_HEAD(&self->streams, stream, in_table);
    }
    kept_call *call = call_at(self, self->next);
    *call = (kept_call){
        stream, stream, request->seen_ns, {CAPTURE_UNANSWERED}, 0, request->request_id, CALL_OPEN};
    put_in_bucket(self, self->next);
    stream->last_serial = self->next++;
    if (original == 0) {
        figures->counts.calls++;
        return;
    }
    figures->counts.repeated_calls++;
    call->state = CALL_REPEAT;
    stream->last_serial = call->original = original;
    call_at(self, original)->last_stream = stream;
}

/* Goes back along a bucket from `*serial`, to the next call with that id made by `time_ns`. */
static kept_call *find_call(call_table *self, const call_stream *stream, uint32_t request_id,
                            int64_t time_ns, uint64_t *serial) {
    while (*serial >= self->oldest) {
        kept_call *call = call_at(self, *serial);
        *serial = call->previous;
        if (call->stream == stream && call->request_id == request_id &&
            call->request_ns <= time_ns) {
            bool is_repeat = call->state == CALL_REPEAT && call->original >= self->oldest;
            return is_repeat ? call_at(self, call->original) : call;
        }
    }
    return NULL;
}

static int64_t answered_ns(const kept_call *call) {
    return call->request_ns + call->round_trip_ns;
}

static void decide(call_stream *stream, kept_call *call, int64_t time_ns, bool is_refusal) {
    call->state = is_refusal ? CALL_REFUSED : CALL_ANSWERED;
    call->round_trip_ns = is_refusal ? CAPTURE_UNANSWERED : time_ns - call->request_ns;
    if (call->round_trip_ns > stream->longest_ns) {
        stream->longest_ns = call->round_trip_ns;
    }
}

/* A response is taken for the newest call with its id, and an older one stays unanswered. If a
 * further one comes, both were open at once, and the answers are moved back by one call. */
void calls_respond(call_table *self, call_stream *stream, uint32_t request_id, int64_t time_ns,
                   bool is_refusal) {
    kept_call *later[MOST_OPEN_WITH_ONE_ID];
    size_t count = 0;
    uint64_t serial = *bucket_of(self, stream, request_id);
    kept_call *call = find_call(self, stream, request_id, time_ns, &serial);
    while (call != NULL && call->state == CALL_ANSWERED && count < MOST_OPEN_WITH_ONE_ID &&
           (count == 0 || answered_ns(call) >= later[count - 1]->request_ns)) {
        later[count++] = call;
        call = find_call(self, stream, request_id, answered_ns(call), &serial);
    }
    if (call == NULL || call->state != CALL_OPEN) {
        stream->figures.counts.unpaired_responses += !is_refusal;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        int64_t earlier_ns = answered_ns(later[i]);
        decide(stream, later[i], time_ns, is_refusal && i == 0);
        time_ns = earlier_ns;
    }
    decide(stream, call, time_ns, is_refusal && count == 0);
    release_decided(self);
}

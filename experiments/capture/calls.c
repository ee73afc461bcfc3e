#include "capture/calls.h"

#include "capture/connections.h"
#include "sim_core/time.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 256, BUCKET_BITS = 16, SORTED_CALLS = 1024, SEARCHED_STREAMS = 4096 };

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

struct call_book {
    const capture_options *options;
    capture *result;
    /* A ring, with the serial numbers from `oldest` up to `next`. They start at 1. */
    kept_call *calls;
    uint64_t capacity, oldest, next;
    /* The newest call of each. A chain ends at the first call that is no longer kept. */
    uint64_t buckets[1 << BUCKET_BITS];
    LIST_HEAD(, call_stream) streams;
    /* A request that waited behind a hole is met after later ones, so calls pass through a window
     * in which they are sorted. */
    capture_call sorted[SORTED_CALLS];
    uint64_t sorted_first, sorted_next;
};

static kept_call *call_at(const call_book *self, uint64_t serial) {
    return &self->calls[serial & (self->capacity - 1)];
}

static uint64_t *bucket_of(call_book *self, const call_stream *stream, uint32_t request_id) {
    uint64_t start = stream->figures.streams[0] * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    return &self->buckets[(start + request_id) % (1 << BUCKET_BITS)];
}

call_book *calls_create(const capture_options *options, capture *result) {
    call_book *self = calloc(1, sizeof *self);
    if (self != NULL) {
        self->options = options;
        self->result = result;
        self->oldest = self->next = 1;
    }
    return self;
}

static void report_first(call_book *self) {
    const capture_call *call = &self->sorted[self->sorted_first++ % SORTED_CALLS];
    if (*self->result->error == '\0' && !self->options->on_call(self->options->context, call)) {
        capture_fail(self->result, "the reading was stopped");
    }
}

static void report(call_book *self, capture_call call) {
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

static bool count_call(const call_book *self, const kept_call *call) {
    capture_connection *figures = &call->stream->figures;
    int64_t waited_ns = self->result->duration_ns - call->request_ns;
    if (call->state == CALL_OPEN && call->last_stream->is_cut_off &&
        waited_ns <= call->last_stream->longest_ns) {
        return distribution_add(&figures->cut_off, waited_ns);
    }
    bool is_answered = call->state == CALL_ANSWERED;
    figures->counts.unanswered += !is_answered;
    figures->counts.refused += call->state == CALL_REFUSED;
    timeline_slot event = {call->round_trip_ns, call->round_trip_ns, .has_times = is_answered,
                           .has_loss = !is_answered};
    return (!is_answered || distribution_add(&figures->round_trips, call->round_trip_ns)) &&
           (!self->options->keeps_timelines ||
            timeline_add(&figures->history, call->request_ns, event));
}

static void retire_if_done(call_book *self, call_stream *stream) {
    if (!stream->has_ended || stream->kept_calls > 0) {
        return;
    }
    capture_connection *figures = &stream->figures;
    if (figures->kind != CONNECTION_WITH_CALLS &&
        stream->noise_messages > stream->readable_messages) {
        figures->kind = CONNECTION_ENCRYPTED;
    }
    connections_add(self->result, figures);
    free(stream);
}

static void release_oldest(call_book *self) {
    const kept_call *call = call_at(self, self->oldest++);
    if (call->state != CALL_REPEAT && !count_call(self, call)) {
        capture_fail_memory(self->result);
    }
    if (call->state != CALL_REPEAT && self->options->on_call != NULL) {
        report(self, (capture_call){call->stream->figures.streams[0], call->request_id,
                                    call->request_ns, call->round_trip_ns});
    }
    if (--call->stream->kept_calls == 0) {
        LIST_REMOVE(call->stream, in_book);
    }
    retire_if_done(self, call->stream);
}

static bool is_decided(const call_book *self, uint64_t serial) {
    const kept_call *call = call_at(self, serial);
    const call_stream *stream = call->last_stream;
    bool may_be_repeated = stream->last_serial == serial && stream->last_safety_request != 0 &&
                           self->result->duration_ns - call->request_ns < LONGEST_RECONNECT_NS;
    return call->state != CALL_OPEN || (stream->has_ended && !may_be_repeated);
}

static void release_decided(call_book *self) {
    while (self->oldest < self->next && is_decided(self, self->oldest)) {
        release_oldest(self);
    }
}

void calls_finish(call_book *self) {
    while (self->oldest < self->next) {
        release_oldest(self);
    }
    while (self->sorted_first < self->sorted_next) {
        report_first(self);
    }
    free(self->calls);
    free(self);
}

call_stream *calls_begin_stream(call_book *self, uint64_t number, int64_t first_ns) {
    call_stream *stream = malloc(sizeof *stream);
    if (stream == NULL) {
        capture_fail_memory(self->result);
        return NULL;
    }
    *stream = (call_stream){.figures = {.kind = CONNECTION_WITHOUT_CALLS,
                                        .stream_count = 1,
                                        .streams = {number},
                                        .has_marked_stream = number == self->options->marked_stream,
                                        .first_ns = first_ns,
                                        .last_ns = first_ns},
                            .longest_ns = -1};
    return stream;
}

void calls_end_stream(call_book *self, call_stream *stream, bool is_cut_off) {
    stream->has_ended = true;
    stream->is_cut_off = is_cut_off;
    retire_if_done(self, stream);
    release_decided(self);
}

static bool make_room(call_book *self) {
    if (self->next - self->oldest < self->capacity) {
        return true;
    }
    if (self->capacity == CALLS_MOST_KEPT) {
        release_oldest(self);
        release_decided(self);
        return true;
    }
    uint64_t capacity = self->capacity != 0 ? 2 * self->capacity : FIRST_CAPACITY;
    kept_call *grown = calloc(capacity, sizeof *grown);
    if (grown == NULL) {
        return false;
    }
    for (uint64_t serial = self->oldest; serial < self->next; serial++) {
        grown[serial & (capacity - 1)] = *call_at(self, serial);
    }
    free(self->calls);
    self->calls = grown;
    self->capacity = capacity;
    return true;
}

/* The serial number of the open call that a stream's first one repeats, or 0. */
static uint64_t find_interrupted(const call_book *self, const call_stream *stream,
                                 uint64_t safety_request) {
    const call_stream *other = LIST_FIRST(&self->streams);
    for (size_t i = 0; other != NULL && i < SEARCHED_STREAMS;
         other = LIST_NEXT(other, in_book), i++) {
        if (other->last_safety_request == safety_request && other->last_serial >= self->oldest &&
            call_at(self, other->last_serial)->state == CALL_OPEN &&
            connections_follows(&other->figures, &stream->figures)) {
            return other->last_serial;
        }
    }
    return 0;
}

void calls_request(call_book *self, call_stream *stream, uint32_t request_id,
                   uint64_t safety_request, int64_t time_ns) {
    if (!make_room(self)) {
        capture_fail_memory(self->result);
        return;
    }
    capture_connection *figures = &stream->figures;
    uint64_t original = 0;
    if (figures->kind != CONNECTION_WITH_CALLS) {
        original = safety_request != 0 ? find_interrupted(self, stream, safety_request) : 0;
        figures->kind = CONNECTION_WITH_CALLS;
        figures->first_call_ns = time_ns;
    } else if (time_ns - figures->last_ns > figures->longest_pause_ns) {
        figures->longest_pause_ns = time_ns - figures->last_ns;
    }
    figures->last_ns = time_ns;
    if (stream->kept_calls++ == 0) {
        LIST_INSERT_HEAD(&self->streams, stream, in_book);
    }
    uint64_t *bucket = bucket_of(self, stream, request_id);
    kept_call *call = call_at(self, self->next);
    *call =
        (kept_call){stream, stream, time_ns, {CAPTURE_UNANSWERED}, *bucket, request_id, CALL_OPEN};
    stream->last_safety_request = safety_request;
    stream->last_serial = *bucket = self->next++;
    if (original == 0) {
        figures->counts.calls++;
        return;
    }
    figures->counts.repeated_calls++;
    call->state = CALL_REPEAT;
    stream->last_serial = call->original = original;
    call_at(self, original)->last_stream = stream;
}

/* The newest with that id. An older one that is still open stays unanswered. */
static kept_call *find_open(call_book *self, const call_stream *stream, uint32_t request_id) {
    for (uint64_t serial = *bucket_of(self, stream, request_id); serial >= self->oldest;) {
        kept_call *call = call_at(self, serial);
        if (call->stream == stream && call->request_id == request_id) {
            if (call->state == CALL_REPEAT && call->original >= self->oldest) {
                call = call_at(self, call->original);
            }
            return call->state == CALL_OPEN ? call : NULL;
        }
        serial = call->previous;
    }
    return NULL;
}

void calls_respond(call_book *self, call_stream *stream, uint32_t request_id, int64_t time_ns,
                   bool is_refusal) {
    kept_call *call = find_open(self, stream, request_id);
    if (call == NULL || time_ns < call->request_ns) {
        stream->figures.counts.unpaired_responses += !is_refusal;
        return;
    }
    call->state = is_refusal ? CALL_REFUSED : CALL_ANSWERED;
    if (!is_refusal) {
        call->round_trip_ns = time_ns - call->request_ns;
        if (call->round_trip_ns > stream->longest_ns) {
            stream->longest_ns = call->round_trip_ns;
        }
    }
    release_decided(self);
}

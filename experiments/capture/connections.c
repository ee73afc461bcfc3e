#include "experiments/capture/connections.h"

#include "sim_core/base/sorting.h"

#include <stdlib.h>
#include <string.h>

void capture_fail(capture *result, const char *format, ...) {
    if (!result->has_failed) {
        result->has_failed = true;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(result->error->text, sizeof result->error->text, format, arguments);
        va_end(arguments);
    }
}

static void clear_connection(capture_connection *self) {
    distribution_clear(&self->round_trips);
    distribution_clear(&self->cut_off);
    timeline_clear(&self->history);
}

void capture_clear(capture *result) {
    for (size_t i = 0; i < result->connection_count; i++) {
        clear_connection(&result->connections[i]);
    }
    for (size_t i = 0; i < result->writer_count; i++) {
        distribution_clear(&result->writers[i].intervals);
        timeline_clear(&result->writers[i].history);
    }
    arena_clear(&result->arena);
    *result = (capture){0};
}

bool connections_follows(const capture_connection *earlier, const capture_connection *later) {
    return later->first_ns > earlier->last_ns &&
           memcmp(&earlier->server, &later->server, sizeof later->server) == 0 &&
           memcmp(earlier->client.address, later->client.address, sizeof later->client.address) ==
               0;
}

/* The time from the end of one to the start of the other. */
static int64_t distance_ns(const capture_connection *a, const capture_connection *b) {
    return a->first_ns < b->first_ns ? b->first_ns - a->last_ns : a->first_ns - b->last_ns;
}

static capture_connection *find_continued(const capture *result, const capture_connection *stream) {
    capture_connection *nearest = NULL;
    for (size_t i = 0; i < result->connection_count; i++) {
        capture_connection *known = &result->connections[i];
        if (known->kind == stream->kind &&
            (connections_follows(known, stream) || connections_follows(stream, known)) &&
            (nearest == NULL || distance_ns(known, stream) < distance_ns(nearest, stream))) {
            nearest = known;
        }
    }
    return nearest;
}

static void add_counts(capture_counts *sum, const capture_counts *more) {
    sum->calls += more->calls;
    sum->unanswered += more->unanswered;
    sum->repeated_calls += more->repeated_calls;
    sum->other_method_calls += more->other_method_calls;
    sum->refused += more->refused;
    sum->unpaired_responses += more->unpaired_responses;
    sum->repeated_segments += more->repeated_segments;
    sum->missing_bytes += more->missing_bytes;
}

static int64_t longer_ns(int64_t a_ns, int64_t b_ns) {
    return a_ns > b_ns ? a_ns : b_ns;
}

static void continue_with(capture_connection *self, const capture_connection *later) {
    for (uint64_t i = 0; i < later->stream_count && self->stream_count + i < CAPTURE_LISTED_STREAMS;
         i++) {
        self->streams[self->stream_count + i] = later->streams[i];
    }
    self->stream_count += later->stream_count;
    self->has_marked_stream |= later->has_marked_stream;
    if (*self->policy == '\0') {
        memcpy(self->policy, later->policy, sizeof self->policy);
    }
    self->longest_pause_ns = longer_ns(longer_ns(self->longest_pause_ns, later->longest_pause_ns),
                                       later->first_call_ns - self->last_ns);
    self->longest_sending_ns = longer_ns(self->longest_sending_ns, later->longest_sending_ns);
    self->last_ns = later->last_ns;
    add_counts(&self->counts, &later->counts);
    distribution_join(&self->round_trips, &later->round_trips);
    distribution_join(&self->cut_off, &later->cut_off);
    timeline_join(&self->history, &later->history);
    if (self->history.slots != NULL) {
        timeline_add(&self->history, later->first_call_ns, (timeline_slot){.has_reconnect = true});
    }
}

static void append(capture *result, capture_connection *stream) {
    if (result->connection_count == CAPTURE_MOST_CONNECTIONS) {
        capture_fail(result, "it has more than %d OPC UA connections; filter it first",
                     CAPTURE_MOST_CONNECTIONS);
        clear_connection(stream);
        return;
    }
    result->connections =
        arena_grow(&result->arena, result->connections, result->connection_count, sizeof *stream);
    result->connections[result->connection_count++] = *stream;
}

void connections_add(capture *result, capture_connection *stream) {
    capture_connection *known = find_continued(result, stream);
    if (known == NULL) {
        append(result, stream);
        return;
    }
    /* A stream that died without a word ends only with the capture, after its successors. */
    if (stream->first_ns < known->first_ns) {
        capture_connection later = *known;
        *known = *stream;
        *stream = later;
    }
    continue_with(known, stream);
    clear_connection(stream);
}

static int by_kind_and_stream(const void *first, const void *second) {
    const capture_connection *a = first;
    const capture_connection *b = second;
    return a->kind != b->kind ? SORT_ORDER(a->kind, b->kind)
                              : SORT_ORDER(a->streams[0], b->streams[0]);
}

void connections_settle(capture *result) {
    for (size_t i = 0; i < result->connection_count; i++) {
        distribution_settle(&result->connections[i].round_trips, DISTRIBUTION_MOST_VALUES);
        distribution_settle(&result->connections[i].cut_off, DISTRIBUTION_MOST_VALUES);
    }
    if (result->connection_count > 0) {
        qsort(result->connections, result->connection_count, sizeof *result->connections,
              by_kind_and_stream);
    }
}

/* Pairs calls with their responses. It keeps the calls of all streams in the order of their
 * requests, each until its outcome and that of every earlier call are known. The call is then
 * counted for its stream. A stream that has ended and has no call left joins its connection. */
#pragma once

#include "experiments/capture/capture.h"
#include "experiments/capture/messages.h"

#include <sys/queue.h>

/* A call is given up once so many later ones have been made. */
enum { CALLS_MOST_KEPT = 1 << 20 };

/* The OPC UA side of one TCP stream. */
typedef struct call_stream {
    /* Of this stream alone. */
    capture_connection figures;
    uint64_t readable_messages, noise_messages;

    /* Private. */
    uint64_t kept_calls;
    /* Among the streams with calls that are kept. */
    LIST_ENTRY(call_stream) in_table;
    /* Of its last call. */
    uint64_t last_serial, last_safety_request;
    uint64_t first_method;
    int64_t longest_ns;
    bool has_ended, is_cut_off;
} call_stream;

typedef struct call_table call_table;

call_table *calls_create(const capture_options *options, capture *result);

/* Counts the calls that are left, and frees the table. All streams must have ended. */
void calls_finish(call_table *self);

/* The table owns the stream. */
call_stream *calls_begin_stream(call_table *self, uint64_t number, int64_t first_ns);

/* `is_cut_off` if it was still open at the capture's end. `stream` is no longer valid. */
void calls_end_stream(call_table *self, call_stream *stream, bool is_cut_off);

void calls_request(call_table *self, call_stream *stream, const ua_message *request);
void calls_respond(call_table *self, call_stream *stream, uint32_t request_id, int64_t time_ns,
                   bool is_refusal);

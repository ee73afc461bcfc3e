/* The calls of all streams in the order of their requests, each kept until its fate and that of
 * all before it are known. Then it is counted for its stream, and a stream that has ended and has
 * no call left is added to its connection. */
#ifndef EXPERIMENTS_CAPTURE_CALLS_H
#define EXPERIMENTS_CAPTURE_CALLS_H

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
    LIST_ENTRY(call_stream) in_book;
    /* Of its last call. */
    uint64_t last_serial, last_safety_request;
    uint64_t first_method;
    int64_t longest_ns;
    bool has_ended, is_cut_off;
} call_stream;

typedef struct call_book call_book;

/* NULL if there is no memory. What goes wrong later is put in `result->error`. */
call_book *calls_create(const capture_options *options, capture *result);

/* After all streams have ended. */
void calls_finish(call_book *self);

/* NULL if there is no memory. It belongs to the book. */
call_stream *calls_begin_stream(call_book *self, uint64_t number, int64_t first_ns);

/* `is_cut_off` if it was still open at the capture's end. `stream` is no longer valid. */
void calls_end_stream(call_book *self, call_stream *stream, bool is_cut_off);

void calls_request(call_book *self, call_stream *stream, const ua_message *request);
void calls_respond(call_book *self, call_stream *stream, uint32_t request_id, int64_t time_ns,
                   bool is_refusal);

#endif

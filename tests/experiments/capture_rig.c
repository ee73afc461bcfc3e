#include "capture_rig.h"

#include "experiments/capture/summary.h"
#include "support/corpus.h"

#include <stdlib.h>
#include <string.h>

int rig_enter(void **state) {
    rig *r = *state = calloc(1, sizeof *r);
    r->file.link_type = MADE_ETHERNET;
    made_stream_init(&r->a, 50001, 1000);
    made_stream_init(&r->b, 50002, 7000);
    return 0;
}

int rig_leave(void **state) {
    rig *r = *state;
    capture_clear(&r->result);
    free(r);
    return 0;
}

static bool note_call(void *context, const capture_call *call) {
    rig *r = context;
    char round_trip[32] = "";
    if (call->round_trip_ns != CAPTURE_UNANSWERED) {
        snprintf(round_trip, sizeof round_trip, "%g", (double)call->round_trip_ns / 1e6);
    }
    size_t used = strlen(r->text);
    snprintf(r->text + used, sizeof r->text - used, "%d/%u@%g=%s ", (int)call->stream,
             call->request_id, (double)call->request_ns / 1e6, round_trip);
    return true;
}

bool try_to_read(rig *r) {
    capture_clear(&r->result);
    r->text[0] = '\0';
    return capture_read(fmemopen(r->file.bytes, r->file.size_bytes, "rb"),
                        &(capture_options){note_call, r, true, 0}, &r->result, &r->error);
}

const char *calls_of(rig *r) {
    corpus_keep(r->file.bytes, r->file.size_bytes);
    assert_true(try_to_read(r));
    return r->text;
}

const char *summary_of(rig *r) {
    calls_of(r);
    FILE *out = fmemopen(r->text, sizeof r->text, "w");
    capture_print_summary(&r->result, NULL, 0, out);
    assert_int_equal(fclose(out), 0);
    return r->text;
}

void call(rig *r, made_stream *stream, double time_ms, uint32_t id) {
    made_send(&r->file, time_ms, &stream->client, made_message(MADE_CALL, id));
}

void respond(rig *r, made_stream *stream, double time_ms, uint32_t id) {
    made_send(&r->file, time_ms, &stream->server, made_message(MADE_RESPONSE, id));
}

void open_stream(rig *r, made_stream *stream, double time_ms) {
    made_flags(&r->file, time_ms, &stream->client, MADE_SYN);
    made_flags(&r->file, time_ms, &stream->server, MADE_SYN | MADE_ACK);
}

void publish(rig *r, double time_ms, unsigned first, unsigned second) {
    char digits[96];
    snprintf(digits, sizeof digits, "51 07 02 0100 0200 0300 0300 09 %02x%02x 09 %02x%02x",
             first & 0xFF, first >> 8, second & 0xFF, second >> 8);
    made_datagram(&r->file, time_ms, 14841, made_hex(digits));
}

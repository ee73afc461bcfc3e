#include "capture/calls.h"
#include "capture/summary.h"
#include "made_capture.h"
#include "sim_core/random.h"
#include "sim_core/time.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    made_capture file;
    made_stream a, b;
    capture result;
    /* Each call as "STREAM/ID@TIME=ROUND_TRIP ", in ms. */
    char calls[1024];
} rig;

static int enter(void **state) {
    rig *r = *state = calloc(1, sizeof *r);
    r->file.link_type = MADE_ETHERNET;
    made_stream_init(&r->a, 50001, 1000);
    made_stream_init(&r->b, 50002, 7000);
    return 0;
}

static int leave(void **state) {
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
    size_t used = strlen(r->calls);
    snprintf(r->calls + used, sizeof r->calls - used, "%d/%u@%g=%s ", (int)call->stream,
             call->request_id, (double)call->request_ns / 1e6, round_trip);
    return true;
}

static bool try_to_read(rig *r) {
    capture_clear(&r->result);
    r->calls[0] = '\0';
    return capture_read_bytes(r->file.bytes, r->file.size_bytes,
                              &(capture_options){note_call, r, true, 0}, &r->result);
}

static const char *calls_of(rig *r) {
    assert_true(try_to_read(r));
    return r->calls;
}

static void call(rig *r, made_stream *stream, double time_ms, uint32_t id) {
    made_send(&r->file, time_ms, &stream->client, made_message(MADE_CALL, id));
}

static void respond(rig *r, made_stream *stream, double time_ms, uint32_t id) {
    made_send(&r->file, time_ms, &stream->server, made_message(MADE_RESPONSE, id));
}

static void open_stream(rig *r, made_stream *stream, double time_ms) {
    made_flags(&r->file, time_ms, &stream->client, MADE_SYN);
    made_flags(&r->file, time_ms, &stream->server, MADE_SYN | MADE_ACK);
}

static void every_link_and_ip_version_is_read(void **state) {
    rig *r = *state;
    static const uint32_t links[][2] = {{MADE_ETHERNET, 0}, {MADE_ETHERNET, 1}, {MADE_ETHERNET, 2},
                                        {MADE_COOKED, 0},   {MADE_COOKED, 1},   {MADE_COOKED_2, 0},
                                        {MADE_NULL, 0},     {MADE_LOOP, 0},     {MADE_RAW, 0}};
    for (size_t i = 0; i < 2 * COUNT_OF(links); i++) {
        r->file = (made_capture){links[i / 2][0], links[i / 2][1], .is_ipv6 = i % 2 == 1};
        call(r, &r->a, 0, 7);
        respond(r, &r->a, 142.000001, 7);
        assert_string_equal(calls_of(r), "0/7@0=142 ");
        assert_int_equal(r->result.connections[0].round_trips.max_ns, 142000001);
        assert_string_equal(capture_endpoint_name(&r->result.connections[0].server, true).text,
                            i % 2 == 1 ? "[fd00::1]:48010" : "192.168.0.1:48010");
    }
}

/* The capture starts within a message, and the sequence numbers wrap. */
static void messages_are_found_wherever_segments_end(void **state) {
    rig *r = *state;
    made_bytes requests =
        made_join(made_part(made_message(MADE_CALL, 1), 30, SIZE_MAX),
                  made_join(made_message(MADE_CALL, 2), made_message(MADE_CALL, 3)));
    made_bytes responses =
        made_join(made_message(MADE_RESPONSE, 3), made_message(MADE_RESPONSE, 2));
    for (size_t size = 1; size <= requests.size; size += 1 + size / 10) {
        r->file.size_bytes = 0;
        made_stream_init(&r->a, 50001, UINT32_MAX - 100);
        for (size_t at = 0; at < requests.size; at += size) {
            made_send(&r->file, 0, &r->a.client, made_part(requests, at, at + size));
        }
        for (size_t at = 0; at < responses.size; at += size) {
            made_send(&r->file, at + size >= responses.size ? 50 : 40, &r->a.server,
                      made_part(responses, at, at + size));
        }
        bool is_apart = (responses.size - 1) / size * size >= responses.size / 2;
        assert_string_equal(calls_of(r), is_apart ? "0/2@0=50 0/3@0=40 " : "0/2@0=50 0/3@0=50 ");
    }
}

static void a_lookalike_header_does_not_swallow_the_stream(void **state) {
    rig *r = *state;
    made_send(&r->file, 0, &r->a.client, made_hex("0102 4d534746 00001000 0304"));
    call(r, &r->a, 1, 4);
    respond(r, &r->a, 6, 4);
    assert_string_equal(calls_of(r), "0/4@1=5 ");
}

static void chunks_count_at_the_last_and_refusals_are_no_answers(void **state) {
    rig *r = *state;
    made_side *server = &r->a.server;
    made_send(&r->file, 0, &r->a.client, made_chunk('C', 1, made_body(MADE_CALL, 0)));
    /* Data that would read as a call of its own. */
    made_send(&r->file, 1, &r->a.client, made_message(MADE_CALL, 1));
    made_send(&r->file, 10, server, made_chunk('C', 1, made_body(MADE_RESPONSE, 0)));
    made_send(&r->file, 21, server, made_chunk('F', 1, made_hex("00112233")));
    for (uint32_t id = 2; id <= 4; id++) {
        call(r, &r->a, 30, id);
    }
    made_send(&r->file, 31, &r->a.client, made_message(MADE_READ, 5));
    made_send(&r->file, 31, server, made_chunk('C', 2, made_body(MADE_RESPONSE, 0)));
    made_send(&r->file, 32, server, made_chunk('A', 2, made_hex("00008080 ffffffff")));
    made_send(&r->file, 33, server, made_message(MADE_FAULT, 3));
    made_send(&r->file, 34, server, made_chunk('F', 4, made_body(MADE_RESPONSE, 0x80750000)));
    made_send(&r->file, 35, server, made_message(MADE_FAULT, 5));
    assert_string_equal(calls_of(r), "0/1@1=20 0/2@30= 0/3@30= 0/4@30= ");
    assert_int_equal(r->result.connections[0].counts.refused, 3);
    assert_int_equal(r->result.connections[0].counts.unanswered, 3);
}

static void repeats_count_from_the_first_and_reordering_until_the_last(void **state) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    uint32_t first = r->a.client.next;
    call(r, &r->a, 0, 1);
    /* Retransmitted in one segment with the next. */
    made_bytes both = made_join(made_message(MADE_CALL, 1), made_message(MADE_CALL, 2));
    made_segment(&r->file, 200, &r->a.client, first, MADE_ACK, both);
    r->a.client.next = first + (uint32_t)both.size;
    made_bytes answers = made_join(made_message(MADE_RESPONSE, 1), made_message(MADE_RESPONSE, 2));
    uint32_t at = r->a.server.next;
    made_segment(&r->file, 210, &r->a.server, at + 60, MADE_ACK, made_part(answers, 60, SIZE_MAX));
    made_segment(&r->file, 211, &r->a.server, at + 10, MADE_ACK, made_part(answers, 10, 60));
    made_flags(&r->file, 212, &r->a.client, MADE_ACK);
    made_segment(&r->file, 450, &r->a.server, at, MADE_ACK, made_part(answers, 0, 10));
    made_segment(&r->file, 451, &r->a.server, at, MADE_ACK, answers);
    assert_string_equal(calls_of(r), "0/1@0=450 0/2@200=250 ");
    assert_int_equal(r->result.connections[0].counts.repeated_segments, 2);
    assert_int_equal(r->result.connections[0].counts.missing_bytes, 0);
}

static void what_only_the_capture_lost_delays_nothing(void **state) {
    rig *r = *state;
    uint32_t size = (uint32_t)made_message(MADE_CALL, 0).size;
    open_stream(r, &r->a, 0);
    call(r, &r->a, 0, 1);
    r->a.server.next += size;
    r->a.client.next += size;
    call(r, &r->a, 20, 3);
    call(r, &r->b, 21, 9);
    respond(r, &r->a, 25, 2);
    respond(r, &r->a, 30, 3);
    respond(r, &r->b, 31, 9);
    made_flags(&r->file, 900, &r->a.client, MADE_ACK);
    assert_string_equal(calls_of(r), "0/1@0= 0/3@20=10 1/9@21=10 ");
    assert_int_equal(r->result.connections[0].counts.missing_bytes, 2 * size);
    assert_int_equal(r->result.connections[0].counts.unpaired_responses, 1);
}

static void a_segment_may_follow_its_acknowledgement(void **state) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    call(r, &r->a, 0, 1);
    made_bytes answer = made_message(MADE_RESPONSE, 1);
    uint32_t at = r->a.server.next;
    r->a.server.next += (uint32_t)answer.size;
    made_segment(&r->file, 40, &r->a.server, at + 30, MADE_ACK, made_part(answer, 30, SIZE_MAX));
    call(r, &r->a, 41, 2);
    made_segment(&r->file, 42, &r->a.server, at, MADE_ACK, made_part(answer, 0, 30));
    respond(r, &r->a, 50, 2);
    assert_string_equal(calls_of(r), "0/1@0=42 0/2@41=9 ");
}

static void a_response_that_the_client_never_got_is_none(void **state) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    open_stream(r, &r->b, 0);
    call(r, &r->a, 0, 1);
    call(r, &r->b, 1, 1);
    made_segment(&r->file, 5, &r->a.server, r->a.server.next + 100, MADE_ACK,
                 made_message(MADE_RESPONSE, 1));
    made_flags(&r->file, 6, &r->b.client, MADE_RST);
    respond(r, &r->b, 7, 1);
    assert_string_equal(calls_of(r), "0/1@0= 1/1@1= ");
}

static void ids_and_ports_may_be_used_again(void **state) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    call(r, &r->a, 1, 1);
    respond(r, &r->a, 3, 1);
    call(r, &r->a, 10, 1);
    call(r, &r->a, 20, 1);
    respond(r, &r->a, 24, 1);
    call(r, &r->a, 30, 2);
    made_flags(&r->file, 40, &r->a.client, MADE_RST);
    made_stream_init(&r->a, 50001, 1000);
    open_stream(r, &r->a, 500);
    respond(r, &r->a, 501, 2);
    call(r, &r->a, 530, 1);
    respond(r, &r->a, 535, 1);
    assert_string_equal(calls_of(r), "0/1@1=2 0/1@10= 0/1@20=4 0/2@30= 1/1@530=5 ");
    assert_int_equal(r->result.connection_count, 1);
    assert_int_equal(r->result.connections[0].stream_count, 2);
    assert_int_equal(r->result.connections[0].longest_pause_ns, 500 * SIM_MS);
}

static void streams_side_by_side_are_no_reconnects(void **state) {
    rig *r = *state;
    for (uint32_t id = 1; id <= 2; id++) {
        call(r, &r->a, 100.0 * id - 100, id);
        call(r, &r->b, 100.0 * id - 99, id);
        respond(r, &r->b, 100.0 * id - 90, id);
        respond(r, &r->a, 100.0 * id - 50, id);
    }
    assert_string_equal(calls_of(r), "0/1@0=50 1/1@1=9 0/2@100=50 1/2@101=9 ");
    assert_int_equal(r->result.connection_count, 2);
}

static void an_interrupted_call_counts_from_its_first_sending(void **state) {
    rig *r = *state;
    for (uint32_t number = 300; number <= 301; number++) {
        r->file.size_bytes = 0;
        made_send(&r->file, 0, &r->a.client, made_safety_call(8, 300));
        open_stream(r, &r->b, 900);
        made_send(&r->file, 950, &r->b.client, made_safety_call(5, number));
        respond(r, &r->b, 1000, 5);
        assert_string_equal(calls_of(r), number == 300 ? "0/8@0=1000 " : "0/8@0= 1/5@950=50 ");
        assert_int_equal(r->result.connections[0].stream_count, 2);
    }
}

static void short_snapshots_still_pair_or_say_that_they_cannot(void **state) {
    rig *r = *state;
    /* The headers take 62 bytes, and a message tells its type in 28. */
    for (uint32_t snapshot_bytes = 89; snapshot_bytes <= 90; snapshot_bytes++) {
        r->file = (made_capture){MADE_ETHERNET, .snapshot_bytes = snapshot_bytes};
        for (uint32_t id = 0; id < 2; id++) {
            call(r, &r->a, 10.0 * id, id);
            respond(r, &r->a, 10.0 * id + 3, id);
        }
        assert_string_equal(calls_of(r), snapshot_bytes == 90 ? "0/0@0=3 0/1@10=3 " : "");
        assert_int_equal(r->result.short_packets, 4);
    }
}

static void later_fragments_are_not_taken_for_segments(void **state) {
    rig *r = *state;
    r->file.fragment = 0x0010;
    call(r, &r->a, 0, 1);
    assert_string_equal(calls_of(r), "");
    assert_int_equal(r->result.fragments, 1);
}

static void a_file_is_read_up_to_a_cut_but_not_past_damage(void **state) {
    rig *r = *state;
    call(r, &r->a, 0, 1);
    size_t second_at = r->file.size_bytes;
    respond(r, &r->a, 5, 1);
    while (--r->file.size_bytes > second_at) {
        assert_string_equal(calls_of(r), "0/1@0= ");
        assert_true(r->result.is_cut_short);
    }
    respond(r, &r->a, 5, 1);
    memset(r->file.bytes + second_at + 8, 0x7F, 4);
    assert_false(try_to_read(r));
    assert_contains(r->result.error, "damaged after packet 1");
    r->file.size_bytes = second_at;
    r->file.bytes[20] = 105;
    assert_false(try_to_read(r));
    assert_contains(r->result.error, "its link type is 802.11");
}

/* A big-endian pcapng block, whose body is filled up to whole words. */
static made_bytes block(uint8_t type, made_bytes body) {
    body.size = (body.size + 3) / 4 * 4;
    made_bytes length = {{0, 0, 0, (uint8_t)(body.size + 12)}, 4};
    return made_join(made_join((made_bytes){{0, 0, 0, type}, 4}, length), made_join(body, length));
}

/* The only packet of the rig's file, which it empties. The time is in microseconds. */
static made_bytes packet_block(rig *r, uint8_t interface, uint8_t time_us) {
    enum { HEADERS_BYTES = 24 + 16 };
    uint8_t size = (uint8_t)(r->file.size_bytes - HEADERS_BYTES);
    made_bytes body = {{[3] = interface, [11] = time_us, [15] = size, [19] = size}, 20U + size};
    memcpy(body.at + 20, r->file.bytes + HEADERS_BYTES, size);
    r->file.size_bytes = 0;
    return block(6, body);
}

static void interfaces_may_differ(void **state) {
    rig *r = *state;
    made_bytes file = made_hex("0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c");
    file = made_join(file, block(1, made_hex("0001 0000 00000200")));
    file = made_join(file, block(1, made_hex("0065 0000 0000ffff")));
    call(r, &r->a, 0, 1);
    file = made_join(file, packet_block(r, 0, 0));
    r->file.link_type = MADE_RAW;
    respond(r, &r->a, 0, 1);
    file = made_join(file, packet_block(r, 1, 250));
    memcpy(r->file.bytes, file.at, file.size);
    r->file.size_bytes = file.size;
    assert_string_equal(calls_of(r), "0/1@0=0.25 ");
    r->file.size_bytes -= 9;
    assert_string_equal(calls_of(r), "0/1@0= ");
    assert_true(r->result.is_cut_short);
}

static void signed_calls_pair_beside_an_encrypted_stream(void **state) {
    rig *r = *state;
    made_bytes opening = made_hex("4f504e46 14000000 00000000 04000000 75234132");
    made_bytes signature = made_hex("9e3779b97f4a7c15f39cc0605cedc834");
    made_send(&r->file, 0, &r->a.client, opening);
    made_send(&r->file, 0, &r->b.client, opening);
    made_send(&r->file, 1, &r->a.client, made_chunk('F', 0xF39CC060, signature));
    made_send(&r->file, 2, &r->b.client,
              made_chunk('F', 3, made_join(made_body(MADE_CALL, 0), signature)));
    made_send(&r->file, 9, &r->b.server,
              made_chunk('F', 3, made_join(made_body(MADE_RESPONSE, 0), signature)));
    assert_string_equal(calls_of(r), "1/3@2=7 ");
    assert_int_equal(r->result.connections[1].kind, CONNECTION_ENCRYPTED);
    assert_string_equal(r->result.connections[1].policy, "A2");
}

static void unanswered_calls_miss_every_timeout(void **state) {
    rig *r = *state;
    for (uint32_t id = 0; id < 10; id++) {
        call(r, &r->a, 100.0 * id, id);
        if (id != 3 && id != 9) {
            respond(r, &r->a, 100.0 * id + 10 * (id + 1), id);
        }
    }
    made_flags(&r->file, 925, &r->a.server, MADE_ACK);
    calls_of(r);
    /* Answered after 10, 20, 30 and 50 to 90 ms; one never; one cut off after 25 ms. */
    static const uint64_t rows[][3] = {{20, 8, 10}, {50, 5, 9}, {90, 1, 9}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        capture_misses misses =
            capture_count_misses(&r->result.connections[0], (int64_t)rows[i][0] * SIM_MS);
        assert_int_equal(misses.missed, rows[i][1]);
        assert_int_equal(misses.calls, rows[i][2]);
    }
}

/* Publisher 7 with the writers 1 and 2, whose data sets are three bytes each. */
static void publish(rig *r, double time_ms, unsigned first, unsigned second) {
    char digits[96];
    snprintf(digits, sizeof digits, "51 07 02 0100 0200 0300 0300 09 %02x%02x 09 %02x%02x",
             first & 0xFF, first >> 8, second & 0xFF, second >> 8);
    made_datagram(&r->file, time_ms, 14841, made_hex(digits));
}

static void writers_have_their_own_intervals_and_gaps(void **state) {
    rig *r = *state;
    publish(r, 0, 65534, 1);
    publish(r, 10, 65535, 2);
    publish(r, 10.5, 65535, 2);
    publish(r, 20, 0, 3);
    publish(r, 50, 3, 4);
    publish(r, 51, 2, 5);
    /* A lookalike on another port. */
    made_datagram(&r->file, 60, 53, made_hex("51 09 01 0100 09 0500"));
    calls_of(r);
    assert_int_equal(r->result.writer_count, 2);
    const capture_writer *writer = &r->result.writers[0];
    assert_string_equal(writer->name, "publisher 7, writer 1");
    assert_int_equal(writer->gaps, 1);
    assert_int_equal(writer->missing, 2);
    assert_int_equal(writer->stale, 2);
    assert_int_equal(writer->intervals.count, 3);
    assert_int_equal(writer->intervals.min_ns, 10 * SIM_MS);
    assert_int_equal(writer->intervals.max_ns, 30 * SIM_MS);
    assert_int_equal(r->result.writers[1].gaps, 0);
    assert_int_equal(r->result.writers[1].intervals.count, 4);
}

static void merging_never_lightens_a_tail(void **state) {
    (void)state;
    enum { COUNT = 100003, STEP_NS = 997 };
    distribution times = {0};
    for (int64_t i = 0; i < COUNT; i++) {
        assert_true(distribution_add(&times, (i * 7919 % COUNT + 1) * STEP_NS));
    }
    distribution_settle(&times, 2000);
    assert_in_range(times.value_count, 500, 2000);
    assert_between(distribution_coarseness(&times), 1e-4, 0.01);
    for (int64_t rank = 1; rank <= COUNT; rank += 1087) {
        double exact_ns = (double)(rank * STEP_NS);
        assert_between(distribution_quantile_ns(&times, (double)rank / COUNT), exact_ns,
                       exact_ns * (1 + distribution_coarseness(&times)));
        assert_true(distribution_count_above(&times, rank * STEP_NS) >= (uint64_t)(COUNT - rank));
    }
    assert_int_equal(distribution_quantile_ns(&times, 1), (int64_t)COUNT * STEP_NS);
    distribution_clear(&times);
}

static void a_full_book_gives_up_its_oldest_call(void **state) {
    rig *r = *state;
    call_book *book = calls_create(&(capture_options){0}, &r->result);
    call_stream *stream = calls_begin_stream(book, 0, 0);
    for (uint32_t id = 0; id <= CALLS_MOST_KEPT; id++) {
        calls_request(book, stream, id, 0, id);
        if (id > 0) {
            calls_respond(book, stream, id, id + 1, false);
        }
    }
    calls_respond(book, stream, 0, SIM_S, false);
    calls_end_stream(book, stream, false);
    calls_finish(book);
    assert_int_equal(r->result.connections[0].counts.unanswered, 1);
    assert_int_equal(r->result.connections[0].round_trips.count, CALLS_MOST_KEPT);
}

static void damaged_packets_lose_no_call_from_the_counts(void **state) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    for (uint32_t id = 0; id < 4; id++) {
        made_send(&r->file, id, &r->a.client, made_safety_call(id, 300));
        respond(r, &r->a, id, id);
        publish(r, id, id, id);
    }
    const made_capture whole = r->file;
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    for (int round = 0; round < 500; round++) {
        r->file = whole;
        for (int i = 0; i < 6; i++) {
            uint64_t bits = sim_random_bits(&random);
            r->file.bytes[24 + (bits >> 8) % (whole.size_bytes - 24)] = (uint8_t)bits;
        }
        try_to_read(r);
        for (size_t i = 0; i < r->result.connection_count; i++) {
            const capture_connection *c = &r->result.connections[i];
            assert_int_equal(c->counts.calls,
                             c->round_trips.count + c->counts.unanswered + c->cut_off.count);
        }
    }
}

#define rig_test(test) cmocka_unit_test_setup_teardown(test, enter, leave)

int main(void) {
    const struct CMUnitTest tests[] = {
        rig_test(every_link_and_ip_version_is_read),
        rig_test(messages_are_found_wherever_segments_end),
        rig_test(a_lookalike_header_does_not_swallow_the_stream),
        rig_test(chunks_count_at_the_last_and_refusals_are_no_answers),
        rig_test(repeats_count_from_the_first_and_reordering_until_the_last),
        rig_test(what_only_the_capture_lost_delays_nothing),
        rig_test(a_segment_may_follow_its_acknowledgement),
        rig_test(a_response_that_the_client_never_got_is_none),
        rig_test(ids_and_ports_may_be_used_again),
        rig_test(streams_side_by_side_are_no_reconnects),
        rig_test(an_interrupted_call_counts_from_its_first_sending),
        rig_test(short_snapshots_still_pair_or_say_that_they_cannot),
        rig_test(later_fragments_are_not_taken_for_segments),
        rig_test(a_file_is_read_up_to_a_cut_but_not_past_damage),
        rig_test(interfaces_may_differ),
        rig_test(signed_calls_pair_beside_an_encrypted_stream),
        rig_test(unanswered_calls_miss_every_timeout),
        rig_test(writers_have_their_own_intervals_and_gaps),
        cmocka_unit_test(merging_never_lightens_a_tail),
        rig_test(a_full_book_gives_up_its_oldest_call),
        rig_test(damaged_packets_lose_no_call_from_the_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

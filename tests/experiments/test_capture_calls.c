/* From TCP segments to paired calls. */
#include "capture_rig.h"
#include "experiments/capture/calls.h"

#include <string.h>

/* The capture starts within a message, and the sequence numbers wrap. */
TEST_WITH(rig_test, messages_are_found_wherever_segments_end) {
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

TEST_WITH(rig_test, a_lookalike_header_does_not_swallow_the_stream) {
    rig *r = *state;
    made_send(&r->file, 0, &r->a.client, made_hex("0102 4d534746 00001000 0304"));
    call(r, &r->a, 1, 4);
    respond(r, &r->a, 6, 4);
    assert_string_equal(calls_of(r), "0/4@1=5 ");
}

TEST_WITH(rig_test, chunks_count_at_the_last_and_refusals_are_no_answers) {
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

TEST_WITH(rig_test, a_body_is_read_wherever_its_chunks_end) {
    rig *r = *state;
    const made_bytes bodies[] = {made_body(MADE_CALL, 0), made_body(MADE_RESPONSE, 0),
                                 made_body(MADE_CALL, 0), made_body(MADE_RESPONSE, 0x80750000)};
    for (size_t cut = 0; cut < 40; cut += 1 + cut / 5) {
        r->file.size_bytes = 0;
        for (uint32_t i = 0; i < COUNT_OF(bodies); i++) {
            made_send(&r->file, i, i % 2 == 0 ? &r->a.client : &r->a.server,
                      made_join(made_chunk('C', i / 2, made_part(bodies[i], 0, cut)),
                                made_chunk('F', i / 2, made_part(bodies[i], cut, SIZE_MAX))));
        }
        assert_string_equal(calls_of(r), "0/0@0=1 0/1@2= ");
    }
}

TEST_WITH(rig_test, repeats_count_from_the_first_and_reordering_until_the_last) {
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

/* The second request is seen behind a lost one, and again with its retransmission. */
TEST_WITH(rig_test, a_retransmission_does_not_make_a_waiting_request_younger) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    made_bytes all = made_join(made_message(MADE_CALL, 1),
                               made_join(made_message(MADE_CALL, 2), made_message(MADE_CALL, 3)));
    uint32_t at = r->a.client.next;
    uint32_t size = (uint32_t)all.size / 3;
    made_segment(&r->file, 10, &r->a.client, at + size, MADE_ACK, made_message(MADE_CALL, 2));
    made_segment(&r->file, 100, &r->a.client, at + 9, MADE_ACK, made_part(all, 9, SIZE_MAX));
    made_send(&r->file, 200, &r->a.client, all);
    for (uint32_t id = 1; id <= 3; id++) {
        respond(r, &r->a, 210, id);
    }
    assert_string_equal(calls_of(r), "0/2@10=200 0/3@100=110 0/1@200=10 ");
    assert_int_equal(r->result.connections[0].counts.repeated_segments, 2);
}

TEST_WITH(rig_test, the_first_segments_of_a_side_may_be_out_of_order) {
    rig *r = *state;
    call(r, &r->a, 0, 1);
    made_bytes answer = made_message(MADE_RESPONSE, 1);
    uint32_t at = r->a.server.next;
    made_segment(&r->file, 5, &r->a.server, at + 30, MADE_ACK, made_part(answer, 30, SIZE_MAX));
    made_segment(&r->file, 205, &r->a.server, at, MADE_ACK, made_part(answer, 0, 30));
    /* Here what is missing was sent before the capture began. */
    call(r, &r->b, 300, 1);
    r->b.server.next += 500;
    respond(r, &r->b, 307, 1);
    assert_string_equal(calls_of(r), "0/1@0=205 1/1@300=7 ");
}

TEST_WITH(rig_test, what_only_the_capture_lost_delays_nothing) {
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

TEST_WITH(rig_test, a_segment_may_follow_its_acknowledgement) {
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

TEST_WITH(rig_test, a_response_that_the_client_never_got_is_none) {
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

TEST_WITH(rig_test, ids_and_ports_may_be_used_again) {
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

TEST_WITH(rig_test, calls_that_share_an_id_are_answered_in_order) {
    rig *r = *state;
    for (int i = 0; i < 6; i++) {
        (i < 3 ? call : respond)(r, &r->a, 100 * i + i * i, 1);
    }
    assert_string_equal(calls_of(r), "0/1@0=309 0/1@101=315 0/1@204=321 ");
}

/* The response waits behind what only the capture lost, until its id is in use again. */
TEST_WITH(rig_test, a_response_is_not_taken_for_a_later_call) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    call(r, &r->a, 0, 1);
    r->a.server.next += 100;
    respond(r, &r->a, 70, 1);
    call(r, &r->a, 100, 1);
    respond(r, &r->a, 105, 1);
    assert_string_equal(calls_of(r), "0/1@0=70 0/1@100=5 ");
}

TEST_WITH(rig_test, streams_side_by_side_are_no_reconnects) {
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

TEST_WITH(rig_test, an_interrupted_call_counts_from_its_first_sending) {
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

TEST_WITH(rig_test, a_client_that_starts_over_unannounced_is_still_read) {
    rig *r = *state;
    for (int has_opening = 0; has_opening <= 1; has_opening++) {
        r->file.size_bytes = 0;
        for (int life = 0; life < 2; life++) {
            made_stream_init(&r->a, 50001, has_opening || life == 0 ? 0x70000000 : 1000);
            if (has_opening) {
                open_stream(r, &r->a, 9000 * life);
            }
            call(r, &r->a, 9000 * life, 1);
            respond(r, &r->a, 9005 * life + 3, 1);
        }
        assert_string_equal(calls_of(r), "0/1@0=3 0/1@9000=8 ");
        assert_contains(summary_of(r), "2 calls, 0 unanswered, 1 reconnect");
    }
}

TEST_WITH(rig_test, a_late_copy_of_the_opening_is_no_reconnect) {
    rig *r = *state;
    open_stream(r, &r->a, 0);
    call(r, &r->a, 1400, 1);
    made_segment(&r->file, 1500, &r->a.client, 1000, MADE_SYN, (made_bytes){0});
    respond(r, &r->a, 1600, 1);
    assert_string_equal(calls_of(r), "0/1@1400=200 ");
}

/* The second stream dies without a word, so the reader ends it after the third. */
TEST_WITH(rig_test, reconnects_join_in_whatever_order_their_streams_end) {
    rig *r = *state;
    for (uint16_t i = 0; i < 4; i++) {
        made_stream_init(&r->a, 50001 + i, 1000);
        call(r, &r->a, 200000 * i, 1);
        respond(r, &r->a, 200000 * i + 5, 1);
        made_flags(&r->file, 200000 * i + 6, &r->a.client, i == 1 ? MADE_ACK : MADE_RST);
    }
    assert_contains(summary_of(r), "4 calls, 0 unanswered, 3 reconnects; at most 200000.000 ms");
}

TEST_WITH(rig_test, signed_calls_pair_beside_an_encrypted_stream) {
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

TEST_WITH(rig_test, plain_streams_without_calls_are_not_called_encrypted) {
    rig *r = *state;
    enum { FIND_SERVERS_ON_NETWORK = 12208 };
    made_send(&r->file, 0, &r->a.client, made_message(FIND_SERVERS_ON_NETWORK, 1));
    made_send(&r->file, 0, &r->b.client,
              made_hex("4f504e46 16000000 00000000 06000000 75234e6f6e65"));
    made_send(&r->file, 0, &r->b.client, made_message(30000, 1));
    assert_null(strstr(summary_of(r), "encrypted"));
    assert_int_equal(r->result.connection_count, 2);
}

TEST_WITH(rig_test, a_full_book_gives_up_its_oldest_call) {
    rig *r = *state;
    call_table *book = calls_create(&(capture_options){0}, &r->result);
    call_stream *stream = calls_begin_stream(book, 0, 0);
    for (uint32_t id = 0; id <= CALLS_MOST_KEPT; id++) {
        calls_request(book, stream, &(ua_message){MESSAGE_CALL, id, .begun_ns = id, .seen_ns = id});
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

int main(void) {
    return unit_run(NULL, NULL);
}

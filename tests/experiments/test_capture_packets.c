/* From the file to TCP and UDP: links, fragments and damage. */
#include "capture_rig.h"
#include "experiments/capture/fragments.h"
#include "sim_core/kernel/random.h"

#include <string.h>

TEST_WITH(rig_test, every_link_and_ip_version_is_read) {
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

TEST_WITH(rig_test, fragments_count_when_the_last_has_come) {
    rig *r = *state;
    static const char *const cases[][2] = {
        {"012", "0/1@0=12 "}, {"210", "0/1@0=12 "}, {"1002", "0/1@0=13 "}, {"001122", "0/1@0=14 "},
        {"01", "0/1@0= "},    {"02", "0/1@0= "},    {"12", "0/1@0= "}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        r->file = (made_capture){MADE_ETHERNET, .is_ipv6 = i % 2 == 1};
        call(r, &r->a, 0, 1);
        r->file.fragments = cases[i / 2][0];
        respond(r, &r->a, 10, 1);
        assert_string_equal(calls_of(r), cases[i / 2][1]);
        assert_int_equal(r->result.incomplete_packets, strlen(cases[i / 2][0]) < 3);
    }
}

TEST_WITH(rig_test, fragments_of_other_packets_are_kept_apart) {
    rig *r = *state;
    /* When the rest comes, how many packets have begun since, and whether it is joined. */
    static const unsigned cases[][3] = {{2000, FRAGMENTS_MOST_PACKETS - 1, true},
                                        {2000, FRAGMENTS_MOST_PACKETS, false},
                                        {2001, 1, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        r->file = (made_capture){MADE_RAW, .fragments = "0"};
        made_side again = r->a.client;
        for (; r->file.packet_id <= cases[i][1]; r->file.packet_id++) {
            call(r, &r->a, 0, 1 + r->file.packet_id);
        }
        r->file.packet_id = 0;
        r->file.fragments = "12";
        made_send(&r->file, cases[i][0] - 1, &again, made_message(MADE_CALL, 1));
        assert_string_equal(calls_of(r), cases[i][2] ? "0/1@2000= " : "");
        assert_int_equal(r->result.incomplete_packets, cases[i][1] + (cases[i][2] ? 0 : 2));
    }
}

TEST_WITH(rig_test, short_snapshots_still_pair_or_say_that_they_cannot) {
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

TEST_WITH(rig_test, a_file_is_read_up_to_a_cut_but_not_past_damage) {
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
    assert_contains(r->error.text, "damaged after packet 1");
    r->file.size_bytes = second_at;
    r->file.bytes[20] = 105;
    assert_false(try_to_read(r));
    assert_contains(r->error.text, "its link type is 802.11");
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

TEST_WITH(rig_test, interfaces_may_differ) {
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

TEST_WITH(rig_test, packets_without_times_are_refused) {
    rig *r = *state;
    made_bytes file = made_hex("0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c");
    file = made_join(file, block(1, made_hex("0001 0000 00000200")));
    file = made_join(file, block(3, made_hex("00000004 01020304")));
    assert_false(capture_read(fmemopen(file.at, file.size, "rb"), &(capture_options){0}, &r->result,
                              &r->error));
    assert_contains(r->error.text, "packet 1 was recorded without a time");
}

TEST_WITH(rig_test, damaged_packets_lose_no_call_from_the_counts) {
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

int main(void) {
    return unit_run(NULL, NULL);
}

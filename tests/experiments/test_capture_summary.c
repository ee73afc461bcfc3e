/* What is said of calls and of UADP writers. */
#include "capture_rig.h"
#include "experiments/capture/summary.h"

#include <string.h>

TEST_WITH(rig_test, unanswered_calls_miss_every_timeout) {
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

TEST_WITH(rig_test, a_request_that_stalls_within_is_named) {
    rig *r = *state;
    made_bytes request = made_message(MADE_CALL, 1);
    made_send(&r->file, 0, &r->a.client, made_part(request, 0, 8));
    made_send(&r->file, 200, &r->a.client, made_part(request, 8, SIZE_MAX));
    respond(r, &r->a, 205, 1);
    assert_string_equal(calls_of(r), "0/1@200=5 ");
    assert_contains(summary_of(r), "Requests took up to 200.000 ms from first byte to last");
}

TEST_WITH(rig_test, calls_of_several_methods_are_named) {
    rig *r = *state;
    made_send(&r->file, 0, &r->a.client, made_safety_call(1, 300));
    made_send(&r->file, 9, &r->a.client, made_safety_call(2, 301));
    assert_null(strstr(summary_of(r), "another object or method"));
    assert_null(strstr(r->text, "from first byte"));
    made_send(&r->file, 20, &r->a.client, made_chunk('F', 3, made_body(MADE_CALL, 5)));
    assert_contains(summary_of(r),
                    "another object or method than the first, pooled with it in all figures: 1.");
}

TEST(merging_never_lightens_a_tail) {
    enum { COUNT = 100003, STEP_NS = 997 };
    distribution times = {0};
    for (int64_t i = 0; i < COUNT; i++) {
        distribution_add(&times, (i * 7919 % COUNT + 1) * STEP_NS);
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

TEST_WITH(rig_test, writers_have_their_own_intervals_and_gaps) {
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

TEST_WITH(rig_test, a_message_that_lacks_a_fragment_is_a_gap) {
    rig *r = *state;
    for (uint32_t snapshot_bytes = 0; snapshot_bytes <= 96; snapshot_bytes += 96) {
        r->file = (made_capture){MADE_ETHERNET, .snapshot_bytes = snapshot_bytes};
        for (uint8_t number = 0; number < 4; number++) {
            r->file.packet_id = number;
            r->file.fragments = number == 2 ? "01" : "012";
            made_datagram(&r->file, 10.0 * number, 4840,
                          (made_bytes){{0x51, 7, 1, 1, 0, 0x09, number}, 400});
        }
        assert_contains(summary_of(r), "3 messages, 1 gap with 1 missing");
        assert_contains(r->text, "Left out: 1 IP packet without all fragments");
        assert_int_equal(r->result.writers[0].intervals.max_ns, 20 * SIM_MS);
    }
}

TEST_WITH(rig_test, numbers_that_start_over_are_named) {
    rig *r = *state;
    static const unsigned numbers[] = {1, 2, 3, 40000, 40001, 40002};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        publish(r, numbers[i], numbers[i], (unsigned)i);
    }
    assert_contains(summary_of(r), "Its numbers start over 1 time,");
    assert_int_equal(r->result.writers[0].intervals.max_ns, 39998 * SIM_MS);
    assert_int_equal(r->result.writers[1].restarts, 0);
}

TEST_WITH(rig_test, long_names_that_start_alike_are_two_publishers) {
    rig *r = *state;
    for (int last = 'a'; last <= 'b'; last++) {
        made_bytes name = {{0xD1, 4, 60, [65] = (uint8_t)last}, 66};
        made_datagram(&r->file, last, 4840, made_join(name, made_hex("01 0100 09 0500")));
    }
    calls_of(r);
    assert_int_equal(r->result.writer_count, 2);
}

TEST_WITH(rig_test, what_is_not_read_on_the_port_is_counted) {
    rig *r = *state;
    made_bytes chunk = made_hex("d1 80 01 07 0100 0500 00000000 00100000 01000000 00");
    made_datagram(&r->file, 0, 4840, chunk);
    made_datagram(&r->file, 0, 53, chunk);
    assert_contains(summary_of(r), "Left out: 1 datagram for UADP");
}

int main(void) {
    return unit_run(NULL, NULL);
}

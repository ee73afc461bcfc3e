/* A safety connection end to end: the consumer in its scan, its client, and its operator. */
#include "bench.h"
#include "scl/spdu.h"

/* Holds the method from 1025 to 1065 ms, so the request of 1020 is answered at 1115. */
static void add_one_foreign_call(bench *self) {
    bench_add_load(self, "tool", &call_load, 1e-3)->start_ns = 1 * SIM_S;
}

TEST_WITH(bench_test, an_exchange_follows_the_scans) {
    bench *self = *state;
    bench_set_timeout_ms(self, 50);
    bench_run(self, 1 * SIM_S);
    assert_event_ms(self, TRACE_CONNECTED, 0, 60);
    assert_event_ms(self, TRACE_ENABLED, 0, 70);
    assert_event_ms(self, TRACE_CALL_SENT, 0, 70);
    assert_event_ms(self, TRACE_CALL_TAKEN, 0, 75);
    assert_event_ms(self, TRACE_CALL_ANSWERED, 0, 115);
    assert_event_ms(self, TRACE_RESPONSE, 0, 115);
    assert_event_ms(self, TRACE_ACCEPT, 0, 120);
    assert_event_ms(self, TRACE_CALL_SENT, 1, 120);
    assert_int_equal(bench_event(self, TRACE_ACCEPT, 0)->monitoring_number,
                     bench_event(self, TRACE_REQUEST, 0)->monitoring_number);

    /* Requests at 70, 120, ..., 970 ms. */
    assert_int_equal(self->estop.requests, 19);
    assert_int_equal(self->estop.responses_ok, 18);
    assert_int_equal(self->estop.timeouts + self->estop.trips + self->estop.calls_unanswered, 0);
    assert_ms(self->estop.round_trips.min_ns, 45);
    assert_ms(self->estop.round_trips.max_ns, 45);
    assert_near(self->estop.availability, 880.0 / 930, 1e-12);
    assert_int_equal(self->estop.sfrt_bound_ns, 110 * SIM_MS);
}

TEST_WITH(bench_test, a_scan_does_not_see_what_arrives_as_it_begins) {
    bench *self = *state;
    bench_run(self, 200 * SIM_MS);
    int64_t way_back_ns = bench_event(self, TRACE_RESPONSE, 0)->time_ns - 115 * SIM_MS;

    self->nodes[SAW].phase_ns = 10 * SIM_MS - way_back_ns - 1;
    bench_run(self, 200 * SIM_MS);
    assert_event_ms(self, TRACE_ACCEPT, 0, 120);

    self->nodes[SAW].phase_ns++;
    bench_run(self, 200 * SIM_MS);
    assert_int_equal(bench_event(self, TRACE_RESPONSE, 0)->time_ns, 120 * SIM_MS);
    assert_event_ms(self, TRACE_ACCEPT, 0, 130);
}

TEST_WITH(bench_test, late_answers_are_measured_but_never_delivered) {
    bench *self = *state;
    /* The watchdog would allow them; the client has given up. */
    self->connections[0].client.call_timeout_ns = 44 * SIM_MS;
    bench_run(self, 1 * SIM_S);
    assert_event_ms(self, TRACE_CALL_ABANDONED, 0, 114);
    assert_event_ms(self, TRACE_LATE_RESPONSE, 0, 115);
    assert_event_ms(self, TRACE_TIMEOUT, 0, 160);
    assert_event_ms(self, TRACE_CALL_SENT, 1, 160);
    /* Requests at 70, 160, ..., 970 ms. */
    assert_int_equal(self->estop.round_trips.count, 10);
    assert_int_equal(self->estop.timeouts, 10);
    assert_int_equal(self->estop.responses_ok + self->estop.trips, 0);
    assert_near(self->estop.availability, 0, 0);
    assert_int_equal(self->diagnostics[SCL_COMM_ERR_TO], 1);
}

TEST_WITH(bench_test, a_newer_request_waits_for_the_call_under_way) {
    bench *self = *state;
    self->connections[0].timeout_ns = 10 * SIM_MS;
    bench_run(self, 200 * SIM_MS);
    /* Requests at 70, 90 and 110 ms; the second is never sent. */
    assert_event_ms(self, TRACE_CALL_SENT, 1, 115);
    assert_int_equal(bench_event(self, TRACE_CALL_SENT, 1)->monitoring_number,
                     bench_event(self, TRACE_REQUEST, 2)->monitoring_number);
    assert_int_equal(self->estop.responses_ok + self->estop.errors_tripped, 0);

    self->connections[0].client.call_timeout_ns = 33 * SIM_MS;
    bench_run(self, 200 * SIM_MS);
    assert_event_ms(self, TRACE_CALL_SENT, 1, 103);
}

TEST_WITH(bench_test, next_scan_costs_a_scan_of_the_timeout) {
    bench *self = *state;
    self->connections[0].next_request = NEXT_REQUEST_NEXT_SCAN;
    bench_set_timeout_ms(self, 60);
    bench_run(self, 1 * SIM_S);
    assert_event_ms(self, TRACE_CALL_SENT, 1, 130);
    assert_int_equal(self->estop.timeouts, 0);

    /* Accepted at 120 ms, and found expired by T29 at 130. */
    bench_set_timeout_ms(self, 50);
    bench_run(self, 135 * SIM_MS);
    assert_event_ms(self, TRACE_TIMEOUT, 0, 130);
    assert_int_equal(self->estop.trips, 1);
}

TEST_WITH(bench_test, a_reconnect_repeats_the_interrupted_call) {
    bench *self = *state;
    bench_set_timeout_ms(self, 40);
    self->connections[0].client.reconnect_after = 3;
    self->connections[0].client.reconnect_delay.constant_ns = 505 * SIM_MS;
    bench_run(self, 835 * SIM_MS);
    /* The third call leaves at 170 ms. TCP starts at 715, the six other steps at 720 to 770. */
    assert_event_ms(self, TRACE_DISCONNECTED, 0, 210);
    assert_event_ms(self, TRACE_CONNECTED, 1, 770);
    assert_event_ms(self, TRACE_CALL_SENT, 3, 780);
    assert_int_equal(bench_event(self, TRACE_CALL_SENT, 3)->monitoring_number,
                     bench_event(self, TRACE_CALL_SENT, 2)->monitoring_number);
    assert_ms(self->estop.round_trips.max_ns, 825 - 170);
    assert_int_equal(self->estop.reconnects, 1);
    assert_int_equal(self->estop.calls_unanswered, 0);
    /* The consumer stayed enabled: it timed out at 120, 170, ..., 820 ms. */
    assert_int_equal(bench_count(self, TRACE_ENABLED), 1);
    assert_int_equal(self->estop.timeouts, 15);
}

TEST_WITH(bench_test, only_timeouts_in_a_row_cost_the_connection) {
    bench *self = *state;
    self->connections[0].client.reconnect_after = 2;
    bench_add_load(self, "tool", &call_load, 1)->start_ns = 500 * SIM_MS;
    bench_run(self, 10 * SIM_S);
    assert_int_equal(self->estop.timeouts, 10);
    assert_int_equal(self->estop.trips, 10);
    assert_int_equal(self->estop.reconnects, 0);
}

TEST_WITH(bench_test, calls_that_are_never_answered_are_counted) {
    bench *self = *state;
    self->nodes[SAW].server.method_scans = 1000;
    bench_run(self, 1 * SIM_S);
    /* Calls at 70, 160, ..., 970 ms; the last is still under way. */
    assert_int_equal(self->estop.round_trips.count, 0);
    assert_int_equal(self->estop.calls_unanswered, 10);
}

TEST_WITH(bench_test, a_connection_that_never_starts_is_not_available) {
    bench *self = *state;
    self->topology.link.loss = 1;
    bench_run(self, 200 * SIM_S);
    assert_int_equal(self->estop.requests, 0);
    assert_int_equal(self->estop.enabled_ns, 0);
    assert_near(self->estop.availability, 0, 0);
}

TEST_WITH(bench_test, heavy_loss_costs_time_but_never_an_error) {
    bench *self = *state;
    self->topology.link.loss = 0.15;
    self->connections[0].client.reconnect_after = 5;
    for (self->seed = 1; self->seed <= 3; self->seed++) {
        bench_run(self, 1500 * SIM_S);
        uint64_t accepted = self->estop.responses_ok;
        bench_continue(self, 2000 * SIM_S);
        /* It still recovers after many lost resets have left dead sessions in the server. */
        assert_true(self->estop.reconnects > 20);
        assert_true(self->estop.responses_ok > accepted);
        assert_int_equal(self->estop.errors_tolerated + self->estop.errors_tripped, 0);
        assert_int_equal(self->estop.requests, self->estop.responses_ok + self->estop.timeouts + 1);
    }
}

TEST_WITH(bench_test, without_acknowledgement_the_next_answer_ends_a_trip) {
    bench *self = *state;
    add_one_foreign_call(self);
    bench_run(self, 2 * SIM_S);
    assert_event_ms(self, TRACE_FAIL_SAFE_VALUES, 0, 1110);
    assert_event_ms(self, TRACE_PROCESS_VALUES, 1, 1170);
    assert_int_equal(self->estop.trips, 1);
    assert_int_equal(self->estop.process_values_ns, (2000 - 120 - 60) * SIM_MS);
    assert_int_equal(bench_count(self, TRACE_ACK_REQUESTED), 0);
}

TEST_WITH(bench_test, the_operator_acknowledges_after_the_delay) {
    bench *self = *state;
    self->connections[0].operator_ack_necessary = true;
    add_one_foreign_call(self);
    /* The press is read with the first answer that is accepted after it. */
    const int64_t cases_ms[][2] = {{0, 1220}, {30, 1220}, {2010, 3220}};
    for (size_t i = 0; i < COUNT_OF(cases_ms); i++) {
        self->connections[0].operator_ack.ack_after.constant_ns = cases_ms[i][0] * SIM_MS;
        bench_run(self, 4 * SIM_S);
        assert_event_ms(self, TRACE_ACK_REQUESTED, 0, 1170);
        assert_event_ms(self, TRACE_ACKNOWLEDGED, 0, cases_ms[i][1]);
        assert_event_ms(self, TRACE_PROCESS_VALUES, 1, cases_ms[i][1]);
    }
    self->connections[0].operator_ack.never = true;
    bench_run(self, 10 * SIM_S);
    assert_int_equal(self->estop.process_values_ns, (1110 - 120) * SIM_MS);
}

TEST_WITH(bench_test, each_trip_needs_its_own_acknowledgement) {
    bench *self = *state;
    self->connections[0].operator_ack_necessary = true;
    bench_add_load(self, "tool", &call_load, 1)->start_ns = 1 * SIM_S;
    self->connections[0].operator_ack.ack_after.constant_ns = 500 * SIM_MS;
    bench_run(self, 10 * SIM_S);
    assert_int_equal(self->estop.trips, 9);
    assert_int_equal(bench_count(self, TRACE_ACKNOWLEDGED), 9);

    /* Each new timeout withdraws the request before the operator gets there. */
    self->connections[0].operator_ack.ack_after.constant_ns = 1500 * SIM_MS;
    bench_run(self, 10 * SIM_S);
    assert_int_equal(self->estop.trips, 1);
    assert_int_equal(self->estop.timeouts, 9);
    assert_int_equal(bench_count(self, TRACE_ACKNOWLEDGED), 0);
}

TEST_WITH(bench_test, demands_at_a_round_interval_meet_every_phase_of_the_exchange) {
    bench *self = *state;
    self->connections[0].demand = (demand_config){500 * SIM_MS, 200 * SIM_MS};
    bench_run(self, 200 * SIM_S);
    /* Up to 50 ms until the inputs are next read, and 45 ms from there to the accept. */
    assert_between(self->estop.response_times.min_ns, 45e6, 47e6);
    assert_between(self->estop.response_times.max_ns, 93e6, 95e6);
}

TEST_WITH(bench_test, the_bound_allows_for_a_slow_clock) {
    bench *self = *state;
    self->nodes[PANEL].drift_ppm = -1000;
    bench_run(self, 1 * SIM_S);
    assert_near(self->estop.sfrt_bound_ns, 170e6 / 0.999, 3);
    self->nodes[PANEL].drift_ppm = 1000;
    bench_run(self, 1 * SIM_S);
    assert_int_equal(self->estop.sfrt_bound_ns, 170 * SIM_MS);
}

TEST_WITH(bench_test, the_largest_response_crosses_in_many_segments) {
    bench *self = *state;
    static scl_type fields[SCL_MAX_SAFETY_DATA_BYTES];
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        fields[i] = SCL_BYTE;
    }
    self->connections[0].structure = (scl_structure){"big", 3, fields, COUNT_OF(fields)};
    self->connections[0].non_safety_data_bytes = PLANT_MAX_NON_SAFETY_DATA_BYTES;
    self->topology.link.rate_bps = 100e6;
    bench_run(self, 1 * SIM_S);
    assert_int_equal(self->estop.responses_ok, 18);
    /* 34,268 bytes take 2.74 ms; headers and the second hop add less than a fifth. */
    assert_between(self->estop.round_trips.min_ns, 47.74e6, 48.3e6);
}

TEST_WITH(bench_test, the_fingerprint_follows_what_the_applications_saw) {
    bench *self = *state;
    self->nodes[SAW].random_phase = self->nodes[PANEL].random_phase = true;
    bench_run(self, 1 * SIM_S);
    uint64_t first = plant_fingerprint(self->models);

    bench_add_load(self, "idle", &read_load, 1000)->start_ns = 1 * SIM_H;
    bench_run(self, 1 * SIM_S);
    assert_int_equal(plant_fingerprint(self->models), first);

    self->nodes[SAW].server.method_scans = 4;
    bench_run(self, 1 * SIM_S);
    assert_int_not_equal(plant_fingerprint(self->models), first);

    self->nodes[SAW].server.method_scans = 5;
    self->seed++;
    bench_run(self, 1 * SIM_S);
    assert_int_not_equal(plant_fingerprint(self->models), first);
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* The server's queue and methods, and the load on them, against queueing theory. */
#include "bench.h"
#include "models/opcua/session.h"
#include "models/server/methods.h"

#include <math.h>

static load_measurements first_load(const bench *self) {
    return plant_measure_load(self->models, 0);
}

static double mean_ms(const sim_histogram *round_trips) {
    return sim_histogram_mean_ns(round_trips) / SIM_MS;
}

TEST_WITH(bench_test, poisson_reads_wait_as_in_an_m_d_1_queue) {
    bench *self = *state;
    self->config.connection_count = 0;
    self->nodes[SAW].server.read_time_ns = 1 * SIM_MS;
    load_config *reads = bench_add_load(self, "reads", &read_load, 250);
    reads->arrivals = ARRIVALS_POISSON;
    reads->clients = 2;
    bench_run(self, 40 * SIM_S);
    load_measurements load = first_load(self);
    assert_near(load.sent, 20000, 4 * sqrt(20000));
    /* Pollaczek-Khinchine at half load: half a service time of waiting. */
    assert_near(mean_ms(&load.round_trips), 1.5, 0.06);
    assert_ms(load.round_trips.min_ns, 1);
}

TEST_WITH(bench_test, periodic_load_keeps_its_rate_and_start) {
    bench *self = *state;
    load_config *reads = bench_add_load(self, "reads", &read_load, 300);
    reads->clients = 3;
    reads->start_ns = 1 * SIM_S;
    bench_add_load(self, "no clients", &read_load, 300)->clients = 0;
    bench_add_load(self, "no rate", &read_load, 0);
    bench_run(self, 1 * SIM_S);
    assert_int_equal(first_load(self).sent, 0);
    bench_continue(self, 3 * SIM_S);
    assert_int_equal(first_load(self).sent, 3 * 600);
    assert_int_equal(plant_measure_load(self->models, 1).sent, 0);
    assert_int_equal(plant_measure_load(self->models, 2).sent, 0);
}

TEST_WITH(bench_test, overload_refuses_reads_and_delays_calls_by_the_backlog) {
    bench *self = *state;
    self->nodes[SAW].server.read_time_ns = 1 * SIM_MS;
    self->nodes[SAW].server.queue_limit = 20;
    bench_add_load(self, "reads", &read_load, 2000)->start_ns = 100100 * SIM_US;
    bench_run(self, 2100 * SIM_MS);
    load_measurements load = first_load(self);
    assert_int_equal(load.sent, 4000);
    assert_in_range(load.answered, 1998, 2000);
    assert_in_range(load.sent - load.answered - load.refused, 20, 22);
    /* Behind 19 that wait and the one being read, then its own turn. */
    assert_between(load.round_trips.max_ns, 20e6, 21.02e6);
    /* 20 ms in the queue are two more scans. No call is refused. */
    assert_ms(self->estop.round_trips.max_ns, 65);
    assert_int_equal(self->estop.timeouts, 0);
}

TEST_WITH(bench_test, a_client_connects_through_a_full_queue) {
    bench *self = *state;
    self->nodes[SAW].server.read_time_ns = 1 * SIM_MS;
    self->nodes[SAW].server.queue_limit = 20;
    bench_add_load(self, "reads", &read_load, 10000);
    bench_run(self, 1 * SIM_S);
    /* TCP's scan, then six steps of at most 22 ms in the queue and the rest of a scan. */
    assert_true(bench_event(self, TRACE_CONNECTED, 0)->time_ns <= (10 + 6 * 30) * SIM_MS);
}

TEST_WITH(bench_test, reads_wait_neither_for_a_method_nor_for_a_scan) {
    bench *self = *state;
    bench_add_load(self, "reads", &read_load, 137)->start_ns = 100 * SIM_MS;
    bench_run(self, 2 * SIM_S);
    assert_ms(first_load(self).round_trips.max_ns, 0.18);
}

TEST_WITH(bench_test, the_stack_delay_is_met_on_the_way_in_and_out) {
    bench *self = *state;
    self->config.connection_count = 0;
    self->nodes[SAW].server.read_time_ns = 0;
    self->nodes[SAW].server.stack_delay.constant_ns = 3 * SIM_MS;
    bench_add_load(self, "reads", &read_load, 1000);
    bench_run(self, 1 * SIM_S);
    assert_ms(first_load(self).round_trips.min_ns, 6);
    assert_ms(first_load(self).round_trips.max_ns, 6);

    /* Two independent draws add up to a gamma distribution, whose median is 1.678 means. */
    self->nodes[SAW].server.stack_delay = (sim_delay){SIM_EXPONENTIAL, .exponential = {3 * SIM_MS}};
    bench_run(self, 10 * SIM_S);
    load_measurements load = first_load(self);
    assert_near(mean_ms(&load.round_trips), 6, 4 * 3 * sqrt(2) / 100);
    assert_near(sim_histogram_quantile_ns(&load.round_trips, 0.5), 1.678 * 3e6, 0.2e6);
}

TEST_WITH(bench_test, a_call_is_answered_in_the_last_of_its_scans) {
    bench *self = *state;
    for (uint32_t scans = 1; scans <= 7; scans += 3) {
        self->nodes[SAW].server.method_scans = scans;
        bench_run(self, 1 * SIM_S);
        assert_ms(self->estop.round_trips.max_ns, 10.0 * scans - 5);
    }
}

TEST_WITH(bench_test, a_second_caller_holds_the_method_for_five_scans) {
    bench *self = *state;
    bench_add_load(self, "tool", &call_load, 1)->start_ns = 1 * SIM_S;
    bench_run(self, 1500 * SIM_MS);
    /* Its call of 1000 ms is taken at 1025, a scan after the answer to the call of 970. */
    assert_ms(first_load(self).round_trips.max_ns, 65);
    assert_ms(self->estop.round_trips.max_ns, 95);
    assert_int_equal(self->estop.timeouts, 1);
}

TEST_WITH(bench_test, methods_run_side_by_side_unless_max_calls_limits_them) {
    bench *self = *state;
    self->connections[0].timeout_ns = self->connections[0].client.call_timeout_ns = 1 * SIM_S;
    bench_add_connection(self, "door");
    bench_add_connection(self, "curtain");
    /* With one at a time they take turns: each waits for the other two. */
    const double cases[][2] = {{0, 45}, {3, 45}, {1, 145}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        self->nodes[SAW].server.max_calls = (uint32_t)cases[i][0];
        bench_run(self, 2 * SIM_S);
        for (uint32_t k = 0; k < 3; k++) {
            assert_ms(plant_measure_connection(self->models, k).round_trips.max_ns, cases[i][1]);
        }
    }
}

TEST_WITH(bench_test, call_load_uses_the_first_provider_only) {
    bench *self = *state;
    bench_add_connection(self, "door");
    bench_add_load(self, "tool", &call_load, 2);
    bench_run(self, 2 * SIM_S);
    assert_ms(self->estop.round_trips.max_ns, 95);
    assert_ms(plant_measure_connection(self->models, 1).round_trips.max_ns, 45);
}

TEST_WITH(bench_test, a_method_refuses_calls_past_its_queue) {
    bench *self = *state;
    self->nodes[SAW].server.method_scans = 100000;
    self->nodes[PANEL].phase_ns = 1 * SIM_H;
    bench_add_load(self, "flood", &call_load, 100000)->start_ns = 10 * SIM_MS;
    bench_run(self, 710 * SIM_MS);
    /* One runs, and the last is on its way. */
    assert_in_range(first_load(self).refused, 70000 - METHOD_QUEUE_CALLS - 2,
                    70000 - METHOD_QUEUE_CALLS - 1);
}

/* A client that the test drives by hand. */
typedef struct {
    client_session *session;
    ua_response response;
    uint8_t first_data_byte;
} probe;

static void probe_step(void *context) {
    client_session_advance(((probe *)context)->session);
}

static void probe_connected(void *context) {
    (void)context;
}

static void probe_response(void *context, const ua_response *response, request_times times) {
    (void)times;
    probe *self = context;
    assert_int_equal(response->status, UA_GOOD);
    self->response = *response;
    self->first_data_byte = response->spdu.safety_data[0];
}

static void probe_failed(void *context) {
    (void)context;
    fail_msg("the probe lost its connection");
}

static void start_probe(bench *self, probe *client, safety_method method) {
    static const client_session_events events = {probe_step, probe_connected, probe_response,
                                                 probe_failed};
    bench_run(self, 0);
    const client_session_config config = {
        PC, SAW, 99, &self->connections[0], method, 0, SIM_BEST_EFFORT};
    client->session = client_session_create(self->run, &config, &events, client);
    client_session_connect(client->session, 0);
}

TEST_WITH(bench_test, read_safety_diagnostics_returns_the_last_exchange) {
    bench *self = *state;
    probe client = {0};
    start_probe(self, &client, METHOD_READ_SAFETY_DIAGNOSTICS);
    bench_continue(self, 130 * SIM_MS);
    assert_true(client_session_call(client.session, &(scl_request){0}));
    bench_continue(self, 1 * SIM_S);

    /* Taken at 135 ms, when the provider had last seen the request of 120. */
    uint32_t second = bench_event(self, TRACE_REQUEST, 1)->monitoring_number;
    assert_true(client.response.has_last_request);
    assert_int_equal(client.response.last_request.consumer_id, 3);
    assert_int_equal(client.response.last_request.monitoring_number, second);
    assert_int_equal(client.response.spdu.monitoring_number, second);
    assert_int_equal(client.first_data_byte, 1);
    /* It is a method of its own, and holds up no safety call. */
    assert_ms(self->estop.round_trips.max_ns, 45);
}

TEST_WITH(bench_test, an_all_zero_request_gets_an_all_zero_response) {
    bench *self = *state;
    probe client = {.first_data_byte = 0xFF};
    start_probe(self, &client, METHOD_READ_SAFETY_DATA);
    bench_continue(self, 130 * SIM_MS);
    assert_true(client_session_call(client.session, &(scl_request){0}));
    bench_continue(self, 1 * SIM_S);
    const scl_response *spdu = &client.response.spdu;
    assert_int_equal(client.first_data_byte | spdu->flags | spdu->spdu_id[0] | spdu->spdu_id[1] |
                         spdu->spdu_id[2] | spdu->consumer_id | spdu->monitoring_number | spdu->crc,
                     0);
}

int main(void) {
    return unit_run(NULL, NULL);
}

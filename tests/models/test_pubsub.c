/* The PubSub mapper, and the demands and inputs that are easiest to time over it. A request leaves
 * at 0, 10, ... ms, is answered 5 ms later and accepted after 10. */
#include "bench.h"

#include <math.h>

static const int64_t one_second_ns = 1 * SIM_S;

static bench *over_pubsub(void **state) {
    bench *self = *state;
    self->connections[0].mapper = &pubsub_mapper;
    return self;
}

TEST_WITH(bench_test, an_exchange_takes_one_scan) {
    bench *self = over_pubsub(state);
    bench_run(self, 1 * SIM_S);
    assert_event_ms(self, TRACE_ENABLED, 0, 0);
    assert_int_equal(self->estop.requests, 100);
    assert_int_equal(self->estop.responses_ok, 99);
    assert_int_equal(self->estop.round_trips.count, 100);
    assert_int_equal(self->estop.calls_unanswered, 0);
    assert_ms(self->estop.round_trips.max_ns, 5);
}

TEST_WITH(bench_test, each_end_publishes_at_its_interval) {
    bench *self = over_pubsub(state);
    /* The panel sends at 0, 30, ... ms and the saw at 5, 35, ... */
    self->connections[0].publish_interval_ns = 30 * SIM_MS;
    bench_run(self, 1 * SIM_S);
    assert_event_ms(self, TRACE_REQUEST, 1, 10);
    assert_event_ms(self, TRACE_PUBLISHED, 1, 30);
    assert_event_ms(self, TRACE_ACCEPT, 1, 40);

    /* Copies between the scans are neither new responses nor errors. */
    self->connections[0].publish_interval_ns = 2 * SIM_MS;
    bench_run(self, 1 * SIM_S);
    assert_int_equal(self->estop.responses_ok, 99);
    assert_int_equal(self->estop.round_trips.count, 100);
}

TEST_WITH(bench_test, an_exchange_fails_when_fewer_than_two_frames_arrive) {
    bench *self = over_pubsub(state);
    bench_set_timeout_ms(self, 30);
    /* A frame crosses two links. With k = 3 scans: q^(k+1) + (k+1)(1-q)q^k. */
    self->topology.link.loss = 0.2;
    double q = 1 - 0.8 * 0.8, expected = pow(q, 4) + 4 * (1 - q) * pow(q, 3);
    bench_run(self, 200 * SIM_S);
    double requests = (double)self->estop.requests;
    assert_near((double)self->estop.timeouts / requests, expected, 4 * sqrt(expected / requests));
    assert_int_equal(self->estop.errors_tripped + self->estop.undetected, 0);
}

TEST_WITH(bench_test, a_long_response_is_lost_with_any_of_its_fragments) {
    bench *self = over_pubsub(state);
    bench_set_timeout_ms(self, 10);
    /* 20 + 26 + 4000 bytes and UDP's 8 are three fragments: four frames over two links each. */
    self->connections[0].non_safety_data_bytes = 4000;
    self->topology.link.loss = 0.05;
    bench_run(self, 60 * SIM_S);
    double requests = (double)self->estop.requests;
    assert_near((double)self->estop.responses_ok / requests, pow(0.95, 8), 2 / sqrt(requests));
    assert_int_equal(self->estop.errors_tripped, 0);
}

TEST_WITH(bench_test, a_demand_waits_for_the_providers_scan_and_then_the_consumers) {
    bench *self = over_pubsub(state);
    self->connections[0].demand = (demand_config){100 * SIM_MS, 40 * SIM_MS};
    bench_run(self, 100099 * SIM_MS);
    const sim_histogram *times = &self->estop.response_times;
    assert_int_equal(self->estop.demands, 1000);
    assert_int_equal(times->count, 1000);
    assert_between(times->min_ns, 5e6, 5.1e6);
    assert_between(times->max_ns, 14.9e6, 15e6);
    assert_near(sim_histogram_mean_ns(times), 10e6, 4 * 10e6 / sqrt(12 * 1000));
}

TEST_WITH(bench_test, a_demand_between_two_readings_is_missed) {
    bench *self = over_pubsub(state);
    /* 3 ms cover a reading in three of ten cases. Those arrive, though the demand is over. */
    self->connections[0].demand = (demand_config){100 * SIM_MS, 3 * SIM_MS};
    bench_run(self, 100099 * SIM_MS);
    assert_near(self->estop.demands_missed, 700, 4 * sqrt(210));
    assert_int_equal(self->estop.demands_missed + self->estop.response_times.count, 1000);
}

TEST_WITH(bench_test, fail_safe_values_answer_a_demand_that_cannot_get_through) {
    bench *self = over_pubsub(state);
    self->connections[0].demand = (demand_config){1 * SIM_S, 70 * SIM_MS};
    bench_add_fault(self, &delay_fault, &one_second_ns)->lasts.constant_ns = 500 * SIM_MS;
    bench_run(self, 1900 * SIM_MS);
    /* The request of 990 ms times out at 1080; the demand began between 1000 and 1010. */
    assert_event_ms(self, TRACE_DEMAND_SEEN, 0, 1080);
    assert_between(self->estop.response_times.max_ns, 70e6, 80e6);
    assert_int_equal(self->estop.demands_missed + self->estop.demands_in_safe_state, 0);

    /* This one is over by 1070 ms, more than a scan before the timeout. */
    self->connections[0].demand.lasts_ns = 59 * SIM_MS;
    bench_run(self, 1900 * SIM_MS);
    assert_int_equal(self->estop.demands_missed, 1);

    self->connections[0].demand.every_ns = 1200 * SIM_MS;
    bench_run(self, 1900 * SIM_MS);
    assert_int_equal(self->estop.demands_in_safe_state, 1);
}

TEST_WITH(bench_test, activate_fsv_is_no_trip_but_may_need_acknowledging) {
    bench *self = over_pubsub(state);
    self->connections[0].activate_fsv = (switching_config){{&one_second_ns, 1}, 500 * SIM_MS};
    bench_run(self, 8 * SIM_S);
    assert_event_ms(self, TRACE_FAIL_SAFE_VALUES, 0, 1010);
    assert_event_ms(self, TRACE_PROCESS_VALUES, 1, 1510);
    assert_int_equal(self->estop.trips + self->diagnostics[SCL_FSV_REQUESTED], 0);

    self->connections[0].operator_ack_necessary = true;
    bench_run(self, 8 * SIM_S);
    assert_event_ms(self, TRACE_PROCESS_VALUES, 1, 6020);
    assert_int_equal(self->diagnostics[SCL_FSV_REQUESTED], 1);
    assert_int_equal(self->estop.trips + self->estop.undetected, 0);
}

TEST_WITH(bench_test, test_mode_reaches_the_consumer_beside_process_values) {
    bench *self = over_pubsub(state);
    self->connections[0].test_mode = (switching_config){{&one_second_ns, 1}, 500 * SIM_MS};
    bench_run(self, 2 * SIM_S);
    assert_event_ms(self, TRACE_TEST_MODE_ON, 0, 1010);
    assert_event_ms(self, TRACE_TEST_MODE_OFF, 0, 1510);
    assert_int_equal(bench_count(self, TRACE_FAIL_SAFE_VALUES), 0);

    self->connections[0].test_mode.lasts_ns = 0;
    bench_run(self, 2 * SIM_S);
    assert_int_equal(bench_count(self, TRACE_TEST_MODE_OFF), 0);
}

TEST_WITH(bench_test, a_disabled_consumer_gives_fail_safe_values_and_starts_again) {
    bench *self = over_pubsub(state);
    const int64_t times_ns[] = {1 * SIM_S, 3 * SIM_S};
    self->connections[0].disable = (switching_config){{times_ns, 2}, 500 * SIM_MS};
    self->connections[0].operator_ack_necessary = true;
    bench_run(self, 4 * SIM_S);
    assert_event_ms(self, TRACE_DISABLED, 1, 3000);
    assert_event_ms(self, TRACE_ENABLED, 2, 3500);
    assert_event_ms(self, TRACE_PROCESS_VALUES, 2, 3510);
    assert_int_equal(self->estop.trips + self->estop.timeouts + self->estop.errors_tripped, 0);
    assert_near(self->estop.availability, (4000.0 - 10 - 2 * 510) / 4000, 1e-12);
}

/* When connection `index` last got process values. */
static int64_t recovered_ns(const bench *self, uint32_t index) {
    int64_t last_ns = 0;
    for (size_t i = 0; i < self->event_count; i++) {
        if (self->events[i].connection == index && self->events[i].kind == TRACE_PROCESS_VALUES) {
            last_ns = self->events[i].time_ns;
        }
    }
    return last_ns;
}

TEST_WITH(bench_test, each_wiring_lets_its_own_operators_acknowledge) {
    bench *self = over_pubsub(state);
    connection_config *estop = &self->connections[0], *back = bench_add_connection(self, "back");
    back->provider = PANEL;
    back->consumer = SAW;
    estop->pair = (connection_reference){true, 1};
    back->pair = (connection_reference){true, 0};
    bench_add_fault(self, &masquerade_fault, &one_second_ns);
    bench_add_fault(self, &masquerade_fault, &one_second_ns)->connection = 1;
    const struct {
        ack_wiring estop, back;
        /* The operators' delays, and then how long each connection is down. */
        int64_t panel_s, saw_s, estop_s, back_s;
    } cases[] = {
        {ACKNOWLEDGE_AT_CONSUMER, ACKNOWLEDGE_AT_CONSUMER, 1, 2, 1, 2},
        {ACKNOWLEDGE_AT_CONSUMER, ACKNOWLEDGE_AT_PROVIDER, 2, 1, 2, 2},
        {ACKNOWLEDGE_AT_PROVIDER, ACKNOWLEDGE_AT_CONSUMER, 1, 2, 2, 2},
        {ACKNOWLEDGE_AT_EITHER, ACKNOWLEDGE_AT_EITHER, 1, 2, 1, 1},
        {ACKNOWLEDGE_AT_EITHER, ACKNOWLEDGE_AT_EITHER, 2, 1, 1, 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        estop->acknowledge_at = cases[i].estop;
        back->acknowledge_at = cases[i].back;
        estop->operator_ack.ack_after.constant_ns = cases[i].panel_s * SIM_S;
        back->operator_ack.ack_after.constant_ns = cases[i].saw_s * SIM_S;
        bench_run(self, 4 * SIM_S);
        assert_in_range(recovered_ns(self, 0) - (1 + cases[i].estop_s) * SIM_S, 0, 50 * SIM_MS);
        assert_in_range(recovered_ns(self, 1) - (1 + cases[i].back_s) * SIM_S, 0, 50 * SIM_MS);
    }
}

TEST_WITH(bench_test, the_far_operator_acknowledges_through_the_provider) {
    bench *self = over_pubsub(state);
    self->connections[0].acknowledge_at = ACKNOWLEDGE_AT_PROVIDER;
    bench_add_fault(self, &masquerade_fault, &one_second_ns);
    bench_run(self, 7 * SIM_S);
    /* Requested at 1010 ms, shown at 1015, pressed just after the scan of 6015, sent at 6025,
     * output at 6030, and read as the consumer's input at 6040. */
    assert_event_ms(self, TRACE_ACKNOWLEDGED, 0, 6040);
}

int main(void) {
    return unit_run(NULL, NULL);
}

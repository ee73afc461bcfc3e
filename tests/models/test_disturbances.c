/* Stalls, restarts, the causes of trips and the parts of round trips. On the bench, a request
 * leaves at 970 ms, is taken at 975, answered at 1015 and accepted at 1020; without an answer, the
 * watchdog acts at 1060. */
#include "bench.h"
#include "models/server/job.h"

#include <math.h>

static const int64_t one_second_ns = SIM_S;

static void assert_only_trip(const bench *self, trip_cause cause) {
    assert_int_equal(self->estop.trips, 1);
    for (trip_cause other = 0; other < TRIP_CAUSES; other++) {
        if (self->estop.trips_by_cause[other] > 0) {
            assert_string_equal(trip_cause_name(other), trip_cause_name(cause));
        }
    }
    assert_int_equal(self->estop.trips_by_cause[cause], 1);
}

static double mean_part_ns(const bench *self, round_trip_part part) {
    return self->estop.round_trip_parts_ns[part] / (double)self->estop.round_trips.count;
}

TEST_WITH(bench_test, a_server_stalls_in_two_ways_at_once) {
    bench *self = *state;
    static const int64_t renewal_ns = 3500 * SIM_MS;
    fault_config *tick = bench_add_disturbance(self, &server_stall_fault, SAW, NULL, 4);
    tick->every_ns = SIM_S;
    tick->phase_ns = 1012 * SIM_MS;
    bench_add_disturbance(self, &server_stall_fault, SAW, &renewal_ns, 500);
    /* The answers of 1015, 2015 and 3015 ms each leave a millisecond late. */
    bench_run(self, 3500 * SIM_MS);
    assert_ms(self->estop.round_trips.max_ns, 46);
    assert_near(self->estop.round_trip_parts_ns[PART_STALL], 3 * SIM_MS, 0);
    assert_int_equal(self->estop.trips, 0);
    assert_int_equal(plant_measure_disturbance(self->models, 0).count, 3);

    bench_continue(self, 5 * SIM_S);
    assert_event_ms(self, TRACE_TIMEOUT, 0, 3560);
    assert_ms(self->estop.round_trips.max_ns, 4000 - 3470);
    assert_only_trip(self, TRIP_STALL);
    assert_int_equal(self->estop.sfrt_bound_ns, 170 * SIM_MS);
}

TEST_WITH(bench_test, overlapping_stalls_lengthen_a_read_until_the_later_end) {
    bench *self = *state;
    static const int64_t at_ns[] = {1002 * SIM_MS, 1003 * SIM_MS, 1005 * SIM_MS};
    self->nodes[SAW].server.read_time_ns = 10 * SIM_MS;
    bench_add_load(self, "read", &read_load, 0.1)->start_ns = SIM_S;
    bench_add_disturbance(self, &server_stall_fault, SAW, &at_ns[0], 4);
    bench_add_disturbance(self, &server_stall_fault, SAW, &at_ns[1], 1);
    bench_add_disturbance(self, &server_stall_fault, SAW, &at_ns[2], 4);
    bench_run(self, 2 * SIM_S);
    assert_ms(plant_measure_load(self->models, 0).round_trips.max_ns, 10 + 7);
}

TEST_WITH(bench_test, a_stalled_provider_counts_only_the_scans_that_it_runs) {
    bench *self = *state;
    bench_add_disturbance(self, &task_stall_fault, SAW, &one_second_ns, 32);
    bench_run(self, 2 * SIM_S);
    /* Its scans are at 975, 985, 995, 1032 in place of 1005, and 1035. */
    assert_ms(self->estop.round_trips.max_ns, 1035 - 970);
    assert_near(self->estop.round_trip_parts_ns[PART_STALL], 27 * SIM_MS, 0);
    assert_int_equal(self->estop.trips, 0);
}

TEST_WITH(bench_test, a_stalled_consumer_stretches_the_bound_and_earns_no_availability) {
    bench *self = *state;
    self->connections[0].demand = (demand_config){SIM_S, 900 * SIM_MS};
    bench_add_disturbance(self, &task_stall_fault, PANEL, &one_second_ns, 500);
    /* Even before it has come. */
    bench_run(self, 500 * SIM_MS);
    assert_int_equal(self->estop.sfrt_bound_ns, (160 + 10 + 500) * SIM_MS);

    bench_continue(self, 2 * SIM_S);
    assert_event_ms(self, TRACE_FAIL_SAFE_VALUES, 0, 1500);
    assert_only_trip(self, TRIP_STALL);
    assert_int_equal(self->estop.process_values_ns, (1060 - 120 + 2000 - 1550) * SIM_MS);
    assert_in_range(self->estop.response_times.max_ns, 490 * SIM_MS, 500 * SIM_MS);
    assert_int_equal(self->estop.overdue, 0);
}

TEST_WITH(bench_test, stalls_come_at_their_rate_and_the_bound_follows_the_longest) {
    bench *self = *state;
    self->engine = &sim_fast_engine;
    fault_config *stall = bench_add_disturbance(self, &task_stall_fault, PANEL, NULL, 0);
    stall->rate_hz = 0.5;
    stall->lasts = (sim_delay){SIM_EXPONENTIAL, .exponential = {5 * SIM_MS}};
    bench_run(self, 2000 * SIM_S);
    const disturbance_measurements seen = plant_measure_disturbance(self->models, 0);
    assert_near((double)seen.count, 1000, 4 * sqrt(1000));
    assert_near(seen.total_ns / (double)seen.count / SIM_MS, 5, 4 * 5 / sqrt(1000));
    assert_in_range(self->estop.sfrt_bound_ns - 160 * SIM_MS, seen.longest_ns,
                    seen.longest_ns + 10 * SIM_MS);
}

TEST_WITH(bench_test, a_restarted_publisher_is_back_with_its_first_scan) {
    bench *self = *state;
    self->connections[0].mapper = &pubsub_mapper;
    self->connections[0].operator_ack_necessary = false;
    bench_add_disturbance(self, &restart_fault, SAW, &one_second_ns, 1998);
    bench_run(self, 4 * SIM_S);
    assert_event_ms(self, TRACE_FAIL_SAFE_VALUES, 0, 1090);
    assert_event_ms(self, TRACE_PROCESS_VALUES, 1, 3010);
    assert_only_trip(self, TRIP_RESTART);
}

TEST_WITH(bench_test, a_client_learns_of_a_restart_when_tcp_tries_again) {
    bench *self = *state;
    bench_add_disturbance(self, &restart_fault, SAW, &one_second_ns, 2000);
    bench_run(self, 5 * SIM_S);
    assert_only_trip(self, TRIP_RESTART);
    /* The call of 970 ms is sent again after 200, 400, 800 and 1600 ms. */
    assert_event_ms(self, TRACE_DISCONNECTED, 0, 3970);
    assert_int_equal(self->estop.reconnects, 1);
    /* The server has forgotten that call. */
    assert_true(bench_event(self, TRACE_CALL_ANSWERED, 18)->time_ns > 3970 * SIM_MS);
    assert_true(bench_event(self, TRACE_PROCESS_VALUES, 1)->time_ns < 4250 * SIM_MS);
}

TEST_WITH(bench_test, a_restarted_consumer_is_off_at_once_and_owes_no_acknowledgement) {
    bench *self = *state;
    static const int64_t at_ns = 902 * SIM_MS;
    self->connections[0].operator_ack_necessary = true;
    self->connections[0].demand = (demand_config){SIM_S, 10 * SIM_MS};
    bench_add_load(self, "reads", &read_load, 10)->from = PANEL;
    bench_add_disturbance(self, &restart_fault, PANEL, &at_ns, 600);
    bench_run(self, 2 * SIM_S);
    assert_event_ms(self, TRACE_FAIL_SAFE_VALUES, 0, 902);
    /* From its first scan, at 1510 ms, all goes as at the start. */
    assert_event_ms(self, TRACE_PROCESS_VALUES, 1, 1510 + 120);
    assert_only_trip(self, TRIP_RESTART);
    assert_near(self->estop.availability, (902.0 - 120 + 2000 - 1630) / (2000 - 70), 1e-12);
    assert_int_equal(self->estop.demands_in_safe_state, 1);
    assert_int_equal(self->estop.response_times.max_ns, 0);
    /* Those of 1000 to 1500 ms. */
    assert_int_equal(plant_measure_load(self->models, 0).unsent, 6);
    assert_int_equal(plant_measure_load(self->models, 0).answered, 14);
}

TEST_WITH(bench_test, each_reconnect_draws_its_time) {
    bench *self = *state;
    self->engine = &sim_fast_engine;
    bench_set_timeout_ms(self, 40);
    self->connections[0].client.reconnect_after = 1;
    self->connections[0].client.reconnect_delay =
        (sim_delay){SIM_UNIFORM, .uniform = {5 * SIM_S, 70 * SIM_S}};
    bench_run(self, 4 * SIM_H);
    /* Renewal theory: t / mean, with a deviation of sqrt(t / mean) * (18.8 s / mean). */
    double expected = 4 * 3600 / 37.6;
    assert_near((double)self->estop.reconnects, expected, 4 * sqrt(expected) / 2);
}

TEST_WITH(bench_test, faults_and_errors_are_named_as_causes) {
    bench *self = *state;
    const struct {
        const fault_kind *kind;
        int64_t at_ns;
        fault_direction direction;
        trip_cause cause;
    } cases[] = {{&loss_fault, SIM_S, FAULT_ON_RESPONSES, TRIP_LOSS},
                 {&loss_fault, SIM_S, FAULT_ON_REQUESTS, TRIP_LOSS},
                 {&delay_fault, SIM_S, FAULT_ON_RESPONSES, TRIP_INJECTED_FAULT},
                 {&delay_fault, SIM_S, FAULT_ON_REQUESTS, TRIP_INJECTED_FAULT},
                 {&corruption_fault, SIM_S, FAULT_ON_RESPONSES, TRIP_DETECTED_ERROR},
                 /* Tolerated, but 80 ms do not cover two round trips. */
                 {&corruption_fault, 400 * SIM_S, FAULT_ON_RESPONSES, TRIP_DETECTED_ERROR}};
    self->engine = &sim_fast_engine;
    self->connections[0].error_interval_limit_min = 6;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        self->config.fault_count = 0;
        fault_config *fault = bench_add_fault(self, cases[i].kind, &cases[i].at_ns);
        fault->direction = cases[i].direction;
        fault->lasts.constant_ns = 200 * SIM_MS;
        bench_run(self, cases[i].at_ns + SIM_S);
        assert_only_trip(self, cases[i].cause);
    }
    assert_int_equal(self->estop.errors_tolerated, 1);
}

/* With one source of delay, all trips have its name. */
static void assert_trips_are(bench *self, trip_cause cause) {
    self->engine = &sim_fast_engine;
    bench_run(self, 60 * SIM_S);
    assert_true(self->estop.trips > 0);
    assert_int_equal(self->estop.trips_by_cause[cause], self->estop.trips);
}

TEST_WITH(bench_test, delays_in_the_server_and_scans_are_told_apart) {
    bench *self = *state;
    bench_add_load(self, "caller", &call_load, 1)->start_ns = SIM_S;
    assert_trips_are(self, TRIP_SERVER_QUEUEING);
    self->loads[0].kind = &read_load;
    self->nodes[SAW].server.read_time_ns = 100 * SIM_MS;
    assert_trips_are(self, TRIP_SERVER_QUEUEING);
    self->config.load_count = 0;

    self->nodes[SAW].server.stack_delay = (sim_delay){SIM_EXPONENTIAL, .exponential = {5 * SIM_MS}};
    assert_trips_are(self, TRIP_SLOW_SERVER);
    self->nodes[SAW].server.stack_delay = (sim_delay){0};

    self->nodes[SAW].jitter = (sim_delay){SIM_EXPONENTIAL, .exponential = {3 * SIM_MS}};
    assert_trips_are(self, TRIP_SCAN_JITTER);
    self->nodes[SAW].jitter = (sim_delay){0};

    /* The exchange takes 60 ms whenever the two scans pass each other. */
    self->nodes[SAW].drift_ppm = -1000;
    bench_set_timeout_ms(self, 55);
    assert_trips_are(self, TRIP_SHORT_TIMEOUT);
}

TEST_WITH(bench_test, delays_in_the_network_are_told_apart) {
    bench *self = *state;
    for (size_t m = 0; m < BENCH_MAPPERS; m++) {
        const mapper_kind *mapper = bench_mappers[m];
        self->connections[0].mapper = mapper;
        self->topology.link.loss = mapper == &pubsub_mapper ? 0.2 : 0.005;
        assert_trips_are(self, TRIP_LOSS);
    }
    self->topology.link.loss = 0;

    const topology_outage cut = {"cut", {"saw"}, &one_second_ns, 1, 0, {.constant_ns = SIM_S}};
    self->topology.outages = &cut;
    self->topology.outage_count = 1;
    assert_trips_are(self, TRIP_LINK_DOWN);
    self->topology.outage_count = 0;

    /* Each frame holds the panel's port for 1.2 ms, and 128 of them fill it. */
    topology_link slow = {.ends = {"panel", "switch"}, .settings = self->topology.link};
    slow.settings.rate_bps = 1e7;
    self->topology.links = &slow;
    self->topology.link_count = 1;
    load_config *video = bench_add_load(self, "video", &traffic_load, 0);
    video->to = PANEL;
    video->start_ns = SIM_S;
    video->rate_bps = 1e5;
    self->traffic = (traffic_config){1518, 100};
    assert_trips_are(self, TRIP_NETWORK_DELAY);
    self->topology.switches.queue_frames = 2;
    video->rate_bps = 4e7;
    self->traffic = (traffic_config){1518, 1};
    video->arrivals = ARRIVALS_POISSON;
    assert_trips_are(self, TRIP_NETWORK_QUEUEING);
}

TEST_WITH(bench_test, a_reconnect_that_outlasts_the_watchdog_is_the_cause) {
    bench *self = *state;
    self->connections[0].timeout_ns = 300 * SIM_MS;
    self->connections[0].client = (client_config){50 * SIM_MS, 1, {.constant_ns = SIM_S}};
    bench_add_disturbance(self, &server_stall_fault, SAW, &one_second_ns, 25);
    bench_run(self, 3 * SIM_S);
    assert_only_trip(self, TRIP_RECONNECT);
    /* Given up at 1020 ms; TCP connects at 2020, and six more steps start a scan apart. */
    assert_ms(self->estop.round_trip_parts_ns[PART_RECONNECT], 2090 - 970);
}

TEST_WITH(bench_test, a_round_trip_is_the_sum_of_its_parts) {
    bench *self = *state;
    self->nodes[SAW].server.stack_delay.constant_ns = SIM_MS;
    self->topology.link.delay.constant_ns = 250 * SIM_US;
    bench_run(self, SIM_S);
    assert_ms(mean_part_ns(self, PART_NETWORK_OUT), 0.5);
    assert_ms(mean_part_ns(self, PART_NETWORK_BACK), 0.5);
    assert_ms(mean_part_ns(self, PART_STACK), 2);
    assert_ms(mean_part_ns(self, PART_SCAN_WAIT), 3.5 - 0.01);
    assert_ms(mean_part_ns(self, PART_METHOD), 40);
    assert_ms(sim_histogram_mean_ns(&self->estop.round_trips), 46.5);

    self->connections[0].mapper = &pubsub_mapper;
    bench_run(self, SIM_S);
    assert_ms(mean_part_ns(self, PART_NETWORK_OUT), 0.5);
    assert_ms(mean_part_ns(self, PART_SCAN_WAIT), 4.5 - 0.01);
    assert_ms(mean_part_ns(self, PART_NETWORK_BACK), 0.5);
}

TEST_WITH(bench_test, waits_for_the_worker_and_for_the_method_are_parts_of_their_own) {
    bench *self = *state;
    bench_set_timeout_ms(self, 200);
    /* A read holds the worker from 968 to 972 ms; a call takes the method from 1025 to 1065. */
    self->nodes[SAW].server.read_time_ns = 4 * SIM_MS;
    bench_add_load(self, "read", &read_load, 0.1)->start_ns = 968 * SIM_MS;
    bench_add_load(self, "call", &call_load, 0.1)->start_ns = SIM_S;
    bench_run(self, 2 * SIM_S);
    assert_near(self->estop.round_trip_parts_ns[PART_SERVER_QUEUE] / SIM_MS, 2, 0.01);
    assert_near(self->estop.round_trip_parts_ns[PART_METHOD_QUEUE] / SIM_MS, 1075 - 1020, 0.01);
}

TEST_WITH(bench_test, a_measured_round_trip_stands_in_for_stack_and_method) {
    bench *self = *state;
    self->nodes[SAW].server.stack_delay.constant_ns = 2 * SIM_MS;
    self->connections[0].round_trip.constant_ns = 13 * SIM_MS;
    bench_run(self, SIM_S);
    assert_ms(self->estop.round_trips.min_ns, 13);
    assert_ms(self->estop.round_trips.max_ns, 13);
    assert_ms(mean_part_ns(self, PART_METHOD), 13);

    static const int64_t samples_ns[] = {13 * SIM_MS, SIM_LONGEST_NS};
    self->connections[0].round_trip = (sim_delay){SIM_EMPIRICAL, .empirical = {samples_ns, 2}};
    assert_trips_are(self, TRIP_SLOW_SERVER);
    assert_near((double)self->estop.calls_unanswered / (double)self->estop.requests, 0.5, 0.06);
}

TEST_WITH(bench_test, all_backlogs_of_a_plant_share_one_bound) {
    bench *self = *state;
    self->engine = &sim_fast_engine;
    self->nodes[SAW].server.method_scans = self->nodes[PANEL].server.method_scans = 1000;
    connection_config *back = bench_add_connection(self, "back");
    back->provider = PANEL;
    back->consumer = SAW;
    bench_set_timeout_ms(self, 5000);
    back->timeout_ns = back->client.call_timeout_ns = 5 * SIM_S;
    for (uint32_t i = 0; i < 3; i++) {
        load_config *load = bench_add_load(self,
                                           i == 0   ? "a"
                                           : i == 1 ? "b"
                                                    : "c",
                                           &call_load, 1e5);
        load->start_ns = 100 * SIM_MS;
        load->to = i == 0 ? PANEL : SAW;
        load->method = i == 2 ? METHOD_READ_SAFETY_DIAGNOSTICS : METHOD_READ_SAFETY_DATA;
    }
    bench_run(self, 600 * SIM_MS);
    uint64_t refused = 0;
    for (uint32_t i = 0; i < 3; i++) {
        refused += plant_measure_load(self->models, i).refused;
    }
    /* One runs, and a few are on their way. */
    assert_in_range(refused, 150000 - BACKLOG_PLANT_JOBS - 7, 150000 - BACKLOG_PLANT_JOBS - 1);
}

TEST_WITH(bench_test, the_status_is_the_watchdog_and_the_backlog) {
    bench *self = *state;
    bench_add_load(self, "calls", &call_load, 1000)->start_ns = SIM_S;
    bench_run(self, 100 * SIM_MS);
    assert_int_equal(plant_connection_status(self->models, 0).watchdog_age_ns, -1);
    bench_continue(self, 1003 * SIM_MS);
    assert_int_equal(plant_connection_status(self->models, 0).watchdog_age_ns, 33 * SIM_MS);
    /* Three wait, and the first is not counted. */
    assert_int_equal(plant_connection_status(self->models, 0).backlog_ns, 2 * (50 * SIM_MS));
}

int main(void) {
    return unit_run(NULL, NULL);
}

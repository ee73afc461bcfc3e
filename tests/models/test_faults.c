/* Injected faults and commissioning mistakes, and what the layer and the monitor make of them. */
#include "bench.h"

#include <math.h>

static const int64_t one_second_ns = 1 * SIM_S;

static fault_measurements fault_figures(const bench *self) {
    return plant_measure_fault(self->models, 0);
}

static void assert_only_diagnostic(const bench *self, int code) {
    for (int i = 0; i < (int)COUNT_OF(self->diagnostics); i++) {
        assert_int_equal(self->diagnostics[i], i == code);
    }
}

typedef struct {
    const fault_kind *kind;
    spdu_field field;
    fault_outcome outcome;
    /* -1 for none. */
    int diagnostic;
} fault_case;

static void check_cases(bench *self, fault_direction direction, const fault_case *cases,
                        size_t count) {
    fault_config *fault = bench_add_fault(self, &loss_fault, &one_second_ns);
    fault->direction = direction;
    fault->lasts.constant_ns = 300 * SIM_MS;
    /* With more bits, a monitoring number is unlikely to become the previous one. */
    fault->bits = 8;
    self->connections[0].non_safety_data_bytes = 4;
    for (size_t i = 0; i < count; i++) {
        fault->kind = cases[i].kind;
        fault->field = cases[i].field;
        bench_run(self, 8 * SIM_S);
        assert_int_equal(fault_figures(self).injected, 1);
        assert_int_equal(fault_figures(self).outcomes[cases[i].outcome], 1);
        assert_only_diagnostic(self, cases[i].diagnostic);
        assert_int_equal(self->estop.trips, cases[i].diagnostic >= 0);
        assert_int_equal(self->estop.undetected, cases[i].outcome == FAULT_UNDETECTED);
        assert_int_equal(bench_count(self, TRACE_PROCESS_VALUES), self->estop.trips + 1);
    }
}

TEST_WITH(bench_test, each_error_in_a_response_is_caught_by_its_measure) {
    const fault_case cases[] = {
        {&corruption_fault, FIELD_DATA, CAUGHT_BY_CRC, SCL_CRC_ERR_OA},
        {&corruption_fault, FIELD_FLAGS, CAUGHT_BY_CRC, SCL_CRC_ERR_OA},
        {&corruption_fault, FIELD_SPDU_ID, CAUGHT_BY_CRC, SCL_CRC_ERR_OA},
        {&corruption_fault, FIELD_CONSUMER_ID, CAUGHT_BY_CRC, SCL_CRC_ERR_OA},
        {&corruption_fault, FIELD_MNR, CAUGHT_BY_CRC, SCL_CRC_ERR_OA},
        {&corruption_fault, FIELD_CRC, CAUGHT_BY_CRC, SCL_CRC_ERR_OA},
        {&corruption_fault, FIELD_NON_SAFETY_DATA, FAULT_HARMLESS, -1},
        {&repetition_fault, FIELD_ANY, CAUGHT_BY_TIMEOUT, SCL_COMM_ERR_TO},
        {&sequence_fault, FIELD_ANY, CAUGHT_BY_MNR, SCL_MNR_ERR_OA},
        {&loss_fault, FIELD_ANY, CAUGHT_BY_TIMEOUT, SCL_COMM_ERR_TO},
        {&delay_fault, FIELD_ANY, CAUGHT_BY_TIMEOUT, SCL_COMM_ERR_TO},
        {&insertion_fault, FIELD_ANY, CAUGHT_BY_MNR, SCL_MNR_ERR_OA},
        {&masquerade_fault, FIELD_ANY, CAUGHT_BY_CRC, SCL_CRC_ERR_OA},
        {&addressing_fault, FIELD_ANY, CAUGHT_BY_IDS, SCL_SD_ID_ERR_OA_PROVIDER_ID},
        {&undetectable_fault, FIELD_ANY, FAULT_UNDETECTED, -1},
    };
    check_cases(*state, FAULT_ON_RESPONSES, cases, COUNT_OF(cases));
}

/* The provider checks nothing, so a damaged request comes back under a good CRC. */
TEST_WITH(bench_test, each_error_in_a_request_is_caught_at_the_consumer) {
    const fault_case cases[] = {
        {&corruption_fault, FIELD_CONSUMER_ID, CAUGHT_BY_IDS, SCL_CO_ID_ERR_OA},
        {&corruption_fault, FIELD_MNR, CAUGHT_BY_MNR, SCL_MNR_ERR_OA},
        {&corruption_fault, FIELD_FLAGS, FAULT_HARMLESS, -1},
        {&repetition_fault, FIELD_ANY, CAUGHT_BY_TIMEOUT, SCL_COMM_ERR_TO},
        {&sequence_fault, FIELD_ANY, CAUGHT_BY_MNR, SCL_MNR_ERR_OA},
        {&loss_fault, FIELD_ANY, CAUGHT_BY_TIMEOUT, SCL_COMM_ERR_TO},
        {&delay_fault, FIELD_ANY, CAUGHT_BY_TIMEOUT, SCL_COMM_ERR_TO},
        {&insertion_fault, FIELD_ANY, CAUGHT_BY_MNR, SCL_MNR_ERR_OA},
        {&masquerade_fault, FIELD_ANY, CAUGHT_BY_IDS, SCL_CO_ID_ERR_OA},
        {&addressing_fault, FIELD_ANY, CAUGHT_BY_IDS, SCL_CO_ID_ERR_OA},
    };
    check_cases(*state, FAULT_ON_REQUESTS, cases, COUNT_OF(cases));
}

TEST_WITH(bench_test, over_pubsub_the_next_copy_mends_a_loss_or_a_repetition) {
    bench *self = *state;
    self->connections[0].mapper = &pubsub_mapper;
    const fault_case cases[] = {
        {&repetition_fault, FIELD_ANY, FAULT_HARMLESS, -1},
        {&loss_fault, FIELD_ANY, FAULT_HARMLESS, -1},
        {&sequence_fault, FIELD_ANY, CAUGHT_BY_MNR, SCL_MNR_ERR_OA},
        {&delay_fault, FIELD_ANY, CAUGHT_BY_TIMEOUT, SCL_COMM_ERR_TO},
        {&insertion_fault, FIELD_ANY, CAUGHT_BY_MNR, SCL_MNR_ERR_OA},
    };
    check_cases(self, FAULT_ON_RESPONSES, cases, COUNT_OF(cases));
    self->config.fault_count = 0;
    check_cases(self, FAULT_ON_REQUESTS, cases, COUNT_OF(cases));
}

TEST_WITH(bench_test, a_short_delay_only_postpones_the_exchange) {
    bench *self = *state;
    /* The response of 1020 ms is held until 1045; the request taken at 1025 until 1050. */
    fault_config *fault = bench_add_fault(self, &delay_fault, &one_second_ns);
    fault->lasts.constant_ns = 25 * SIM_MS;
    bench_run(self, 2 * SIM_S);
    assert_event_ms(self, TRACE_ACCEPT, 18, 1050);
    assert_ms(self->estop.round_trips.max_ns, 45);
    fault->direction = FAULT_ON_REQUESTS;
    bench_run(self, 2 * SIM_S);
    assert_event_ms(self, TRACE_ACCEPT, 19, 1100);
    assert_int_equal(self->estop.timeouts, 0);
}

TEST_WITH(bench_test, only_what_a_delay_struck_escapes_the_next_fault) {
    bench *self = *state;
    /* Held from 1020 to 1060 ms; the request has timed out by then, and a new one has left. */
    bench_set_timeout_ms(self, 70);
    bench_add_fault(self, &delay_fault, &one_second_ns)->lasts.constant_ns = 40 * SIM_MS;
    bench_add_fault(self, &corruption_fault, &one_second_ns)->field = FIELD_DATA;
    bench_run(self, 2 * SIM_S);
    assert_event_ms(self, TRACE_ERROR_TRIPPED, 0, 1100);

    self->config.fault_count = 1;
    self->faults[0].probability = 1;
    self->faults[0].lasts.constant_ns = 500 * SIM_MS;
    bench_run(self, 10 * SIM_S);
    assert_int_equal(self->estop.responses_ok, 0);
}

TEST_WITH(bench_test, the_interval_tolerates_an_error_only_after_its_limit) {
    bench *self = *state;
    self->nodes[SAW].scan_ns = self->nodes[PANEL].scan_ns = 1 * SIM_S;
    self->connections[0].mapper = &pubsub_mapper;
    self->connections[0].error_interval_limit_min = 6;
    bench_set_timeout_ms(self, 2000);
    /* 360 s after the start, then 361, 360 and 361 s after the error before. */
    const int64_t times_ns[] = {360 * SIM_S, 721 * SIM_S, 1081 * SIM_S, 1442 * SIM_S};
    fault_config *fault = bench_add_fault(self, &corruption_fault, NULL);
    fault->at = (time_list){times_ns, COUNT_OF(times_ns)};
    fault->field = FIELD_DATA;
    bench_run(self, 1500 * SIM_S);
    assert_event_ms(self, TRACE_ERROR_TRIPPED, 0, 360000);
    assert_event_ms(self, TRACE_ERROR_TOLERATED, 0, 721000);
    assert_event_ms(self, TRACE_ERROR_TRIPPED, 1, 1081000);
    assert_event_ms(self, TRACE_ERROR_TOLERATED, 1, 1442000);
    assert_int_equal(self->estop.trips, 2);
    assert_int_equal(self->incident_count, 4);
}

TEST_WITH(bench_test, faults_come_at_their_rate_or_probability) {
    bench *self = *state;
    self->connections[0].mapper = &pubsub_mapper;
    fault_config *fault = bench_add_fault(self, &corruption_fault, NULL);
    fault->field = FIELD_DATA;
    fault->rate_hz = 10;
    bench_run(self, 100 * SIM_S);
    assert_near(self->estop.errors_tripped, 1000, 4 * sqrt(1000));
    assert_int_equal(fault_figures(self).injected, self->estop.errors_tripped);

    /* There are 10,000 exchanges. */
    fault->rate_hz = 0;
    fault->probability = 0.2;
    bench_run(self, 100 * SIM_S);
    assert_near(self->estop.errors_tripped, 2000, 4 * sqrt(1600));

    /* Of the 208 bits of a response, any may flip. */
    *fault =
        (fault_config){.name = "noise", .kind = &corruption_fault, .probability = 1, .ber = 1e-3};
    bench_run(self, 100 * SIM_S);
    double expected = 10000 * (1 - pow(1 - 1e-3, 208));
    assert_near(fault_figures(self).injected, expected, 4 * sqrt(expected));
    assert_int_equal(self->estop.undetected, 0);
}

TEST_WITH(bench_test, a_fault_leaves_other_connections_and_the_wire_alone) {
    bench *self = *state;
    bench_add_connection(self, "door");
    fault_config *fault = bench_add_fault(self, &masquerade_fault, NULL);
    fault->probability = 1;
    fault->connection = 1;
    bench_run(self, 2 * SIM_S);
    assert_int_equal(self->estop.timeouts + self->estop.errors_tripped, 0);
    connection_measurements door = plant_measure_connection(self->models, 1);
    assert_int_equal(door.responses_ok + door.calls_unanswered + door.reconnects, 0);
    assert_ms(door.round_trips.max_ns, 45);
}

TEST_WITH(bench_test, each_commissioning_mistake_has_its_own_code) {
    bench *self = *state;
    static const scl_type other_type[] = {SCL_BYTE}, longer[] = {SCL_INT64};
    const struct {
        expectation_config expects;
        int code;
    } cases[] = {
        {{.base_id = {9, 9, 9, {9}}}, 0x11},
        {{.provider_id = 9}, 0x12},
        {{.structure = {"data", 4, other_type, 1}}, 0x13},
        {{.structure = {"data", 4, longer, 1}}, 0x13},
        {{.provider_level = 2}, 0x14},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        self->connections[0].mapper = i % 2 ? &pubsub_mapper : &client_server_mapper;
        self->connections[0].expects = cases[i / 2].expects;
        bench_run(self, 1 * SIM_S);
        assert_only_diagnostic(self, cases[i / 2].code);
        assert_int_equal(self->estop.responses_ok, 0);
    }
}

TEST_WITH(bench_test, the_wrong_twin_passes_the_layer_but_not_the_monitor) {
    bench *self = *state;
    connection_config *estop = &self->connections[0];
    estop->demand = (demand_config){500 * SIM_MS, 200 * SIM_MS};
    connection_config *clone = bench_add_connection(self, "clone");
    clone->provider = PC;
    clone->consumer_id++;
    clone->demand.every_ns = 0;
    estop->routed_to = (connection_reference){true, 1};
    clone->routed_to = (connection_reference){true, 0};
    for (size_t m = 0; m < BENCH_MAPPERS; m++) {
        const mapper_kind *mapper = bench_mappers[m];
        estop->mapper = clone->mapper = mapper;
        clone->provider_id = estop->provider_id + 1;
        bench_run(self, 2 * SIM_S);
        assert_int_equal(self->estop.responses_ok + self->estop.undetected, 0);

        clone->provider_id = estop->provider_id;
        bench_run(self, 2 * SIM_S);
        assert_true(self->estop.responses_ok > 25);
        assert_int_equal(self->estop.undetected, self->estop.responses_ok);
        assert_int_equal(bench_count(self, TRACE_FOREIGN_ACCEPTED), self->estop.undetected);
        assert_int_equal(self->estop.demands_missed, 3);
    }
}

/* A request has no CRC. If its number is changed to the next one, the answer waits in the receive
 * buffer through a timeout, and is then taken for fresh. docs/faults.md describes this. */
TEST_WITH(bench_test, a_request_corrupted_to_the_next_number_can_outlive_the_bound) {
    bench *self = *state;
    fault_config *corruption = bench_add_fault(self, &corruption_fault, NULL);
    corruption->direction = FAULT_ON_REQUESTS;
    corruption->field = FIELD_MNR;
    corruption->probability = 0.5;
    self->connections[0].operator_ack.ack_after.constant_ns = 0;
    bench_add_fault(self, &loss_fault, NULL)->probability = 0.3;
    bench_run(self, 3000 * SIM_S);
    assert_true(self->estop.overdue > 0);

    corruption->field = FIELD_CONSUMER_ID;
    bench_run(self, 300 * SIM_S);
    assert_int_equal(self->estop.overdue, 0);
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* Connections in series, and mobile consumers that change partners. */
#include "bench.h"
#include "models/assembly/assembly.h"
#include "models/opcua/publisher.h"

static const uint32_t in_order[] = {0, 1, 2};
static const chain_config saw_to_pc = {"chain", {in_order, 2}};

/* Saw to panel to PC, over PubSub. What the saw reads at 5 ms, the panel has and passes on at 10,
 * and the PC has at 13. */
static connection_config *add_second_hop(bench *self) {
    self->nodes[PC].phase_ns = 3 * SIM_MS;
    self->connections[0].mapper = &pubsub_mapper;
    connection_config *second = bench_add_connection(self, "second");
    second->provider = PANEL;
    second->consumer = PC;
    second->fed_by = (connection_list){in_order, 1};
    self->config.chains = &saw_to_pc;
    self->config.chain_count = 1;
    self->engine = &sim_fast_engine;
    return second;
}

static uint8_t value_at(bench *self, uint32_t connection, int64_t at_ms) {
    bench_continue(self, at_ms * SIM_MS + 1);
    return self->models->connections[connection].outputs->safety_data[0];
}

TEST_WITH(bench_test, a_demand_is_timed_to_the_end_of_the_chain) {
    bench *self = *state;
    add_second_hop(self);
    self->connections[0].demand = (demand_config){SIM_S, 400 * SIM_MS};
    bench_run(self, 401 * SIM_S);
    const chain_measurements seen = plant_measure_chain(self->models, 0);
    assert_int_equal(seen.demands, 400);
    assert_int_equal(seen.response_times.count, 400);
    assert_int_equal(seen.demands_missed + seen.demands_in_safe_state, 0);
    assert_in_range(seen.response_times.min_ns, 8 * SIM_MS, 8200 * SIM_US);
    assert_in_range(seen.response_times.max_ns, 17800 * SIM_US, 18 * SIM_MS);
    assert_int_equal(seen.response_times.max_ns, self->estop.response_times.max_ns + 3 * SIM_MS);
    assert_int_equal(seen.sfrt_bound_ns, 340 * SIM_MS);
}

TEST_WITH(bench_test, a_short_demand_can_be_lost_on_the_second_hop) {
    bench *self = *state;
    add_second_hop(self)->mapper = &client_server_mapper;
    /* The panel has it for two scans, and its provider reads in one of five. */
    self->connections[0].demand = (demand_config){1010 * SIM_MS, 20 * SIM_MS};
    bench_run(self, 1011 * SIM_S);
    const chain_measurements seen = plant_measure_chain(self->models, 0);
    assert_int_equal(self->estop.demands_missed, 0);
    assert_near((double)seen.demands_missed, 600, 4 * 15.5);
    assert_int_equal(seen.demands_missed + seen.response_times.count, 1000);
    assert_int_equal(seen.long_demands_missed, 0);
}

TEST_WITH(bench_test, a_later_hops_own_demands_do_not_shorten_the_chains_time) {
    bench *self = *state;
    self->connections[0].demand = (demand_config){SIM_S, 400 * SIM_MS};
    add_second_hop(self)->demand = self->connections[0].demand;
    bench_run(self, 101 * SIM_S);
    const chain_measurements seen = plant_measure_chain(self->models, 0);
    assert_int_equal(seen.response_times.count, 100);
    assert_int_equal(seen.demands_in_safe_state, 0);
    assert_int_equal(seen.response_times.min_ns, self->estop.response_times.min_ns + 3 * SIM_MS);
    assert_int_equal(seen.response_times.max_ns, self->estop.response_times.max_ns + 3 * SIM_MS);
}

TEST_WITH(bench_test, demands_that_find_the_chain_stopped_have_no_time) {
    bench *self = *state;
    static const int64_t at_ns = 10500 * SIM_MS;
    add_second_hop(self);
    self->connections[0].demand = (demand_config){SIM_S, 400 * SIM_MS};
    self->connections[0].disable = (switching_config){{&at_ns, 1}, 5 * SIM_S};
    bench_run(self, 21 * SIM_S);
    const chain_measurements seen = plant_measure_chain(self->models, 0);
    assert_int_equal(seen.demands_in_safe_state, 5);
    assert_int_equal(seen.response_times.count, 15);
    assert_in_range(seen.response_times.min_ns, 8 * SIM_MS, 18 * SIM_MS);
}

TEST_WITH(bench_test, fail_safe_values_that_are_lost_on_the_next_hop_are_counted) {
    bench *self = *state;
    /* Each spell lasts 10 ms and an exchange, so two scans. The next provider reads in one scan of
     * five, and these spells meet each of its phases once. The sixth outlasts the run. */
    static const int64_t at_ns[] = {1000 * SIM_MS, 2010 * SIM_MS, 3020 * SIM_MS,
                                    4030 * SIM_MS, 5040 * SIM_MS, 6000 * SIM_MS};
    connection_config *second = add_second_hop(self);
    self->connections[0].disable = (switching_config){{at_ns, COUNT_OF(at_ns)}, 10 * SIM_MS};
    for (size_t m = 0; m < BENCH_MAPPERS; m++) {
        second->mapper = bench_mappers[m];
        bench_run(self, 6001 * SIM_MS);
        const feed_measurements seen = plant_measure_feed(self->models, 1, 0);
        assert_int_equal(seen.spells, 6);
        assert_int_equal(seen.spells_lost, second->mapper == &pubsub_mapper ? 0 : 3);
    }
}

TEST_WITH(bench_test, a_long_demand_that_never_arrives_is_counted_as_such) {
    bench *self = *state;
    static const int64_t at_ns = SIM_S;
    add_second_hop(self);
    self->connections[0].demand = (demand_config){SIM_S, 320 * SIM_MS};
    bench_add_disturbance(self, &task_stall_fault, PANEL, &at_ns, 50);
    bench_add_disturbance(self, &task_stall_fault, PC, &at_ns, 500);
    bench_run(self, 1900 * SIM_MS);
    const chain_measurements seen = plant_measure_chain(self->models, 0);
    assert_int_equal(self->estop.demands_missed, 0);
    assert_int_equal(seen.long_demands_missed, 1);
    assert_int_equal(seen.sfrt_bound_ns, (340 + 50 + 500) * SIM_MS);
}

TEST_WITH(bench_test, a_fail_safe_value_from_any_feeder_travels_on) {
    bench *self = *state;
    static const int64_t at_ns[] = {SIM_S, 2 * SIM_S};
    static const uint32_t feeders[] = {0, 2};
    add_second_hop(self)->fed_by = (connection_list){feeders, 2};
    bench_add_connection(self, "door")->disable = (switching_config){{&at_ns[1], 1}, 0};
    self->connections[0].disable = (switching_config){{&at_ns[0], 1}, 100 * SIM_MS};
    bench_run(self, 0);
    const int64_t expected[][2] = {{1002, 1}, {1003, 0}, {1112, 0},
                                   {1113, 1}, {2002, 1}, {2003, 0}};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        assert_int_equal(value_at(self, 1, expected[i][0]), expected[i][1]);
    }
    const connection_measurements second = plant_measure_connection(self->models, 1);
    assert_int_equal(second.trips + second.undetected, 0);
}

TEST_WITH(bench_test, one_connection_feeds_several_and_an_application_feeds_it) {
    bench *self = *state;
    add_second_hop(self);
    self->connections[2] = self->connections[1];
    self->connections[2].name = "third";
    self->connections[2].consumer = SAW;
    self->config.connection_count = 3;
    bench_run(self, SIM_S);
    self->models->connections[0].intended->application_data[0] = 0;
    assert_int_equal(value_at(self, 1, 1012), 1);
    assert_int_equal(value_at(self, 1, 1013), 0);
    assert_int_equal(value_at(self, 2, 1014), 1);
    assert_int_equal(value_at(self, 2, 1015), 0);
    assert_int_equal(self->estop.undetected, 0);
}

static const visit_config tour[] = {{0, 0, 0, SIM_S}, {1, 1, 1500 * SIM_MS, SIM_S}};

static void send_on_tour(bench *self, const visit_config *visits, const mapper_kind *mapper) {
    self->nodes[PC].phase_ns = 5 * SIM_MS;
    self->connections[0].mapper = mapper;
    bench_set_itinerary(self, &self->connections[0], (itinerary_config){visits, 2, 3 * SIM_S});
}

TEST_WITH(bench_test, a_change_of_partner_takes_the_way_and_the_connecting) {
    bench *self = *state;
    /* A client's last exchange ends 20 ms after the visit, and its next takes 70 + 50 ms. */
    const int64_t join_ms[] = {120, 10}, change_ms[] = {500 - 20 + 120, 500 + 10};
    for (size_t m = 0; m < BENCH_MAPPERS; m++) {
        const mapper_kind *mapper = bench_mappers[m];
        send_on_tour(self, tour, mapper);
        bench_run(self, 30 * SIM_S);
        const itinerary_measurements seen = plant_measure_itinerary(self->models, 0);
        assert_int_equal(seen.visits, 20);
        assert_int_equal(seen.change_times.count, 19);
        assert_int_equal(seen.change_times.min_ns, change_ms[m] * SIM_MS);
        assert_int_equal(seen.change_times.max_ns, change_ms[m] * SIM_MS);
        assert_int_equal(seen.join_times.max_ns, join_ms[m] * SIM_MS);
        assert_int_equal(seen.records[19].joined_ns, (28500 + join_ms[m]) * SIM_MS);
        assert_int_equal(seen.visits_failed + self->estop.trips + self->estop.undetected, 0);
        assert_int_equal(self->estop.errors_tripped + self->estop.reconnects, 0);
    }
}

TEST_WITH(bench_test, the_next_visit_waits_for_the_layer_to_stop) {
    bench *self = *state;
    static const visit_config no_gap[] = {{0, 0, 0, SIM_S}, {1, 1, SIM_S, SIM_S}};
    send_on_tour(self, no_gap, &client_server_mapper);
    bench_run(self, 2 * SIM_S);
    const visit_record second = plant_measure_itinerary(self->models, 0).records[1];
    assert_int_equal(second.without_since_ns, 1020 * SIM_MS);
    assert_int_equal(second.joined_ns, 1140 * SIM_MS);
}

TEST_WITH(bench_test, the_wrong_machine_gives_no_process_values) {
    bench *self = *state;
    static const visit_config astray[] = {{0, 0, 0, SIM_S}, {1, 0, 1500 * SIM_MS, SIM_S}};
    self->connections[0].operator_ack.ack_after.constant_ns = 0;
    for (size_t m = 0; m < BENCH_MAPPERS; m++) {
        const mapper_kind *mapper = bench_mappers[m];
        send_on_tour(self, astray, mapper);
        bench_run(self, 3 * SIM_S);
        assert_int_equal(plant_measure_itinerary(self->models, 0).visits_failed, 1);
        assert_int_equal(bench_count(self, TRACE_PROCESS_VALUES), 1);
        assert_int_equal(self->diagnostics[SCL_SD_ID_ERR_OA_BASE_ID], 1);
        assert_int_equal(self->estop.undetected, 0);
        /* The time without them runs on until the next visit that joins. */
        bench_continue(self, 4 * SIM_S);
        assert_in_range(plant_measure_itinerary(self->models, 0).change_times.max_ns, 2 * SIM_S,
                        2300 * SIM_MS);

        /* Only the monitor can tell twins apart. */
        self->partners[1].base_id = self->partners[0].base_id;
        self->partners[1].provider_id = self->partners[0].provider_id;
        bench_run(self, 3 * SIM_S);
        assert_int_equal(bench_count(self, TRACE_FOREIGN_ACCEPTED),
                         mapper == &pubsub_mapper ? 100 : 19);
    }
}

TEST_WITH(bench_test, two_robots_take_turns_and_an_overlap_costs_only_availability) {
    bench *self = *state;
    visit_config other = {0, 0, 0, SIM_S};
    connection_config *second = bench_add_connection(self, "second");
    second->consumer = PC;
    second->consumer_id++;
    self->connections[0].demand = (demand_config){700 * SIM_MS, 200 * SIM_MS};
    for (size_t i = 0; i < 4; i++) {
        bool overlaps = i >= 2;
        self->connections[0].mapper = second->mapper = bench_mappers[i % 2];
        other.at_ns = (overlaps ? 500 : 1500) * SIM_MS;
        bench_set_itinerary(self, &self->connections[0], (itinerary_config){tour, 1, 3 * SIM_S});
        bench_set_itinerary(self, second, (itinerary_config){&other, 1, 3 * SIM_S});
        bench_run(self, 9 * SIM_S);
        const connection_measurements seen = plant_measure_connection(self->models, 1);
        assert_int_equal(self->estop.undetected + self->estop.overdue + seen.undetected, 0);
        assert_int_equal(self->estop.demands_missed, 0);
        assert_int_equal(self->estop.trips + seen.trips > 0, overlaps);
        /* Six visits, each from 120 to 1020 ms, or from 10 to 1000. */
        int64_t in_turn_ns = 6 * SIM_MS * (i % 2 == PUBSUB ? 990 : 900);
        int64_t total_ns = self->estop.process_values_ns + seen.process_values_ns;
        assert_true(overlaps ? total_ns < in_turn_ns : total_ns == in_turn_ns);
    }
}

static void count_datagram(void *context, const uint8_t *fields) {
    (void)fields;
    ++*(unsigned *)context;
}

/* A fleet has two publishers for each robot and partner, which can be more than UADP's groups. */
TEST_WITH(bench_test, publishers_may_outnumber_the_writer_groups) {
    enum { PUBLISHERS = UINT16_MAX + 2 };
    static const bool off = false;
    bench *self = *state;
    self->engine = &sim_fast_engine;
    self->config.connection_count = 0;
    bench_run(self, 0);
    pubsub_router *router = pubsub_router_create(self->run, BENCH_NODES);
    unsigned received[2] = {0};
    for (uint32_t i = 0; i < PUBLISHERS; i++) {
        bool is_last = i == PUBLISHERS - 1;
        publisher_start(router, &(publisher_config){.from_host = SAW,
                                                    .to_host = PANEL,
                                                    .host = self->models->nodes[SAW].cycle,
                                                    .fields_bytes = 1,
                                                    .received = count_datagram,
                                                    .context = &received[is_last],
                                                    .is_on = is_last ? NULL : &off});
    }
    bench_continue(self, 20 * SIM_MS);
    assert_int_equal(received[0], 0);
    assert_int_equal(received[1], 2);
}

int main(void) {
    return unit_run(NULL, NULL);
}

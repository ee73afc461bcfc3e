#include "random_plant.h"

#include <math.h>

static int64_t pick(plan *self, int64_t count) {
    return (int64_t)(sim_random_bits(&self->random) % (uint64_t)count);
}

static void plan_timing(bench *rig, plan *self) {
    /* From 1 ms to 100 s. With slow scans, errors are far enough apart to be tolerated. */
    self->scan_ns = SIM_MS * llround(pow(10, 5 * sim_random_unit(&self->random)));
    for (size_t i = SAW; i <= PC; i++) {
        node_config *node = &rig->nodes[i];
        node->scan_ns = self->scan_ns / (1 + pick(self, 2));
        node->random_phase = true;
        node->drift_ppm = (double)(pick(self, 2) * (pick(self, 401) - 200));
        node->jitter = pick(self, 3) > 0
                           ? (sim_delay){0}
                           : (sim_delay){SIM_UNIFORM, .uniform = {0, self->scan_ns / 3}};
        node->server.method_scans = 1 + (uint32_t)pick(self, 3);
    }
    rig->topology.link.loss = 0.02 * (double)pick(self, 3);
}

static void plan_connection(connection_config *connection, plan *self) {
    connection->provider = SAW;
    connection->base_id = (scl_guid){.data1 = 1};
    connection->itinerary = (itinerary_config){0};
    connection->mapper = bench_mappers[pick(self, 2)];
    connection->publish_interval_ns = self->scan_ns * pick(self, 3) * 3 / 4;
    connection->timeout_ns = self->scan_ns * (3 + pick(self, 6));
    connection->client.call_timeout_ns = connection->timeout_ns * (1 + pick(self, 2));
    connection->client.reconnect_after = 4 * (uint32_t)pick(self, 2);
    connection->client.reconnect_delay =
        (sim_delay){SIM_UNIFORM, .uniform = {0, 9 * self->scan_ns}};
    connection->error_interval_limit_min = 6;
    connection->operator_ack_necessary = pick(self, 2);
    connection->next_request = (next_request_rule)pick(self, 2);
    connection->acknowledge_at = (ack_wiring)pick(self, 3);
    connection->operator_ack.ack_after =
        (sim_delay){SIM_EXPONENTIAL, .exponential = {self->scan_ns}};
    bool is_measured = connection->mapper == &client_server_mapper && pick(self, 5) == 0;
    connection->round_trip =
        is_measured ? (sim_delay){SIM_EXPONENTIAL, .exponential = {self->scan_ns}} : (sim_delay){0};
    connection->non_safety_data_bytes = (uint32_t)pick(self, 3);
    /* The shortest demand that is sure to arrive, on a clock that may be 200 ppm slow. */
    int64_t lasts_ns = 2 * connection->timeout_ns + connection->timeout_ns / 2000;
    connection->demand = (demand_config){3 * lasts_ns, lasts_ns};
    for (size_t i = 0; i < MAX_FIELDS; i++) {
        self->fields[i] = (scl_type)(SCL_BOOLEAN + pick(self, SCL_DOUBLE));
    }
    connection->structure = (scl_structure){"soak", 4, self->fields, 1 + pick(self, MAX_FIELDS)};
    switching_config *switchings[] = {&connection->activate_fsv, &connection->test_mode,
                                      &connection->disable};
    for (size_t i = 0; i < SWITCHINGS; i++) {
        self->times_ns[i][0] = pick(self, self->scan_ns * SCANS_PER_RUN / 2);
        self->times_ns[i][1] = 2 * self->times_ns[i][0];
        *switchings[i] =
            (switching_config){{self->times_ns[i], 2}, 1 + pick(self, 20 * self->scan_ns)};
    }
}

static void plan_faults(bench *rig, plan *self) {
    static const fault_kind *const kinds[PLAN_FAULT_KINDS] = {
        &corruption_fault, &repetition_fault, &sequence_fault,   &loss_fault,
        &delay_fault,      &insertion_fault,  &masquerade_fault, &addressing_fault};
    rig->config.fault_count = 0;
    double share = 0.06 * sim_random_unit(&self->random);
    for (int i = 0; i < 2 * PLAN_FAULT_KINDS; i++) {
        fault_config *fault = bench_add_fault(rig, kinds[i / 2], NULL);
        fault->direction = (fault_direction)(i % 2);
        double chance = share * sim_random_unit(&self->random) / (i % 2 ? 3 : 1);
        if (pick(self, 2)) {
            fault->probability = chance;
        } else {
            fault->rate_hz = chance / 3 * SIM_S / (double)self->scan_ns;
        }
        fault->lasts.constant_ns = 1 + pick(self, 12 * self->scan_ns);
        fault->bits = (uint32_t)pick(self, 12);
        fault->ber = 0.05;
        /* Not a request's monitoring number, which is the known gap in docs/faults.md. */
        fault->field = i % 2 ? (pick(self, 2) ? FIELD_FLAGS : FIELD_CONSUMER_ID)
                             : (spdu_field)pick(self, FIELD_NON_SAFETY_DATA);
    }
}

void plan_disturbance(bench *rig, plan *self, const fault_kind *kind, uint32_t node) {
    fault_config *added = bench_add_disturbance(rig, kind, node, NULL, 0);
    int64_t gap_ns = self->scan_ns * (kind == &restart_fault ? 2000 : 20 + pick(self, 400));
    /* Whole scans make ties. */
    added->lasts = pick(self, 2) ? (sim_delay){.constant_ns = self->scan_ns * pick(self, 8)}
                                 : (sim_delay){SIM_EXPONENTIAL, .exponential = {3 * self->scan_ns}};
    if (pick(self, 2)) {
        added->rate_hz = (double)SIM_S / (double)gap_ns;
    } else {
        added->every_ns = gap_ns;
        added->random_phase = pick(self, 2);
    }
}

static void plan_disturbances(bench *rig, plan *self) {
    rig->config.disturbance_count = 0;
    for (uint32_t node = SAW; node <= PC; node++) {
        if (pick(self, 3) == 0) {
            plan_disturbance(rig, self, &restart_fault, node);
        }
        if (pick(self, 3) == 0) {
            plan_disturbance(rig, self, &server_stall_fault, node);
        }
    }
    if (pick(self, 3) == 0) {
        plan_disturbance(rig, self, &task_stall_fault, SAW);
    }
}

static void plan_series(bench *rig, plan *self) {
    static const uint32_t hops[] = {0, 1};
    static const chain_config chain = {"chain", {hops, 2}};
    connection_config *second = bench_add_connection(rig, "second");
    plan_connection(second, self);
    second->provider = PANEL;
    second->consumer = PC;
    second->fed_by = (connection_list){hops, 1};
    /* Long enough for both. */
    demand_config *demand = &rig->connections[0].demand;
    demand->lasts_ns += second->demand.lasts_ns;
    demand->every_ns += second->demand.every_ns;
    second->demand = (demand_config){0};
    rig->config.chains = &chain;
    rig->config.chain_count = 1;
}

static void plan_itinerary(bench *rig, plan *self, uint32_t index) {
    connection_config *connection = &rig->connections[index];
    connection->acknowledge_at = ACKNOWLEDGE_AT_CONSUMER;
    connection->activate_fsv = connection->test_mode = (switching_config){0};
    connection->round_trip = (sim_delay){0};
    int64_t end_ns = 0;
    for (visit_config *visit = self->visits[index]; visit < self->visits[index] + VISITS; visit++) {
        visit->partner = (uint32_t)pick(self, 2);
        visit->reached = pick(self, 8) > 0 ? visit->partner : 1 - visit->partner;
        visit->at_ns = end_ns + pick(self, 2) * pick(self, 50 * self->scan_ns);
        visit->lasts_ns = 1 + pick(self, self->scan_ns * (pick(self, 4) > 0 ? 300 : 5));
        end_ns = visit->at_ns + visit->lasts_ns;
    }
    bench_set_itinerary(rig, connection, (itinerary_config){self->visits[index], VISITS, end_ns});
}

static void plan_pattern(bench *rig, plan *self) {
    int64_t pattern = pick(self, 6);
    if (pattern == 0 || pattern == 1) {
        plan_series(rig, self);
    }
    if (pattern >= 1 && pattern <= 3) {
        plan_itinerary(rig, self, 0);
    }
    if (pattern == 3) {
        connection_config *second = bench_add_connection(rig, "second");
        second->consumer_id++;
        second->mapper = bench_mappers[pick(self, 2)];
        plan_itinerary(rig, self, 1);
    }
}

int64_t plan_random_plant(bench *rig, plan *self) {
    sim_random_init(&self->random, rig->seed, 0, 0);
    rig->config.connection_count = 1;
    rig->config.partner_count = rig->config.chain_count = 0;
    plan_timing(rig, self);
    plan_connection(&rig->connections[0], self);
    plan_faults(rig, self);
    plan_disturbances(rig, self);
    plan_pattern(rig, self);
    return SCANS_PER_RUN * self->scan_ns;
}

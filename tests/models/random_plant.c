#include "random_plant.h"

#include <math.h>

static int64_t pick(plan *self, int64_t count) {
    return (int64_t)(sim_random_bits(&self->random) % (uint64_t)count);
}

static void plan_timing(bench *rig, plan *self) {
    /* From 1 ms to 100 s. With slow scans, errors are far enough apart to be tolerated. */
    self->scan_ns = SIM_MS * llround(pow(10, 5 * sim_random_unit(&self->random)));
    for (size_t i = SAW; i <= PANEL; i++) {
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
    connection->mapper = (mapper_kind)pick(self, 2);
    connection->publish_interval_ns = self->scan_ns * pick(self, 3) * 3 / 4;
    connection->timeout_ns = self->scan_ns * (3 + pick(self, 6));
    connection->client.call_timeout_ns = connection->timeout_ns * (1 + pick(self, 2));
    connection->client.reconnect_after = 4 * (uint32_t)pick(self, 2);
    connection->error_interval_limit_min = 6;
    connection->operator_ack_necessary = pick(self, 2);
    connection->next_request = (next_request_rule)pick(self, 2);
    connection->acknowledge_at = (ack_wiring)pick(self, 3);
    connection->operator_ack.ack_after =
        (sim_delay){SIM_EXPONENTIAL, .exponential = {self->scan_ns}};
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
    rig->config.fault_count = 0;
    double share = 0.06 * sim_random_unit(&self->random);
    for (int i = 0; i < 2 * FAULT_UNDETECTABLE; i++) {
        fault_config *fault = bench_add_fault(rig, (fault_kind)(i / 2), NULL);
        fault->direction = (fault_direction)(i % 2);
        double chance = share * sim_random_unit(&self->random) / (i % 2 ? 3 : 1);
        if (pick(self, 2)) {
            fault->probability = chance;
        } else {
            fault->rate_hz = chance / 3 * SIM_S / (double)self->scan_ns;
        }
        fault->lasts_ns = 1 + pick(self, 12 * self->scan_ns);
        fault->bits = (uint32_t)pick(self, 12);
        fault->ber = 0.05;
        /* Not a request's monitoring number, which is the known gap in docs/faults.md. */
        fault->field = i % 2 ? (pick(self, 2) ? FIELD_FLAGS : FIELD_CONSUMER_ID)
                             : (spdu_field)pick(self, FIELD_NON_SAFETY_DATA);
    }
}

int64_t plan_random_plant(bench *rig, plan *self) {
    sim_random_init(&self->random, rig->seed, 0, 0);
    plan_timing(rig, self);
    plan_connection(&rig->connections[0], self);
    plan_faults(rig, self);
    return SCANS_PER_RUN * self->scan_ns;
}

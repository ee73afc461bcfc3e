/* Random plants under random fault schedules, with the monitor as the judge.
 * usage: models_soak [ERRORS [SEED]]
 * It makes one plant for each seed from SEED on, until ERRORS errors have been put before the
 * consumer. Errors in requests come on top of those. */
#include "bench.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SCANS_PER_RUN = 4000, SWITCHINGS = 3, MAX_FIELDS = 40, QUICK_ERRORS = 10000 };

static uint64_t errors_wanted = QUICK_ERRORS, first_seed = 1;

typedef struct {
    sim_random random;
    int64_t scan_ns;
    scl_type fields[MAX_FIELDS];
    int64_t times_ns[SWITCHINGS][2];
} plan;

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
        node->drift_ppm = (double)(pick(self, 401) - 200);
        node->jitter = (sim_delay){SIM_UNIFORM, .uniform = {0, self->scan_ns * pick(self, 2) / 3}};
        node->server.method_scans = 1 + (uint32_t)pick(self, 2);
    }
    rig->topology.link.loss = 0.02 * (double)pick(self, 3);
}

static void plan_connection(connection_config *connection, plan *self) {
    connection->mapper = (mapper_kind)pick(self, 2);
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

static void check_safety(const bench *rig) {
    const connection_measurements *seen = &rig->estop;
    bool is_late = seen->response_times.max_ns > seen->sfrt_bound_ns;
    if (seen->undetected + seen->overdue + seen->demands_missed > 0 || is_late) {
        fail_msg("seed %" PRIu64 ": %" PRIu64 " undetected, %" PRIu64 " overdue, %" PRIu64
                 " demands missed%s. Repeat it with: make soak ERRORS=1 SEED=%" PRIu64,
                 rig->seed, seen->undetected, seen->overdue, seen->demands_missed,
                 is_late ? ", one late" : "", rig->seed);
    }
}

static void no_error_goes_undetected_and_no_demand_is_late(void **state) {
    bench *rig = *state;
    uint64_t injected[2] = {0}, by_kind[FAULT_UNDETECTABLE] = {0}, tolerated = 0, demands = 0;
    double availability_sum = 0;
    for (rig->seed = first_seed; injected[FAULT_ON_RESPONSES] < errors_wanted; rig->seed++) {
        plan settings;
        sim_random_init(&settings.random, rig->seed, 0, 0);
        plan_timing(rig, &settings);
        plan_connection(&rig->connections[0], &settings);
        plan_faults(rig, &settings);
        bench_run(rig, SCANS_PER_RUN * settings.scan_ns);
        check_safety(rig);
        for (uint32_t i = 0; i < rig->config.fault_count; i++) {
            uint64_t count = plant_measure_fault(rig->models, i).injected;
            injected[rig->faults[i].direction] += count;
            by_kind[rig->faults[i].kind] += count;
        }
        tolerated += rig->estop.errors_tolerated;
        demands += rig->estop.demands;
        availability_sum += rig->estop.availability;
    }
    double availability = availability_sum / (double)(rig->seed - first_seed);
    printf("Seeds %" PRIu64 " to %" PRIu64 ": %" PRIu64 " errors in responses and %" PRIu64
           " in requests, none undetected.\n%" PRIu64 " errors tolerated, %" PRIu64
           " demands, process values %.0f %% of the time.\n",
           first_seed, rig->seed - 1, injected[FAULT_ON_RESPONSES], injected[FAULT_ON_REQUESTS],
           tolerated, demands, 100 * availability);
    if (errors_wanted >= QUICK_ERRORS) {
        /* A consumer that sat in its safe state would pass without showing anything. */
        assert_between(availability, 0.2, 0.9);
        assert_true(tolerated > errors_wanted / 100);
        for (size_t kind = 0; kind < COUNT_OF(by_kind); kind++) {
            assert_true(by_kind[kind] > errors_wanted / 20);
        }
    }
}

int main(int argc, char **argv) {
    uint64_t *settings[] = {&errors_wanted, &first_seed};
    for (int i = 1; i < argc; i++) {
        char *end = argv[i];
        if (i <= 2) {
            *settings[i - 1] = strtoull(argv[i], &end, 10);
        }
        if (end == argv[i] || *end != '\0' || errors_wanted == 0) {
            fprintf(stderr, "usage: %s [ERRORS [SEED]]\n", argv[0]);
            return 2;
        }
    }
    const struct CMUnitTest tests[] = {bench_test(no_error_goes_undetected_and_no_demand_is_late)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

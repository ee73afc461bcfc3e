/* A small plant on ns-3 whose times can be worked out by hand. The saw scans at 5, 15, ... ms and
 * provides `estop` to the panel, which scans at 0, 10, ... ms. The seven steps of connecting take
 * a scan each, so the first request leaves at 70 ms, is taken at 75, answered at 115 and accepted
 * at 120. The network adds a few microseconds. */
#pragma once

#include "models/load/pubsub_method/config.h"
#include "models/load/traffic/config.h"
#include "models/plant/kind_tables.h"
#include "models/plant/plant.h"
#include "support/unit.h"
#include "topologies/topology.h"

enum { SAW, PANEL, PC, BENCH_NODES };
enum {
    BENCH_MAX_PARTS = 3,
    BENCH_MAX_FAULTS = 16,
    BENCH_MAX_DISTURBANCES = 9,
    BENCH_MAX_EVENTS = 20000
};

enum { CLIENT_SERVER, PUBSUB, BENCH_MAPPERS };
extern const mapper_kind *const bench_mappers[BENCH_MAPPERS];

/* A test changes the settings, then calls bench_run(). */
typedef struct {
    node_config nodes[BENCH_NODES];
    connection_config connections[BENCH_MAX_PARTS];
    load_config loads[BENCH_MAX_PARTS];
    fault_config faults[BENCH_MAX_FAULTS];
    fault_config disturbances[BENCH_MAX_DISTURBANCES];
    partner_config partners[2];
    /* The settings of every load of those kinds. */
    traffic_config traffic;
    pubsub_method_config methods;
    plant_config config;
    topology_config topology;
    uint64_t seed;
    /* ns-3, unless the test sets another. */
    const sim_engine *engine;

    /* Holds the network. */
    base_arena arena;
    sim *run;
    plant *models;
    /* The first connection's figures, and the first events of all. */
    connection_measurements estop;
    trace_event events[BENCH_MAX_EVENTS];
    size_t event_count;
    uint64_t diagnostics[SCL_FSV_REQUESTED + 1];
    uint64_t incident_count, trace_hash;
} bench;

int bench_set_up(void **state);
int bench_tear_down(void **state);
#define bench_test(test) cmocka_unit_test_setup_teardown(test, bench_set_up, bench_tear_down)

/* Another connection like the first. */
connection_config *bench_add_connection(bench *self, const char *name);
/* One periodic client, from the PC to the saw. */
load_config *bench_add_load(bench *self, const char *name, const load_kind *kind, double rate_hz);

/* On the first connection's responses, with one flipped bit; it strikes at `*at_ns` unless that
 * is NULL. */
fault_config *bench_add_fault(bench *self, const fault_kind *kind, const int64_t *at_ns);
/* It strikes at `*at_ns`, unless that is NULL. */
fault_config *bench_add_disturbance(bench *self, const fault_kind *kind, uint32_t node,
                                    const int64_t *at_ns, int64_t lasts_ms);
/* Makes the connection mobile. Partner 0 is on the saw, and partner 1 on the PC. */
void bench_set_itinerary(bench *self, connection_config *connection, itinerary_config itinerary);

/* The first connection's timeout and call timeout. */
void bench_set_timeout_ms(bench *self, int64_t timeout_ms);

/* Starts a new run with the settings as they are; it may be of length 0. */
void bench_run(bench *self, int64_t duration_ns);
void bench_continue(bench *self, int64_t end_ns);

/* The first connection's `nth` event of a kind, counted from 0. Fails the test if there is none. */
const trace_event *bench_event(const bench *self, trace_kind kind, size_t nth);
size_t bench_count(const bench *self, trace_kind kind);

/* `value_ns` is `expected_ms`, plus at most what the network adds. */
#define assert_ms(value_ns, expected_ms)                                                           \
    assert_between((double)(value_ns) / SIM_MS, expected_ms, (expected_ms) + 0.02)
#define assert_event_ms(self, kind, nth, expected_ms)                                              \
    assert_ms(bench_event(self, kind, nth)->time_ns, expected_ms)

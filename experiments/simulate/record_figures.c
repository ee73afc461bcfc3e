/* The figures of each connection, load and fault at the end of a run. */
#include "experiments/simulate/recorder.h"
#include "experiments/simulate/time_figures.h"
#include "results/tables/load_tables.h"
#include "results/tables/plant_tables.h"

#include <math.h>

static void record_bins(run_recording *self, const results_table *table, const char *connection,
                        const sim_histogram *times) {
    sim_histogram_bin bin;
    for (size_t cursor = 0; sim_histogram_next_bin(times, &cursor, &bin);) {
        results_bin row = {.connection = connection,
                           .low_ms = (double)bin.low_ns / SIM_MS,
                           .high_ms = (double)bin.high_ns / SIM_MS,
                           .count = bin.count};
        recording_add_row(self, table, &row);
    }
}

static void record_send_waits(run_recording *self, const char *connection,
                              const connection_measurements *measured) {
    time_figures waited = figures_of(&measured->waited_round_trips);
    results_send_wait row = {.connection = connection,
                             .calls_held = measured->calls_held,
                             .wait_max_ms = (double)measured->longest_send_wait_ns / SIM_MS,
                             .waited_rtt_min_ms = waited.min_ms,
                             .waited_rtt_mean_ms = waited.mean_ms,
                             .waited_rtt_p99_ms = waited.p99_ms,
                             .waited_rtt_max_ms = waited.max_ms};
    recording_add_row(self, &results_send_wait_table, &row);
    record_bins(self, &results_waited_bin_table, connection, &measured->waited_round_trips);
}

static void record_connection(run_recording *self, uint32_t index) {
    connection_measurements measured = plant_measure_connection(self->models, index);
    time_figures round_trips = figures_of(&measured.round_trips);
    time_figures response_times = figures_of(&measured.response_times);
    const connection_config *config = &self->request->point->plant.connections[index];
    results_connection row = {
        .connection = config->name,
        .timeout_ms = (double)config->timeout_ns / SIM_MS,
        .requests = measured.requests,
        .responses_ok = measured.responses_ok,
        .timeouts = measured.timeouts,
        .errors_tolerated = measured.errors_tolerated,
        .errors_tripped = measured.errors_tripped,
        .trips = measured.trips,
        .availability = measured.availability,
        .enabled_s = (double)measured.enabled_ns / SIM_S,
        .process_values_s = (double)measured.process_values_ns / SIM_S,
        .rtt_count = measured.round_trips.count,
        .rtt_min_ms = round_trips.min_ms,
        .rtt_mean_ms = round_trips.mean_ms,
        .rtt_p99_ms = round_trips.p99_ms,
        .rtt_max_ms = round_trips.max_ms,
        .calls_unanswered = measured.calls_unanswered,
        .reconnects = measured.reconnects,
        .sfrt_bound_ms = (double)measured.sfrt_bound_ns / SIM_MS,
        .error_interval_limit_min = config->error_interval_limit_min,
        .undetected = measured.undetected,
        .overdue = measured.overdue,
        .demands = measured.demands,
        .demands_missed = measured.demands_missed,
        .demands_in_safe_state = measured.demands_in_safe_state,
        .scan_ms = (double)self->request->point->plant.nodes[config->consumer].scan_ns / SIM_MS,
        .response_mean_ms = response_times.mean_ms,
        .response_max_ms = response_times.max_ms,
    };
    recording_add_row(self, &results_connection_table, &row);
    record_bins(self, &results_bin_table, config->name, &measured.round_trips);
    record_bins(self, &results_response_bin_table, config->name, &measured.response_times);
    if (measured.calls_held > 0) {
        record_send_waits(self, config->name, &measured);
    }
}

static void record_fault(run_recording *self, uint32_t index) {
    fault_measurements measured = plant_measure_fault(self->models, index);
    const plant_config *config = &self->request->point->plant;
    const fault_config *fault = &config->faults[index];
    results_fault row = {.fault = fault->name,
                         .connection = config->connections[fault->connection].name,
                         .kind = fault->kind->info.name,
                         .direction = scenario_fault_directions[fault->direction],
                         .rate_hz = fault->rate_hz > 0 ? fault->rate_hz : (double)NAN,
                         .injected = measured.injected,
                         .caught_by_crc = measured.outcomes[CAUGHT_BY_CRC],
                         .caught_by_mnr = measured.outcomes[CAUGHT_BY_MNR],
                         .caught_by_ids = measured.outcomes[CAUGHT_BY_IDS],
                         .caught_by_timeout = measured.outcomes[CAUGHT_BY_TIMEOUT],
                         .harmless = measured.outcomes[FAULT_HARMLESS],
                         .undetected = measured.outcomes[FAULT_UNDETECTED]};
    recording_add_row(self, &results_fault_table, &row);
}

static void record_calls(run_recording *self, const load_config *config, uint32_t index) {
    load_measurements measured = plant_measure_load(self->models, index);
    time_figures latencies = figures_of(&measured.round_trips);
    results_call row = {.load = config->name,
                        .kind = config->kind->info.name,
                        .sent = measured.sent,
                        .answered = measured.answered,
                        .unsent = measured.unsent,
                        .latency_min_ms = latencies.min_ms,
                        .latency_mean_ms = latencies.mean_ms,
                        .latency_p99_ms = latencies.p99_ms,
                        .latency_max_ms = latencies.max_ms};
    recording_add_row(self, &results_call_table, &row);
}

static void record_load(run_recording *self, uint32_t index) {
    load_measurements measured = plant_measure_load(self->models, index);
    time_figures round_trips = figures_of(&measured.round_trips);
    const load_config *config = &self->request->point->plant.loads[index];
    results_load row = {.load = config->name,
                        .sent = measured.sent,
                        .answered = measured.answered,
                        .refused = measured.refused,
                        .unsent = measured.unsent,
                        .delivered = RESULTS_NO_COUNT,
                        .rtt_mean_ms = round_trips.mean_ms,
                        .rtt_max_ms = round_trips.max_ms};
    if (!config->kind->is_answered) {
        /* Nobody answers it, and 0 would read as all lost. */
        row.answered = row.refused = RESULTS_NO_COUNT;
        row.delivered = measured.delivered;
    }
    recording_add_row(self, &results_load_table, &row);
    if (config->kind->is_method_call) {
        record_calls(self, config, index);
    }
}

static void record_figures(run_recording *self) {
    const plant_config *config = &self->request->point->plant;
    for (uint32_t i = 0; i < config->connection_count; i++) {
        record_connection(self, i);
    }
    for (uint32_t i = 0; i < config->load_count; i++) {
        record_load(self, i);
    }
    for (uint32_t i = 0; i < config->fault_count; i++) {
        record_fault(self, i);
    }
}

const run_recorder figure_recorder = {.finish = record_figures};

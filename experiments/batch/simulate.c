#include "batch/simulate.h"
#include "models/plant.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SLICES = 10000 };

typedef struct {
    uint64_t errors, findings;
} incident_counts;

typedef struct {
    const run_request *request;
    const run_listener *listener;
    uint64_t diagnostics_total;
    /* One for each connection. */
    incident_counts *incidents;
} recorder;

static void emit(const recorder *self, const run_record *record) {
    self->listener->record(self->listener->context, record);
}

static void record_diagnostic(void *context, uint32_t connection, int64_t time_ns,
                              scl_diagnostic code) {
    recorder *self = context;
    if (self->diagnostics_total++ < self->request->diagnostics_cap) {
        results_diagnostic row = {.time_s = (double)time_ns / SIM_S, .code = code};
        emit(self, &(run_record){RECORD_DIAGNOSTIC, connection, {.diagnostic = row}});
    }
}

static void record_trace(void *context, const trace_event *event) {
    emit(context, &(run_record){RECORD_TRACE, event->connection, {.trace = *event}});
}

static void record_incident(void *context, const trace_event *event) {
    recorder *self = context;
    incident_counts *seen = &self->incidents[event->connection];
    if (event->kind >= TRACE_FIRST_FINDING ? seen->findings++ < self->request->findings_cap
                                           : seen->errors++ < self->request->errors_cap) {
        emit(self, &(run_record){RECORD_INCIDENT, event->connection, {.trace = *event}});
    }
}

typedef struct {
    double min_ms, mean_ms, p99_ms, max_ms;
} time_figures;

static time_figures figures_of(const sim_histogram *times) {
    if (times->count == 0) {
        return (time_figures){NAN, NAN, NAN, NAN};
    }
    return (time_figures){
        .min_ms = (double)times->min_ns / SIM_MS,
        .mean_ms = sim_histogram_mean_ns(times) / SIM_MS,
        .p99_ms = (double)sim_histogram_quantile_ns(times, 0.99) / SIM_MS,
        .max_ms = (double)times->max_ns / SIM_MS,
    };
}

static void record_bins(const recorder *self, record_kind kind, uint32_t connection,
                        const sim_histogram *times) {
    sim_histogram_bin bin;
    for (size_t cursor = 0; sim_histogram_next_bin(times, &cursor, &bin);) {
        results_bin row = {.low_ms = (double)bin.low_ns / SIM_MS,
                           .high_ms = (double)bin.high_ns / SIM_MS,
                           .count = bin.count};
        emit(self, &(run_record){kind, connection, {.bin = row}});
    }
}

static void record_connection(const recorder *self, const plant *models, uint32_t index) {
    connection_measurements measured = plant_measure_connection(models, index);
    time_figures round_trips = figures_of(&measured.round_trips);
    time_figures response_times = figures_of(&measured.response_times);
    const connection_config *config = &self->request->point->plant.connections[index];
    results_connection row = {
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
    emit(self, &(run_record){RECORD_CONNECTION, index, {.connection = row}});
    record_bins(self, RECORD_BIN, index, &measured.round_trips);
    record_bins(self, RECORD_RESPONSE_BIN, index, &measured.response_times);
}

static void record_fault(const recorder *self, const plant *models, uint32_t index) {
    fault_measurements measured = plant_measure_fault(models, index);
    double rate_hz = self->request->point->plant.faults[index].rate_hz;
    results_fault row = {.rate_hz = rate_hz > 0 ? rate_hz : (double)NAN,
                         .injected = measured.injected,
                         .caught_by_crc = measured.outcomes[CAUGHT_BY_CRC],
                         .caught_by_mnr = measured.outcomes[CAUGHT_BY_MNR],
                         .caught_by_ids = measured.outcomes[CAUGHT_BY_IDS],
                         .caught_by_timeout = measured.outcomes[CAUGHT_BY_TIMEOUT],
                         .harmless = measured.outcomes[FAULT_HARMLESS],
                         .undetected = measured.outcomes[FAULT_UNDETECTED]};
    emit(self, &(run_record){RECORD_FAULT, index, {.fault = row}});
}

static void record_load(const recorder *self, const plant *models, uint32_t index) {
    load_measurements measured = plant_measure_load(models, index);
    time_figures round_trips = figures_of(&measured.round_trips);
    results_load row = {.sent = measured.sent,
                        .answered = measured.answered,
                        .refused = measured.refused,
                        .unsent = measured.unsent,
                        .rtt_mean_ms = round_trips.mean_ms,
                        .rtt_max_ms = round_trips.max_ms};
    emit(self, &(run_record){RECORD_LOAD, index, {.load = row}});
}

/* The slices follow from the point alone, so the machine's speed cannot touch a result. */
static bool advance_in_slices(sim *run, const scenario_point *point, const run_listener *listener) {
    int64_t duration_ns = point->duration_ns;
    int64_t shortest_ns = scenario_point_engine(point) == &sim_fast_engine ? SIM_S : 10 * SIM_MS;
    int64_t slice_ns = duration_ns / MOST_SLICES;
    slice_ns = slice_ns > shortest_ns ? slice_ns : shortest_ns;
    for (int64_t end_ns = 0; end_ns < duration_ns;) {
        end_ns = duration_ns - end_ns > slice_ns ? end_ns + slice_ns : duration_ns;
        sim_run_until(run, end_ns);
        if (!listener->advanced(listener->context, (double)end_ns / (double)duration_ns)) {
            return false;
        }
    }
    return true;
}

static const char *run_plant(sim *run, const run_request *request, const run_listener *listener,
                             run_summary *summary) {
    const plant_config *config = &request->point->plant;
    recorder self = {.request = request,
                     .listener = listener,
                     .incidents = calloc(config->connection_count + 1, sizeof *self.incidents)};
    if (self.incidents == NULL) {
        return "there is too little memory";
    }
    plant_observer observer = {.diagnostic = record_diagnostic,
                               .trace = request->traced ? record_trace : NULL,
                               .context = &self,
                               .incident = record_incident};
    const plant *models = plant_create(run, config, &observer);
    bool ended = advance_in_slices(run, request->point, listener);
    free(self.incidents);
    if (!ended) {
        return "it was abandoned";
    }
    for (uint32_t i = 0; i < config->connection_count; i++) {
        record_connection(&self, models, i);
    }
    for (uint32_t i = 0; i < config->load_count; i++) {
        record_load(&self, models, i);
    }
    for (uint32_t i = 0; i < config->fault_count; i++) {
        record_fault(&self, models, i);
    }
    *summary = (run_summary){plant_fingerprint(models), self.diagnostics_total};
    return NULL;
}

const char *simulate_run(const run_request *request, const run_listener *listener,
                         run_summary *summary) {
    sim_network *network = scenario_point_network(request->point);
    if (network == NULL) {
        return "its network cannot be built";
    }
    sim *run = sim_create(&(sim_config){.engine = scenario_point_engine(request->point),
                                        .network = network,
                                        .seed = request->point->seed,
                                        .replication = request->replication});
    const char *failure = "the engine cannot start; there may be too little memory";
    if (run != NULL) {
        failure = run_plant(run, request, listener, summary);
        sim_destroy(run);
    }
    free(network);
    return failure;
}

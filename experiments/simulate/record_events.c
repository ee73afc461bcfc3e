/* Diagnostics, incidents and the trace, as they happen. */
#include "experiments/simulate/recorder.h"

#include <math.h>

typedef struct {
    uint64_t errors, findings;
} incident_counts;

/* One for each connection. */
static incident_counts **incidents_of(run_recording *self) {
    return recording_state(self, &event_recorder);
}

static const char *connection_name(const run_recording *self, uint32_t connection) {
    return self->request->point->plant.connections[connection].name;
}

static void record_diagnostic(void *context, uint32_t connection, int64_t time_ns,
                              scl_diagnostic code) {
    run_recording *self = context;
    if (self->summary.diagnostics_total++ < self->request->diagnostics_cap) {
        results_diagnostic row = {connection_name(self, connection), (double)time_ns / SIM_S, code,
                                  scl_diagnostic_name(code)};
        recording_add_row(self, &results_diagnostic_table, &row);
    }
}

static void record_trace(void *context, const trace_event *event) {
    results_trace row = {
        .connection = connection_name(context, event->connection),
        .time_s = (double)event->time_ns / SIM_S,
        .event = trace_kind_name(event->kind),
        .monitoring_number = event->monitoring_number,
        .consumer_state = event->consumer_state,
        .rtt_ms = event->round_trip_ns < 0 ? (double)NAN : (double)event->round_trip_ns / SIM_MS,
    };
    recording_add_row(context, &results_trace_table, &row);
}

static void record_incident(void *context, const trace_event *event) {
    run_recording *self = context;
    incident_counts *seen = &(*incidents_of(self))[event->connection];
    if (event->kind >= TRACE_FIRST_FINDING ? seen->findings++ < self->request->findings_cap
                                           : seen->errors++ < self->request->errors_cap) {
        results_incident row = {connection_name(self, event->connection),
                                (double)event->time_ns / SIM_S, trace_kind_name(event->kind)};
        recording_add_row(self, &results_incident_table, &row);
    }
}

static void listen_for_events(run_recording *self) {
    self->observer.diagnostic = record_diagnostic;
    self->observer.trace = self->request->traced ? record_trace : NULL;
    self->observer.incident = record_incident;
    *incidents_of(self) = arena_alloc(&self->arena, self->request->point->plant.connection_count,
                                      sizeof(incident_counts));
}

const run_recorder event_recorder = {.state_bytes = sizeof(incident_counts *),
                                     .start = listen_for_events};

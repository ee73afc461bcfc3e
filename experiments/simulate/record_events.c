/* Diagnostics, incidents and the trace, as they happen. */
#include "experiments/simulate/recorder.h"

typedef struct {
    uint64_t errors, findings;
} incident_counts;

/* One for each connection. */
static incident_counts **incidents_of(run_recording *self) {
    return recording_state(self, &event_recorder);
}

static void record_diagnostic(void *context, uint32_t connection, int64_t time_ns,
                              scl_diagnostic code) {
    run_recording *self = context;
    if (self->summary.diagnostics_total++ < self->request->diagnostics_cap) {
        RECORD(self, diagnostic, self->config->connections[connection].name, in_s(time_ns), code,
               scl_diagnostic_name(code));
    }
}

static void record_trace(void *context, const trace_event *event) {
    run_recording *self = context;
    RECORD(self, trace, self->config->connections[event->connection].name, in_s(event->time_ns),
           trace_kind_name(event->kind), event->monitoring_number, event->consumer_state,
           ms_if(event->round_trip_ns >= 0, event->round_trip_ns));
}

static void record_incident(void *context, const trace_event *event) {
    run_recording *self = context;
    incident_counts *seen = &(*incidents_of(self))[event->connection];
    if (event->kind >= TRACE_FIRST_FINDING ? seen->findings++ < self->request->findings_cap
                                           : seen->errors++ < self->request->errors_cap) {
        RECORD(self, incident, self->config->connections[event->connection].name,
               in_s(event->time_ns), trace_kind_name(event->kind));
    }
}

static void listen_for_events(run_recording *self) {
    self->observer.diagnostic = record_diagnostic;
    self->observer.trace = self->request->traced ? record_trace : NULL;
    self->observer.incident = record_incident;
    *incidents_of(self) =
        arena_alloc(&self->arena, self->config->connection_count, sizeof(incident_counts));
}

const run_recorder event_recorder = {.state_bytes = sizeof(incident_counts *),
                                     .start = listen_for_events};

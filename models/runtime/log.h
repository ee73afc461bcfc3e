/* Where a connection's parts report: to its figures, to the observer, and to the fingerprint. */
#pragma once

#include "models/runtime/breakdown.h"
#include "models/runtime/digest.h"
#include "models/runtime/measurements.h"
#include "sim_core/kernel/tap.h"

typedef struct {
    sim *run;
    plant_observer observer;
    uint64_t fingerprint;
    free_list breakdowns;
} plant_log;

/* Adds what an application sees now to the run's fingerprint. `name_hash` is the hash of its
 * connection's or load's name, and `value` a digest or a number. */
static inline void log_output(plant_log *log, uint64_t name_hash, uint64_t value) {
    uint64_t entry = digest_word(digest_word(name_hash, (uint64_t)sim_now_ns(log->run)), value);
    log->fingerprint = digest_word(log->fingerprint, entry);
}

/* When each thing that can explain a trip last happened; negative if it never has. */
typedef struct {
    /* When the last request was sent, or repeated on a new connection. */
    int64_t sent_ns;
    uint32_t sent_number;
    bool fault_was_loss;
    int64_t fault_ns, tolerated_ns, disconnected_ns;
    /* When a safety frame between the connection's two nodes was dropped, by cause. */
    int64_t dropped_ns[SIM_DROP_CAUSES];
} trip_evidence;

typedef struct {
    plant_log *plant;
    uint32_t index;
    uint64_t name_hash;
    connection_measurements figures;
    /* The last fault that was injected, until the consumer's next verdict. */
    fault_measurements *open_fault;
    breakdown_list breakdowns;
    trip_evidence evidence;
} connection_log;

void log_init(connection_log *log, plant_log *plant, uint32_t index, const char *name);

void log_fault(connection_log *log, fault_measurements *fault, bool is_loss,
               uint32_t monitoring_number);
void log_verdict(connection_log *log, fault_outcome outcome);

void log_diagnostic(const connection_log *log, scl_diagnostic code);

void log_availability(const connection_log *log, bool has_process_values);

/* Fills in the event's time and connection. */
void log_report(const connection_log *log, trace_event event);

static inline bool is_incident(trace_kind kind) {
    return kind == TRACE_ERROR_TOLERATED || kind == TRACE_ERROR_TRIPPED ||
           kind >= TRACE_FIRST_FINDING;
}

static inline void log_trace_consumer(const connection_log *log, trace_kind kind,
                                      uint32_t monitoring_number, uint8_t consumer_state) {
    if (log->plant->observer.trace != NULL || is_incident(kind)) {
        log_report(log, (trace_event){.kind = kind,
                                      .monitoring_number = monitoring_number,
                                      .round_trip_ns = -1,
                                      .consumer_state = consumer_state});
    }
}

static inline void log_trace(const connection_log *log, trace_kind kind,
                             uint32_t monitoring_number) {
    log_trace_consumer(log, kind, monitoring_number, 0);
}

/* Notes and traces a request that leaves now. */
static inline void log_sending(connection_log *log, trace_kind kind, uint32_t monitoring_number) {
    log->evidence.sent_ns = sim_now_ns(log->plant->run);
    log->evidence.sent_number = monitoring_number;
    log_trace(log, kind, monitoring_number);
}

typedef struct {
    /* The key of its breakdown. */
    uint32_t key;
    uint32_t monitoring_number;
    sending sent;
} answered_request;

/* Measures and traces a response that arrives now. */
void log_round_trip(connection_log *log, trace_kind kind, const answered_request *request);

/* Where a connection's parts report: to its figures, to the observer, and to the fingerprint. */
#ifndef MODELS_RUNTIME_JOURNAL_H
#define MODELS_RUNTIME_JOURNAL_H

#include "models/runtime/digest.h"
#include "models/runtime/journey.h"
#include "models/runtime/measurements.h"
#include "sim_core/kernel/tap.h"

typedef struct {
    sim *run;
    plant_observer observer;
    uint64_t fingerprint;
    free_list journeys;
} plant_journal;

/* Adds to the fingerprint what an application sees now. `viewer` is a hash of its connection's or
 * load's name, and `sight` a digest or a number. */
static inline void journal_sight(plant_journal *journal, uint64_t viewer, uint64_t sight) {
    uint64_t entry = digest_word(digest_word(viewer, (uint64_t)sim_now_ns(journal->run)), sight);
    journal->fingerprint = digest_word(journal->fingerprint, entry);
}

/* When each thing that can explain a trip last happened; negative if it never has. */
typedef struct {
    /* A request was sent, or repeated on a new connection. */
    int64_t sent_ns;
    uint32_t sent_number;
    bool fault_was_loss;
    int64_t fault_ns, tolerated_ns, disconnected_ns;
    /* A safety frame between the connection's two nodes. */
    int64_t dropped_ns[SIM_DROP_CAUSES];
} trip_evidence;

typedef struct {
    plant_journal *plant;
    uint32_t index;
    uint64_t viewer;
    connection_measurements figures;
    /* The last fault that was injected, until the consumer's next verdict. */
    fault_measurements *open_fault;
    journey_log journeys;
    trip_evidence evidence;
} connection_journal;

void journal_init(connection_journal *journal, plant_journal *plant, uint32_t index,
                  const char *name);

void journal_fault(connection_journal *journal, fault_measurements *fault, bool is_loss,
                   uint32_t monitoring_number);
void journal_verdict(connection_journal *journal, fault_outcome outcome);

void journal_diagnostic(const connection_journal *journal, scl_diagnostic code);

void journal_availability(const connection_journal *journal, bool has_process_values);

/* Fills in the event's time and connection. */
void journal_report(const connection_journal *journal, trace_event event);

static inline bool is_incident(trace_kind kind) {
    return kind == TRACE_ERROR_TOLERATED || kind == TRACE_ERROR_TRIPPED ||
           kind >= TRACE_FIRST_FINDING;
}

static inline void journal_trace_consumer(const connection_journal *journal, trace_kind kind,
                                          uint32_t monitoring_number, uint8_t consumer_state) {
    if (journal->plant->observer.trace != NULL || is_incident(kind)) {
        journal_report(journal, (trace_event){.kind = kind,
                                              .monitoring_number = monitoring_number,
                                              .round_trip_ns = -1,
                                              .consumer_state = consumer_state});
    }
}

static inline void journal_trace(const connection_journal *journal, trace_kind kind,
                                 uint32_t monitoring_number) {
    journal_trace_consumer(journal, kind, monitoring_number, 0);
}

/* Notes and traces a request that leaves now. */
static inline void journal_sending(connection_journal *journal, trace_kind kind,
                                   uint32_t monitoring_number) {
    journal->evidence.sent_ns = sim_now_ns(journal->plant->run);
    journal->evidence.sent_number = monitoring_number;
    journal_trace(journal, kind, monitoring_number);
}

typedef struct {
    /* Its journey's. */
    uint32_t key;
    uint32_t monitoring_number;
    sending sent;
} answered_request;

/* Measures and traces a response that arrives now. */
void journal_round_trip(connection_journal *journal, trace_kind kind,
                        const answered_request *request);

#endif

/* Where a connection's parts report: to its figures, to the observer, and to the fingerprint. */
#ifndef MODELS_JOURNAL_H
#define MODELS_JOURNAL_H

#include "models/measurements.h"

typedef struct {
    sim *run;
    plant_observer observer;
    uint64_t fingerprint;
} plant_journal;

/* Starts the fingerprint's entry for something that an application sees now. `viewer` is its
 * connection's or load's name. The other two add what it sees. */
void journal_sight(plant_journal *journal, const char *viewer);
void journal_add_number(plant_journal *journal, uint64_t number);
void journal_add_bytes(plant_journal *journal, const uint8_t *bytes, size_t size_bytes);

typedef struct {
    plant_journal *plant;
    uint32_t index;
    connection_measurements figures;
    /* The last fault that was injected, until the consumer's next verdict. */
    fault_measurements *open_fault;
} connection_journal;

void journal_init(connection_journal *journal, plant_journal *plant, uint32_t index);

void journal_fault(connection_journal *journal, fault_measurements *fault,
                   uint32_t monitoring_number);
void journal_verdict(connection_journal *journal, fault_outcome outcome);

void journal_diagnostic(const connection_journal *journal, scl_diagnostic code);
void journal_trace(const connection_journal *journal, trace_kind kind, uint32_t monitoring_number);
void journal_trace_consumer(const connection_journal *journal, trace_kind kind,
                            uint32_t monitoring_number, uint8_t consumer_state);

/* Measures and traces a response that arrives now. */
void journal_round_trip(connection_journal *journal, trace_kind kind, uint32_t monitoring_number,
                        int64_t sent_ns);

#endif

/* One run, from its point to plain records. It knows nothing of processes, files or SQL. */
#ifndef EXPERIMENTS_BATCH_SIMULATE_H
#define EXPERIMENTS_BATCH_SIMULATE_H

#include "experiments/scenario.h"
#include "models/measurements.h"

typedef enum {
    RECORD_CONNECTION,
    RECORD_BIN,
    RECORD_LOAD,
    RECORD_DIAGNOSTIC,
    RECORD_TRACE,
    RECORD_RESPONSE_BIN,
    RECORD_FAULT,
    RECORD_INCIDENT,
    RECORD_KINDS
} record_kind;

/* One row of a run's result. It holds no pointer, so that it can leave its process: the names in
 * the rows are NULL, and `owner` is the index of the connection, load or fault. */
typedef struct {
    record_kind kind;
    uint32_t owner;
    union {
        results_connection connection;
        results_bin bin;
        results_load load;
        results_diagnostic diagnostic;
        results_fault fault;
        /* Also of an incident. */
        trace_event trace;
    } row;
} run_record;

typedef struct {
    uint64_t fingerprint;
    uint64_t diagnostics_total;
} run_summary;

typedef struct {
    const scenario_point *point;
    uint32_t replication;
    bool traced;
    /* Only the first so many diagnostics become records. */
    uint32_t diagnostics_cap;
    /* The same for each connection's two sorts of incident, so that none crowds out another. */
    uint32_t errors_cap, findings_cap;
} run_request;

typedef struct {
    void (*record)(void *context, const run_record *record);
    /* Told the share of the run that is done, from time to time. False abandons the run. */
    bool (*advanced)(void *context, double share);
    void *context;
} run_listener;

/* NULL if the run ended and `summary` is filled in; otherwise the cause. */
const char *simulate_run(const run_request *request, const run_listener *listener,
                         run_summary *summary);

#endif

/* One run, from its point to plain rows. It knows nothing of processes, files or SQL. */
#pragma once

#include "experiments/scenario/load/scenario.h"

typedef struct {
    uint64_t fingerprint;
    uint64_t diagnostics_total;
} run_summary;

typedef struct {
    const scenario_point *point;
    uint32_t replication;
    bool traced;
    /* Only the first so many diagnostics become rows. */
    uint32_t diagnostics_cap;
    /* The same for each connection's two sorts of incident, so that none crowds out another. */
    uint32_t errors_cap, findings_cap;
    /* NULL without --pcap. Otherwise an empty folder for this run's captures, which the batch
     * moves to DIR/pcap/run-ID once the run has ended. */
    const char *capture_folder;
} run_request;

typedef struct {
    /* The row and its strings hold only during the call. */
    void (*record)(void *context, const results_table *table, const void *row);
    /* Told the share of the run that is done, from time to time; after its end, 1 more than the
     * share of any long work that follows, as splitting does. False abandons the run. */
    bool (*advanced)(void *context, double share);
    void *context;
} run_listener;

/* The cause after which other runs would fail too. */
#define RUN_NO_ROOM_FOR_CAPTURES "the disk has no room for its captures"

/* True if the run ended, and `summary` is filled in. */
bool simulate_run(const run_request *request, const run_listener *listener, run_summary *summary,
                  base_error *error);

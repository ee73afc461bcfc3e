/* Scenarios and runs for the benchmarks, and their rows. Any failure ends the program. */
#pragma once

#include "experiments/scenario/load/scenario.h"
#include "sim_core/base/words.h"

#define WORKLOAD_STUDY(name) (STUDIES_DIR "/" name ".yaml")

void workload_require(bool condition, const char *failure);

/* Into a new folder below the working one, so that a database is on a real disk; and back, which
 * removes it. It must be empty then. */
void workload_enter_folder(void);
void workload_leave_folder(void);

/* A file, or a folder with all that it holds. */
void workload_remove(const char *path);

/* `overrides` are as for --set, and end with NULL. */
scenario *workload_load(const char *path, const char *const *overrides);

/* Sums over runs, but for the fingerprint, which is the last run's. */
typedef struct {
    double cpu_s, simulated_s;
    /* Requests of connections, and those whose response was accepted. */
    uint64_t requests, exchanges;
    uint64_t fingerprint;
} workload_cost;

/* Makes a run as a worker does, from set-up to records, but in this process and without a spool. */
void workload_run(const scenario_point *point, uint32_t replication, workload_cost *total);
/* The same for a scenario's first point. */
void workload_run_first(const scenario *source, uint32_t replication, workload_cost *total);

/* Simulated seconds per second of processor time. */
double workload_speed(const workload_cost *cost);
/* Processor time for each exchange, of a plant that is not overloaded. */
double workload_exchange_ns(const workload_cost *cost);

typedef enum { WORKLOAD_AT_LEAST, WORKLOAD_AT_MOST } workload_bound;

/* Prints the measured value, the target and whether it holds, and returns that. */
bool workload_print_row(const char *what, double measured, workload_bound bound, double target,
                        const char *unit);

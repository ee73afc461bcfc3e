#include "workload.h"

#include "experiments/batch/batch.h"
#include "experiments/simulate/simulate.h"
#include "stopwatch.h"

#include <ftw.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

void workload_require(bool condition, const char *failure) {
    if (!condition) {
        fprintf(stderr, "the benchmark failed: %s\n", failure);
        exit(EXIT_FAILURE);
    }
}

void workload_enter_folder(void) {
    char folder[] = "bench-XXXXXX";
    workload_require(mkdtemp(folder) != NULL && chdir(folder) == 0, "no folder to work in");
}

void workload_leave_folder(void) {
    char folder[PATH_MAX];
    workload_require(getcwd(folder, sizeof folder) != NULL && chdir("..") == 0 &&
                         rmdir(folder) == 0,
                     "files were left behind");
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void workload_remove(const char *path) {
    workload_require(nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0, "cannot clean up");
}

scenario *workload_load(const char *path, const char *const *overrides) {
    size_t count = 0;
    while (overrides[count] != NULL) {
        count++;
    }
    base_error error;
    scenario *loaded = scenario_load(path, overrides, count, &error);
    workload_require(loaded != NULL, error.text);
    return loaded;
}

static void count_exchanges(void *context, const results_table *table, const void *row) {
    workload_cost *total = context;
    if (table == &results_connection_table) {
        const results_connection *connection = row;
        total->requests += connection->requests;
        total->exchanges += connection->responses_ok;
    }
}

static bool go_on(void *context, double share) {
    (void)context;
    (void)share;
    return true;
}

void workload_run(const scenario_point *point, uint32_t replication, workload_cost *total) {
    run_request request = {
        point, replication, false, BATCH_DIAGNOSTICS_CAP, BATCH_ERRORS_CAP, BATCH_FINDINGS_CAP};
    run_summary summary;
    stopwatch start = stopwatch_start(), spent = {0};
    base_error error = {0};
    bool has_ended =
        simulate_run(&request, &(run_listener){count_exchanges, go_on, total}, &summary, &error);
    stopwatch_add(start, &spent);
    workload_require(has_ended, error.text);
    total->cpu_s += spent.cpu_s;
    total->simulated_s += (double)point->duration_ns / SIM_S;
    total->fingerprint = summary.fingerprint;
}

void workload_run_first(const scenario *source, uint32_t replication, workload_cost *total) {
    scenario_point *point = scenario_point_create(source, 0);
    workload_run(point, replication, total);
    scenario_point_free(point);
}

double workload_speed(const workload_cost *cost) {
    return cost->simulated_s / cost->cpu_s;
}

double workload_exchange_ns(const workload_cost *cost) {
    workload_require((double)cost->exchanges > 0.99 * (double)cost->requests,
                     "the plant is overloaded");
    return cost->cpu_s * 1e9 / (double)cost->exchanges;
}

bool workload_print_row(const char *what, double measured, workload_bound bound, double target,
                        const char *unit) {
    bool holds = bound == WORKLOAD_AT_LEAST ? measured >= target : measured <= target;
    printf("%-56s%8.2f %-3s target %s %4g %-3s %s\n", what, measured, unit,
           bound == WORKLOAD_AT_LEAST ? ">=" : "<=", target, unit, holds ? "holds" : "MISSED");
    fflush(stdout);
    return holds;
}

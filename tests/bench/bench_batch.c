/* The whole command, with its start, workers and database; and a worker's memory. */
#include "command.h"
#include "experiments/batch/batch.h"
#include "experiments/batch/spool.h"
#include "workload.h"

#include <stdlib.h>
#include <unistd.h>

/* The same run's resident size varies by about 5 % from one process to the next. */
#define FLAT_GROWTH 1.1

/* Into the working folder. The processor time includes the workers'. */
static stopwatch time_command(const char *path, const char *duration, const char *engine,
                              const char *jobs) {
    command_cost cost =
        command_run(WORDS("run", path, "--engine", engine, "--jobs", jobs, "--out", ".",
                          "--no-report", duration != NULL ? "--set" : NULL, duration));
    workload_require(remove("results.db") == 0, "a batch left no results");
    return cost.time;
}

/* Returns the time on ns3. */
static stopwatch compare_commands(const char *what, const char *path, const char *duration) {
    stopwatch ns3 = time_command(path, duration, "ns3", "1");
    stopwatch fast = time_command(path, duration, "fast", "1");
    printf("%-32s CPU s: ns3 %.2f, fast %.3f, so %.1f x; by the clock %.1f x\n", what, ns3.cpu_s,
           fast.cpu_s, ns3.cpu_s / fast.cpu_s, ns3.wall_s / fast.wall_s);
    fflush(stdout);
    return ns3;
}

static void print_scaling(const char *what, stopwatch one, stopwatch two) {
    workload_print_row(what, one.wall_s / two.wall_s, WORKLOAD_AT_LEAST, 1.8, "x");
    printf("  %.2f s with %.2f cores busy, then %.2f s with %.2f\n", one.wall_s,
           one.cpu_s / one.wall_s, two.wall_s, two.cpu_s / two.wall_s);
}

static void time_commands(void) {
    const char *stress = WORKLOAD_STUDY("testbed-stress"), *shortened = "duration=3s";
    puts("\nThe whole command with --jobs 1 --no-report, which has no target");
    compare_commands("testbed-timeouts as shipped", WORKLOAD_STUDY("testbed-timeouts"), NULL);
    stopwatch one = compare_commands("testbed-stress, duration=3s", stress, shortened);
    puts("\nA batch of testbed-stress on two cores over one, by the clock. That needs idle cores.");
    print_scaling("On ns3, duration=3s", one, time_command(stress, shortened, "ns3", "2"));
    one = time_command(stress, NULL, "fast", "1");
    print_scaling("On fast, as shipped", one, time_command(stress, NULL, "fast", "2"));
}

/* Makes a run of the scenario's last point. */
static bool work(const char *path, const char *duration) {
    scenario *study = workload_load(path, WORDS("engine=fast", duration));
    scenario_point *point = scenario_point_create(study, scenario_point_count(study) - 1);
    run_request request = {.point = point,
                           .diagnostics_cap = BATCH_DIAGNOSTICS_CAP,
                           .errors_cap = BATCH_ERRORS_CAP,
                           .findings_cap = BATCH_FINDINGS_CAP};
    FILE *spool = spool_create(".");
    workload_require(spool != NULL, "no spool");
    bool done = spool_run(&request, spool, &(worker_notice){0});
    spool_discard(spool);
    scenario_point_free(point);
    scenario_free(study);
    return done;
}

/* The child reads the scenario itself, so that each starts from the same heap. */
static double worker_peak_mb(const char *path, const char *duration) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        _exit(work(path, duration) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    return command_await(child).peak_mb;
}

static void weigh_worker(const char *what, const char *path, const char *duration,
                         const char *tenfold) {
    double short_mb = worker_peak_mb(path, duration), long_mb = worker_peak_mb(path, tenfold);
    printf("\nA worker's peak resident size on fast, %s: %.2f MB with %s\n", what, short_mb,
           duration);
    workload_print_row(tenfold, long_mb, WORKLOAD_AT_MOST, 64, "MB");
    workload_print_row("Growth with the tenfold duration", long_mb / short_mb, WORKLOAD_AT_MOST,
                       FLAT_GROWTH, "x");
}

int main(void) {
    workload_enter_folder();
    weigh_worker("testbed", WORKLOAD_STUDY("testbed"), "duration=6h", "duration=60h");
    weigh_worker("testbed-stress with 10 clients", WORKLOAD_STUDY("testbed-stress"),
                 "duration=1min", "duration=10min");
    time_commands();
    workload_leave_folder();
    return EXIT_SUCCESS;
}

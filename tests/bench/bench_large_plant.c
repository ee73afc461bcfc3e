/* The study large-plant on fast: its speed, its cost per exchange over that of a tenth of its
 * cells, and the memory of the whole command. `bench_large_plant duration=1h` weighs an hour. */
#include "command.h"
#include "workload.h"

#include <stdio.h>
#include <stdlib.h>

#define STUDY WORKLOAD_STUDY("large-plant")

enum { ROUNDS = 3, MOST_MB = 256 };

/* The two take turns and make as many exchanges, so that a busy machine slows both alike. */
static void time_plant(void) {
    scenario *whole = workload_load(STUDY, WORDS("duration=1min"));
    scenario *tenth = workload_load(STUDY, WORDS("duration=10min", "cells.cell.count=10"));
    workload_cost whole_cost = {0}, tenth_cost = {0};
    for (uint32_t round = 0; round < ROUNDS; round++) {
        workload_run_first(whole, round, &whole_cost);
        workload_run_first(tenth, round, &tenth_cost);
    }
    printf("\nlarge-plant on fast: %.1f simulated s per CPU s, and %.0f ns per exchange.\n"
           "That is %.2f x the cost of an exchange with a tenth of its cells.\n",
           workload_speed(&whole_cost), workload_exchange_ns(&whole_cost),
           workload_exchange_ns(&whole_cost) / workload_exchange_ns(&tenth_cost));
    scenario_free(whole);
    scenario_free(tenth);
}

static void weigh_command(const char *duration) {
    workload_enter_folder();
    const char *path = STUDY;
    command_cost cost = command_run(WORDS("run", path, "--out", ".", "--no-report", "--set",
                                          "replications=1", "--set", duration));
    workload_require(remove("results.db") == 0, "the batch left no results");
    workload_leave_folder();
    printf("\nOne run of large-plant with %s took %.1f CPU s\n", duration, cost.time.cpu_s);
    workload_print_row("Peak resident size of its largest process", cost.peak_mb, WORKLOAD_AT_MOST,
                       MOST_MB, "MB");
}

int main(int count, char **words) {
    /* First, since a child's peak starts from its parent's size. */
    weigh_command(count > 1 ? words[1] : "duration=2min");
    time_plant();
    return EXIT_SUCCESS;
}

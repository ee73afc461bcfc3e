/* Whether the commands that read a scenario or its results grow in step with the sweep and with the
 * plant, and whether the report stays small. The argument is the larger number of points; the
 * default is 100,000. */
#include "command.h"
#include "workload.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Ten times the size, with room for sorting and for the caches. */
#define GROWTH_IN_STEP 20.0
#define LARGEST_PAGE_MB 15.0

enum { VALIDATE, RUN, REPORT, CHECK, EXPORT, STEP_COUNT };

typedef struct {
    command_cost steps[STEP_COUNT];
    double page_mb;
} costs;

static void write_scenario(long points, long cells) {
    FILE *file = fopen("s.yaml", "w");
    workload_require(file != NULL, "no scenario");
    fprintf(file,
            "engine: fast\nduration: 300ms\nnetwork: {topology: ring}\n"
            "cells: {s: {count: %ld, nodes: {a: {}, b: {}},\n"
            "  connections: {c: {provider: a, consumer: b, timeout: 100ms}},\n"
            "  functions: {f: {connections: [c], response_time: 1s, sil: 1}}}}\n",
            cells);
    if (points > 1) {
        fprintf(file,
                "sweep: {cells.s.connections.c.timeout: {from: 100ms, to: 199ms, step: 1ms},\n"
                "  seed: {from: 1, to: %ld, step: 1}}\n",
                points / 100);
    }
    workload_require(fclose(file) == 0, "no scenario");
}

static costs measure(long points, long cells) {
    write_scenario(points, cells);
    costs self = {0};
    self.steps[VALIDATE] = command_run(WORDS("validate", "s.yaml"));
    self.steps[RUN] =
        command_run(WORDS("run", "s.yaml", "--out", "o", "--jobs", "1", "--no-report"));
    self.steps[REPORT] = command_run(WORDS("report", "o"));
    self.steps[CHECK] = command_run(WORDS("check", "o"));
    self.steps[EXPORT] = command_run(WORDS("export", "o", "verdicts"));
    struct stat page = {0};
    workload_require(stat("o/report.html", &page) == 0, "no report");
    self.page_mb = (double)page.st_size / 1e6;
    workload_remove("o");
    return self;
}

static void print_growth(costs small, costs large) {
    static const char *const names[STEP_COUNT] = {"validate", "run", "report", "check", "export"};
    for (size_t step = 0; step < STEP_COUNT; step++) {
        command_print_growth(names[step], small.steps[step], large.steps[step], GROWTH_IN_STEP);
    }
    workload_print_row("report.html, smaller", small.page_mb, WORKLOAD_AT_MOST, LARGEST_PAGE_MB,
                       "MB");
    workload_print_row("report.html, larger", large.page_mb, WORKLOAD_AT_MOST, LARGEST_PAGE_MB,
                       "MB");
    fflush(stdout);
}

int main(int word_count, char **words) {
    long points = word_count > 1 ? strtol(words[1], NULL, 10) : 100000;
    workload_require(points >= 1000, "it takes at least 1000 points");
    workload_enter_folder();
    puts("10,000 connections: processor time over that of a tenth");
    print_growth(measure(1, 1000), measure(1, 10000));
    printf("\n%ld points: processor time over that of a tenth\n", points);
    print_growth(measure(points / 10, 1), measure(points, 1));
    remove("s.yaml");
    workload_leave_folder();
    return EXIT_SUCCESS;
}

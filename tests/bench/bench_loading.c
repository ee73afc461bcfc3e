/* Loading a plant and making its point take time in step with its size. */
#include "stopwatch.h"
#include "workload.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

/* Ten times the size may take this many times as long, since the larger outgrows the caches. */
#define LINEAR_GROWTH 20

/* Each station has two connections and four nodes. */
static char *write_plant(int stations, bool as_cell) {
    char *text = NULL;
    size_t size_bytes = 0;
    FILE *out = open_memstream(&text, &size_bytes);
    workload_require(out != NULL, "no memory");
    fputs("duration: 1h\nengine: fast\nnetwork: {topology: ring}\n", out);
    if (as_cell) {
        fprintf(out,
                "cells: {s: {count: %d, nodes: {a: {}, b: {}, c: {}, d: {}}, connections: {"
                "in: {provider: a, consumer: b, timeout: 1s},"
                "on: {provider: b, consumer: next.a, timeout: 1s}}}}\n"
                "functions: {line: {connections: [s.in, s.on], sil: 1}}\n",
                stations);
    } else {
        fputs("nodes:\n", out);
        for (int i = 0; i < 4 * stations; i++) {
            fprintf(out, "  n%d: {}\n", i);
        }
        fputs("connections:\n", out);
        for (int i = 0; i < 2 * stations; i++) {
            fprintf(out, "  c%d: {provider: n%d, consumer: n%d, timeout: 1s}\n", i, 2 * i,
                    2 * i + 1);
        }
    }
    workload_require(fclose(out) == 0, "no memory");
    return text;
}

static double loading_cpu_s(int stations, bool as_cell) {
    char *text = write_plant(stations, as_cell);
    scenario_error error;
    /* Or a small plant would find its memory ready, left by a large one. */
    malloc_trim(0);
    stopwatch taken = {0};
    stopwatch start = stopwatch_start();
    scenario *plant = scenario_load_text(text, "plant", NULL, 0, &error);
    workload_require(plant != NULL, error.text);
    scenario_point_free(workload_point(plant, 0));
    stopwatch_add(start, &taken);
    scenario_free(plant);
    free(text);
    return taken.cpu_s;
}

int main(void) {
    puts("Loading 10,000 connections and 20,000 nodes, over a tenth of that");
    for (int as_cell = 0; as_cell < 2; as_cell++) {
        double small_s = loading_cpu_s(500, as_cell);
        double large_s = loading_cpu_s(5000, as_cell);
        workload_print_row(as_cell ? "As a cell" : "Written out", large_s / small_s,
                           WORKLOAD_AT_MOST, LINEAR_GROWTH, "x");
        printf("  CPU s: %.3f, then %.2f\n", small_s, large_s);
    }
    return 0;
}

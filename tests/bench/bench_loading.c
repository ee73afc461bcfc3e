/* Loading a plant and making its point take time in step with its size. */
#include "stopwatch.h"
#include "workload.h"

#include <malloc.h>
#include <stdio.h>

/* Ten times the size may take this many times as long, since the larger outgrows the caches. */
#define LINEAR_GROWTH 20

/* Holds the scenarios' texts. */
static base_arena arena;

/* Each station has two connections and four nodes. */
static const char *write_plant(int stations, bool as_cell) {
    text_stream stream;
    text_stream_open(&stream);
    FILE *out = stream.file;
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
    return text_stream_close(&arena, &stream);
}

static const char *write_sweep(int points) {
    return text_format(&arena,
                       "duration: 1h\nnodes: {a: {}, b: {}}\n"
                       "connections: {c: {provider: a, consumer: b, timeout: 1s}}\n"
                       "sweep: {network.loss: {from: 1e-9, to: %de-9, step: 1e-9}}\n",
                       points);
}

static double loading_cpu_s(const char *text) {
    base_error error;
    /* Or a small plant would find its memory ready, left by a large one. */
    malloc_trim(0);
    stopwatch taken = {0};
    stopwatch start = stopwatch_start();
    scenario *plant = scenario_load_text(text, "plant", NULL, 0, &error);
    workload_require(plant != NULL, error.text);
    for (uint32_t i = 0; i < scenario_point_count(plant); i++) {
        scenario_point_free(scenario_point_create(plant, i));
    }
    stopwatch_add(start, &taken);
    scenario_free(plant);
    return taken.cpu_s;
}

static void print_growth(const char *what, const char *small, const char *large) {
    double small_s = loading_cpu_s(small);
    double large_s = loading_cpu_s(large);
    workload_print_row(what, large_s / small_s, WORKLOAD_AT_MOST, LINEAR_GROWTH, "x");
    printf("  CPU s: %.3f, then %.2f\n", small_s, large_s);
}

int main(void) {
    puts("Loading 10,000 connections and 20,000 nodes, or 100,000 points, over a tenth of that");
    print_growth("Written out", write_plant(500, false), write_plant(5000, false));
    print_growth("As a cell", write_plant(500, true), write_plant(5000, true));
    print_growth("Points", write_sweep(10000), write_sweep(100000));
    return 0;
}

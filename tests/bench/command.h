/* The built sclsim as a process, and what it costs. Any failure ends the benchmark. */
#ifndef TESTS_BENCH_COMMAND_H
#define TESTS_BENCH_COMMAND_H

#include "stopwatch.h"

#include <sys/types.h>

/* The processor time includes the workers', and the peak is that of the largest process. */
typedef struct {
    stopwatch time;
    double peak_mb;
} command_cost;

/* `words` follow the program's name, and end with NULL. Its output is dropped. */
command_cost command_run(const char *const *words);

/* For a child of the caller's own. The time by the clock is 0. */
command_cost command_await(pid_t child);

#endif

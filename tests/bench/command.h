/* The built sclsim as a process, and what it costs. Any failure ends the benchmark. */
#pragma once

#include "stopwatch.h"

#include <stdbool.h>
#include <sys/types.h>

/* The processor time includes the workers', and the peak is that of the largest process. */
typedef struct {
    stopwatch time;
    double peak_mb;
    /* There is no such program. */
    bool is_missing;
} command_cost;

/* `words` follow the program's name, and end with NULL. Its output is dropped. */
command_cost command_run(const char *const *words);

/* The same for any program, whose name is the first of `words`. Its standard output goes to the
 * file `output`. */
command_cost command_run_program(const char *const *words, const char *output);

/* For a child of the caller's own. The time by the clock is 0. */
command_cost command_await(pid_t child);

/* Prints how many times the processor time of `small` the larger case took, and both costs. */
void command_print_growth(const char *what, command_cost small, command_cost large, double most);

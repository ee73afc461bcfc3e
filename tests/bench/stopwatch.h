/* Time on the clock, and the processor time of all the process's threads. */
#pragma once

typedef struct {
    double wall_s, cpu_s;
} stopwatch;

stopwatch stopwatch_start(void);

/* Adds the time since `start` to `total`. */
void stopwatch_add(stopwatch start, stopwatch *total);

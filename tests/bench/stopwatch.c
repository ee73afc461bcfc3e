#include "stopwatch.h"

#include <time.h>

static double read_s(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

stopwatch stopwatch_start(void) {
    return (stopwatch){read_s(CLOCK_MONOTONIC), read_s(CLOCK_PROCESS_CPUTIME_ID)};
}

void stopwatch_add(stopwatch start, stopwatch *total) {
    stopwatch now = stopwatch_start();
    total->wall_s += now.wall_s - start.wall_s;
    total->cpu_s += now.cpu_s - start.cpu_s;
}

#include "command.h"
#include "workload.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 32, NOT_FOUND = 127 };

static double seconds(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

command_cost command_await(pid_t child) {
    int status = 0;
    struct rusage usage = {0};
    workload_require(child > 0 && wait4(child, &status, 0, &usage) == child && WIFEXITED(status),
                     "a process failed");
    bool is_missing = WEXITSTATUS(status) == NOT_FOUND;
    workload_require(status == 0 || is_missing, "a process failed");
    return (command_cost){.time.cpu_s = seconds(usage.ru_utime) + seconds(usage.ru_stime),
                          .peak_mb = (double)usage.ru_maxrss * 1024 / 1e6,
                          .is_missing = is_missing};
}

command_cost command_run_program(const char *const *words, const char *output) {
    stopwatch start = stopwatch_start(), spent = {0};
    pid_t child = fork();
    if (child == 0) {
        dup2(open(output, O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execvp(words[0], (char *const *)words);
        _exit(NOT_FOUND);
    }
    command_cost cost = command_await(child);
    stopwatch_add(start, &spent);
    cost.time.wall_s = spent.wall_s;
    return cost;
}

command_cost command_run(const char *const *words) {
    const char *line[MOST_WORDS + 2] = {SCLSIM_PROGRAM};
    for (size_t i = 0; i < MOST_WORDS && words[i] != NULL; i++) {
        line[i + 1] = words[i];
    }
    command_cost cost = command_run_program(line, "/dev/null");
    workload_require(!cost.is_missing, "sclsim is not built");
    return cost;
}

void command_print_growth(const char *what, command_cost small, command_cost large, double most) {
    workload_print_row(what, large.time.cpu_s / small.time.cpu_s, WORKLOAD_AT_MOST, most, "x");
    printf("  %.2f CPU s and %.0f MB, then %.2f CPU s and %.0f MB\n", small.time.cpu_s,
           small.peak_mb, large.time.cpu_s, large.peak_mb);
}

#include "command.h"
#include "workload.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 32 };

static double seconds(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

command_cost command_await(pid_t child) {
    int status = 0;
    struct rusage usage = {0};
    workload_require(child > 0 && wait4(child, &status, 0, &usage) == child && status == 0,
                     "a process failed");
    return (command_cost){.time.cpu_s = seconds(usage.ru_utime) + seconds(usage.ru_stime),
                          .peak_mb = (double)usage.ru_maxrss * 1024 / 1e6};
}

static _Noreturn void become_command(const char *const *words) {
    char *line[MOST_WORDS + 2] = {strdup(SCLSIM_PROGRAM)};
    for (size_t i = 0; i < MOST_WORDS && words[i] != NULL; i++) {
        line[i + 1] = strdup(words[i]);
    }
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    execv(SCLSIM_PROGRAM, line);
    _exit(EXIT_FAILURE);
}

command_cost command_run(const char *const *words) {
    stopwatch start = stopwatch_start(), spent = {0};
    pid_t child = fork();
    if (child == 0) {
        become_command(words);
    }
    command_cost cost = command_await(child);
    stopwatch_add(start, &spent);
    cost.time.wall_s = spent.wall_s;
    return cost;
}

/* `sclsim capture` on a gigabyte, and against tshark on a twentieth of it, since tshark's memory
 * grows with the file. The argument is another size in MB. */
#include "workload.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define CAPTURE "out/pcap/run-1/panel.pcap"
enum { NOT_FOUND = 127, TSHARK_SHARE = 20 };

typedef struct {
    int status;
    double cpu_s, memory_mb;
    long lines;
} cost;

static cost execute(const char *const *words) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        dup2(open("output", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execvp(words[0], (char *const *)words);
        _exit(NOT_FOUND);
    }
    int status = 0;
    struct rusage usage = {0};
    workload_require(child > 0 && wait4(child, &status, 0, &usage) == child && WIFEXITED(status),
                     "a process failed");
    cost spent = {WEXITSTATUS(status),
                  (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                      (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6,
                  (double)usage.ru_maxrss / 1000, 0};
    FILE *output = fopen("output", "r");
    for (int c; output != NULL && (c = getc_unlocked(output)) != EOF;) {
        spent.lines += c == '\n';
    }
    workload_require(output != NULL && fclose(output) == 0, "a process left no output");
    return spent;
}

/* Ten providers answer one consumer, which records about 90 kB a second. Rare losses leave calls
 * unanswered, and jitter makes nearly all round trips differ. */
static cost make_and_read(double size_mb) {
    FILE *file = fopen("s.yaml", "w");
    workload_require(file != NULL, "cannot write the scenario");
    fprintf(file,
            "engine: fast\nduration: %.0fs\nnetwork: {loss: 0.0001}\n"
            "nodes: {panel: {}, saw: {server: {stack_delay: {exponential: 1ms}}}}\nconnections:\n",
            size_mb / 0.09 + 1);
    for (int i = 0; i < 10; i++) {
        fprintf(file, "  c%d: {provider: saw, consumer: panel, timeout: 100ms}\n", i);
    }
    fclose(file);
    execute(WORKLOAD_WORDS("rm", "-rf", "out"));
    struct stat status;
    workload_require(execute(WORKLOAD_WORDS(SCLSIM_PROGRAM, "run", "s.yaml", "--pcap",
                                            "--no-report", "--out", "out"))
                                 .status == 0 &&
                         stat(CAPTURE, &status) == 0,
                     "cannot make the capture");
    cost own = execute(WORKLOAD_WORDS(SCLSIM_PROGRAM, "capture", CAPTURE, "--csv"));
    workload_require(own.status == 0, "cannot read the capture");
    printf("sclsim capture --csv: %.0f MB, %ld calls: %.2f CPU s, %.0f MB of memory\n",
           (double)status.st_size / 1e6, own.lines - 1, own.cpu_s, own.memory_mb);
    return own;
}

static void compare_with_tshark(cost own) {
    cost other = execute(WORKLOAD_WORDS(
        "tshark", "-n", "-r", CAPTURE, "-Y", "opcua.servicenodeid.numeric in {712, 715}", "-T",
        "fields", "-e", "tcp.stream", "-e", "opcua.security.rqid", "-e", "frame.time_relative"));
    if (other.status == NOT_FOUND) {
        puts("tshark is not installed, so the comparison is skipped; \"make interop\" installs it");
        return;
    }
    /* It prints a line for each call and each response, but for those that it takes as repeats. */
    workload_require(other.status == 0 && (double)other.lines > 1.99 * (double)own.lines,
                     "tshark found fewer calls");
    printf("tshark on that file: %.2f CPU s, %.0f MB of memory\n", other.cpu_s, other.memory_mb);
    workload_print_row("capture against tshark", other.cpu_s / own.cpu_s, WORKLOAD_AT_LEAST, 10,
                       "x");
}

int main(int count, char **words) {
    double size_mb = count > 1 ? strtod(words[1], NULL) : 1000;
    workload_require(size_mb > 0, "the size is not above 0");
    workload_enter_folder();
    compare_with_tshark(make_and_read(size_mb / TSHARK_SHARE));
    workload_print_row("capture's memory", make_and_read(size_mb).memory_mb, WORKLOAD_AT_MOST, 128,
                       "MB");
    execute(WORKLOAD_WORDS("rm", "-rf", "out", "s.yaml"));
    remove("output");
    workload_leave_folder();
    return EXIT_SUCCESS;
}

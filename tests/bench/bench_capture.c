/* `sclsim capture` on a gigabyte, and against tshark on a twentieth of it, since tshark's memory
 * grows with the file. The argument is another size in MB. */
#include "command.h"
#include "workload.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define CAPTURE "out/pcap/run-1/panel.pcap"
enum { TSHARK_SHARE = 20 };

static long output_lines(void) {
    long lines = 0;
    FILE *output = fopen("output", "r");
    for (int c; output != NULL && (c = getc_unlocked(output)) != EOF;) {
        lines += c == '\n';
    }
    workload_require(output != NULL && fclose(output) == 0, "a process left no output");
    return lines;
}

/* Ten providers answer one consumer, which records about 90 kB a second. Rare losses leave calls
 * unanswered, and jitter makes nearly all round trips differ. */
static command_cost make_and_read(double size_mb) {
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
    command_run(WORDS("run", "s.yaml", "--pcap", "--no-report", "--out", "out"));
    struct stat status;
    workload_require(stat(CAPTURE, &status) == 0, "cannot make the capture");
    command_cost own =
        command_run_program(WORDS(SCLSIM_PROGRAM, "capture", CAPTURE, "--csv"), "output");
    printf("sclsim capture --csv: %.0f MB, %ld calls: %.2f CPU s, %.0f MB of memory\n",
           (double)status.st_size / 1e6, output_lines() - 1, own.time.cpu_s, own.peak_mb);
    return own;
}

static void compare_with_tshark(command_cost own) {
    long own_lines = output_lines();
    command_cost other = command_run_program(
        WORDS("tshark", "-n", "-r", CAPTURE, "-Y", "opcua.servicenodeid.numeric in {712, 715}",
              "-T", "fields", "-e", "tcp.stream", "-e", "opcua.security.rqid", "-e",
              "frame.time_relative"),
        "output");
    if (other.is_missing) {
        puts("tshark is not installed, so the comparison is skipped; \"make interop\" installs it");
        return;
    }
    /* It prints a line for each call and each response, but for those that it takes as repeats. */
    workload_require((double)output_lines() > 1.99 * (double)own_lines, "tshark found fewer calls");
    printf("tshark on that file: %.2f CPU s, %.0f MB of memory\n", other.time.cpu_s, other.peak_mb);
    workload_print_row("capture against tshark", other.time.cpu_s / own.time.cpu_s,
                       WORKLOAD_AT_LEAST, 10, "x");
}

int main(int count, char **words) {
    double size_mb = count > 1 ? strtod(words[1], NULL) : 1000;
    workload_require(size_mb > 0, "the size is not above 0");
    workload_enter_folder();
    compare_with_tshark(make_and_read(size_mb / TSHARK_SHARE));
    workload_remove("out");
    workload_print_row("capture's memory", make_and_read(size_mb).peak_mb, WORKLOAD_AT_MOST, 128,
                       "MB");
    workload_remove("out");
    remove("s.yaml");
    remove("output");
    workload_leave_folder();
    return EXIT_SUCCESS;
}

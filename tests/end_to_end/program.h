/* Runs the built sclsim as a user would. With support/stored.h it is all that an end-to-end test
 * needs. Anything that goes wrong here fails the test. */
#pragma once

#include "support/scratch.h"
#include "support/stored.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct {
    /* The exit status, or minus the signal that ended it. */
    int status;
    const char *out, *err;
} program_result;

typedef struct {
    pid_t pid;
    FILE *out, *err;
} program;

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define SCLSIM(...) WORDS(SCLSIM_PROGRAM, __VA_ARGS__)

/* Starts `words` in a process group of its own, which dies with the test. Standard error goes to
 * `terminal` unless that is -1. */
program program_start(const char *const *words, int terminal);

/* Waits for its end. The texts hold until the next program is finished. */
program_result program_finish(program running);

/* Both of the above; the test fails, showing standard error, on any other status. */
program_result program_expect(int status, const char *const *words);

/* For example: sclsim(0, "run", "saw.yaml", "--no-report").out */
#define sclsim(status, ...) program_expect(status, SCLSIM(__VA_ARGS__))

/* A shell command in which "$0" is the program. */
program_result shell(int status, const char *command);

/* Opens a shell loop that sets $file and $name to each shipped study that this build can run. */
#define FOR_EACH_STUDY                                                                             \
    "set -e; for file in '" SOURCE_DIR "'/experiments/studies/*.yaml; do"                          \
    " name=$(basename \"$file\" .yaml);"                                                           \
    " [ " DEFAULT_ENGINE " = ns3 ] || ! grep -q wifi \"$file\" || continue;"

/* One pause of a loop that waits for something. Fails the test after a minute of them. */
void program_pause(unsigned *pauses);

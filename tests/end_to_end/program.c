#include "program.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAUSE_US = 5000, MOST_PAUSES = 12000 };

static char *last_out, *last_err;

program program_start(const char *const *words, int terminal) {
    program running = {.out = tmpfile(), .err = tmpfile()};
    assert_non_null(running.out);
    assert_non_null(running.err);
    running.pid = fork();
    assert_true(running.pid >= 0);
    if (running.pid == 0) {
        setpgid(0, 0);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        /* A shell that runs the tests in the background leaves it ignored. */
        signal(SIGINT, SIG_DFL);
        dup2(fileno(running.out), STDOUT_FILENO);
        dup2(terminal >= 0 ? terminal : fileno(running.err), STDERR_FILENO);
        execv(words[0], (char *const *)words);
        _exit(127);
    }
    return running;
}

static const char *take_text(FILE *file, char **text) {
    size_t capacity = 0;
    free(*text);
    *text = NULL;
    rewind(file);
    bool empty = getdelim(text, &capacity, '\0', file) < 0;
    fclose(file);
    return empty ? "" : *text;
}

program_result program_finish(program running) {
    int status = 0;
    assert_int_equal(waitpid(running.pid, &status, 0), running.pid);
    program_result result = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
                             .out = take_text(running.out, &last_out),
                             .err = take_text(running.err, &last_err)};
    /* A sanitizer exits with 1, which a test may expect for another reason. */
    if (strstr(result.err, "Sanitizer") != NULL || strstr(result.err, "runtime error") != NULL) {
        fail_msg("%s", result.err);
    }
    return result;
}

program_result program_expect(int status, const char *const *words) {
    program_result result = program_finish(program_start(words, -1));
    if (result.status != status) {
        for (const char *const *word = words; *word != NULL; word++) {
            print_error("%s ", *word);
        }
        fail_msg("\nended with %d, not %d:\n%s", result.status, status, result.err);
    }
    return result;
}

program_result shell(int status, const char *command) {
    return program_expect(status, WORDS("/bin/sh", "-c", command, SCLSIM_PROGRAM));
}

void program_pause(unsigned *pauses) {
    if (++*pauses > MOST_PAUSES) {
        fail_msg("what the test waits for does not happen");
    }
    usleep(PAUSE_US);
}

#include "experiments/cli/command.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <string.h>

void cli_print_error(base_error *error) {
    if (error->text[0] != '\0') {
        message_print("%s", error->text);
        error->text[0] = '\0';
    }
}

cli_status cli_fail_output(int cause) {
    if (cause != EPIPE) {
        message_print("cannot write to standard output: %s", strerror(cause));
    }
    clearerr(stdout);
    return CLI_FAILED;
}

cli_status cli_flush_output(void) {
    if (fflush(stdout) != 0) {
        return cli_fail_output(errno);
    }
    /* The cause of an earlier failure is no longer known. */
    return ferror(stdout) ? cli_fail_output(EIO) : CLI_DONE;
}

void cli_print_shell_word(const char *word, FILE *out) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:@";
    if (word[0] != '\0' && word[strspn(word, plain)] == '\0') {
        fputs(word, out);
        return;
    }
    fputc('\'', out);
    for (const char *at = word; *at != '\0'; at++) {
        if (*at == '\'') {
            fputs("'\\''", out);
        } else {
            fputc(*at, out);
        }
    }
    fputc('\'', out);
}

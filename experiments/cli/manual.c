/* The manual page, from the same descriptions as --help. */
#include "experiments/batch/version.h"
#include "experiments/cli/command.h"

/* As lines of roff, none of whose characters is taken for a request. `text` may be NULL. */
static void print_text(const char *text, FILE *out) {
    while (text != NULL && *text != '\0') {
        fputs("\\&", out);
        for (; *text != '\0' && *text != '\n'; text++) {
            if (*text == '-' || *text == '\\') {
                fputs(*text == '-' ? "\\-" : "\\e", out);
            } else {
                fputc(*text, out);
            }
        }
        fputc('\n', out);
        text += *text == '\n';
    }
}

static void print_command(const cli_command *command, FILE *out) {
    fputs(".SS \"", out);
    cli_print_synopsis(command, out);
    char line[256];
    snprintf(line, sizeof line, "%s.", command->summary);
    fputs("\"\n", out);
    print_text(line, out);
    fputs(".nf\n", out);
    print_text(command->details, out);
    fputs(".fi\n", out);
    for (size_t i = 0; i < CLI_MOST_FLAGS && command->flags[i] != NULL; i++) {
        const cli_flag *flag = command->flags[i];
        snprintf(line, sizeof line, "%s %s", flag->name,
                 flag->value_name != NULL ? flag->value_name : "");
        fputs(".TP\n.B ", out);
        print_text(line, out);
        print_text(flag->help, out);
    }
}

void cli_print_manual(const cli_command *const *commands, size_t count, FILE *out) {
    fprintf(out, ".TH SCLSIM 1 \"\" \"sclsim %s\"\n", sclsim_version);
    fputs(".SH NAME\nsclsim \\- simulate OPC UA Safety connections between PLCs\n"
          ".SH SYNOPSIS\n.B sclsim\n.I COMMAND\n.RI [ ARGUMENT ]...\n"
          ".SH DESCRIPTION\n"
          "Runs a safety communication layer inside simulated PLCs on a loaded, lossy network, to\n"
          "choose and defend a connection's timeout and error interval.\n"
          "It is not a certified safety stack.\n"
          "Data goes to standard output, and progress and errors to standard error.\n"
          ".SH COMMANDS\n",
          out);
    for (size_t i = 0; i < count; i++) {
        print_command(commands[i], out);
    }
    fputs(".SH EXIT STATUS\n.TP\n.B 0\nDone.\n.TP\n.B 1\nA run or a write failed.\n"
          ".TP\n.B 2\nBad usage or input.\n.TP\n.B 3\nA requirement is not shown to hold.\n"
          ".SH EXAMPLES\n.nf\nsclsim init safety\\-case\nsclsim run safety\\-case.yaml\n"
          "sclsim check out/safety\\-case\n.fi\n"
          ".SH FILES\nUnder the prefix that it was installed to:\n"
          ".TP\n.I share/doc/sclsim/\nThe manual, with every scenario key and result view.\n"
          ".TP\n.I share/sclsim/studies/\nThe shipped studies.\n",
          out);
}

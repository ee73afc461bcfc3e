/* Finds the command that was asked for, and runs it. docs/commands.md is the manual. */
#include "experiments/batch/version.h"
#include "experiments/cli/command.h"
#include "results/store/database.h"
#include "sim_core/kernel/sim.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static const cli_command *const commands[] = {
    &cli_init_command,   &cli_validate_command, &cli_run_command,     &cli_report_command,
    &cli_export_command, &cli_merge_command,    &cli_check_command,   &cli_tune_command,
    &cli_crc_command,    &cli_compare_command,  &cli_capture_command, &cli_nodeset_command,
};
enum { COMMAND_COUNT = sizeof commands / sizeof commands[0] };

static void print_overview(FILE *out) {
    fputs("Usage: sclsim COMMAND [ARGUMENT]...\n\n"
          "Simulates OPC UA Safety connections between PLCs.\n\nCommands:\n",
          out);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        fprintf(out, "  %-10s%s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\n\"sclsim COMMAND --help\" describes one, and \"sclsim --version\" names this build.\n"
          "Exit status: 0 done, 1 a run or a write failed, 2 bad usage or input,\n"
          "3 a requirement is not shown to hold.\n",
          out);
}

/* NULL unless it is a command. */
static const cli_command *find_command(const char *word, base_error *error) {
    const char *names[COMMAND_COUNT + 3] = {[COMMAND_COUNT] = "--help", "--version"};
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        names[i] = commands[i]->name;
    }
    int index = cli_choose("command", word, names, error);
    if (index >= COMMAND_COUNT) {
        error_set(error, "%s stands alone", word);
    }
    return index >= 0 && index < COMMAND_COUNT ? commands[index] : NULL;
}

static cli_status run_command(const char *program, const char *name, const char *const *words) {
    base_arena arena = {0};
    base_error error = {""};
    const cli_command *command = find_command(name, &error);
    cli_arguments arguments = {program, command, .arena = &arena, .error = &error};
    cli_status status = CLI_BAD_INPUT;
    if (command != NULL && !cli_parse(words, &arguments)) {
        cli_print_error(&error);
        cli_print_usage(command, stderr);
    } else if (arguments.help_wanted) {
        cli_print_help(command, stdout);
        status = CLI_DONE;
    } else if (command != NULL) {
        status = command->run(&arguments);
    }
    cli_print_error(&error);
    arena_clear(&arena);
    return status;
}

static cli_status run_words(const char *const *words) {
    if (strcmp(words[1], "--version") == 0) {
        printf("sclsim %s (ns-3 %s, results format %d)\n", sclsim_version, sim_ns3_version(),
               RESULTS_FORMAT);
        return CLI_DONE;
    }
    if (strcmp(words[1], "--manual") == 0) {
        cli_print_manual(commands, COMMAND_COUNT, stdout);
        return CLI_DONE;
    }
    if (!cli_is_help_flag(words[1]) && strcmp(words[1], "help") != 0) {
        return run_command(words[0], words[1], words + 2);
    }
    if (words[2] != NULL) {
        return run_command(words[0], words[2], (const char *const[]){"--help", NULL});
    }
    print_overview(stdout);
    return CLI_DONE;
}

/* Otherwise the next file to be opened would take the number of a stream that the caller closed,
 * and get its text. Writing to the stand-in fails, as it should. */
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDONLY);
        }
    }
}

int main(int argc, char **argv) {
    fill_closed_streams();
    /* A write that cannot be made is an error to report, not a reason to die in mid-batch. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        print_overview(stderr);
        return CLI_BAD_INPUT;
    }
    cli_status status = run_words((const char *const *)argv);
    cli_status flushed = cli_flush_output();
    return (int)(status != CLI_DONE ? status : flushed);
}

/* A command, described once: parsing, usage errors and --help all come from its description. It
 * fails by putting the message into its arguments' `error` and returning a status other than
 * CLI_DONE. main.c then prints the message, and frees the command's arena. */
#pragma once

#include "sim_core/base/error.h"

typedef enum {
    CLI_DONE = 0,
    CLI_FAILED = 1,
    CLI_BAD_INPUT = 2,
    /* A requirement is not shown to hold. */
    CLI_NOT_SHOWN = 3,
} cli_status;

enum { CLI_MOST_OPERANDS = 2, CLI_MOST_FLAGS = 12, CLI_MOST_JOBS = 65536 };

typedef struct {
    /* With its dashes. */
    const char *name;
    /* What --help calls its value; NULL if it takes none. */
    const char *value_name;
    const char *help;
} cli_flag;

typedef struct {
    const cli_flag *flag;
    /* "" for a flag that takes none. */
    const char *value;
} cli_given_flag;

typedef struct cli_command cli_command;

/* The strings are borrowed from the command line. */
typedef struct {
    /* The program, as it was called. */
    const char *program;
    const cli_command *command;
    /* NULL where one was left out, and after the last. */
    const char **operands;
    size_t operand_count;
    /* In the order given. */
    cli_given_flag *flags;
    size_t flag_count;
    bool help_wanted;
    base_arena *arena;
    base_error *error;
} cli_arguments;

struct cli_command {
    const char *name;
    const char *summary;
    /* More for --help; may be NULL. */
    const char *details;
    /* The last may end in "...", and then stands for any number. */
    const char *operands[CLI_MOST_OPERANDS];
    size_t required_operands;
    const cli_flag *flags[CLI_MOST_FLAGS];
    cli_status (*run)(const cli_arguments *arguments);
};

extern const cli_command cli_run_command, cli_validate_command, cli_init_command,
    cli_report_command, cli_export_command, cli_compare_command, cli_crc_command, cli_check_command,
    cli_nodeset_command, cli_merge_command, cli_tune_command, cli_capture_command;

/* `words` follow the command's name and end with NULL. `arguments` has its program, command, arena
 * and error set, and gets the rest. */
bool cli_parse(const char *const *words, cli_arguments *arguments);

bool cli_is_help_flag(const char *word);

/* The last value given, or NULL. */
const char *cli_value(const cli_arguments *arguments, const cli_flag *flag);

bool cli_given(const cli_arguments *arguments, const cli_flag *flag);

/* Every value given, in order. */
text_list cli_values(const cli_arguments *arguments, const cli_flag *flag);

/* A whole number from 1 to `most`; `*number` is left alone if the flag was not given. False
 * for any other value. */
bool cli_count(const cli_arguments *arguments, const cli_flag *flag, uint64_t most,
               uint64_t *number);

/* The index of `word` in `choices`, which end with NULL. Otherwise -1, with an error that calls
 * it an unknown `kind` and offers the nearest choice, or all of them. */
int cli_choose(const char *kind, const char *word, const char *const *choices, base_error *error);

/* Such as "sclsim export DIR [VIEW]". */
void cli_print_synopsis(const cli_command *command, FILE *out);
void cli_print_usage(const cli_command *command, FILE *out);
void cli_print_help(const cli_command *command, FILE *out);
void cli_print_manual(const cli_command *const *commands, size_t count, FILE *out);

/* Prints the message, if there is one, and empties it. Only a command that goes on after a failure
 * needs to call this itself. */
void cli_print_error(base_error *error);

/* Says that standard output failed with this errno, unless its reader has only stopped reading. */
cli_status cli_fail_output(int cause);
cli_status cli_flush_output(void);

/* Prints `word` so that a POSIX shell reads it back as one word, unchanged. */
void cli_print_shell_word(const char *word, FILE *out);

/* The manual page, from the same descriptions as --help. */
#ifndef EXPERIMENTS_CLI_MANUAL_H
#define EXPERIMENTS_CLI_MANUAL_H

#include "experiments/cli/command.h"

void cli_print_manual(const cli_command *const *commands, size_t count, FILE *out);

#endif

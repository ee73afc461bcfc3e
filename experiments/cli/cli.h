/* The command line; docs/commands.md is its manual. */
#ifndef EXPERIMENTS_CLI_CLI_H
#define EXPERIMENTS_CLI_CLI_H

/* Takes the arguments of main() and returns its exit status. */
int cli_main(int word_count, const char *const *words);

#endif

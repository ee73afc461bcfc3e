/* Putting a file among the user's without overwriting one. */
#ifndef EXPERIMENTS_CLI_FILES_H
#define EXPERIMENTS_CLI_FILES_H

#include <stdbool.h>
#include <stddef.h>

/* `path` is a regular file with just these bytes. */
bool cli_file_holds(const char *path, const void *bytes, size_t size_bytes);

/* False, with errno, on failure: EEXIST if the name is taken. No part of a file is left. */
bool cli_create_file(const char *path, const void *bytes, size_t size_bytes);

#endif

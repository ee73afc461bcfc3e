/* Putting finished files in place. */
#pragma once

#include "sim_core/base/error.h"

typedef struct {
    const char *bytes;
    size_t size_bytes;
} plots_bytes;

typedef struct {
    /* Lower-case letters, digits, hyphens and a dot, so that it cannot lead out of its folder. */
    const char *name;
    plots_bytes content;
} plots_file;

/* All of a file, with a NUL after it. */
bool plots_read_stream(base_arena *arena, FILE *file, plots_bytes *content);

/* The file is replaced whole or not at all. */
bool plots_write_file(base_arena *arena, const char *path, plots_bytes content, base_error *error);

/* Writes `files` into `folder`, which is made if it is missing, and removes those that an earlier
 * call wrote there. A list in the folder tells which they are; no other file is touched. */
bool plots_replace_files(base_arena *arena, const char *folder, const plots_file *files,
                         size_t count, base_error *error);

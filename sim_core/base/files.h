/* Paths of files, and creating folders and files. A function that returns false has set errno, so
 * that its caller can word the message. */
#pragma once

#include "sim_core/base/text.h"

#include <limits.h>
#include <stdbool.h>

/* A path that does not fit is cut to one byte more than the system takes. So building one cannot
 * fail, and every use of such a path fails with ENAMETOOLONG. */
typedef struct {
    char text[PATH_MAX + 1];
} file_path;

file_path file_path_of(const char *format, ...) BASE_PRINTF(1, 2);
/* `name` within `folder`, with one slash between them. */
file_path file_path_in(const char *folder, const char *name);
/* For a path that is handed to a library, which may not say that it is too long. */
bool file_path_fits(const char *path);
/* What follows the last slash. */
const char *file_name_of(const char *path);

/* Both also create the missing parents, and succeed if the folder exists. */
bool folder_create(const char *folder);
bool folder_create_above(const char *file);

/* Writes a new file whole, or leaves no part of it. Fails with EEXIST if the name is taken. */
bool file_create(const char *path, const void *bytes, size_t size_bytes);
/* Whether `path` is a regular file with exactly these bytes. */
bool file_holds(const char *path, const void *bytes, size_t size_bytes);

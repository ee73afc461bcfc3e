/* The studies of experiments/studies/, built into the program so that it needs no other file. */
#ifndef EXPERIMENTS_CLI_SHIPPED_H
#define EXPERIMENTS_CLI_SHIPPED_H

#include <stddef.h>

typedef struct {
    const char *name, *file_name;
    const unsigned char *bytes;
    size_t size_bytes;
} shipped_study;

/* Sorted, and ended by a NULL name. Defined by cmake/WriteStudies.cmake. */
extern const shipped_study shipped_studies[];

/* By its name or its file's. NULL if there is none. */
const shipped_study *shipped_find(const char *name);

/* The study that it extends, or NULL. */
const shipped_study *shipped_base(const shipped_study *study);

typedef struct {
    char text[512];
} shipped_text;

/* The first sentence of its description, on one line; empty if it has none. */
shipped_text shipped_summary(const shipped_study *study);

#endif

/* The studies of experiments/studies/, built into the program so that it needs no other file. */
#pragma once

#include "sim_core/base/arena.h"

typedef struct {
    const char *name, *file_name;
    const unsigned char *bytes;
    size_t size_bytes;
} shipped_study;

/* Sorted, and ended by a NULL name. Defined by cmake/WriteStudies.cmake. */
extern const shipped_study shipped_studies[];

/* The first sentence of its description, on one line; empty if it has none. */
const char *shipped_summary(base_arena *arena, const shipped_study *study);

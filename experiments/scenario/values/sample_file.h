/* Samples of a time from a capture, a CSV column or a plain list of values. */
#pragma once

#include "experiments/input/distribution.h"
#include "experiments/input/tree.h"

/* The most different values that a file brings into a scenario. */
enum { SAMPLE_FILE_MOST_VALUES = 2000 };

typedef struct {
    const tree *options, *name;
    const char *path, *file_path;
    /* Only these may come from a capture, or count unanswered calls. */
    bool round_trips;
    /* Equal for requests that have the same result. */
    const char *identity;
} sample_request;

/* `written` is a file's name, or a mapping with the key "file". */
sample_request sample_file_request(reader *in, const tree *written, const char *path,
                                   bool round_trips);

typedef struct {
    /* Different and in rising order, with room for one more. */
    distribution_value *values;
    size_t count;
    bool has_repeats;
    uint64_t unanswered;
} file_samples;

file_samples sample_file_read(reader *in, const sample_request *self);

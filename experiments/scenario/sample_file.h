/* Samples of a time from a capture, a CSV column or a plain list of values. */
#ifndef EXPERIMENTS_SCENARIO_SAMPLE_FILE_H
#define EXPERIMENTS_SCENARIO_SAMPLE_FILE_H

#include "scenario/tree.h"

/* The most different values that a file brings into a scenario. */
enum { SAMPLE_FILE_MOST_VALUES = 2000 };

/* `written` is a file's name, or a mapping with the key "file". The result is what stands for it in
 * the resolved scenario: a mapping of source, samples, counts and perhaps unanswered. Only
 * `round_trips` may come from a capture, or count unanswered calls. */
const tree *sample_file_read(reader *in, const tree *written, const char *path, bool round_trips);

#endif

/* Lists of words in messages, and the dotted paths of keys. Lists end with NULL. */
#ifndef EXPERIMENTS_INPUT_WORDS_H
#define EXPERIMENTS_INPUT_WORDS_H

#include "experiments/input/reader.h"
#include "sim_core/base/words.h"

/* "a, b or c" */
const char *words_list(reader *in, const char *const *words);

/* The end of a message about a wrong word: the nearest candidate, or else all of them. */
const char *words_hint(reader *in, const char *word, const char *const *candidates);

const char *path_join(reader *in, const char *path, const char *name);

/* Returns the first name of `*path`, and moves `*path` to the next one, or to NULL at the end. */
const char *path_next(reader *in, const char **path);

const char *path_last(const char *path);

/* What `path` has beyond `outer`: "" if they are the same, and NULL if it lies elsewhere. */
const char *path_within(const char *path, const char *outer);

/* Whether one of them lies within the other. */
bool paths_overlap(const char *a, const char *b);

#endif

/* Words and dotted paths. Letter case is ASCII's, whatever the locale. Lists end with NULL. */
#ifndef EXPERIMENTS_SCENARIO_WORDS_H
#define EXPERIMENTS_SCENARIO_WORDS_H

#include "scenario/reader.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* These three ignore letter case. words_find() takes a NULL list, and gives -1 for no match. */
bool words_match(const char *a, const char *b);
bool words_start_with(const char *text, const char *prefix);
int words_find(const char *const *words, const char *word);

/* "a, b or c" */
const char *words_list(reader *in, const char *const *words);

/* The end of a message about a wrong word: the nearest candidate, or else all of them. */
const char *words_hint(reader *in, const char *word, const char *const *candidates);

/* The size of the character at `text` if it would steer a terminal or reorder a line; else 0. */
size_t words_control_bytes(const char *text);

/* Puts a question mark for each of those. */
void words_mask_controls(char *text);

const char *path_join(reader *in, const char *path, const char *name);

/* Returns the first name of `*path`, and moves `*path` to the next one, or to NULL at the end. */
const char *path_next(reader *in, const char **path);

const char *path_last(const char *path);

/* What `path` has beyond `outer`: "" if they are the same, and NULL if it lies elsewhere. */
const char *path_within(const char *path, const char *outer);

/* Whether one of them lies within the other. */
bool paths_overlap(const char *a, const char *b);

#endif

/* Matching the words that a user typed. Letter case is ASCII's, whatever the locale, and is
 * ignored. Lists end with NULL. */
#pragma once

#include <stdbool.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

bool words_match(const char *a, const char *b);
bool words_start_with(const char *text, const char *prefix);

/* Gives -1 for no match. `words` may be NULL. */
int words_find(const char *const *words, const char *word);

/* The candidate that `word` is most likely a slip for, or NULL. */
const char *words_nearest(const char *word, const char *const *candidates);

/* The part of a message that helps with a mistyped word. Lists of words end with NULL. */
#pragma once

#include "experiments/input/reader.h"
#include "sim_core/base/words.h"

/* Such as "a, b or c". */
const char *words_list(reader *in, const char *const *words);

/* The end of a message about a wrong word: the nearest candidate, or else all of them. */
const char *words_hint(reader *in, const char *word, const char *const *candidates);

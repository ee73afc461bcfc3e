/* Keeps characters that no installed font has out of gnuplot's cairo terminals. They would draw the
 * box that stands for one larger than the plot. */
#pragma once

#include "sim_core/base/text.h"

#include <stdbool.h>

/* Whether the UTF-8 text has more than Latin letters and common signs. */
bool plots_glyphs_may_lack(const char *text);

/* One for each code point. `charsets` is what fontconfig prints, such as "20-7e a0\n20-ff". */
const bool *plots_glyphs_parse(base_arena *arena, const char *charsets);

/* The UTF-8 text with a question mark for each of those further characters that is lacking. */
const char *plots_glyphs_replace(base_arena *arena, const char *text, const bool *is_installed);

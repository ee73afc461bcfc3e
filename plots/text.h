/* Users' text, made fit to show: valid UTF-8 on one line, of a known width. */
#ifndef PLOTS_TEXT_H
#define PLOTS_TEXT_H

#include "plots/pool.h"

/* Line breaks and tabs become spaces; other control characters and bad bytes become U+FFFD. */
const char *plots_text_line(plots_pool *pool, const char *text);

/* The same, but line breaks and tabs stay. */
const char *plots_text_block(plots_pool *pool, const char *text);

/* The rest take valid UTF-8. */
size_t plots_text_characters(const char *text);

/* An estimate for DejaVu Sans, which is wider than most fonts that might stand in for it. */
double plots_text_width_px(const char *text, double font_px);

/* `text`, or its start and end around an ellipsis if it is wider than `width_px`. */
const char *plots_text_shorten(plots_pool *pool, const char *text, double font_px, double width_px);

/* Adds `text` to `lines`, broken at spaces, and inside a word only if that is too wide. */
void plots_text_wrap(plots_pool *pool, const char *text, double font_px, double width_px,
                     plots_strings *lines);

#endif

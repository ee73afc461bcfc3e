/* The width of valid UTF-8 text in a picture. */
#pragma once

#include "sim_core/base/text.h"

/* An estimate for DejaVu Sans, which is wider than most fonts that might stand in for it. */
double plots_text_width_px(const char *text, double font_px);

/* `text`, or its start and end around an ellipsis if it is wider than `width_px`. */
const char *plots_text_shorten(base_arena *arena, const char *text, double font_px,
                               double width_px);

/* Adds `text` to `lines`, broken at spaces, and inside a word only if that is too wide. */
void plots_text_wrap(base_arena *arena, const char *text, double font_px, double width_px,
                     text_list *lines);

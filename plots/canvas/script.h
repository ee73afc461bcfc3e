/* The gnuplot commands that put one thing on a picture. A place is gnuplot's own text for it. */
#pragma once

#include "sim_core/base/text.h"

#include <stdbool.h>
#include <stdint.h>

/* The Okabe-Ito palette without its yellow, which is lost on white; and neutrals. */
enum {
    COLOUR_BLUE = 0x0072B2,
    COLOUR_VERMILLION = 0xD55E00,
    COLOUR_GREEN = 0x009E73,
    COLOUR_PURPLE = 0xCC79A7,
    COLOUR_ORANGE = 0xE69F00,
    COLOUR_SKY = 0x56B4E9,
    COLOUR_BLACK = 0x000000,
    COLOUR_GREY = 0x505050,
    COLOUR_PALE = 0xB0B0B0,
    COLOUR_WHITE = 0xFFFFFF,
};

enum { FONT_TITLE_PX = 18, FONT_BODY_PX = 14, FONT_TICK_PX = 13, FONT_SMALL_PX = 11 };

typedef enum {
    LINE_NONE,
    LINE_SOLID,
    LINE_DASHED,
    LINE_DOTTED,
    LINE_DASH_DOT,
    LINE_LONG_DASH,
    LINE_DASH_DOT_DOT
} plots_line;

/* gnuplot's point types. The open form of a filled shape is the number before it. */
typedef enum {
    MARK_NONE = 0,
    MARK_PLUS = 1,
    MARK_CROSS = 2,
    MARK_SQUARE = 5,
    MARK_CIRCLE = 7,
    MARK_TRIANGLE = 9,
    MARK_TRIANGLE_DOWN = 11,
    MARK_DIAMOND = 13,
    MARK_PENTAGON = 15,
} plots_mark;

/* What goes with the mark. An arrow starts at it. */
typedef enum {
    SHAPE_PLAIN,
    SHAPE_BAR,
    SHAPE_ARROW_UP,
    SHAPE_ARROW_DOWN,
    SHAPE_ARROW_RIGHT,
    SHAPE_BOX
} plots_shape;

enum { ARROW_LENGTH_PX = 20 };

typedef struct {
    /* 0xRRGGBB. `fill` is for boxes. */
    uint32_t colour, fill;
    plots_line line;
    plots_mark mark;
    bool open, thin;
    plots_shape shape;
} plots_style;

enum { SERIES_CAP = 6 };

/* Series differ in colour, dashes and mark, so that they can be told apart in grey. */
plots_style plots_series_style(size_t series);

/* For a timeout, a bound or a target. */
extern const plots_style plots_limit_style;

typedef enum { ALIGN_CENTRE, ALIGN_LEFT, ALIGN_RIGHT } plots_align;

typedef struct {
    int size_px;
    uint32_t colour;
    plots_align align;
    /* Turned to read upward. */
    bool upright;
} plots_font;

/* gnuplot 6 draws \U+00FC as ü however it is quoted, unless this invisible character parts it. */
#define WORD_JOINER "\u2060"

/* A string constant for a tick's label, which gnuplot would otherwise read as a format. */
void plots_script_tick_label(FILE *script, const char *text);

void plots_script_line_style(FILE *script, plots_style style);

void plots_script_text(FILE *script, const char *place, const char *text, plots_font font);
void plots_script_mark(FILE *script, const char *place, plots_style style);
void plots_script_segment(FILE *script, const char *from, const char *to, plots_style style);
void plots_script_box(FILE *script, const char *from, const char *to, plots_style style);

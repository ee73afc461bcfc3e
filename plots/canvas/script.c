#include "plots/canvas/script.h"

#include <inttypes.h>
#include <string.h>

const plots_style plots_limit_style = {.colour = COLOUR_BLACK, .line = LINE_DASHED};

plots_style plots_series_style(size_t series) {
    static const plots_style styles[SERIES_CAP] = {
        {.colour = COLOUR_BLUE, .line = LINE_SOLID, .mark = MARK_CIRCLE},
        {.colour = COLOUR_ORANGE, .line = LINE_LONG_DASH, .mark = MARK_SQUARE},
        {.colour = COLOUR_GREEN, .line = LINE_DASH_DOT, .mark = MARK_DIAMOND},
        {.colour = COLOUR_VERMILLION, .line = LINE_DASHED, .mark = MARK_TRIANGLE},
        {.colour = COLOUR_PURPLE, .line = LINE_DOTTED, .mark = MARK_TRIANGLE_DOWN},
        {.colour = COLOUR_SKY, .line = LINE_DASH_DOT_DOT, .mark = MARK_PENTAGON},
    };
    return styles[series];
}

static const char *const dashes[] = {
    [LINE_NONE] = "solid",
    [LINE_SOLID] = "solid",
    [LINE_DASHED] = "(7,5)",
    [LINE_DOTTED] = "(2,4)",
    [LINE_DASH_DOT] = "(9,4,2,4)",
    [LINE_LONG_DASH] = "(15,5)",
    [LINE_DASH_DOT_DOT] = "(9,4,2,4,2,4)",
};

/* The only way that text enters a script: a string constant of printable text on one line, in which
 * nothing means anything to gnuplot. */
static void write_string(FILE *script, const char *text, bool as_format) {
    base_arena arena = {0};
    text = text_line(&arena, text);
    fputc('"', script);
    /* Octal escapes would not do: gnuplot 5.4 and 6 disagree on where one ends. */
    for (const char *at = text; *at != '\0'; at++) {
        fputs(strchr("\"\\`", *at) != NULL ? "\\" : as_format && *at == '%' ? "%" : "", script);
        fputc(*at, script);
        fputs(strncmp(at, "\\U+", 3) == 0 ? WORD_JOINER : "", script);
    }
    fputc('"', script);
    arena_clear(&arena);
}

void plots_script_tick_label(FILE *script, const char *text) {
    write_string(script, text, true);
}

static void write_colour(FILE *script, const char *option, uint32_t colour) {
    fprintf(script, " %s rgb \"#%06" PRIX32 "\"", option, colour);
}

void plots_script_line_style(FILE *script, plots_style style) {
    write_colour(script, "linecolor", style.colour);
    fprintf(script, " linewidth %s dashtype %s", style.thin ? "1" : "1.6", dashes[style.line]);
}

void plots_script_text(FILE *script, const char *place, const char *text, plots_font font) {
    static const char *const aligns[] = {"center", "left", "right"};
    fputs("set label ", script);
    write_string(script, text, false);
    fprintf(script, " at %s %s front noenhanced font \",%d\"%s", place, aligns[font.align],
            font.size_px, font.upright ? " rotate by 90" : "");
    write_colour(script, "textcolor", font.colour);
    fputc('\n', script);
}

static void write_point(FILE *script, const char *place, int type, uint32_t colour) {
    fprintf(script, "set label \"\" at %s front point pointtype %d pointsize %s lw 1.4", place,
            type, type <= MARK_CIRCLE ? "round_size" : "pointed_size");
    write_colour(script, "linecolor", colour);
    fputc('\n', script);
}

static void write_arrow(FILE *script, const char *place, plots_style style) {
    int right_px = style.shape == SHAPE_ARROW_RIGHT ? ARROW_LENGTH_PX : 0;
    int up_px = style.shape == SHAPE_ARROW_UP ? ARROW_LENGTH_PX : right_px - ARROW_LENGTH_PX;
    fprintf(script,
            "set arrow from %s rto screen %d/width_px, %d/height_px back"
            " head filled size screen 7/width_px, 25 fixed",
            place, right_px, up_px);
    plots_script_line_style(script, (plots_style){.colour = style.colour});
    fputc('\n', script);
}

void plots_script_mark(FILE *script, const char *place, plots_style style) {
    if (style.shape >= SHAPE_ARROW_UP && style.shape <= SHAPE_ARROW_RIGHT) {
        write_arrow(script, place, style);
    }
    if (style.mark == MARK_NONE) {
        return;
    }
    write_point(script, place, (int)style.mark, style.open ? COLOUR_WHITE : style.colour);
    if (style.open) {
        write_point(script, place, (int)style.mark - 1, style.colour);
    }
}

void plots_script_segment(FILE *script, const char *from, const char *to, plots_style style) {
    fprintf(script, "set arrow from %s to %s back %s", from, to,
            style.shape == SHAPE_BAR ? "heads size screen 6/width_px, 90 fixed" : "nohead");
    plots_script_line_style(script, style);
    fputc('\n', script);
}

void plots_script_box(FILE *script, const char *from, const char *to, plots_style style) {
    fprintf(script, "set object rectangle from %s to %s back noclip", from, to);
    write_colour(script, "fillcolor", style.fill);
    fputs(" fillstyle solid 1 noborder\n", script);
    if (style.line != LINE_NONE) {
        fprintf(script, "set object rectangle from %s to %s back noclip fillstyle empty", from, to);
        write_colour(script, "border linecolor", style.colour);
        fprintf(script, " linewidth 1 dashtype %s\n", dashes[style.line]);
    }
}

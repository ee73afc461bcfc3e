/* Availability over timeout and load, as a heat map with its values in the cells. */
#include "plots/canvas/text_width.h"
#include "plots/charts/charts.h"
#include "plots/summary/bands.h"
#include "plots/summary/format.h"

#include <math.h>

/* Six steps of viridis, a nine apart: on an even scale 99 % and 99.99 % would look the same. */
static const struct {
    double from;
    const char *label;
    uint32_t fill, ink;
} classes[] = {
    {0, "under 50 %", 0x440154, COLOUR_WHITE},
    {0.5, "from 50 %", 0x414487, COLOUR_WHITE},
    {0.9, "from 90 %", 0x2A788E, COLOUR_WHITE},
    {0.99, "from 99 %", 0x22A884, COLOUR_BLACK},
    {0.999, "from 99.9 %", 0x7AD151, COLOUR_BLACK},
    {0.9999, "from 99.99 %", 0xFDE725, COLOUR_BLACK},
};
enum { CLASSES = sizeof classes / sizeof classes[0] };

static size_t class_of(double availability) {
    size_t index = 0;
    while (index + 1 < CLASSES && availability >= classes[index + 1].from) {
        index++;
    }
    return index;
}

static const char *remark_of(base_arena *arena, const plots_result *result) {
    if (result->runs_never_enabled > 0) {
        return result->runs_never_enabled == result->runs ? "never enabled" : "not always enabled";
    }
    if (result->no_outage_seen) {
        return "no trip seen";
    }
    const char *interval =
        plots_format_interval(arena, result->availability, plots_format_availability);
    return *interval == '\0' ? "no interval" : interval;
}

static double cell_width_px(const plots_sheet *sheet, const plots_figure *figure) {
    return figure->panel_width_px / (double)sheet->major.count;
}

/* The small lines under a cell's value. */
static text_list small_lines(const plots_sheet *sheet, const plots_figure *figure,
                             const plots_result *result) {
    base_arena *arena = figure->arena;
    double width_px = cell_width_px(sheet, figure) - 6;
    text_list lines = {0};

    plots_text_wrap(arena, remark_of(arena, result), FONT_SMALL_PX, width_px, &lines);
    size_t cursor = 0;
    const results_band *band;
    while ((band = plots_next_band(sheet->summary, result, BAND_AVAILABILITY, &cursor))) {
        plots_text_wrap(arena, text_join(arena, "measured", ": ", plots_band_range(arena, band)),
                        FONT_SMALL_PX, width_px, &lines);
    }
    return lines;
}

static void note_cell(const plots_sheet *sheet, plots_figure *figure, const plots_result *result) {
    size_t cursor = 0;
    if (!isnan(result->availability.low)) {
        plots_figure_note(figure,
                          "Under a value is its %s interval: Student t across replications.",
                          plots_chart_confidence(sheet, figure));
    }
    if (result->no_outage_seen) {
        plots_figure_note(figure,
                          "Where no trip or timeout was seen, the value counts only start-up and "
                          "time that a consumer was disabled, stalled or without power. "
                          "Outages too rare for these runs would lower it, so it has no interval.");
    }
    if (plots_next_band(sheet->summary, result, BAND_AVAILABILITY, &cursor) != NULL) {
        plots_chart_band_notes(sheet, figure);
    }
}

static void draw_cell(const plots_sheet *sheet, plots_figure *figure, size_t column, size_t row) {
    const plots_result *result = plots_sheet_result(sheet, column, row);
    plots_xy centre = {(double)column, (double)row};
    if (result == NULL) {
        plots_figure_text(figure, centre, "no runs",
                          (plots_font){.size_px = FONT_SMALL_PX, .colour = COLOUR_GREY});
        return;
    }
    size_t class = class_of(result->availability.value);
    double half_width_px = cell_width_px(sheet, figure) / 2 - 1;
    double half_height_px = figure->panel_height_px / (double)sheet->minor.count / 2 - 1;
    plots_figure_box(figure, plots_figure_shift(figure, centre, -half_width_px, -half_height_px),
                     plots_figure_shift(figure, centre, half_width_px, half_height_px),
                     (plots_style){.fill = classes[class].fill});
    text_list lines = small_lines(sheet, figure, result);
    double line_px = plots_line_height_px(FONT_SMALL_PX);
    double up_px = (double)lines.count * line_px / 2;
    const char *value = text_format(
        figure->arena, "%s %%",
        plots_format_availability(figure->arena, result->availability.value, ROUND_DOWN));
    double width_px = cell_width_px(sheet, figure) - 6;
    int fitting_px = (int)fmin(FONT_BODY_PX, width_px / plots_text_width_px(value, 1));
    plots_font font = {.size_px = fitting_px, .colour = classes[class].ink};
    plots_figure_text(figure, plots_figure_shift(figure, centre, 0, up_px), value, font);
    font.size_px = FONT_SMALL_PX;
    for (size_t i = 0; i < lines.count; i++) {
        up_px -= line_px + (i == 0 ? 2 : 0);
        plots_figure_text(figure, plots_figure_shift(figure, centre, 0, up_px), lines.items[i],
                          font);
    }
    note_cell(sheet, figure, result);
}

static double panel_height_px(const plots_sheet *sheet, const plots_figure *figure) {
    double lines = 0;
    for (size_t i = 0; i < sheet->present_count; i++) {
        lines = fmax(lines, (double)small_lines(sheet, figure, sheet->present[i]).count);
    }
    double rows = (double)sheet->minor.count;
    double row_px = 32 + lines * plots_line_height_px(FONT_SMALL_PX);
    return fmax(rows * row_px, rows == 1 ? 110 : fmin(rows * 110, 320));
}

static void draw(const plots_sheet *sheet, plots_figure *figure) {
    figure->title = "Availability: share of the time with process values";
    figure->x = plots_span_cells(figure->arena, &sheet->major);
    figure->y = plots_span_cells(figure->arena, &sheet->minor);
    if (sheet->minor.count > 1 && !sheet->minor.dimension->numeric) {
        /* Names read from the top down. */
        figure->y.low = figure->y.high;
        figure->y.high = -0.5;
    }
    figure->gridless = true;
    /* The panel begins later, since its height follows from its width. */
    figure->panel_count = 1;
    plots_figure_begin(figure);
    figure->panel_height_px = panel_height_px(sheet, figure);
    for (size_t i = 0; i < CLASSES; i++) {
        plots_figure_legend(figure, classes[i].label,
                            (plots_style){.fill = classes[i].fill, .shape = SHAPE_BOX});
    }
    plots_figure_begin_panel(figure);
    for (size_t row = 0; row < sheet->minor.count; row++) {
        for (size_t column = 0; column < sheet->major.count; column++) {
            draw_cell(sheet, figure, column, row);
        }
    }
}

const plots_sweep_chart plots_availability_chart = {
    .name = "availability",
    .caption = "The share of the time, from a connection's first enable, in which its application "
               "had process values: the mean of the replications, rounded down.",
    .major = {{KEY_TIMEOUT, KEY_LOAD, KEY_OTHER, KEY_SUBJECT}, KEY_ROLES, 12, 12},
    .minor = {{KEY_LOAD, KEY_OTHER, KEY_TIMEOUT, KEY_SUBJECT}, KEY_ROLES, 16, 16},
    .draw = draw,
};

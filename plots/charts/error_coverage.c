/* Each kind of error against the measure that caught it, with the standard's table marked in. */
#include "plots/charts/charts.h"

#include <inttypes.h>
#include <string.h>

enum { INJECTED, BY_MNR, BY_TIMEOUT, BY_IDS, BY_CRC, HARMLESS, UNDETECTED, NO_VERDICT, COLUMNS };
enum { ROW_PX = 33 };

static const char *const headings[COLUMNS] = {"Injected", "MNR",      "Timeout",    "IDs",
                                              "CRC",      "Harmless", "Undetected", "No verdict"};

/* OPC 10000-15, 5.3. */
static const struct {
    const char *kind, *label;
    bool measures[COLUMNS];
} kinds[] = {
    {"corruption", "Corruption", {[BY_CRC] = true}},
    {"repetition", "Repetition", {[BY_MNR] = true, [BY_TIMEOUT] = true}},
    {"sequence", "Incorrect sequence", {[BY_MNR] = true}},
    {"loss", "Loss", {[BY_MNR] = true, [BY_TIMEOUT] = true}},
    {"delay", "Delay", {[BY_TIMEOUT] = true}},
    {"insertion", "Insertion", {[BY_MNR] = true}},
    {"masquerade", "Masquerade", {[BY_MNR] = true, [BY_IDS] = true, [BY_CRC] = true}},
    {"addressing", "Addressing", {[BY_IDS] = true}},
    {"undetectable", "Made undetectable", {false}},
};
enum { KINDS = sizeof kinds / sizeof kinds[0], STANDARD_KINDS = KINDS - 1 };

enum { RESPONSES, REQUESTS, DIRECTIONS };
static const char *const directions[DIRECTIONS] = {"response", "request"};

static const plots_style standard_style = {.colour = COLOUR_BLACK, .mark = MARK_DIAMOND};
static const plots_style caught_style = {.fill = 0xBBD9EB, .shape = SHAPE_BOX};
static const plots_style uncounted_style = {.fill = 0xDDDDDD, .shape = SHAPE_BOX};
static const plots_style undetected_style = {.fill = COLOUR_VERMILLION, .shape = SHAPE_BOX};
static const plots_style empty_style = {.fill = 0xF6F6F6, .shape = SHAPE_BOX};

/* A row of counts, or with a `kind` of KINDS the headings of a direction. */
typedef struct {
    size_t direction, kind;
    results_fault sum;
} row;

typedef struct {
    row rows[DIRECTIONS * (KINDS + 1)];
    size_t count;
} matrix;

static results_fault sum_of(const plots_summary *summary, size_t direction, size_t kind) {
    results_fault sum = {0};
    for (size_t i = 0; i < summary->faults.count * summary->study.point_count; i++) {
        const plots_result *result = &summary->faults.results[i];
        if (result->runs > 0 && strcmp(result->fault.kind, kinds[kind].kind) == 0 &&
            strcmp(result->fault.direction, directions[direction]) == 0) {
            plots_add_fault_counts(&sum, &result->fault);
        }
    }
    return sum;
}

static void add_rows(const plots_summary *summary, size_t direction, plots_figure *figure,
                     matrix *all) {
    size_t first = all->count;
    const char *absent = "";
    for (size_t kind = 0; kind < KINDS; kind++) {
        results_fault sum = sum_of(summary, direction, kind);
        if (sum.injected == 0) {
            absent = kind < STANDARD_KINDS
                         ? text_join(figure->arena, absent, ", ", kinds[kind].kind)
                         : absent;
            continue;
        }
        if (all->count == first) {
            all->rows[all->count++] = (row){.direction = direction, .kind = KINDS};
        }
        all->rows[all->count++] = (row){direction, kind, sum};
    }
    if (*absent != '\0') {
        plots_figure_note(figure, "Not injected into %ss, and so not tested: %s.",
                          directions[direction], all->count == first ? "every kind" : absent);
    }
}

static plots_style style_of(size_t column, uint64_t count) {
    if (count == 0 || column == INJECTED) {
        return empty_style;
    }
    if (column == UNDETECTED) {
        return undetected_style;
    }
    return column <= BY_CRC ? caught_style : uncounted_style;
}

static void draw_counts(plots_figure *figure, const row *line, double y) {
    const results_fault *sum = &line->sum;
    const uint64_t counts[COLUMNS] = {
        sum->injected,      sum->caught_by_mnr, sum->caught_by_timeout, sum->caught_by_ids,
        sum->caught_by_crc, sum->harmless,      sum->undetected,        plots_without_verdict(sum)};
    for (size_t column = 0; column < COLUMNS; column++) {
        double x = (double)column;
        plots_figure_box(figure, (plots_xy){x - 0.48, y - 0.45}, (plots_xy){x + 0.48, y + 0.45},
                         style_of(column, counts[column]));
        plots_figure_text(
            figure, (plots_xy){x + 0.42, y}, text_format(figure->arena, "%" PRIu64, counts[column]),
            (plots_font){counts[column] < 10000000 ? FONT_TICK_PX : FONT_SMALL_PX,
                         counts[column] == 0 ? COLOUR_GREY : COLOUR_BLACK, ALIGN_RIGHT, false});
        if (line->direction == RESPONSES && kinds[line->kind].measures[column]) {
            plots_figure_mark(figure, (plots_xy){x - 0.36, y}, standard_style);
        }
    }
    if (line->direction == REQUESTS) {
        plots_figure_note(figure, "A request has no CRC and the provider checks nothing: it echoes "
                                  "the numbers that it got, and the consumer judges the response. "
                                  "So the standard's table is marked for responses only.");
    }
}

static void draw_headings(plots_figure *figure, double y) {
    for (size_t column = 0; column < COLUMNS; column++) {
        plots_figure_text(figure, (plots_xy){(double)column, y}, headings[column],
                          (plots_font){.size_px = FONT_TICK_PX});
    }
    plots_figure_horizontal(figure, y + 0.5, NULL,
                            (plots_style){.colour = COLOUR_GREY, .thin = true});
}

static void set_axes(plots_figure *figure, const matrix *all) {
    static const char *const titles[DIRECTIONS] = {"ON RESPONSES", "ON REQUESTS"};
    figure->x = (plots_axis){.title = "", .low = -0.52, .high = COLUMNS - 0.48};
    plots_axis_add_tick(figure->arena, &figure->x, 0, "");
    figure->y = (plots_axis){.title = "", .low = 0.5 - (double)all->count, .high = 0.5};
    for (size_t i = all->count; i-- > 0;) {
        const row *line = &all->rows[i];
        plots_axis_add_tick(figure->arena, &figure->y, -(double)i,
                            line->kind == KINDS ? titles[line->direction]
                                                : kinds[line->kind].label);
    }
    figure->gridless = true;
    figure->panel_height_px = ROW_PX * (double)all->count;
}

static void explain(plots_figure *figure) {
    plots_figure_legend(figure,
                        "The standard names this measure for this error (OPC 10000-15, 5.3)",
                        standard_style);
    plots_figure_legend(figure, "Caught", caught_style);
    plots_figure_legend(figure, "Harmless, or no verdict", uncounted_style);
    plots_figure_legend(figure, "Undetected", undetected_style);
    plots_figure_note(
        figure,
        "A count is the first measure that reacted, so a marked measure may show 0. "
        "A repeated response is passed over for its monitoring number (MNR) and then "
        "shows as a timeout; a masquerade fails the CRC first. Just after an error or a timeout, "
        "every response with a wrong MNR is passed over, so other kinds can show as timeouts too.");
    plots_figure_note(figure,
                      "Harmless: the consumer next accepted a response that the monitor found "
                      "right. No verdict: another fault, or the end of the run, came first.");
    plots_figure_note(
        figure, "Simulated, and summed over all points, runs and connections. None undetected does "
                "not bound the CRC's residual error probability, which is far too small to count.");
}

void plots_add_error_coverage(plots_gallery *gallery) {
    base_arena *arena = gallery->arena;
    const plots_summary *summary = gallery->summary;
    plots_figure figure = plots_study_figure(gallery, "Which measure caught which error");
    matrix all = {0};
    add_rows(summary, RESPONSES, &figure, &all);
    add_rows(summary, REQUESTS, &figure, &all);
    if (all.count == 0) {
        return;
    }
    /* A finding that is not the first reaction to an injection is in no cell, so it is named here.
     */
    if (summary->monitor_verdict != NULL) {
        figure.subtitle = text_join(arena, figure.subtitle, " · ", summary->monitor_verdict);
    }
    if (summary->finding_count > 0) {
        plots_figure_note(&figure, "Only a finding that was the first verdict after an injection "
                                   "counts as undetected here. The report lists them all.");
    }
    set_axes(&figure, &all);
    plots_figure_begin(&figure);
    explain(&figure);
    for (size_t i = 0; i < all.count; i++) {
        if (all.rows[i].kind == KINDS) {
            draw_headings(&figure, -(double)i);
        } else {
            draw_counts(&figure, &all.rows[i], -(double)i);
        }
    }
    figure.caption = "The injected errors, by kind and by the consumer's first verdict after each. "
                     "The table of injected faults has each point and fault apart.";
    plots_gallery_add(gallery, &figure, "error-coverage");
}

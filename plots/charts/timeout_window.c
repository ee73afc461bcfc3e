#include "plots/charts/timeout_window.h"

#include "plots/canvas/gnuplot.h"

#include <math.h>

enum { WINDOW_FILL = 0xD5F0E6, SIDE_STEP_PX = 5 };

static plots_axis share_axis(base_arena *arena, const plots_timeout_window *window) {
    double low = 0.1, high = 3;
    for (size_t i = 0; i < window->mark_count; i++) {
        const plots_timeout_mark *mark = &window->marks[i];
        low = fmin(low, (mark->estimate > 0 ? mark->estimate : mark->high) / 3);
        high = fmax(high, isfinite(mark->high) ? 1.5 * mark->high : 0);
    }
    return plots_axis_logarithmic(arena, "Share of what the target allows (log scale)",
                                  fmax(low, 1e-12), fmin(high, 1e12));
}

static plots_xy within(const plots_figure *figure, double timeout_ms, double share) {
    return (plots_xy){timeout_ms, fmin(fmax(share, figure->y.low), figure->y.high)};
}

static void draw_edge(plots_figure *figure, double timeout_ms, const char *what,
                      plots_style style) {
    if (!isnan(timeout_ms)) {
        plots_figure_vertical(figure, timeout_ms,
                              text_format(figure->arena, "%s: %.10g ms", what, timeout_ms), style);
    }
}

static void draw_limits(const plots_timeout_window *window, plots_figure *figure) {
    if (window->is_open) {
        plots_style box = {.colour = COLOUR_PALE, .fill = WINDOW_FILL, .shape = SHAPE_BOX};
        plots_figure_box(figure, within(figure, window->smallest_ms, 0),
                         within(figure, fmin(window->largest_ms, figure->x.high), INFINITY), box);
        plots_figure_legend(figure, "The window", box);
    }
    plots_style limit = {.colour = COLOUR_BLACK, .line = LINE_SOLID, .thin = true};
    plots_figure_horizontal(figure, 1, "The targets", limit);
    draw_edge(figure, window->smallest_ms, "Smallest",
              (plots_style){.colour = COLOUR_GREEN, .line = LINE_DASHED});
    draw_edge(figure, window->largest_ms, "Largest",
              (plots_style){.colour = COLOUR_VERMILLION, .line = LINE_DOTTED});
}

static void draw_upper_limit(const plots_timeout_window *window, plots_figure *figure) {
    if (isnan(window->limit[0].share)) {
        return;
    }
    plots_xy *points = arena_alloc(figure->arena, window->limit_count, sizeof *points);
    for (size_t i = 0; i < window->limit_count; i++) {
        double share = window->limit[i].share;
        bool fits = share >= figure->y.low && share <= figure->y.high;
        points[i] = (plots_xy){window->limit[i].timeout_ms, fits ? share : (double)NAN};
    }
    plots_style style = {.colour = COLOUR_VERMILLION, .line = LINE_SOLID};
    plots_figure_curve(figure, points, window->limit_count, style);
    plots_figure_legend(figure, window->limit_title, style);
}

static void draw_mark(const plots_timeout_mark *mark, double side_px, plots_figure *figure) {
    static const plots_style styles[] = {{.colour = COLOUR_BLUE, .mark = MARK_CIRCLE},
                                         {.colour = COLOUR_PURPLE, .mark = MARK_SQUARE},
                                         {.colour = COLOUR_ORANGE, .mark = MARK_DIAMOND}};
    plots_style style = styles[mark->series % (sizeof styles / sizeof styles[0])];
    const char *title = mark->requirement->shortfall_title;
    plots_figure_legend(figure, title != NULL ? title : mark->requirement->title, style);
    double shift_px = (2 * (double)mark->series - 1) * side_px;
    double x = plots_figure_shift(figure, (plots_xy){mark->timeout_ms, 1}, shift_px, 0).x;
    if (isnan(mark->high)) {
        style.mark = MARK_CROSS;
        plots_figure_mark(figure, plots_figure_shift(figure, within(figure, x, INFINITY), 0, -10),
                          style);
        plots_figure_note(figure, "A cross at the top: there is no bound, as for a connection that "
                                  "never delivers.");
        return;
    }
    plots_figure_segment(figure, within(figure, x, mark->low), within(figure, x, mark->high),
                         (plots_style){.colour = style.colour, .line = LINE_SOLID});
    style.open = !mark->passes;
    plots_figure_mark(figure, within(figure, x, mark->estimate), style);
    plots_figure_note(figure, "A bar joins the two bounds of a timeout that was tried. Its mark is "
                              "the estimate, and is filled for a pass; at the bottom it may be 0.");
}

static plots_picture draw(base_arena *arena, const plots_timeout_window *window) {
    plots_figure figure = {
        .arena = arena,
        .title =
            text_format(arena, "%s \"%s\"",
                        window->is_open ? "The timeouts that fit" : "No timeout is shown to fit",
                        window->connection),
        .subtitle = window->study,
        .x = plots_axis_linear(arena, "SafetyConsumerTimeout (ms)", 0,
                               window->limit[window->limit_count - 1].timeout_ms),
        .y = share_axis(arena, window),
        .panel_height_px = 400};
    plots_figure_begin(&figure);
    for (size_t i = 0; i < window->notes.count; i++) {
        plots_figure_note(&figure, "%s", window->notes.items[i]);
    }
    draw_limits(window, &figure);
    draw_upper_limit(window, &figure);
    bool has_several = window->mark_count > 1 && window->marks[0].series != window->marks[1].series;
    for (size_t i = 0; i < window->mark_count; i++) {
        draw_mark(&window->marks[i], has_several ? SIDE_STEP_PX : 0, &figure);
    }
    return plots_figure_end(&figure, "timeout-window");
}

bool plots_write_timeout_window(const plots_timeout_window *window, const char *folder,
                                base_error *error) {
    base_arena arena = {0};
    plots_picture picture = draw(&arena, window);
    bool written = plots_gnuplot_write(&arena, &picture, 1, folder, error);
    arena_clear(&arena);
    return written;
}

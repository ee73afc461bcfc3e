#include "plots/templates/tail_curve.h"

plots_axis plots_tail_axis(base_arena *arena, const char *title, double most_count) {
    plots_axis axis = plots_axis_shares(arena, title, 0.8 / most_count, 1);
    axis.high = plots_axis_value(&axis, 1.04);
    return axis;
}

/* A step too small to see is put off until the next one, which keeps the curve on the high side and
 * the file small. */
plots_xy plots_draw_tail(plots_figure *figure, const plots_times *times, plots_style style) {
    plots_xy *points = arena_alloc(figure->arena, 2 * times->step_count + 2, sizeof *points);
    size_t count = 0;
    plots_xy at = {figure->x.low, 1};
    points[count++] = at;
    for (size_t i = 0; i < times->step_count; i++) {
        plots_tail_step step = times->steps[i];
        bool last = i + 1 == times->step_count;
        if (last || step.share < 0.97 * at.y) {
            points[count++] = (plots_xy){step.time_ms, at.y};
            at = (plots_xy){step.time_ms, step.share > 0 ? step.share : at.y};
            points[count++] = at;
        }
    }
    if (times->endless > 0) {
        points[count++] = (plots_xy){figure->x.high, at.y};
    }
    plots_figure_curve(figure, points, count, style);
    return at;
}

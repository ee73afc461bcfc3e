#include "plots/charts/staircase.h"

/* A step too small to see is put off until the next one,
 * which keeps the curve on the high side and the file small. */
plots_xy plots_draw_tail(plots_figure *figure, const plots_tail_step *steps, size_t step_count,
                         bool has_endless, plots_style style) {
    plots_xy *points = arena_alloc(figure->arena, 2 * step_count + 2, sizeof *points);
    size_t count = 0;
    plots_xy at = {figure->x.low, 1};
    points[count++] = at;
    for (size_t i = 0; i < step_count; i++) {
        plots_tail_step step = steps[i];
        bool last = i + 1 == step_count;
        if (last || step.share < 0.97 * at.y) {
            points[count++] = (plots_xy){step.time_ms, at.y};
            at = (plots_xy){step.time_ms, step.share > 0 ? step.share : at.y};
            points[count++] = at;
        }
    }
    if (has_endless) {
        points[count++] = (plots_xy){figure->x.high, at.y};
    }
    plots_figure_curve(figure, points, count, style);
    return at;
}

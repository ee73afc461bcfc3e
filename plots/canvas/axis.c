#include "plots/canvas/axis.h"

#include "plots/summary/format.h"

#include <math.h>

/* Keeps a value that is round but for its last bit from costing a further step. */
static const double slack = 1e-9;

void plots_axis_add_tick(base_arena *arena, plots_axis *axis, double at, const char *label) {
    axis->ticks = arena_grow(arena, axis->ticks, axis->tick_count, sizeof *axis->ticks);
    axis->ticks[axis->tick_count++] = (plots_tick){at, label};
}

plots_axis plots_axis_linear(base_arena *arena, const char *title, double low, double high) {
    if (!(high - low > fabs(high) * 1e-6)) {
        high = low + (low == 0 ? 1 : fabs(low) / 100);
    }
    double rough = (high - low) / 9;
    double decade = pow(10, floor(log10(rough)));
    double multiple = rough / decade;
    double step = decade * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
    double first = floor(low / step + slack);
    int steps = (int)(ceil(high / step - slack) - first);
    plots_axis axis = {.title = title, .low = first * step, .high = (first + steps) * step};
    for (int i = 0; i <= steps; i++) {
        double at = (first + i) * step;
        plots_axis_add_tick(arena, &axis, at, plots_format_number(arena, at));
    }
    return axis;
}

plots_axis plots_axis_logarithmic(base_arena *arena, const char *title, double low, double high) {
    plots_axis axis = {.title = title, .logarithmic = true};
    bool wide = high / low > 300;
    for (int decade = (int)floor(log10(low)); axis.high < high; decade++) {
        for (int digit = 1; digit <= 9 && axis.high < high; digit++) {
            double at = digit * pow(10, decade);
            bool labelled = digit == 1 || (!wide && (digit == 2 || digit == 5));
            if (at <= low * (1 + slack)) {
                axis.low = at;
                axis.tick_count = 0;
            }
            axis.high = at;
            plots_axis_add_tick(arena, &axis, at, labelled ? plots_format_number(arena, at) : "");
        }
    }
    return axis;
}

plots_axis plots_axis_shares(base_arena *arena, const char *title, double least, double most) {
    int last = (int)ceil(log10(most) - slack);
    int first = (int)fmin(last - 2, floor(log10(least) - slack));
    plots_axis axis = {
        .title = title, .low = pow(10, first), .high = pow(10, last), .logarithmic = true};
    for (int decade = first; decade <= last; decade++) {
        double at = pow(10, decade);
        plots_axis_add_tick(arena, &axis, at,
                            text_format(arena, "%.*f", decade < -2 ? -2 - decade : 0, at * 100));
        for (int digit = 2; digit <= 9 && decade < last; digit++) {
            plots_axis_add_tick(arena, &axis, digit * at, "");
        }
    }
    return axis;
}

double plots_axis_place(const plots_axis *axis, double value) {
    return axis->logarithmic ? log(value / axis->low) / log(axis->high / axis->low)
                             : (value - axis->low) / (axis->high - axis->low);
}

double plots_axis_value(const plots_axis *axis, double place) {
    return axis->logarithmic ? axis->low * pow(axis->high / axis->low, place)
                             : axis->low + place * (axis->high - axis->low);
}

double plots_axis_pitch(const plots_axis *axis) {
    double pitch = 1;
    for (size_t i = 1; i < axis->tick_count; i++) {
        pitch = fmin(pitch, plots_axis_place(axis, axis->ticks[i].at) -
                                plots_axis_place(axis, axis->ticks[i - 1].at));
    }
    return pitch;
}

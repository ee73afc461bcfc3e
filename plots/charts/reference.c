/* Measured round trips over the simulated ones, and how far apart they are. */
#include "plots/charts/charts.h"
#include "plots/charts/measured.h"
#include "plots/summary/format.h"

#include <math.h>

/* The simulated times are the upper edges of bins that are narrower than this share. */
#define BIN_WIDTH 0.008

static double exceeded_ms(const plots_times *times, double share) {
    for (size_t i = 0; i < times->step_count; i++) {
        if (times->steps[i].share <= share * (1 + 1e-9)) {
            return times->steps[i].time_ms;
        }
    }
    return INFINITY;
}

static const char *time_text(base_arena *arena, double time_ms) {
    return isinf(time_ms) ? "unanswered"
                          : text_join(arena, plots_format_ms(arena, time_ms, ROUND_UP), " ", "ms");
}

static const char *compare_percentiles(base_arena *arena, const plots_reference *self) {
    static const struct {
        const char *name;
        double share_above;
    } rows[] = {{"median", 0.5}, {"99th percentile", 0.01}, {"longest", 0}};
    const char *text = "";
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        const char *row =
            text_format(arena, "%s %s against %s", rows[i].name,
                        time_text(arena, exceeded_ms(&self->simulated, rows[i].share_above)),
                        time_text(arena, exceeded_ms(&self->measured, rows[i].share_above)));
        text = text_join(arena, text, "; ", row);
    }
    return text_format(arena, "Simulated against measured: %s.", text);
}

static const char *judge_distance(base_arena *arena, const plots_reference *self) {
    if (self->shortfall > self->chance_distance) {
        return text_format(arena,
                           " Around %s ms the model is faster than the plant, and looks too safe.",
                           plots_format_ms(arena, self->shortfall_at_ms, ROUND_NEAREST));
    }
    return self->distance > self->chance_distance ? " The model is slower there than the plant."
                                                  : "";
}

static const char *state_distance(base_arena *arena, const plots_reference *self) {
    return text_format(
        arena,
        "The two are %s percentage points apart at most (Kolmogorov-Smirnov distance), at %s ms. "
        "Chance explains up to %s for independent calls.%s",
        plots_format_rate(arena, self->distance, ROUND_UP),
        plots_format_ms(arena, self->distance_at_ms, ROUND_NEAREST),
        plots_format_rate(arena, self->chance_distance, ROUND_DOWN), judge_distance(arena, self));
}

/* The distance hardly sees the tail, on which timeouts depend. */
static const char *judge_tail(base_arena *arena, const plots_reference *self) {
    double longest_ms = exceeded_ms(&self->simulated, 0);
    if (self->measured.endless > 0 && self->simulated.endless == 0) {
        return " The plant left calls unanswered and the model none, so its trips are too few.";
    }
    if (self->measured.steps[self->measured.step_count - 1].time_ms >
        longest_ms * (1 + BIN_WIDTH)) {
        return text_format(arena,
                           " The plant took longer than the model ever did, so a timeout above "
                           "%s ms looks safer here than it is.",
                           plots_format_ms(arena, longest_ms, ROUND_DOWN));
    }
    return "";
}

static void add_plot(plots_gallery *gallery, const plots_reference *self, size_t number,
                     size_t total) {
    base_arena *arena = gallery->arena;
    const char *subject = plots_quoted_name(arena, self->connection);
    const char *settings = plots_point_label(arena, &gallery->summary->points[self->point]);
    if (*settings != '\0') {
        subject = text_join(arena, subject, " with ", text_line(arena, settings));
    }
    plots_figure figure = plots_study_figure(
        gallery, text_format(arena, "Measured and simulated round trips of %s", subject));
    plots_times_begin(&figure, (plots_times[]){self->measured, self->simulated}, 2);
    plots_times_draw(&figure, &self->simulated, "Simulated", plots_series_style(0));
    plots_times_draw(&figure, &self->measured, "Measured", plots_series_style(1));
    const char *finding = "No call was simulated, so nothing shows that the model fits.";
    if (self->simulated.count > 0) {
        finding = text_format(arena, "%s %s%s", state_distance(arena, self),
                              compare_percentiles(arena, self), judge_tail(arena, self));
    }
    plots_figure_note(&figure, "%s", finding);
    figure.caption = text_format(arena, "The scenario's reference for %s. %s", subject, finding);
    plots_gallery_add_nth(gallery, &figure, "reference", number, total);
}

void plots_add_references(plots_gallery *gallery) {
    size_t count = gallery->summary->reference_count;
    size_t drawn = count < PLOTS_SUBJECT_CAP ? count : PLOTS_SUBJECT_CAP;
    for (size_t i = 0; i < drawn; i++) {
        add_plot(gallery, &gallery->summary->references[i + 1 < drawn ? i : count - 1], i + 1,
                 drawn);
    }
    if (drawn < count) {
        plots_gallery_notice(gallery,
                             "Of %zu comparisons with a reference, the %zu that are "
                             "furthest apart and the closest are drawn.",
                             count, drawn - 1);
    }
}

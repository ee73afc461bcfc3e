/* Measured round trips over the simulated ones, and how far apart they are. */
#include "chart.h"
#include "chart_measured.h"
#include "format.h"
#include "text.h"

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

static const char *time_text(plots_pool *pool, double time_ms) {
    return isinf(time_ms) ? "unanswered"
                          : plots_join(pool, plots_format_ms(pool, time_ms, ROUND_UP), " ", "ms");
}

static const char *compare_percentiles(plots_pool *pool, const plots_reference *self) {
    static const struct {
        const char *name;
        double share_above;
    } rows[] = {{"median", 0.5}, {"99th percentile", 0.01}, {"longest", 0}};
    const char *text = "";
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        const char *row =
            plots_printf(pool, "%s %s against %s", rows[i].name,
                         time_text(pool, exceeded_ms(&self->simulated, rows[i].share_above)),
                         time_text(pool, exceeded_ms(&self->measured, rows[i].share_above)));
        text = plots_join(pool, text, "; ", row);
    }
    return plots_printf(pool, "Simulated against measured: %s.", text);
}

static const char *judge_distance(plots_pool *pool, const plots_reference *self) {
    if (self->shortfall > self->chance_distance) {
        return plots_printf(pool,
                            " Around %s ms the model is faster than the plant, and looks too safe.",
                            plots_format_ms(pool, self->shortfall_at_ms, ROUND_NEAREST));
    }
    return self->distance > self->chance_distance ? " The model is slower there than the plant."
                                                  : "";
}

static const char *state_distance(plots_pool *pool, const plots_reference *self) {
    return plots_printf(
        pool,
        "The two are %s percentage points apart at most (Kolmogorov-Smirnov distance), at %s ms. "
        "Chance explains up to %s for independent calls.%s",
        plots_format_rate(pool, self->distance, ROUND_UP),
        plots_format_ms(pool, self->distance_at_ms, ROUND_NEAREST),
        plots_format_rate(pool, self->chance_distance, ROUND_DOWN), judge_distance(pool, self));
}

/* The distance hardly sees the tail, on which timeouts depend. */
static const char *judge_tail(plots_pool *pool, const plots_reference *self) {
    double longest_ms = exceeded_ms(&self->simulated, 0);
    if (self->measured.endless > 0 && self->simulated.endless == 0) {
        return " The plant left calls unanswered and the model none, so its trips are too few.";
    }
    if (self->measured.steps[self->measured.step_count - 1].time_ms >
        longest_ms * (1 + BIN_WIDTH)) {
        return plots_printf(pool,
                            " The plant took longer than the model ever did, so a timeout above "
                            "%s ms looks safer here than it is.",
                            plots_format_ms(pool, longest_ms, ROUND_DOWN));
    }
    return "";
}

static plots_exhibit draw(plots_pool *pool, const plots_summary *summary,
                          const plots_reference *self) {
    const char *subject = plots_quoted_name(pool, self->connection);
    const char *settings = plots_point_label(pool, &summary->points[self->point]);
    if (*settings != '\0') {
        subject = plots_join(pool, subject, " with ", plots_text_line(pool, settings));
    }
    plots_figure figure = plots_study_figure(
        pool, summary, plots_printf(pool, "Measured and simulated round trips of %s", subject));
    plots_times_begin(&figure, (plots_times[]){self->measured, self->simulated}, 2);
    plots_times_draw(&figure, &self->simulated, "Simulated", plots_series_style(0));
    plots_times_draw(&figure, &self->measured, "Measured", plots_series_style(1));
    plots_figure_end_panel(&figure);
    const char *finding = "No call was simulated, so nothing shows that the model fits.";
    if (self->simulated.count > 0) {
        finding = plots_printf(pool, "%s %s%s", state_distance(pool, self),
                               compare_percentiles(pool, self), judge_tail(pool, self));
    }
    plots_figure_note(&figure, "%s", finding);
    return (plots_exhibit){
        .picture = plots_figure_end(&figure),
        .caption = plots_printf(pool, "The scenario's reference for %s. %s", subject, finding)};
}

void plots_add_references(plots_pool *pool, const plots_summary *summary,
                          const plots_reference *references, size_t count, plots_gallery *gallery) {
    size_t drawn = count < PLOTS_SUBJECT_CAP ? count : PLOTS_SUBJECT_CAP;
    for (size_t i = 0; i < drawn; i++) {
        const plots_reference *self = &references[i + 1 < drawn ? i : count - 1];
        plots_gallery_add(pool, gallery, draw(pool, summary, self), "reference", i + 1, drawn);
    }
    if (drawn < count) {
        plots_strings_add(pool, &gallery->notices,
                          plots_printf(pool,
                                       "Of %zu comparisons with a reference, the %zu that are "
                                       "furthest apart and the closest are drawn.",
                                       count, drawn - 1));
    }
}

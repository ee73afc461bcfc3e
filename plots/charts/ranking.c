/* Every connection of a large plant in one picture: how near each came to its timeout. */
#include "plots/charts/charts.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    uint32_t point;
    /* A step for each connection with a round trip, by falling per cent. */
    plots_xy *steps;
    size_t count, without_round_trip, tripped;
    const char *worst_name;
    double worst_percent;
} ranking;

static int by_falling_y(const void *left, const void *right) {
    return SORT_ORDER(((const plots_xy *)right)->y, ((const plots_xy *)left)->y);
}

static int worst_first(const void *left, const void *right) {
    const ranking *a = left;
    const ranking *b = right;
    int order = SORT_ORDER(b->without_round_trip, a->without_round_trip);
    order = order != 0 ? order : SORT_ORDER(b->tripped > 0, a->tripped > 0);
    order = order != 0 ? order : SORT_ORDER(b->worst_percent, a->worst_percent);
    return order != 0 ? order : SORT_ORDER(a->point, b->point);
}

static ranking rank_point(base_arena *arena, const plots_summary *summary, uint32_t point) {
    const plots_group *group = &summary->connections;
    ranking self = {.point = point, .steps = arena_alloc(arena, group->count, sizeof(plots_xy))};
    for (size_t i = 0; i < group->count; i++) {
        const plots_result *result = &group->results[i * summary->study.point_count + point];
        self.tripped += result->trips > 0 ? 1U : 0U;
        self.without_round_trip += result->runs > 0 && result->rtt_count == 0 ? 1U : 0U;
        if (result->rtt_count > 0) {
            double percent = 100 * result->rtt_max_ms / result->timeout_ms;
            self.worst_name = percent > self.worst_percent ? result->subject : self.worst_name;
            self.worst_percent = fmax(self.worst_percent, percent);
            self.steps[self.count++].y = percent;
        }
    }
    qsort(self.steps, self.count, sizeof *self.steps, by_falling_y);
    return self;
}

static void draw_ranking(const plots_summary *summary, plots_figure *figure, const ranking *self,
                         size_t series) {
    base_arena *arena = figure->arena;
    plots_xy *corners = arena_alloc(arena, 2 * self->count, sizeof *corners);
    for (size_t i = 0; i < 2 * self->count; i++) {
        size_t passed = (i + 1) / 2;
        corners[i] = (plots_xy){(double)passed, self->steps[i / 2].y};
    }
    plots_style style = plots_series_style(series);
    plots_figure_curve(figure, corners, 2 * self->count, style);
    const char *facts = text_format(arena, "%zu tripped", self->tripped);
    if (self->without_round_trip > 0) {
        facts = text_format(arena, "%s, %zu WITHOUT A ROUND TRIP", facts, self->without_round_trip);
    }
    if (self->worst_name != NULL) {
        plots_figure_mark(figure, corners[0], style);
        facts = text_join(arena, facts, ", worst is ", plots_quoted_name(arena, self->worst_name));
    }
    plots_figure_legend(
        figure,
        text_join(arena, plots_point_label(arena, &summary->points[self->point]), ": ", facts),
        style);
}

void plots_add_ranking(plots_gallery *gallery) {
    base_arena *arena = gallery->arena;
    const plots_summary *summary = gallery->summary;
    if (summary->connections.count <= PLOTS_SUBJECT_CAP) {
        return;
    }
    ranking *rankings = arena_alloc(arena, summary->study.point_count, sizeof *rankings);
    size_t count = 0;
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        if (summary->points[point].runs_stored > 0) {
            rankings[count++] = rank_point(arena, summary, point);
        }
    }
    plots_figure figure =
        plots_study_figure(gallery, "How near each connection came to its timeout");
    if (count > SERIES_CAP) {
        plots_figure_note(&figure, "Only the worst %d of %zu points are drawn.", SERIES_CAP, count);
        qsort(rankings, count, sizeof *rankings, worst_first);
        count = SERIES_CAP;
    }
    double least = 100;
    double most = 100;
    for (size_t i = 0; i < count; i++) {
        most = fmax(most, rankings[i].worst_percent);
        least =
            rankings[i].count > 0 ? fmin(least, rankings[i].steps[rankings[i].count - 1].y) : least;
    }
    figure.x =
        plots_axis_linear(arena, "Connections, worst first", 0, (double)summary->connections.count);
    figure.y = most > 1000 && least > 0
                   ? plots_axis_logarithmic(arena, "Longest round trip (% of timeout, log scale)",
                                            least / 1.1, most)
                   : plots_axis_linear(arena, "Longest round trip (% of timeout)", 0, 1.02 * most);
    plots_figure_begin(&figure);
    for (size_t i = 0; i < count; i++) {
        draw_ranking(summary, &figure, &rankings[i], i);
    }
    plots_figure_horizontal(&figure, 100, "Timeout", plots_limit_style);
    plots_figure_note(&figure, "Simulated: these are the longest that were seen, not bounds. A "
                               "connection can trip below the line, since the watchdog also counts "
                               "the wait for a scan, and requests that are never answered.");
    figure.caption = "All connections, each with the longest round trip of a point's replications.";
    plots_gallery_add(gallery, &figure, "connections-ranked");
}

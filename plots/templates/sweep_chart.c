#include "plots/templates/sweep_chart.h"

#include "plots/summary/bands.h"
#include "plots/summary/format.h"

#include <inttypes.h>
#include <math.h>

void plots_series_legend(plots_figure *figure, const plots_span *series) {
    if (series->count == 1) {
        return;
    }
    plots_figure_legend(figure, text_format(figure->arena, "%s:", series->dimension->title),
                        (plots_style){0});
    for (size_t i = 0; i < series->count; i++) {
        plots_figure_legend(figure, plots_span_label(series, i), plots_series_style(i));
    }
    plots_figure_legend(figure, "", (plots_style){0});
}

static bool varies(const plots_result *result) {
    /* A load has no minimum. */
    double short_ms = fmin(result->rtt_min_ms, result->rtt_mean_ms.value);
    return result->unanswered > 0 || result->rtt_max_ms > 1.01 * short_ms;
}

bool plots_round_trips_vary(const plots_sheet *sheet) {
    return plots_sheet_has(sheet, varies);
}

void plots_chart_panels(const plots_sheet *sheet, plots_figure *figure) {
    const char **titles = arena_alloc(figure->arena, sheet->minor.count, sizeof *titles);
    for (size_t i = 0; i < sheet->minor.count; i++) {
        titles[i] = plots_span_setting(figure->arena, &sheet->minor, i);
    }
    figure->panel_count = sheet->minor.count;
    figure->panel_titles = titles;
}

const char *plots_chart_confidence(const plots_sheet *sheet, const plots_figure *figure) {
    return plots_format_percent(figure->arena, sheet->summary->study.confidence);
}

void plots_chart_band_notes(const plots_sheet *sheet, plots_figure *figure) {
    plots_figure_note(figure, "A measured range is what we take the published words to mean; the "
                              "report quotes them.");
    if (plots_has_fitted_settings(sheet->summary)) {
        plots_figure_note(figure, "%s", plots_calibration_note);
    }
}

void plots_chart_band(const plots_sheet *sheet, plots_figure *figure, const results_band *band,
                      double x, double half_width_px, plots_style style) {
    const plots_axis *axis = &figure->y;
    plots_chart_band_notes(sheet, figure);
    if (band->low >= axis->high || band->high <= axis->low) {
        plots_figure_note(figure, "Off scale: the measured range of %s.",
                          plots_band_range(figure->arena, band));
        return;
    }
    if (band->high > axis->high) {
        plots_figure_note(figure, "Partly off scale: the measured range of %s.",
                          plots_band_range(figure->arena, band));
    }
    /* fmax and fmin take an open end to the end of the axis. */
    plots_xy from = {x, fmax(band->low, axis->low)};
    plots_xy to = {x, fmin(band->high, axis->high)};
    plots_figure_box(figure, plots_figure_shift(figure, from, -half_width_px, 0),
                     plots_figure_shift(figure, to, half_width_px, 0), style);
}

static void note_evidence(const plots_sheet *sheet, plots_figure *figure) {
    uint32_t fewest = UINT32_MAX;
    uint32_t most = 0;
    for (size_t i = 0; i < sheet->present_count; i++) {
        const plots_result *result = sheet->present[i];
        fewest = result->runs < fewest ? result->runs : fewest;
        most = result->runs > most ? result->runs : most;
        if (result->runs < sheet->summary->points[result->point].runs_planned) {
            plots_figure_note(figure, "%s", plots_incomplete_note);
        }
        if (plots_has_finding(result)) {
            plots_figure_note(figure,
                              "SAFETY FINDING: the monitor has one in these runs; see the report.");
        }
        if (result->runs_never_enabled > 0) {
            plots_figure_note(figure, "In some runs a connection was never enabled. They count as "
                                      "unavailable, and add no requests or round trips.");
        }
    }
    if (sheet->summary->faults.count > 0) {
        plots_figure_note(figure, "The study injects faults, whose effects are included.");
    }
    if (most == 1) {
        plots_figure_note(figure, "Simulated, with one replication a point: there is no interval.");
    } else if (most == fewest) {
        plots_figure_note(figure, "Simulated, with %" PRIu32 " replications a point.", most);
    } else if (most > 0) {
        plots_figure_note(figure,
                          "Simulated, with %" PRIu32 " to %" PRIu32 " replications a point%s.",
                          fewest, most, fewest == 1 ? "; with one there is no interval" : "");
    }
}

/* A timeout that is not swept is named too, since every figure depends on it. */
static const char *subtitle_of(base_arena *arena, const plots_sheet *sheet) {
    const plots_point *point = &sheet->summary->points[0];
    for (size_t key = 0; key < point->parameter_count; key++) {
        if (plots_key_role_of(point->parameters[key].name) == KEY_TIMEOUT) {
            return sheet->subtitle;
        }
    }
    plots_timeouts timeouts = plots_sheet_timeouts(sheet, 0, sheet->minor.count);
    return timeouts.least_ms == timeouts.most_ms
               ? text_format(arena, "%s · Timeout: %s ms", sheet->subtitle,
                             plots_format_number(arena, timeouts.most_ms))
               : sheet->subtitle;
}

void plots_add_sweep_chart(plots_gallery *gallery, const plots_sweep *sweep,
                           const plots_sweep_chart *chart) {
    base_arena *arena = gallery->arena;
    plots_sheets sheets = plots_cut_sheets(arena, sweep, &chart->major, &chart->minor);
    size_t drawn = 0;
    for (const plots_sheet *sheet = sheets.items; sheet < sheets.items + sheets.count; sheet++) {
        if (chart->shows != NULL && !chart->shows(sheet)) {
            continue;
        }
        plots_figure figure = {
            .arena = arena, .subtitle = subtitle_of(arena, sheet), .caption = chart->caption};
        chart->draw(sheet, &figure);
        note_evidence(sheet, &figure);
        if (sweep->group->count > PLOTS_SUBJECT_CAP) {
            plots_figure_note(&figure, "Only the worst %d of %zu %s are plotted.",
                              PLOTS_SUBJECT_CAP, sweep->group->count,
                              sheet->loads ? "loads" : "connections");
        }
        plots_gallery_add_nth(gallery, &figure, chart->name, sheet->number, sheets.total);
        drawn++;
    }
    if (sheets.count < sheets.total && drawn > 0) {
        plots_gallery_note_cut(gallery, chart->name, drawn, sheets.total);
    }
}

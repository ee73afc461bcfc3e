/* The table that holds the model against published figures. */
#include "plots/summary/bands.h"
#include "plots/tables/builder.h"

#include <math.h>
#include <string.h>

static const plots_result *result_for(const plots_summary *summary, uint32_t point,
                                      const char *connection) {
    for (size_t i = 0; i < summary->connections.count; i++) {
        if (strcmp(summary->connections.names[i], connection) == 0) {
            return &summary->connections.results[i * summary->study.point_count + point];
        }
    }
    return NULL;
}

static const char *model_text(plots_table_builder *self, const results_band *band,
                              const plots_result *result) {
    double value = plots_band_model(band, result);
    plots_band_figure figure = plots_band_figure_of(band);
    if (figure == BAND_TIMEOUT_SHARE) {
        return text_format(self->arena, "%s %%", table_timeout_rate_text(self, result));
    }
    if (figure == BAND_AVAILABILITY) {
        return text_format(self->arena, "%s %%",
                           plots_format_availability(self->arena, value, ROUND_DOWN));
    }
    const plots_rounding roundings[] = {
        [BAND_RTT_MIN] = ROUND_DOWN, [BAND_RTT_MEAN] = ROUND_NEAREST, [BAND_RTT_MAX] = ROUND_UP};
    return text_format(self->arena, "%s ms",
                       plots_format_ms(self->arena, value, roundings[figure]));
}

static const char *agreement(const results_band *band, const plots_result *result) {
    double value = plots_band_model(band, result);
    bool bound_only = plots_band_figure_of(band) == BAND_TIMEOUT_SHARE && result->timeouts == 0;
    double most = bound_only ? result->timeout_share.high : value;
    if (most < band->low) {
        return "BELOW";
    }
    if (value > band->high) {
        return "ABOVE";
    }
    return value < band->low || most > band->high ? "not shown" : "within";
}

static void band_row(plots_table_builder *self, uint32_t point, const results_band *band) {
    const plots_result *result = result_for(self->summary, point, band->connection);
    bool measured = result != NULL && !isnan(plots_band_model(band, result));
    table_point(self, point, true);
    table_name(self, "Connection", band->connection);
    table_name(self, "Figure", plots_band_title(band));
    table_name(self, "Published words", band->reported);
    table_cell(self, "Taken to mean", plots_band_range(self->arena, band));
    table_cell(self, "Model", measured ? model_text(self, band, result) : "-");
    table_cell(self, "Against the range", measured ? agreement(band, result) : "no data");
    table_end_row(self);
}

static bool agrees(const plots_summary *summary, uint32_t point, const results_band *band) {
    const plots_result *result = result_for(summary, point, band->connection);
    return result != NULL && !isnan(plots_band_model(band, result)) &&
           strcmp(agreement(band, result), "within") == 0;
}

/* Where rows must be left out, those that agree are the first to be dropped. */
void plots_band_table(plots_table_builder *self) {
    const plots_summary *summary = self->summary;
    self->table.title = "Model and measurements";
    self->table.introduction =
        text_format(self->arena,
                    "Each range is what we take the published words to mean; it is not "
                    "itself published. %s",
                    plots_has_fitted_settings(summary) ? plots_calibration_note : "");
    /* Its cells are of the short kind, since they stand beside a published range. */
    self->full = false;
    /* Of the rows that do not agree, and of those that do. */
    size_t counts[2] = {0};
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        for (size_t i = 0; i < summary->points[point].band_count; i++) {
            counts[agrees(summary, point, &summary->points[point].bands[i])]++;
        }
    }
    size_t room[2] = {TABLE_FULL_ROW_CAP,
                      counts[0] < TABLE_FULL_ROW_CAP ? TABLE_FULL_ROW_CAP - counts[0] : 0};
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        for (size_t i = 0; i < summary->points[point].band_count; i++) {
            const results_band *band = &summary->points[point].bands[i];
            size_t *left = &room[agrees(summary, point, band)];
            if (*left > 0) {
                --*left;
                band_row(self, point, band);
            }
        }
    }
    if (counts[0] + counts[1] > TABLE_FULL_ROW_CAP) {
        table_note(self,
                   "These are %d of %zu rows. Those that are not within their range, "
                   "%zu in all, were kept before any other.",
                   TABLE_FULL_ROW_CAP, counts[0] + counts[1], counts[0]);
    }
}

#include "plots/summary/bands.h"

#include "plots/summary/format.h"

#include <math.h>
#include <string.h>

const char plots_calibration_note[] =
    "Some settings were fitted to the measurements, so agreement with them is calibration and not "
    "validation.";

static const struct {
    const char *name, *title, *unit;
    double scale;
} figures[] = {
    [BAND_RTT_MIN] = {"rtt_min", "Minimum round trip", " ms", 1},
    [BAND_RTT_MEAN] = {"rtt_mean", "Mean round trip", " ms", 1},
    [BAND_RTT_MAX] = {"rtt_max", "Maximum round trip", " ms", 1},
    [BAND_TIMEOUT_SHARE] = {"timeout_share", "Timeout rate", " %", 100},
    [BAND_AVAILABILITY] = {"availability", "Availability", " %", 100},
    [BAND_UNKNOWN] = {"", "", "", 1},
};

bool plots_has_fitted_settings(const plots_summary *summary) {
    for (uint32_t i = 0; i < summary->study.point_count; i++) {
        if (summary->points[i].fitted_count > 0) {
            return true;
        }
    }
    return false;
}

plots_band_figure plots_band_figure_of(const results_band *band) {
    plots_band_figure figure = BAND_RTT_MIN;
    while (figure != BAND_UNKNOWN && strcmp(figures[figure].name, band->figure) != 0) {
        figure++;
    }
    return figure;
}

const results_band *plots_next_band(const plots_summary *summary, const plots_result *result,
                                    plots_band_figure figure, size_t *cursor) {
    const plots_point *point = &summary->points[result->point];
    while (*cursor < point->band_count) {
        const results_band *band = &point->bands[(*cursor)++];
        if (plots_band_figure_of(band) == figure &&
            strcmp(band->connection, result->subject) == 0) {
            return band;
        }
    }
    return NULL;
}

const char *plots_band_title(const results_band *band) {
    plots_band_figure figure = plots_band_figure_of(band);
    return figure == BAND_UNKNOWN ? band->figure : figures[figure].title;
}

const char *plots_band_range(base_arena *arena, const results_band *band) {
    plots_band_figure figure = plots_band_figure_of(band);
    const char *low = plots_format_number(arena, band->low * figures[figure].scale);
    const char *high = plots_format_number(arena, band->high * figures[figure].scale);
    const char *unit = figures[figure].unit;
    if (isnan(band->low)) {
        return isnan(band->high) ? "any" : text_format(arena, "up to %s%s", high, unit);
    }
    return isnan(band->high) ? text_format(arena, "%s%s or more", low, unit)
                             : text_format(arena, "%s to %s%s", low, high, unit);
}

double plots_band_model(const results_band *band, const plots_result *result) {
    const double values[] = {
        [BAND_RTT_MIN] = result->rtt_min_ms,
        [BAND_RTT_MEAN] = result->rtt_mean_ms.value,
        [BAND_RTT_MAX] = result->rtt_max_ms,
        [BAND_TIMEOUT_SHARE] = result->timeout_share.value,
        [BAND_AVAILABILITY] = result->availability.value,
        [BAND_UNKNOWN] = NAN,
    };
    return values[plots_band_figure_of(band)];
}

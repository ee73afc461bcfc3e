/* Published figures, each as the range that its words are taken to mean. */
#pragma once

#include "plots/summary/summary.h"

typedef enum {
    BAND_RTT_MIN,
    BAND_RTT_MEAN,
    BAND_RTT_MAX,
    BAND_TIMEOUT_SHARE,
    BAND_AVAILABILITY,
    BAND_UNKNOWN
} plots_band_figure;

/* Said wherever the model stands beside a measurement, if any setting was fitted. */
extern const char plots_calibration_note[];

bool plots_has_fitted_settings(const plots_summary *summary);

plots_band_figure plots_band_figure_of(const results_band *band);

/* Walks the bands for one figure of `result`. `*cursor` starts at 0. NULL at the end. */
const results_band *plots_next_band(const plots_summary *summary, const plots_result *result,
                                    plots_band_figure figure, size_t *cursor);

/* Such as "Mean round trip". */
const char *plots_band_title(const results_band *band);

/* Such as "48 to 54 ms" or "up to 1 %". */
const char *plots_band_range(base_arena *arena, const results_band *band);

/* The model's figure that `band` speaks of, or NAN. */
double plots_band_model(const results_band *band, const plots_result *result);

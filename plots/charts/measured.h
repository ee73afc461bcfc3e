/* Plots of measured times: those of a capture, and a reference over the simulated ones.
 * docs/captures.md describes them. */
#pragma once

#include "plots/canvas/figure.h"
#include "plots/summary/summary.h"

/* What happened from `from_s` to `to_s`. The times are NAN if there were none. */
typedef struct {
    double from_s, to_s;
    double min_ms, max_ms;
    bool has_loss, has_reconnect;
} plots_moment;

/* A connection's round trips, or a writer's intervals. */
typedef struct {
    bool is_writer;
    /* The end of its files' names: lower-case letters, digits and hyphens. */
    const char *name;
    const char *subtitle;
    plots_times times;
    /* The share of calls beyond the longest time that cannot be ruled out, at `confidence`. */
    double unseen_share, confidence;
    const plots_moment *moments;
    size_t moment_count;
    double duration_s;
} plots_measurement;

/* Replaces the plots that an earlier call wrote into `folder`. */
bool plots_write_measurements(const plots_measurement *measurements, size_t count,
                              const char *folder, base_error *error);

/* A connection at one point, and the round trips that the scenario names as its reference. */
typedef struct plots_reference {
    const char *connection;
    uint32_t point;
    plots_times measured, simulated;
    /* The largest difference of the two shares at any time, and where that is. */
    double distance, distance_at_ms;
    /* The same among the times that more measured calls exceed than simulated ones. */
    double shortfall, shortfall_at_ms;
    /* The distance that chance alone stays below, at the study's confidence. */
    double chance_distance;
} plots_reference;

/* Both plots draw distributions in the same way. The first sets the axes for `count` of them, and
 * begins the figure and its panel. */
void plots_times_begin(plots_figure *figure, const plots_times *times, size_t count);
void plots_times_draw(plots_figure *figure, const plots_times *times, const char *label,
                      plots_style style);

#include "plots/charts/crc.h"

#include "plots/canvas/gnuplot.h"

#include <math.h>
#include <stdlib.h>

enum { CURVE_STEPS = 500, PICTURES = 4 };

/* Such as "⁻³²". */
static const char *raised(base_arena *arena, int exponent) {
    static const char *const digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    int size = abs(exponent);
    return text_format(arena, "%s%s%s", exponent < 0 ? "⁻" : "",
                       size >= 10 ? digits[size / 10 % 10] : "", digits[size % 10]);
}

/* Whole decades, or up to `high` itself if it is `cut`. */
static plots_axis decades(base_arena *arena, const char *title, double low, double high, bool cut) {
    int first = (int)floor(log10(low) + 1e-9), last = (int)ceil(log10(high) - 1e-9);
    /* A little wider, or gnuplot's rounding may drop the tick at an end. */
    plots_axis axis = {.title = title,
                       .low = pow(10, first) / 1.001,
                       .high = cut ? high : pow(10, last) * 1.001,
                       .logarithmic = true};
    for (int decade = first; decade <= last; decade++) {
        for (int digit = 1; digit <= 9 && digit * pow(10, decade) <= axis.high; digit++) {
            plots_axis_add_tick(arena, &axis, digit * pow(10, decade),
                                digit == 1 ? text_format(arena, "10%s", raised(arena, decade))
                                           : "");
        }
    }
    return axis;
}

static double floor_of(const plots_crc *crc) {
    return ldexp(1, -(int)crc->width_bits);
}

/* A narrower CRC is so far above the bound that it would only squeeze the picture. */
static bool shows_bound(const plots_crc *crc) {
    return floor_of(crc) < 100 * crc->bound;
}

static const plots_crc_length *worst_of(const plots_crc_length *lengths, size_t count) {
    const plots_crc_length *worst = lengths;
    for (size_t i = 1; i < count; i++) {
        worst = lengths[i].worst > worst->worst ? &lengths[i] : worst;
    }
    return worst;
}

static double top_of(const plots_crc *crc, const plots_crc_length *worst) {
    return fmax(worst->worst, shows_bound(crc) ? crc->bound : floor_of(crc));
}

static plots_axis log_probabilities(base_arena *arena, double low, double high) {
    return decades(arena, "Conditional residual error probability (log scale)", low, high, false);
}

static plots_axis linear_probabilities(base_arena *arena, double high) {
    int exponent = (int)floor(log10(high));
    double unit = pow(10, exponent);
    plots_axis axis =
        plots_axis_linear(arena,
                          text_format(arena, "Conditional residual error probability (× 10%s)",
                                      raised(arena, exponent)),
                          0, 1.08 * high / unit);
    axis.high *= unit;
    for (size_t i = 0; i < axis.tick_count; i++) {
        axis.ticks[i].at *= unit;
    }
    return axis;
}

static void begin(const plots_crc *crc, plots_figure *figure) {
    base_arena *arena = figure->arena;
    figure->subtitle =
        text_format(arena, "Generator %s (%u bits%s) · binary symmetric channel", crc->generator,
                    crc->width_bits, crc->standard ? ", OPC UA Safety" : "");
    figure->panel_height_px = 420;
    plots_figure_begin(figure);
    if (shows_bound(crc)) {
        plots_figure_horizontal(figure, crc->bound,
                                text_format(arena, "The standard's bound%s, %.1e",
                                            crc->standard ? "" : " for its own generator",
                                            crc->bound),
                                (plots_style){.colour = COLOUR_BLACK, .line = LINE_SOLID});
    }
    plots_figure_horizontal(
        figure, floor_of(crc),
        text_format(arena, "2%s, the share of random messages that pass",
                    raised(arena, -(int)crc->width_bits)),
        (plots_style){.colour = COLOUR_GREY, .line = LINE_DASHED, .thin = true});
    plots_figure_legend(figure, "", (plots_style){0});
}

static plots_picture end(const plots_crc *crc, plots_figure *figure, const plots_crc_length *worst,
                         const char *name) {
    plots_figure_note(figure,
                      "The highest here is %s (rounded up), for the %u-byte message at a bit error "
                      "probability of %.3g.",
                      plots_round_up(worst->worst, PLOTS_CRC_DIGITS).text, worst->message_bytes,
                      worst->worst_ber);
    plots_figure_note(figure,
                      "Shown is the probability that a wrong message passes the CRC, from exact "
                      "counts. A message is the SafetyData plus %u bytes, without the CRC. Bits "
                      "flip independently: bursts and systematic faults are left out.",
                      crc->trailer_bytes);
    return plots_figure_end(figure, name);
}

static void draw_curve(const plots_crc *crc, plots_figure *figure, const plots_crc_length *length,
                       plots_style style) {
    plots_xy points[CURVE_STEPS + 1];
    for (int i = 0; i <= CURVE_STEPS; i++) {
        double ber = fmin(plots_axis_value(&figure->x, (double)i / CURVE_STEPS), 0.5);
        points[i] = (plots_xy){ber, crc->conditional_at(length->code, ber)};
    }
    plots_figure_curve(figure, points, CURVE_STEPS + 1, style);
    /* A mark must not suggest a peak where a curve only levels off, nor hide the gap to the bound.
     */
    double gap =
        plots_axis_place(&figure->y, length->worst) - plots_axis_place(&figure->y, crc->bound);
    if (length->worst > 1.001 * floor_of(crc) && fabs(gap) * figure->panel_height_px > 6) {
        plots_figure_mark(figure, (plots_xy){length->worst_ber, length->worst}, style);
        plots_figure_note(figure, "A mark is the peak of its curve.");
    } else {
        style.mark = MARK_NONE;
    }
    plots_figure_legend(figure,
                        text_format(figure->arena, "%u byte%s, distance %u", length->message_bytes,
                                    length->message_bytes == 1 ? "" : "s", length->distance),
                        style);
}

static plots_picture draw_curves(const plots_crc *crc, const plots_crc_curves *curves,
                                 plots_figure figure, double least_ber, const char *name) {
    figure.x =
        decades(figure.arena, "Bit error probability (log scale, up to 0.5)", least_ber, 0.5, true);
    begin(crc, &figure);
    for (size_t i = 0; i < curves->count; i++) {
        draw_curve(crc, &figure, &curves->items[i], plots_series_style(i));
    }
    plots_figure_note(&figure, "The distance is the fewest wrong bits that can go undetected.");
    return end(crc, &figure, worst_of(curves->items, curves->count), name);
}

static plots_picture draw_family(base_arena *arena, const plots_crc *crc, bool close) {
    double top = top_of(crc, worst_of(crc->family.items, crc->family.count));
    plots_figure figure = {
        .arena = arena,
        .title = close ? "Residual error against bit error probability, on a linear scale"
                       : "Residual error against bit error probability",
        .y = close ? linear_probabilities(arena, top)
                   : log_probabilities(arena, floor_of(crc) * 1e-7, 1.5 * top)};
    return draw_curves(crc, &crc->family, figure, 1e-6, close ? "crc-by-ber-linear" : "crc-by-ber");
}

static plots_picture draw_over_long(base_arena *arena, const plots_crc *crc) {
    const plots_crc_length *worst = worst_of(crc->over_long.items, crc->over_long.count);
    plots_figure figure = {
        .arena = arena,
        .title = crc->standard && worst->worst > crc->bound
                     ? "An over-long message breaks the bound"
                     : text_format(arena, "Messages past the standard's limit of %u bytes",
                                   crc->limit_bytes),
        .y = log_probabilities(arena, floor_of(crc) * 1e-3, 1.5 * top_of(crc, worst))};
    return draw_curves(crc, &crc->over_long, figure, 1e-8, "crc-over-long");
}

static plots_picture draw_lengths(base_arena *arena, const plots_crc *crc) {
    const plots_crc_length *worst = worst_of(crc->lengths, crc->length_count);
    double top = top_of(crc, worst);
    plots_figure figure = {
        .arena = arena,
        .title = "Worst case against message length",
        .x = plots_axis_logarithmic(arena, "Message (bytes, log scale)", 0.9, crc->limit_bytes),
        .y = top < 20 * floor_of(crc) ? linear_probabilities(arena, top)
                                      : log_probabilities(arena, floor_of(crc) / 2, 1.5 * top)};
    begin(crc, &figure);
    bool all = crc->length_count == crc->limit_bytes;
    plots_style style = {.colour = COLOUR_BLUE, .line = all ? LINE_SOLID : LINE_NONE};
    plots_xy *points = arena_alloc(arena, crc->length_count, sizeof *points);
    for (size_t i = 0; i < crc->length_count; i++) {
        points[i] = (plots_xy){crc->lengths[i].message_bytes, crc->lengths[i].worst};
        style.mark = MARK_CIRCLE;
        if (!all || crc->lengths[i].message_bytes <= crc->trailer_bytes) {
            plots_figure_mark(&figure, points[i], style);
        }
    }
    if (all) {
        plots_figure_curve(&figure, points, crc->length_count, style);
        plots_figure_note(&figure, "Every length from 1 to %u bytes is shown.", crc->limit_bytes);
    } else {
        plots_figure_note(&figure,
                          "Only %zu of the %u lengths are shown, which proves nothing about the "
                          "others; \"sclsim crc --all\" covers them all.",
                          crc->length_count, crc->limit_bytes);
    }
    plots_figure_legend(&figure, "The maximum over all bit error probabilities", style);
    plots_style edge = {.colour = COLOUR_VERMILLION, .line = LINE_DOTTED};
    const char *edges =
        text_format(arena, "1 and %u bytes of SafetyData", crc->limit_bytes - crc->trailer_bytes);
    plots_figure_vertical(&figure, crc->trailer_bytes + 1, edges, edge);
    plots_figure_vertical(&figure, crc->limit_bytes, edges, edge);
    return end(crc, &figure, worst, "crc-by-length");
}

bool plots_write_crc(const plots_crc *crc, const char *folder, base_error *error) {
    base_arena arena = {0};
    const plots_picture pictures[PICTURES] = {
        draw_family(&arena, crc, false), draw_family(&arena, crc, true), draw_lengths(&arena, crc),
        draw_over_long(&arena, crc)};
    bool ok = plots_gnuplot_write(&arena, pictures, PICTURES, folder, error);
    arena_clear(&arena);
    return ok;
}

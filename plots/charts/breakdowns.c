/* Bars made of parts: a connection's trips by their cause, and its round trip by where it went. */
#include "plots/canvas/text_width.h"
#include "plots/charts/charts.h"
#include "plots/summary/format.h"
#include "results/tables/plant_tables.h"

#include <math.h>
#include <string.h>

typedef struct {
    /* As its view spells it. */
    const char *name;
    uint32_t colour;
} part_kind;

/* The network is in blues, the server in reds and yellows, the PLCs in greens, errors in purples.
 * The last stands for any other name too. */
static const part_kind causes[] = {
    {"loss", COLOUR_BLUE},
    {"network_queueing", COLOUR_SKY},
    {"link_down", 0x332288},
    {"network_delay", 0xBBDDEE},
    {"server_queueing", COLOUR_VERMILLION},
    {"slow_server", COLOUR_ORANGE},
    {"reconnect", 0xF0E442},
    {"stall", COLOUR_GREEN},
    {"scan_jitter", 0xAADDBB},
    {"restart", 0x114422},
    {"detected_error", COLOUR_PURPLE},
    {"injected_fault", 0x882255},
    {"short_timeout", COLOUR_GREY},
    {"unknown", COLOUR_PALE},
};

static const part_kind places[] = {
    {"send_wait", 0x332288},    {"network_out", COLOUR_BLUE},
    {"stack", COLOUR_ORANGE},   {"server_queue", COLOUR_VERMILLION},
    {"method_queue", 0x882255}, {"scan_wait", 0xAADDBB},
    {"method", COLOUR_GREEN},   {"stall", COLOUR_PURPLE},
    {"reconnect", 0xF0E442},    {"network_back", COLOUR_SKY},
    {"unknown", COLOUR_PALE},
};

enum { PART_CAP = sizeof causes / sizeof causes[0], ROW_PX = 36, BAR_HALF_PX = 6 };
_Static_assert(sizeof places <= sizeof causes, "PART_CAP holds the longer list");

/* A bar is a row whose `max_ms` is the sum of its parts. */
typedef struct {
    const char *name, *title, *axis_title, *caption;
    const part_kind *kinds;
    size_t kind_count;
    bool is_time;
    plots_ranges bars;
    /* The bar that sums up the connections of the point that is being read, if there is one. */
    size_t sum_index;
} breakdown;

static plots_range *add_bar(breakdown *self, uint32_t point, const char *subject) {
    plots_range *bar = plots_ranges_add(&self->bars, point);
    bar->subject = text_format(self->bars.gallery->arena, "%s", subject);
    bar->max_ms = 0;
    bar->parts = arena_alloc(self->bars.gallery->arena, self->kind_count, sizeof *bar->parts);
    return bar;
}

/* Parts come by point and connection. Where connections are many, a point's counts also get a bar
 * for their sum. */
static void add_part(breakdown *self, uint32_t point, const char *connection, const char *part,
                     double amount) {
    plots_ranges *bars = &self->bars;
    bool has_sums = !self->is_time && bars->gallery->summary->connections.count > PLOTS_SUBJECT_CAP;
    bool is_new_point = bars->count == 0 || bars->rows[bars->count - 1].point != point;
    if (is_new_point && has_sums) {
        self->sum_index = bars->count;
        add_bar(self, point, "");
    }
    if (is_new_point || strcmp(bars->rows[bars->count - 1].subject, connection) != 0) {
        add_bar(self, point, connection);
    }
    size_t kind = 0;
    while (kind + 1 < self->kind_count && strcmp(self->kinds[kind].name, part) != 0) {
        kind++;
    }
    const size_t indices[] = {bars->count - 1, self->sum_index};
    for (size_t i = 0; i < (has_sums ? 2U : 1U); i++) {
        bars->rows[indices[i]].parts[kind] += amount;
        bars->rows[indices[i]].max_ms += amount;
    }
}

static const char *kind_label(const breakdown *self, size_t kind) {
    return plots_format_words(self->bars.gallery->arena, self->kinds[kind].name);
}

static const char *amount_text(const breakdown *self, double amount) {
    base_arena *arena = self->bars.gallery->arena;
    return self->is_time ? plots_format_ms(arena, amount, ROUND_NEAREST)
                         : text_format(arena, "%.0f", amount);
}

/* The total and as many of the largest parts as fit, so that the bar can be read in grey. */
static const char *bar_text(const breakdown *self, const plots_range *bar, double width_px) {
    base_arena *arena = self->bars.gallery->arena;
    double rest[PART_CAP] = {0};
    memcpy(rest, bar->parts, self->kind_count * sizeof *rest);
    const char *text = text_format(arena, "%s%s", amount_text(self, bar->max_ms),
                                   self->is_time ? " ms" : " in all");
    for (const char *separator = ":";; separator = ",") {
        size_t largest = 0;
        for (size_t kind = 1; kind < self->kind_count; kind++) {
            largest = rest[kind] > rest[largest] ? kind : largest;
        }
        if (rest[largest] <= 0) {
            return text;
        }
        const char *longer =
            text_format(arena, "%s%s %s %s", text, separator, kind_label(self, largest),
                        amount_text(self, rest[largest]));
        if (plots_text_width_px(longer, FONT_SMALL_PX) > width_px) {
            return text_format(arena, "%s%s …", text, separator);
        }
        text = longer;
        rest[largest] = 0;
    }
}

static void draw_bar(const breakdown *self, plots_figure *figure, const plots_range *row,
                     double y) {
    double x = 0;
    for (size_t kind = 0; kind < self->kind_count; kind++) {
        if (row->parts[kind] > 0) {
            plots_style style = {.fill = self->kinds[kind].colour, .shape = SHAPE_BOX};
            plots_xy from = plots_figure_shift(figure, (plots_xy){x, y}, 0, -BAR_HALF_PX);
            x += row->parts[kind];
            plots_figure_box(figure, from,
                             plots_figure_shift(figure, (plots_xy){x, y}, 0, BAR_HALF_PX), style);
            plots_figure_legend(figure, kind_label(self, kind), style);
        }
    }
    plots_figure_text(figure, plots_figure_shift(figure, (plots_xy){0, y}, 6, BAR_HALF_PX + 9),
                      bar_text(self, row, figure->panel_width_px - 30),
                      (plots_font){FONT_SMALL_PX, COLOUR_GREY, ALIGN_LEFT, false});
}

static void add_chart(breakdown *self, const results_table *table, results_taker *take) {
    plots_ranges *bars = &self->bars;
    const results_query query = {.table = table, .pooling = RESULTS_BY_POINT};
    if (!plots_gallery_read(bars->gallery, query, take, self) || bars->count == 0) {
        return;
    }
    plots_figure figure = plots_study_figure(bars->gallery, self->title);
    plots_ranges_arrange(bars, LONGEST_FIRST, &figure);
    /* An axis of counts needs five steps to have whole numbers. */
    double most = self->is_time ? 0 : 5;
    for (size_t i = 0; i < bars->count; i++) {
        most = fmax(most, bars->rows[i].max_ms);
    }
    figure.x = plots_axis_linear(figure.arena, self->axis_title, 0, most);
    figure.panel_height_px = fmax(60, ROW_PX * (double)bars->count);
    figure.caption = self->caption;
    plots_figure_begin(&figure);
    for (size_t i = 0; i < bars->count; i++) {
        draw_bar(self, &figure, &bars->rows[i], -(double)i);
    }
    plots_figure_note(&figure, "Simulated, over all replications of a point.");
    plots_gallery_add(bars->gallery, &figure, self->name);
}

static void take_cause(void *context, const results_origin *origin, const void *row) {
    const results_trip_cause *cause = row;
    add_part(context, origin->point, cause->connection, cause->cause, (double)cause->trips);
}

void plots_add_trip_causes(plots_gallery *gallery) {
    breakdown chart = {.name = "trip-causes",
                       .title = "Why connections tripped",
                       .axis_title = "Trips",
                       .caption =
                           "A connection without a trip has no bar. That does not show that it was "
                           "available: one that never has process values cannot trip.",
                       .kinds = causes,
                       .kind_count = PART_CAP,
                       .bars = {.gallery = gallery}};
    add_chart(&chart, &results_trip_cause_table, take_cause);
}

static void take_part(void *context, const results_origin *origin, const void *row) {
    const results_round_trip_part *part = row;
    add_part(context, origin->point, part->connection, part->part, fmax(part->mean_ms, 0));
}

void plots_add_round_trip_parts(plots_gallery *gallery) {
    breakdown chart = {
        .name = "round-trip-parts",
        .title = "Where a round trip's time goes",
        .axis_title = "Mean time (ms)",
        .caption =
            "These are means. The rare long round trips that cause trips may be spent elsewhere.",
        .kinds = places,
        .kind_count = sizeof places / sizeof places[0],
        .is_time = true,
        .bars = {.gallery = gallery}};
    add_chart(&chart, &results_mean_part_table, take_part);
}

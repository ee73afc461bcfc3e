/* Bars made of parts: a connection's trips by their cause, and its round trip by where it went. */
#include "plots/charts/chart.h"
#include "plots/charts/plant_charts.h"
#include "plots/charts/ranges.h"
#include "plots/summary/format.h"
#include "plots/summary/text.h"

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

enum { PART_CAP = sizeof causes / sizeof causes[0], BAR_HALF_PX = 6 };

typedef struct {
    const char *name, *title, *axis_title, *caption;
    /* Gives the columns point, connection, part and amount. */
    const char *sql;
    const part_kind *kinds;
    size_t kind_count;
    bool is_time;
} share_chart;

typedef struct {
    const char *label;
    double amounts[PART_CAP], total;
} bar;

typedef struct {
    base_arena *arena;
    const plots_summary *summary;
    const share_chart *chart;
    bar bars[RANGES_ROW_CAP];
    size_t count, total_count;
    double newest_place;
} collector;

/* If bars are left out, those that stay are the longest of each point, and the longest is first.
 * Where connections are many, a point's counts also get a bar for their sum, which has no name. */
static const char *query_of(const collector *self) {
    bool with_sums = !self->chart->is_time && self->summary->connections.count > PLOTS_SUBJECT_CAP;
    return text_format(
        self->arena,
        "WITH own AS MATERIALIZED (%s), parts AS MATERIALIZED (SELECT * FROM own UNION ALL"
        "  SELECT point, '', part, sum(amount) FROM own WHERE %d GROUP BY point, part),"
        " bars AS (SELECT point, connection, sum(amount) AS total, count(*) OVER () AS bar_count,"
        "  row_number() OVER (PARTITION BY point ORDER BY sum(amount) DESC, connection) AS rank"
        "  FROM parts WHERE point < %u GROUP BY point, connection),"
        " kept AS (SELECT *, row_number() OVER (ORDER BY iif(bar_count > %d, 0, point), total DESC,"
        "  point, connection) AS place"
        "  FROM (SELECT * FROM bars ORDER BY rank, total DESC, point LIMIT %d))"
        " SELECT place, bar_count, point, connection, part, amount"
        " FROM kept JOIN parts USING (point, connection) ORDER BY place",
        self->chart->sql, with_sums, self->summary->study.point_count, RANGES_ROW_CAP,
        RANGES_ROW_CAP);
}

static void take_part(void *context, results_row *row) {
    enum { PLACE, BAR_COUNT, POINT, CONNECTION, PART, AMOUNT };
    collector *self = context;
    if (results_row_number(row, PLACE) != self->newest_place) {
        self->newest_place = results_row_number(row, PLACE);
        self->total_count = (size_t)results_row_number(row, BAR_COUNT);
        const char *name = results_row_text(row, CONNECTION);
        self->bars[self->count++].label = plots_row_label(
            self->arena, &self->summary->points[(size_t)results_row_number(row, POINT)],
            *name == '\0' ? "all connections" : text_line(self->arena, name));
    }
    size_t kind = 0;
    while (kind + 1 < self->chart->kind_count &&
           strcmp(self->chart->kinds[kind].name, results_row_text(row, PART)) != 0) {
        kind++;
    }
    self->bars[self->count - 1].amounts[kind] += results_row_number(row, AMOUNT);
    self->bars[self->count - 1].total += results_row_number(row, AMOUNT);
}

static const char *kind_label(const collector *self, size_t kind) {
    char *label = text_format(self->arena, "%s", self->chart->kinds[kind].name);
    for (char *at = strchr(label, '_'); at != NULL; at = strchr(at, '_')) {
        *at = ' ';
    }
    return label;
}

static const char *amount_text(const collector *self, double amount) {
    return self->chart->is_time ? plots_format_ms(self->arena, amount, ROUND_NEAREST)
                                : text_format(self->arena, "%.0f", amount);
}

/* The total and as many of the largest parts as fit, so that the bar can be read in grey. */
static const char *bar_text(const collector *self, bar rest, double width_px) {
    base_arena *arena = self->arena;
    const char *text = text_format(arena, "%s%s", amount_text(self, rest.total),
                                   self->chart->is_time ? " ms" : " in all");
    for (const char *separator = ":";; separator = ",") {
        size_t largest = 0;
        for (size_t kind = 1; kind < self->chart->kind_count; kind++) {
            largest = rest.amounts[kind] > rest.amounts[largest] ? kind : largest;
        }
        if (rest.amounts[largest] <= 0) {
            return text;
        }
        const char *longer =
            text_format(arena, "%s%s %s %s", text, separator, kind_label(self, largest),
                        amount_text(self, rest.amounts[largest]));
        if (plots_text_width_px(longer, FONT_SMALL_PX) > width_px) {
            return text_format(arena, "%s%s …", text, separator);
        }
        text = longer;
        rest.amounts[largest] = 0;
    }
}

static void draw_bar(const collector *self, plots_figure *figure, const bar *row, double y) {
    double x = 0;
    for (size_t kind = 0; kind < self->chart->kind_count; kind++) {
        if (row->amounts[kind] > 0) {
            plots_style style = {.fill = self->chart->kinds[kind].colour, .shape = SHAPE_BOX};
            plots_xy from = plots_figure_shift(figure, (plots_xy){x, y}, 0, -BAR_HALF_PX);
            x += row->amounts[kind];
            plots_figure_box(figure, from,
                             plots_figure_shift(figure, (plots_xy){x, y}, 0, BAR_HALF_PX), style);
            plots_figure_legend(figure, kind_label(self, kind), style);
        }
    }
    plots_figure_text(figure, plots_figure_shift(figure, (plots_xy){0, y}, 6, BAR_HALF_PX + 9),
                      bar_text(self, *row, figure->panel_width_px - 30),
                      (plots_font){FONT_SMALL_PX, COLOUR_GREY, ALIGN_LEFT, false});
}

static plots_picture draw(const collector *self) {
    base_arena *arena = self->arena;
    plots_figure figure = plots_study_figure(arena, self->summary, self->chart->title);
    /* An axis of counts needs five steps to have whole numbers. */
    double most = self->chart->is_time ? 0 : 5;
    figure.y = (plots_axis){.title = "", .low = 0.6 - (double)self->count, .high = 0.8};
    for (size_t i = self->count; i-- > 0;) {
        most = fmax(most, self->bars[i].total);
        plots_axis_add_tick(arena, &figure.y, -(double)i, self->bars[i].label);
    }
    figure.x = plots_axis_linear(arena, self->chart->axis_title, 0, most);
    figure.gridless = true;
    figure.panel_height_px = fmax(60, RANGES_ROW_PX * (double)self->count);
    plots_figure_begin(&figure);
    plots_figure_begin_panel(&figure);
    for (size_t i = 0; i < self->count; i++) {
        draw_bar(self, &figure, &self->bars[i], -(double)i);
    }
    plots_figure_end_panel(&figure);
    plots_note_rows_left_out(&figure, self->summary, self->total_count);
    plots_figure_note(&figure, "Simulated, over all replications of a point.");
    return plots_figure_end(&figure);
}

static bool add_chart(collector *self, results_db *db, plots_gallery *gallery, base_error *error) {
    if (!results_select(db, query_of(self), take_part, self, error)) {
        return false;
    }
    if (self->count > 0) {
        plots_exhibit exhibit = {.picture = draw(self), .caption = self->chart->caption};
        plots_gallery_add(self->arena, gallery, exhibit, self->chart->name, 1, 1);
    }
    return true;
}

bool plots_add_trip_causes(base_arena *arena, const plots_summary *summary, results_db *db,
                           plots_gallery *gallery, base_error *error) {
    static const share_chart chart = {
        "trip-causes",
        "Why connections tripped",
        "Trips",
        "A connection without a trip has no bar. That does not show that it was available: one "
        "that never has process values cannot trip.",
        "SELECT point, connection, cause AS part, sum(trips) AS amount"
        " FROM trip_causes JOIN runs USING (run_id) GROUP BY 1, 2, 3",
        causes,
        PART_CAP,
        false};
    return add_chart(&(collector){.arena = arena, .summary = summary, .chart = &chart}, db, gallery,
                     error);
}

bool plots_add_round_trip_parts(base_arena *arena, const plots_summary *summary, results_db *db,
                                plots_gallery *gallery, base_error *error) {
    static const share_chart chart = {
        "round-trip-parts",
        "Where a round trip's time goes",
        "Mean time (ms)",
        "These are means. The rare long round trips that cause trips may be spent elsewhere.",
        "SELECT point, connection, part, sum(total_ms) / max(round_trips) AS amount"
        " FROM " ROUND_TRIP_PARTS_BY_POINT " GROUP BY 1, 2, 3",
        places,
        sizeof places / sizeof places[0],
        true};
    return add_chart(&(collector){.arena = arena, .summary = summary, .chart = &chart}, db, gallery,
                     error);
}

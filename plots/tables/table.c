#include "plots/tables/table.h"

#include "plots/summary/bands.h"
#include "plots/summary/format.h"
#include "plots/summary/keys.h"
#include "plots/summary/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SHORT_ROW_CAP = 40, SHORT_SUBJECT_ROW_CAP = 15 };

typedef struct {
    base_arena *arena;
    const plots_summary *summary;
    bool full;
    plots_table table;
    bool headings_done;
    /* Which results get a row; NULL for all. */
    bool (*wanted)(const plots_result *result);
} builder;

/* The first row brings the headings. */
static void cell(builder *self, const char *heading, const char *text) {
    if (!self->headings_done) {
        text_list_add(self->arena, &self->table.headings, heading);
    }
    text_list_add(self->arena, &self->table.cells, text);
}

static void name_cell(builder *self, const char *heading, const char *name) {
    cell(self, heading, text_line(self->arena, name));
}

static void count_cell(builder *self, const char *heading, const plots_result *result,
                       uint64_t count) {
    cell(self, heading, result->runs == 0 ? "-" : text_format(self->arena, "%" PRIu64, count));
}

static void note(builder *self, const char *text) {
    text_list_intern(self->arena, &self->table.notes, text);
}

static void point_cells(builder *self, uint32_t index, bool titled) {
    const plots_point *point = &self->summary->points[index];
    for (size_t key = 0; key < point->parameter_count; key++) {
        const char *heading = titled ? plots_key_title(self->arena, point->parameters[key].name)
                                     : text_line(self->arena, plots_key_heading(point, key));
        name_cell(self, heading, point->parameters[key].value);
    }
}

static void identity_cells(builder *self, const char *noun, size_t subject_count,
                           const plots_result *result) {
    point_cells(self, result->point, self->full);
    if (self->full || subject_count > 1) {
        name_cell(self, noun, result->subject);
    }
    uint32_t planned = self->summary->points[result->point].runs_planned;
    cell(self, "Runs",
         result->runs < planned
             ? text_format(self->arena, "%" PRIu32 " of %" PRIu32, result->runs, planned)
             : text_format(self->arena, "%" PRIu32, result->runs));
}

static const char *ms_text(builder *self, double value_ms, plots_rounding rounding) {
    return isnan(value_ms) ? "-" : plots_format_ms(self->arena, value_ms, rounding);
}

static const char *with_remark(builder *self, const char *text, const char *remark) {
    return self->full ? text_format(self->arena, "%s\n%s", text, remark) : text;
}

static const char *estimate_text(builder *self, plots_estimate estimate, plots_formatter *format,
                                 plots_rounding rounding) {
    if (isnan(estimate.value)) {
        return "-";
    }
    const char *interval = plots_format_interval(self->arena, estimate, format);
    return with_remark(self, format(self->arena, estimate.value, rounding),
                       *interval == '\0' ? "no interval" : interval);
}

static const char *rate_text(builder *self, const plots_result *result) {
    if (result->requests == 0) {
        return result->runs == 0 ? "-" : "no requests";
    }
    if (result->timeouts > 0) {
        return estimate_text(self, result->timeout_share, plots_format_rate, ROUND_UP);
    }
    note(self, text_format(self->arena,
                           "A rate after \"<\" had no timeout: it is the one-sided %s exact "
                           "binomial upper bound, which assumes independent requests.",
                           plots_format_percent(self->arena, self->summary->study.confidence)));
    const char *bound = plots_format_rate(self->arena, result->timeout_share.high, ROUND_UP);
    return with_remark(self, text_format(self->arena, "< %s", bound), "upper bound");
}

static const char *availability_text(builder *self, const plots_result *result) {
    if (result->runs_never_enabled == 0 && !result->no_outage_seen) {
        return estimate_text(self, result->availability, plots_format_availability, ROUND_DOWN);
    }
    const char *value =
        plots_format_availability(self->arena, result->availability.value, ROUND_DOWN);
    if (result->no_outage_seen) {
        return with_remark(self, value, "no trip seen");
    }
    return text_format(self->arena, "%s\nnever enabled in %" PRIu32 " of %" PRIu32, value,
                       result->runs_never_enabled, result->runs);
}

static void round_trip_cells(builder *self, const plots_result *result) {
    cell(self, self->full ? "Mean round trip (ms)" : "Mean ms",
         estimate_text(self, result->rtt_mean_ms, plots_format_ms, ROUND_NEAREST));
    cell(self, self->full ? "Max. (ms)" : "Max ms", ms_text(self, result->rtt_max_ms, ROUND_UP));
}

static void connection_row(builder *self, const plots_result *result) {
    identity_cells(self, "Connection", self->summary->connections.count, result);
    if (self->full) {
        cell(self, "Min. (ms)", ms_text(self, result->rtt_min_ms, ROUND_DOWN));
    }
    round_trip_cells(self, result);
    if (self->full) {
        count_cell(self, "Requests", result, result->requests);
        count_cell(self, "Unanswered at the end", result, result->unanswered);
    }
    count_cell(self, "Timeouts", result, result->timeouts);
    cell(self, self->full ? "Timeout rate (%)" : "Rate %", rate_text(self, result));
    count_cell(self, "Trips", result, result->trips);
    cell(self, self->full ? "Availability (%)" : "Available %", availability_text(self, result));
}

static void load_row(builder *self, const plots_result *result) {
    identity_cells(self, "Load", self->summary->loads.count, result);
    count_cell(self, "Sent", result, result->sent);
    count_cell(self, "Answered", result, result->rtt_count);
    count_cell(self, "Refused", result, result->refused);
    count_cell(self, "Unsent", result, result->unsent);
    round_trip_cells(self, result);
}

static void fault_row(builder *self, const plots_result *result) {
    const results_fault *fault = &result->fault;
    point_cells(self, result->point, self->full);
    cell(self, self->full ? "Fault and connection" : "Fault",
         with_remark(self, text_line(self->arena, result->subject),
                     text_line(self->arena, fault->connection)));
    if (self->full) {
        cell(self, "Kind", text_format(self->arena, "%s\non %ss", fault->kind, fault->direction));
    }
    count_cell(self, "Injected", result, fault->injected);
    /* Early, so that a narrow page does not cut it off. */
    count_cell(self, "Undetected", result, fault->undetected);
    count_cell(self, "CRC", result, fault->caught_by_crc);
    count_cell(self, "MNR", result, fault->caught_by_mnr);
    count_cell(self, "IDs", result, fault->caught_by_ids);
    count_cell(self, "Timeout", result, fault->caught_by_timeout);
    count_cell(self, "Harmless", result, fault->harmless);
    count_cell(self, "No verdict", result, plots_without_verdict(fault));
}

static void error_row(builder *self, const plots_result *result) {
    identity_cells(self, "Connection", self->summary->connections.count, result);
    cell(self, "Limit (min)", plots_format_number(self->arena, result->error_interval_limit_min));
    count_cell(self, "Errors tolerated", result, result->errors_tolerated);
    count_cell(self, "Errors that tripped", result, result->errors_tripped);
    if (!plots_tests_error_interval(result)) {
        note(self,
             "A run that is shorter than the limit tolerates no error, so it gives no share.");
    }
    cell(self, "Share (%)",
         plots_tests_error_interval(result)
             ? estimate_text(self, result->tripping_share, plots_format_rate, ROUND_UP)
             : "-");
}

static void demand_row(builder *self, const plots_result *result) {
    identity_cells(self, "Connection", self->summary->connections.count, result);
    count_cell(self, "Demands", result, result->demands);
    count_cell(self, "Missed", result, result->demands_missed);
    const char *longest = ms_text(self, result->response_max_ms, ROUND_UP);
    cell(self, self->full ? "Longest response time (ms)" : "Longest response ms",
         result->runs_past_bound > 0 ? text_format(self->arena, "%s\nABOVE THE BOUND", longest)
                                     : longest);
    cell(self, self->full ? "Bound (ms)" : "Bound ms",
         ms_text(self, result->sfrt_bound_ms, ROUND_UP));
}

typedef struct {
    const plots_result *result;
} row;

static int by_point(const void *left, const void *right) {
    const plots_result *a = ((const row *)left)->result;
    const plots_result *b = ((const row *)right)->result;
    if (a->point != b->point) {
        return a->point < b->point ? -1 : 1;
    }
    return (a > b) - (a < b);
}

static int worst_first(const void *left, const void *right) {
    double a = ((const row *)left)->result->severity;
    double b = ((const row *)right)->result->severity;
    return a != b ? (a < b) - (a > b) : by_point(left, right);
}

static plots_table result_table(builder *self, const plots_group *group,
                                void (*add_row)(builder *, const plots_result *)) {
    size_t total = group->count * self->summary->study.point_count;
    row *rows = arena_alloc(self->arena, total, sizeof *rows);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        const plots_result *result = &group->results[i];
        /* A point that ran without this subject does not have it. */
        bool exists = result->runs > 0 || self->summary->points[result->point].runs_stored == 0;
        if (exists && (self->wanted == NULL || self->wanted(result))) {
            rows[count++].result = result;
        }
    }
    size_t short_cap = group->count > SHORT_ROW_CAP ? SHORT_SUBJECT_ROW_CAP : SHORT_ROW_CAP;
    size_t cap = self->full ? TABLE_FULL_ROW_CAP : short_cap;
    qsort(rows, count, sizeof *rows, count > cap ? worst_first : by_point);
    if (count > cap) {
        note(self, text_format(self->arena,
                               "These are the worst %zu of %zu rows; \"sclsim export\" prints "
                               "every run.",
                               cap, count));
        count = cap;
    }
    for (size_t i = 0; i < count; i++) {
        add_row(self, rows[i].result);
        self->headings_done = true;
    }
    return self->table;
}

plots_table plots_connection_table(base_arena *arena, const plots_summary *summary,
                                   plots_table_detail detail) {
    builder self = {.arena = arena, .summary = summary, .full = detail == TABLE_FULL};
    return result_table(&self, &summary->connections, connection_row);
}

plots_table plots_load_table(base_arena *arena, const plots_summary *summary,
                             plots_table_detail detail) {
    builder self = {.arena = arena, .summary = summary, .full = detail == TABLE_FULL};
    return result_table(&self, &summary->loads, load_row);
}

static bool has_runs(const plots_result *result) {
    return result->runs > 0;
}

plots_table plots_fault_table(base_arena *arena, const plots_summary *summary,
                              plots_table_detail detail) {
    builder self = {arena, summary, detail == TABLE_FULL, .wanted = has_runs};
    return result_table(&self, &summary->faults, fault_row);
}

static bool has_errors(const plots_result *result) {
    return result->errors_tolerated + result->errors_tripped > 0;
}

plots_table plots_error_table(base_arena *arena, const plots_summary *summary,
                              plots_table_detail detail) {
    builder self = {arena, summary, detail == TABLE_FULL,
                    .wanted = detail == TABLE_FULL ? has_errors : plots_tests_error_interval};
    return result_table(&self, &summary->connections, error_row);
}

static bool has_demands(const plots_result *result) {
    return result->demands > 0;
}

plots_table plots_demand_table(base_arena *arena, const plots_summary *summary,
                               plots_table_detail detail) {
    builder self = {arena, summary, detail == TABLE_FULL, .wanted = has_demands};
    return result_table(&self, &summary->connections, demand_row);
}

static const plots_result *result_for(const plots_summary *summary, uint32_t point,
                                      const char *connection) {
    for (size_t i = 0; i < summary->connections.count; i++) {
        if (strcmp(summary->connections.names[i], connection) == 0) {
            return &summary->connections.results[i * summary->study.point_count + point];
        }
    }
    return NULL;
}

static const char *model_text(builder *self, const results_band *band, const plots_result *result) {
    double value = plots_band_model(band, result);
    plots_band_figure figure = plots_band_figure_of(band);
    if (figure == BAND_TIMEOUT_SHARE) {
        return text_format(self->arena, "%s %%", rate_text(self, result));
    }
    if (figure == BAND_AVAILABILITY) {
        return text_format(self->arena, "%s %%",
                           plots_format_availability(self->arena, value, ROUND_DOWN));
    }
    const plots_rounding roundings[] = {
        [BAND_RTT_MIN] = ROUND_DOWN, [BAND_RTT_MEAN] = ROUND_NEAREST, [BAND_RTT_MAX] = ROUND_UP};
    return text_format(self->arena, "%s ms", ms_text(self, value, roundings[figure]));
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

static void band_row(builder *self, uint32_t point, const results_band *band) {
    const plots_result *result = result_for(self->summary, point, band->connection);
    bool measured = result != NULL && !isnan(plots_band_model(band, result));
    point_cells(self, point, true);
    name_cell(self, "Connection", band->connection);
    name_cell(self, "Figure", plots_band_title(band));
    name_cell(self, "Published words", band->reported);
    cell(self, "Taken to mean", plots_band_range(self->arena, band));
    cell(self, "Model", measured ? model_text(self, band, result) : "-");
    cell(self, "Against the range", measured ? agreement(band, result) : "no data");
    self->headings_done = true;
}

static bool agrees(const plots_summary *summary, uint32_t point, const results_band *band) {
    const plots_result *result = result_for(summary, point, band->connection);
    return result != NULL && !isnan(plots_band_model(band, result)) &&
           strcmp(agreement(band, result), "within") == 0;
}

/* Where rows must be left out, those that agree go first. */
plots_table plots_band_table(base_arena *arena, const plots_summary *summary) {
    builder self = {.arena = arena, .summary = summary};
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
                band_row(&self, point, band);
            }
        }
    }
    if (counts[0] + counts[1] > TABLE_FULL_ROW_CAP) {
        note(&self, text_format(arena,
                                "These are %d of %zu rows. Those that are not within their range, "
                                "%zu in all, were kept before any other.",
                                TABLE_FULL_ROW_CAP, counts[0] + counts[1], counts[0]));
    }
    return self.table;
}

void plots_table_add_headings(base_arena *arena, plots_table *table, const char *const *headings) {
    for (; *headings != NULL; headings++) {
        text_list_add(arena, &table->headings, *headings);
    }
}

void plots_table_add_name(base_arena *arena, plots_table *table, const char *name) {
    text_list_add(arena, &table->cells, text_line(arena, name));
}

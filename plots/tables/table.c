#include "plots/summary/keys.h"
#include "plots/tables/builder.h"
#include "sim_core/base/sorting.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* A table of results shows fewer rows where the subjects alone would fill it. */
enum { SHORT_ROW_CAP = 40, SHORT_SUBJECT_ROW_CAP = 15, SHORT_POOLED_ROW_CAP = 12 };

const plots_table_entry plots_tables[] = {
#define TABLE(make, place) {make, place},
#include "plots/tables/tables.def"
    {0}};

plots_table plots_make_table(base_arena *arena, const plots_summary *summary,
                             plots_table_maker *make, plots_table_detail detail) {
    plots_table_builder self = {.arena = arena, .summary = summary, .full = detail == TABLE_FULL};
    make(&self);
    return self.table;
}

void table_cell(plots_table_builder *self, const char *heading, const char *text) {
    if (self->row_count == 0) {
        text_list_add(self->arena, &self->table.headings, heading);
    }
    text_list_add(self->arena, &self->table.cells, text);
}

void table_name(plots_table_builder *self, const char *heading, const char *name) {
    table_cell(self, heading, text_line(self->arena, name));
}

void table_count(plots_table_builder *self, const char *heading, uint64_t count) {
    table_cell(self, heading,
               count == RESULTS_NO_COUNT ? "-" : text_format(self->arena, "%" PRIu64, count));
}

void table_ms(plots_table_builder *self, const char *heading, double time_ms,
              plots_rounding rounding) {
    table_cell(self, heading,
               isnan(time_ms) ? "-" : plots_format_ms(self->arena, time_ms, rounding));
}

void table_point(plots_table_builder *self, uint32_t index, bool is_titled) {
    const plots_point *point = &self->summary->points[index];
    for (size_t key = 0; key < point->parameter_count; key++) {
        const char *heading = is_titled ? plots_key_title(self->arena, point->parameters[key].name)
                                        : text_line(self->arena, plots_key_heading(point, key));
        table_name(self, heading, point->parameters[key].value);
    }
}

void table_end_row(plots_table_builder *self) {
    self->row_count++;
}

void table_note(plots_table_builder *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_list_intern(self->arena, &self->table.notes, text_vformat(self->arena, format, arguments));
    va_end(arguments);
}

/* A row that a table may show. */
typedef struct {
    table_severity severity;
    uint32_t point;
    /* Among the results or the pooled rows. */
    size_t index;
} candidate;

static int by_point(const void *left, const void *right) {
    const candidate *a = left;
    const candidate *b = right;
    return a->point != b->point ? SORT_ORDER(a->point, b->point) : SORT_ORDER(a->index, b->index);
}

static int worst_first(const void *left, const void *right) {
    const double *a = ((const candidate *)left)->severity.figures;
    const double *b = ((const candidate *)right)->severity.figures;
    int order = 0;
    for (size_t i = 0; order == 0 && i < 3; i++) {
        order = SORT_ORDER(fmin(b[i], HUGE_VAL), fmin(a[i], HUGE_VAL));
    }
    return order != 0 ? order : by_point(left, right);
}

/* Orders the rows by point, or worst first if they are more than `cap`. Returns how many to show.
 */
static size_t choose_rows(candidate *rows, size_t count, size_t cap) {
    qsort(rows, count, sizeof *rows, count > cap ? worst_first : by_point);
    return count > cap ? cap : count;
}

void table_of_results(plots_table_builder *self, const plots_group *group,
                      bool (*wanted)(const plots_result *result),
                      void (*add_row)(plots_table_builder *self, const plots_result *result)) {
    size_t total = group->count * self->summary->study.point_count;
    candidate *rows = arena_alloc(self->arena, total, sizeof *rows);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        const plots_result *result = &group->results[i];
        /* A point that ran without this subject does not have it. */
        bool exists = result->runs > 0 || self->summary->points[result->point].runs_stored == 0;
        if (exists && (wanted == NULL || wanted(result))) {
            rows[count++] = (candidate){{.figures = {result->severity}}, result->point, i};
        }
    }
    size_t short_cap = group->count > SHORT_ROW_CAP ? SHORT_SUBJECT_ROW_CAP : SHORT_ROW_CAP;
    size_t shown = choose_rows(rows, count, self->full ? TABLE_FULL_ROW_CAP : short_cap);
    if (shown < count) {
        table_note(self, "These are the worst %zu of %zu rows; \"sclsim export\" prints every run.",
                   shown, count);
    }
    for (size_t i = 0; i < shown; i++) {
        add_row(self, &group->results[rows[i].index]);
        table_end_row(self);
    }
}

void table_of_pooled_rows(plots_table_builder *self, const results_table *table,
                          table_severity (*severity)(const void *row),
                          void (*add_row)(plots_table_builder *self, const void *row)) {
    const results_query query = {.table = table, .pooling = RESULTS_BY_POINT};
    results_db *db = self->summary->db;
    results_rows pooled = {0};
    base_error error;
    if (db != NULL && !results_collect(db, query, self->arena, &pooled, &error)) {
        table_name(self, self->table.title,
                   text_join(self->arena, "Cannot be read", ": ", error.text));
        return;
    }
    const char *items = pooled.items;
    candidate *rows = arena_alloc(self->arena, pooled.count, sizeof *rows);
    size_t count = 0;
    for (size_t i = 0; i < pooled.count; i++) {
        rows[count] =
            (candidate){severity(items + i * table->row_bytes), pooled.origins[i].point, i};
        count += !rows[count].severity.is_left_out;
    }
    size_t shown = choose_rows(rows, count, self->full ? TABLE_FULL_ROW_CAP : SHORT_POOLED_ROW_CAP);
    if (shown < count) {
        table_note(self, "Only the worst %zu of %zu rows are shown.", shown, count);
    }
    for (size_t i = 0; i < shown; i++) {
        table_point(self, rows[i].point, false);
        add_row(self, items + rows[i].index * table->row_bytes);
        table_end_row(self);
    }
}

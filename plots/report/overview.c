#include "plots/report/overview.h"

#include "plots/summary/cases.h"
#include "plots/summary/format.h"
#include "plots/summary/keys.h"
#include "plots/summary/point_sets.h"
#include "plots/summary/text.h"
#include "plots/tables/columns.h"

#include <string.h>

/* Functions get rows of their own only while the table fits a screen. */
enum { MOST_ROWS = 40, MOST_ROWS_BY_FUNCTION = 20 };

/* The verdicts of one point, or of one function there. */
typedef struct {
    /* The worst of all, and of each requirement; the latter is NULL if nothing requires it. */
    const plots_verdict *worst, *worst_of[REQUIREMENT_KINDS];
} row;

typedef struct {
    row *items;
    size_t count;
} row_list;

static row_list gather_rows(base_arena *arena, const plots_argument *argument, bool by_function) {
    row_list rows = {0};
    for (size_t i = 0; i < argument->verdict_count; i++) {
        const plots_verdict *next = &argument->verdicts[i];
        if (i == 0 || next->row.point != next[-1].row.point ||
            (by_function && strcmp(next->row.function, next[-1].row.function) != 0)) {
            rows.items = arena_grow(arena, rows.items, rows.count, sizeof *rows.items);
            rows.items[rows.count++].worst = next;
        }
        row *last = &rows.items[rows.count - 1];
        const plots_verdict **like = &last->worst_of[next->row.requirement];
        if (*like == NULL || plots_severity(&next->row) > plots_severity(&(*like)->row)) {
            *like = next;
        }
        if (next->row.verdict > last->worst->row.verdict) {
            last->worst = next;
        }
    }
    return rows;
}

static const char *target_text(base_arena *arena, const plots_verdict *verdict) {
    return verdict->row.requirement == RESULTS_SIL
               ? text_format(arena, "%s (SIL %u)", verdict->target, verdict->row.sil)
               : verdict->target;
}

typedef struct {
    base_arena *arena;
    const plots_summary *summary;
    bool names_functions, is_by_function;
    /* For each requirement: NULL if nothing requires it, and "" if its targets differ. */
    const char *targets[REQUIREMENT_KINDS];
    bool has_inconclusive;
    text_list headings;
    plots_columns table;
} layout;

static void find_targets(layout *self) {
    const plots_argument *argument = &self->summary->argument;
    for (size_t i = 0; i < argument->verdict_count; i++) {
        const plots_verdict *verdict = &argument->verdicts[i];
        const char **common = &self->targets[verdict->row.requirement];
        const char *own = target_text(self->arena, verdict);
        *common = *common == NULL || strcmp(*common, own) == 0 ? own : "";
        self->names_functions |=
            strcmp(verdict->row.function, argument->verdicts->row.function) != 0;
    }
}

static void add_cell(layout *self, const char *text) {
    text_list_add(self->arena, &self->table.cells, text);
}

static void add_column(layout *self, const char *heading, const char *target) {
    text_list_add(self->arena, &self->headings, heading);
    add_cell(self, self->headings.count == 1 ? "target" : target);
}

/* The targets are the first row. */
static void add_columns(layout *self) {
    static const char *const headings[REQUIREMENT_KINDS] = {"response time", "spurious trips",
                                                            "availability", "PFH"};
    const plots_point *first = self->summary->points;
    for (size_t key = 0; key < first->parameter_count; key++) {
        add_column(self, plots_key_heading(first, key), "");
    }
    if (self->is_by_function || first->parameter_count == 0) {
        add_column(self, self->is_by_function ? "function" : "", "");
    }
    for (size_t kind = 0; kind < REQUIREMENT_KINDS; kind++) {
        if (self->targets[kind] != NULL) {
            add_column(self, headings[kind], *self->targets[kind] ? self->targets[kind] : "varies");
        }
    }
    add_column(self, "verdict", "");
}

static const char *bound_text(layout *self, const plots_verdict *verdict) {
    static const char *const marks[] = {
        [RESULTS_PASS] = "", [RESULTS_INCONCLUSIVE] = " ?", [RESULTS_FAIL] = " FAIL"};
    if (verdict == NULL) {
        return "not required";
    }
    self->has_inconclusive |= verdict->row.verdict == RESULTS_INCONCLUSIVE;
    const char *text = strcmp(verdict->bound, "-") == 0 ? "no bound" : verdict->bound;
    if (*self->targets[verdict->row.requirement] == '\0') {
        text = text_join(self->arena, text, " vs ", target_text(self->arena, verdict));
    }
    return text_join(self->arena, text, "", marks[verdict->row.verdict]);
}

static void add_row(layout *self, const row *verdicts) {
    const results_verdict *worst = &verdicts->worst->row;
    const plots_point *point = &self->summary->points[worst->point];
    for (size_t key = 0; key < point->parameter_count; key++) {
        add_cell(self, point->parameters[key].value);
    }
    if (self->is_by_function || point->parameter_count == 0) {
        add_cell(self, self->is_by_function ? worst->function : "bound");
    }
    for (size_t kind = 0; kind < REQUIREMENT_KINDS; kind++) {
        if (self->targets[kind] != NULL) {
            add_cell(self, bound_text(self, verdicts->worst_of[kind]));
        }
    }
    add_cell(self, results_outcome_name(worst->verdict));
}

static const char *title_of(const layout *self) {
    const plots_summary *summary = self->summary;
    const char *whose = "each function";
    if (!self->names_functions) {
        whose = plots_quoted_name(self->arena, summary->argument.verdicts->row.function);
    } else if (!self->is_by_function) {
        whose = "the worst function in each column";
    }
    if (self->targets[RESULTS_SPURIOUS_TRIPS] == NULL &&
        self->targets[RESULTS_AVAILABILITY] == NULL) {
        return text_format(self->arena, "Bounds for %s", whose);
    }
    return text_format(self->arena, "Bounds for %s, each one-sided at %s confidence", whose,
                       plots_format_percent(self->arena, summary->study.confidence));
}

void plots_print_bounds(base_arena *arena, const plots_summary *summary, FILE *out) {
    layout self = {.arena = arena, .summary = summary};
    find_targets(&self);
    row_list rows = gather_rows(arena, &summary->argument, true);
    self.is_by_function = self.names_functions && rows.count <= MOST_ROWS_BY_FUNCTION;
    if (self.names_functions && !self.is_by_function) {
        rows = gather_rows(arena, &summary->argument, false);
    }
    results_outcome *outcomes = arena_alloc(arena, rows.count, sizeof *outcomes);
    for (size_t i = 0; i < rows.count; i++) {
        outcomes[i] = rows.items[i].worst->row.verdict;
    }
    const bool *is_shown = plots_choose_shown(arena, outcomes, rows.count, MOST_ROWS);
    add_columns(&self);
    for (size_t i = 0; i < rows.count; i++) {
        if (is_shown[i]) {
            add_row(&self, &rows.items[i]);
        }
    }
    self.table.title = title_of(&self);
    self.table.headings = self.headings.items;
    self.table.count = self.headings.count;
    plots_print_columns(&self.table, out);
    if (self.has_inconclusive) {
        fputs("A bound with \"?\" is inconclusive, which is no pass.\n", out);
    }
    if (rows.count > MOST_ROWS) {
        fprintf(out, "These are %d of %zu rows.\n", MOST_ROWS, rows.count);
    }
}

/* Of the points that this requirement gives this outcome, the worst one speaks for all. */
static void print_reason(base_arena *arena, const plots_summary *summary, const row_list *points,
                         results_outcome outcome, results_requirement requirement, FILE *out) {
    const results_verdict *worst = NULL;
    size_t count = 0;
    for (const row *point = points->items; point < points->items + points->count; point++) {
        const plots_verdict *own = point->worst_of[requirement];
        if (point->worst->row.verdict == outcome && own != NULL && own->row.verdict == outcome) {
            count++;
            if (worst == NULL || plots_severity(&own->row) > plots_severity(worst)) {
                worst = &own->row;
            }
        }
    }
    if (worst == NULL) {
        return;
    }
    const char *where = plots_point_label(arena, &summary->points[worst->point]);
    if (*where != '\0') {
        where = text_format(arena, " at %s", where);
    }
    if (count > 1) {
        where = text_format(arena, "%s (worst of %zu)", where, count);
    }
    fprintf(out, "%s of %s %s%s:\n", results_requirement_name(requirement),
            plots_quoted_name(arena, worst->function),
            outcome == RESULTS_FAIL ? "fails" : "is inconclusive", where);
    plots_print_sentences(worst->reason, "  ", out);
}

static void print_passes(base_arena *arena, const plots_summary *summary, const row_list *points,
                         FILE *out) {
    uint32_t point_count = summary->study.point_count;
    bool *passes = arena_alloc(arena, point_count, sizeof *passes);
    size_t count = 0;
    for (size_t i = 0; i < points->count; i++) {
        const results_verdict *worst = &points->items[i].worst->row;
        passes[worst->point] = worst->verdict == RESULTS_PASS;
        count += passes[worst->point];
    }
    if (count == 0) {
        fputs(point_count == 1 ? "NOT every requirement is shown to hold.\n"
                               : "At NO setting of the sweep is everything shown to hold.\n",
              out);
        return;
    }
    if (count == point_count) {
        fprintf(out, "Every requirement is shown to hold%s.\n",
                count > 1 ? text_format(arena, ", at all %zu settings", count) : "");
        return;
    }
    fprintf(out, "Everything is shown to hold at only %zu of the %u settings:\n", count,
            point_count);
    text_list lines = plots_describe_points(arena, summary, passes);
    for (size_t i = 0; i < lines.count; i++) {
        plots_print_sentences(text_line(arena, lines.items[i]), "  ", out);
    }
}

void plots_print_answer(base_arena *arena, const plots_summary *summary, FILE *out) {
    row_list points = gather_rows(arena, &summary->argument, false);
    for (results_outcome outcome = RESULTS_FAIL; outcome > RESULTS_PASS; outcome--) {
        for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
            print_reason(arena, summary, &points, outcome, kind, out);
        }
    }
    print_passes(arena, summary, &points, out);
}

/* A study's verdicts in brief, for the terminal. */
#include "plots/report/verdicts.h"
#include "plots/summary/cases.h"
#include "plots/summary/format.h"
#include "plots/summary/keys.h"
#include "plots/summary/point_sets.h"
#include "plots/tables/columns.h"
#include "sim_core/base/sorting.h"

#include <stdlib.h>
#include <string.h>

/* Functions get rows of their own only while the table fits a screen. */
enum { MOST_ROWS = 40, MOST_ROWS_BY_FUNCTION = 20 };

/* The verdicts of one point, or of one function there. */
typedef struct {
    /* The worst of all, and of each requirement; the latter is NULL if nothing requires it. */
    const plots_verdict *worst, *worst_of[RESULTS_MOST_REQUIREMENTS];
} row;

typedef struct {
    row *items;
    size_t count;
} row_list;

/* Worst of all is a verdict that does not pass although its bound meets the target, since the table
 * alone does not explain it. */
static double badness_of(const plots_verdict *verdict) {
    bool is_unexplained =
        verdict->row.verdict != RESULTS_PASS && results_bound_meets_target(&verdict->row);
    return plots_severity(&verdict->row) + (is_unexplained ? 1 : 0);
}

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
        const plots_verdict **like = &last->worst_of[next->row.rank];
        if (*like == NULL || badness_of(next) > badness_of(*like)) {
            *like = next;
        }
        if (badness_of(next) > badness_of(last->worst)) {
            last->worst = next;
        }
    }
    return rows;
}

static const char *target_text(base_arena *arena, const plots_verdict *verdict) {
    return *verdict->row.level != '\0'
               ? text_format(arena, "%s (%s %s)", verdict->target, verdict->row.requirement->title,
                             verdict->row.level)
               : verdict->target;
}

typedef struct {
    base_arena *arena;
    const plots_summary *summary;
    bool names_functions, is_by_function;
    /* For each requirement: NULL if nothing requires it, and "" if its targets differ. */
    const char *targets[RESULTS_MOST_REQUIREMENTS];
    /* For each point. */
    const bool *has_alarm;
    const results_requirement *requirements[RESULTS_MOST_REQUIREMENTS];
    bool has_statistical, has_inconclusive;
    text_list headings;
    plots_columns table;
} layout;

static void find_targets(layout *self) {
    const plots_argument *argument = &self->summary->argument;
    for (size_t i = 0; i < argument->verdict_count; i++) {
        const plots_verdict *verdict = &argument->verdicts[i];
        const char **common = &self->targets[verdict->row.rank];
        const char *own = target_text(self->arena, verdict);
        *common = *common == NULL || strcmp(*common, own) == 0 ? own : "";
        self->requirements[verdict->row.rank] = verdict->row.requirement;
        self->has_statistical |= verdict->row.requirement->is_statistical;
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
    const plots_point *first = self->summary->points;
    for (size_t key = 0; key < first->parameter_count; key++) {
        add_column(self, plots_key_heading(first, key), "");
    }
    if (self->is_by_function || first->parameter_count == 0) {
        add_column(self, self->is_by_function ? "function" : "", "");
    }
    for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
        if (self->targets[rank] != NULL) {
            add_column(self, self->requirements[rank]->heading,
                       *self->targets[rank] ? self->targets[rank] : "varies");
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
    if (*self->targets[verdict->row.rank] == '\0') {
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
    for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
        if (self->targets[rank] != NULL) {
            add_cell(self, bound_text(self, verdicts->worst_of[rank]));
        }
    }
    bool is_doubtful = worst->verdict == RESULTS_PASS && self->has_alarm[worst->point];
    add_cell(self, is_doubtful ? "pass, but see below" : results_outcome_name(worst->verdict));
}

static const char *title_of(const layout *self) {
    const plots_summary *summary = self->summary;
    const char *whose = "each function";
    if (!self->names_functions) {
        whose = plots_quoted_name(self->arena, summary->argument.verdicts->row.function);
    } else if (!self->is_by_function) {
        whose = "the worst function in each column";
    }
    if (!self->has_statistical) {
        return text_format(self->arena, "Bounds for %s", whose);
    }
    return text_format(self->arena, "Bounds for %s, each one-sided at %s confidence", whose,
                       plots_format_percent(self->arena, summary->study.confidence));
}

static int worst_first(const void *left, const void *right) {
    const plots_verdict *a = ((const row *)left)->worst, *b = ((const row *)right)->worst;
    return badness_of(a) != badness_of(b) ? SORT_ORDER(badness_of(b), badness_of(a))
                                          : SORT_ORDER(a, b);
}

static int in_sweep_order(const void *left, const void *right) {
    return SORT_ORDER(((const row *)left)->worst, ((const row *)right)->worst);
}

/* Keeps MOST_ROWS of them, and returns a sentence that says so. */
static const char *thin_out(base_arena *arena, row_list *rows) {
    size_t all = rows->count, counts[RESULTS_FAIL + 1] = {0};
    qsort(rows->items, all, sizeof *rows->items, worst_first);
    results_outcome *outcomes = arena_alloc(arena, all, sizeof *outcomes);
    for (size_t i = 0; i < all; i++) {
        outcomes[i] = rows->items[i].worst->row.verdict;
        counts[outcomes[i]]++;
    }
    const bool *is_shown = plots_choose_shown(arena, outcomes, all, MOST_ROWS);
    rows->count = 0;
    for (size_t i = 0; i < all; i++) {
        if (is_shown[i]) {
            rows->items[rows->count++] = rows->items[i];
        }
    }
    qsort(rows->items, rows->count, sizeof *rows->items, in_sweep_order);
    return text_format(arena,
                       "These are the narrowest passes and the worst other rows. Of all %zu, %zu "
                       "fail and %zu are inconclusive.",
                       all, counts[RESULTS_FAIL], counts[RESULTS_INCONCLUSIVE]);
}

static void print_bounds(base_arena *arena, const plots_summary *summary, const bool *has_alarm,
                         FILE *out) {
    layout self = {.arena = arena, .summary = summary, .has_alarm = has_alarm};
    find_targets(&self);
    row_list rows = gather_rows(arena, &summary->argument, true);
    self.is_by_function = self.names_functions && rows.count <= MOST_ROWS_BY_FUNCTION;
    if (self.names_functions && !self.is_by_function) {
        rows = gather_rows(arena, &summary->argument, false);
    }
    const char *omissions = rows.count > MOST_ROWS ? thin_out(arena, &rows) : "";
    add_columns(&self);
    for (size_t i = 0; i < rows.count; i++) {
        add_row(&self, &rows.items[i]);
    }
    self.table.title = title_of(&self);
    self.table.headings = self.headings.items;
    self.table.count = self.headings.count;
    plots_print_columns(&self.table, out);
    if (self.has_inconclusive) {
        fputs("A bound with \"?\" is inconclusive, which is no pass.\n", out);
    }
    plots_print_sentences(omissions, "", out);
}

/* Of the points that this requirement gives this outcome, the worst one speaks for all. */
static void print_reason(base_arena *arena, const plots_summary *summary, const row_list *points,
                         results_outcome outcome, size_t rank, FILE *out) {
    const plots_verdict *speaker = NULL;
    size_t count = 0;
    for (const row *point = points->items; point < points->items + points->count; point++) {
        const plots_verdict *own = point->worst_of[rank];
        if (point->worst->row.verdict == outcome && own != NULL && own->row.verdict == outcome) {
            count++;
            if (speaker == NULL || badness_of(own) > badness_of(speaker)) {
                speaker = own;
            }
        }
    }
    if (speaker == NULL) {
        return;
    }
    const results_verdict *worst = &speaker->row;
    const char *where = plots_point_label(arena, &summary->points[worst->point]);
    if (*where != '\0') {
        where = text_format(arena, " at %s", where);
    }
    if (count > 1) {
        where = text_format(arena, "%s (the worst of %zu settings)", where, count);
    }
    fprintf(out, "%s of %s %s%s:\n", worst->requirement->name,
            plots_quoted_name(arena, worst->function),
            outcome == RESULTS_FAIL ? "fails" : "is inconclusive", where);
    plots_print_sentences(worst->reason, "  ", out);
}

static void print_points(base_arena *arena, const plots_summary *summary, const char *lead,
                         const bool *is_member, FILE *out) {
    text_list lines = plots_describe_points(arena, summary, is_member);
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = text_line(arena, lines.items[i]);
        plots_print_sentences(text_join(arena, lead, " ", line), "  ", out);
    }
}

static void print_alarm(base_arena *arena, const plots_summary *summary, plots_alarm alarm,
                        FILE *out) {
    plots_print_sentences(alarm.text, "", out);
    if (summary->study.point_count > 1) {
        print_points(arena, summary, "At", alarm.is_at_point, out);
    }
}

/* A pass beside an alarm is not offered as an answer. */
static void print_passes(base_arena *arena, const plots_summary *summary, const row_list *points,
                         const bool *has_alarm, FILE *out) {
    uint32_t point_count = summary->study.point_count;
    bool *holds = arena_alloc(arena, point_count, sizeof *holds);
    bool *is_doubtful = arena_alloc(arena, point_count, sizeof *is_doubtful);
    size_t count = 0, doubtful_count = 0;
    for (size_t i = 0; i < points->count; i++) {
        const results_verdict *worst = &points->items[i].worst->row;
        if (worst->verdict == RESULTS_PASS) {
            (has_alarm[worst->point] ? is_doubtful : holds)[worst->point] = true;
            *(has_alarm[worst->point] ? &doubtful_count : &count) += 1;
        }
    }
    if (doubtful_count > 0) {
        fprintf(out, "The requirements pass, but WITH A WARNING above%s\n",
                point_count > 1 ? ", at:" : ".");
        if (point_count > 1) {
            print_points(arena, summary, "", is_doubtful, out);
        }
    }
    if (count == point_count) {
        fprintf(out, "Every requirement is shown to hold%s.\n",
                count > 1 ? text_format(arena, ", at all %zu settings", count) : "");
    } else if (count > 0) {
        fprintf(out, "Everything is shown to hold at only %zu of the %u settings:\n", count,
                point_count);
        print_points(arena, summary, "", holds, out);
    } else if (doubtful_count == 0) {
        fputs(point_count == 1 ? "NOT every requirement is shown to hold.\n"
                               : "At NO setting of the sweep is everything shown to hold.\n",
              out);
    }
}

void plots_print_answer(base_arena *arena, const plots_summary *summary, FILE *out) {
    uint32_t point_count = summary->study.point_count;
    bool *has_finding = arena_alloc(arena, point_count, sizeof *has_finding);
    bool *has_alarm = arena_alloc(arena, point_count, sizeof *has_alarm);
    for (size_t i = 0; i < summary->finding_count; i++) {
        has_alarm[summary->findings[i].point] = has_finding[summary->findings[i].point] = true;
    }
    for (size_t i = 0; i < summary->alarm_count * point_count; i++) {
        has_alarm[i % point_count] |= summary->alarms[i / point_count].is_at_point[i % point_count];
    }
    print_bounds(arena, summary, has_alarm, out);
    fputc('\n', out);

    row_list points = gather_rows(arena, &summary->argument, false);
    for (results_outcome outcome = RESULTS_FAIL; outcome > RESULTS_PASS; outcome--) {
        for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
            print_reason(arena, summary, &points, outcome, rank, out);
        }
    }
    for (size_t i = 0; i < summary->alarm_count; i++) {
        plots_alarm alarm = summary->alarms[i];
        alarm.text = text_format(arena, "Warning: %s", alarm.text);
        print_alarm(arena, summary, alarm, out);
    }
    if (summary->finding_count > 0) {
        print_alarm(arena, summary, (plots_alarm){summary->monitor_verdict, has_finding}, out);
    }
    print_passes(arena, summary, &points, has_alarm, out);
}

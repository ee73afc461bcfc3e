#include "plots/report/verdicts.h"

#include "plots/summary/format.h"
#include "plots/summary/keys.h"

#include <math.h>
#include <string.h>

enum {
    OVERVIEW_ROW_CAP = 60,
    /* Up to this many requirements in all, each has a column of its own. */
    OWN_COLUMN_CAP = 6,
    /* With more, the functions share one column for each requirement. */
    MOST_COLUMNS = OWN_COLUMN_CAP + RESULTS_MOST_REQUIREMENTS,
};

const char plots_see_all[] = "\"sclsim check --explain\" prints all.";

typedef struct {
    size_t of[RESULTS_FAIL + 1];
} tally;

static size_t total_of(tally counts) {
    return counts.of[RESULTS_PASS] + counts.of[RESULTS_INCONCLUSIVE] + counts.of[RESULTS_FAIL];
}

/* Without any verdict, nothing is shown to hold. */
static results_outcome worst_of(tally counts) {
    if (counts.of[RESULTS_FAIL] > 0) {
        return RESULTS_FAIL;
    }
    return counts.of[RESULTS_INCONCLUSIVE] > 0 || counts.of[RESULTS_PASS] == 0
               ? RESULTS_INCONCLUSIVE
               : RESULTS_PASS;
}

/* One for each point. */
static results_outcome *judge_points(base_arena *arena, const plots_summary *summary) {
    tally *tallies = arena_alloc(arena, summary->study.point_count, sizeof *tallies);
    for (size_t i = 0; i < summary->argument.verdict_count; i++) {
        const results_verdict *row = &summary->argument.verdicts[i].row;
        tallies[row->point].of[row->verdict]++;
    }
    results_outcome *outcomes = arena_alloc(arena, summary->study.point_count, sizeof *outcomes);
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        outcomes[point] = worst_of(tallies[point]);
    }
    return outcomes;
}

static void write_headline(const plots_html *html, const plots_summary *summary,
                           const results_outcome *points) {
    base_arena *arena = html->arena;
    tally counts = {0};
    for (size_t i = 0; i < summary->argument.verdict_count; i++) {
        counts.of[summary->argument.verdicts[i].row.verdict]++;
    }
    size_t passing = 0;
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        passing += points[point] == RESULTS_PASS ? 1U : 0U;
    }
    const char *headline = worst_of(counts) == RESULTS_PASS
                               ? "Every requirement is shown to hold."
                               : "Not every requirement is shown to hold.";
    fprintf(html->out, "<div class=\"headline %s\">\n", results_outcome_name(worst_of(counts)));
    plots_html_element(html, "strong", headline);
    const char *text = text_format(arena, "Verdicts: %zu pass, %zu inconclusive, %zu fail.",
                                   counts.of[RESULTS_PASS], counts.of[RESULTS_INCONCLUSIVE],
                                   counts.of[RESULTS_FAIL]);
    if (summary->study.point_count > 1) {
        text = text_format(arena, "%s Points of the sweep where all pass: %zu of %u.", text,
                           passing, summary->study.point_count);
    }
    if (summary->notices.count + summary->warnings.count > 0) {
        text = text_join(arena, text, " ", "The notices below limit this evidence.");
    }
    plots_html_element(html, "p", text);
    fputs("</div>\n", html->out);
}

/* A figure that cannot be relied on as an estimate gets a remark. */
static const char *estimate_cell(base_arena *arena, const plots_verdict *verdict) {
    const results_verdict *row = &verdict->row;
    if (!row->requirement->is_simulated || isnan(row->estimate)) {
        return "-";
    }
    const char *remark = row->requirement->estimate_note;
    if (remark == NULL) {
        remark = isfinite(row->bound) ? "" : "may be far off";
    }
    return text_join(arena, verdict->estimate, "\n", remark);
}

static void add_figures(base_arena *arena, plots_table *table, const plots_verdict *verdict) {
    const results_verdict *row = &verdict->row;
    const char *cells[] = {*row->level != '\0'
                               ? text_format(arena, "%s\n%s for %s %s", verdict->target,
                                             row->requirement->heading, row->requirement->title,
                                             row->level)
                               : verdict->target,
                           estimate_cell(arena, verdict),
                           text_format(arena, "%s\n%s", verdict->bound,
                                       *row->bound_note != '\0' ? row->bound_note : row->method),
                           results_outcome_name(row->verdict)};
    for (size_t i = 0; i < sizeof cells / sizeof cells[0]; i++) {
        text_list_add(arena, &table->cells, cells[i]);
    }
}

/* Without a sweep. If rows are left out, they are the best. */
static plots_table requirement_table(base_arena *arena, const plots_argument *argument) {
    plots_table table = {.first_verdict = 5};
    plots_table_add_headings(arena, &table,
                             (const char *const[]){"Function", "Requirement", "Target", "Estimate",
                                                   "Bound", "Verdict", NULL});
    size_t count = argument->verdict_count;
    bool is_cut = count > OVERVIEW_ROW_CAP;
    size_t rows = 0;
    for (size_t i = 0; i < count * (is_cut ? RESULTS_FAIL + 1 : 1) && rows < OVERVIEW_ROW_CAP;
         i++) {
        const plots_verdict *verdict = &argument->verdicts[i % count];
        if (!is_cut || verdict->row.verdict == RESULTS_FAIL - i / count) {
            plots_table_add_name(arena, &table, verdict->row.function);
            plots_table_add_name(arena, &table, verdict->row.requirement->title);
            add_figures(arena, &table, verdict);
            rows++;
        }
    }
    if (is_cut) {
        text_list_add(arena, &table.notes,
                      text_format(arena, "These are the worst %zu of %zu verdicts.", rows, count));
    }
    return table;
}

/* One requirement of one function, or of all. */
typedef struct {
    const char *heading;
    /* For each point. */
    tally *tallies;
    const char **bounds;
    /* Empty if its verdicts differ in it. */
    const char *target;
} column;

static void fill_column(column *self, const plots_verdicts *list) {
    for (size_t i = 0; i < list->count; i++) {
        const results_verdict *row = &list->items[i].row;
        self->tallies[row->point].of[row->verdict]++;
        self->bounds[row->point] = list->items[i].bound;
        const char *target = list->items[i].target;
        self->target = self->target == NULL || strcmp(self->target, target) == 0 ? target : "";
    }
}

static size_t make_columns(base_arena *arena, const plots_cases *cases, uint32_t point_count,
                           column columns[MOST_COLUMNS]) {
    size_t requirements = 0;
    for (size_t i = 0; i < cases->count * RESULTS_MOST_REQUIREMENTS; i++) {
        requirements += cases->items[i % cases->count].of[i / cases->count].count > 0 ? 1U : 0U;
    }
    bool shared = requirements > OWN_COLUMN_CAP;
    size_t count = 0;
    for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
        size_t before = count;
        for (size_t i = 0; i < cases->count; i++) {
            const plots_case *function = &cases->items[i];
            if (function->of[rank].count == 0) {
                continue;
            }
            if (!shared || count == before) {
                const char *title = cases->requirements[rank]->title;
                columns[count++] =
                    (column){shared ? title
                                    : text_format(arena, "%s of %s", title,
                                                  plots_quoted_name(arena, function->function)),
                             arena_alloc(arena, point_count, sizeof(tally)),
                             arena_alloc(arena, point_count, sizeof(char *)), NULL};
            }
            fill_column(&columns[count - 1], &function->of[rank]);
        }
    }
    return count;
}

static const char *cell_of(base_arena *arena, const column *self, uint32_t point) {
    tally counts = self->tallies[point];
    if (total_of(counts) == 0) {
        return "-";
    }
    results_outcome worst = worst_of(counts);
    return total_of(counts) == 1
               ? text_format(arena, "%s\n%s", results_outcome_name(worst), self->bounds[point])
               : text_format(arena, "%s\n%zu of %zu functions", results_outcome_name(worst),
                             counts.of[worst], total_of(counts));
}

static plots_table start_sweep_table(base_arena *arena, const plots_summary *summary) {
    plots_table table = {0};
    const plots_point *first = &summary->points[0];
    for (size_t key = 0; key < first->parameter_count; key++) {
        text_list_add(arena, &table.headings, plots_key_title(arena, first->parameters[key].name));
    }
    table.first_verdict = table.headings.count;
    return table;
}

static plots_table point_table(base_arena *arena, const plots_summary *summary,
                               const plots_cases *cases, const results_outcome *points) {
    uint32_t point_count = summary->study.point_count;
    column columns[MOST_COLUMNS];
    size_t count = make_columns(arena, cases, point_count, columns);
    plots_table table = start_sweep_table(arena, summary);
    text_list_add(arena, &table.headings, "All requirements");
    for (size_t i = 0; i < count; i++) {
        text_list_add(
            arena, &table.headings,
            *columns[i].target == '\0'
                ? columns[i].heading
                : text_format(arena, "%s\ntarget %s", columns[i].heading, columns[i].target));
    }
    const bool *shown = plots_choose_shown(arena, points, point_count, OVERVIEW_ROW_CAP);
    for (uint32_t point = 0; point < point_count; point++) {
        if (!shown[point]) {
            continue;
        }
        for (size_t key = 0; key < summary->points[point].parameter_count; key++) {
            plots_table_add_name(arena, &table, summary->points[point].parameters[key].value);
        }
        plots_table_add_name(arena, &table, results_outcome_name(points[point]));
        for (size_t i = 0; i < count; i++) {
            text_list_add(arena, &table.cells, cell_of(arena, &columns[i], point));
        }
    }
    text_list_add(arena, &table.notes,
                  "Under a verdict is its bound. Each holds by itself: picking the best of many "
                  "points that only just pass makes a lucky pass likelier.");
    if (point_count > OVERVIEW_ROW_CAP) {
        text_list_add(arena, &table.notes,
                      text_format(arena,
                                  "These are %d of %u points: some that pass, if any do, "
                                  "and the worst. %s",
                                  OVERVIEW_ROW_CAP, point_count, plots_see_all));
    }
    return table;
}

void plots_report_verdicts(const plots_html *html, const plots_summary *summary,
                           const plots_cases *cases) {
    base_arena *arena = html->arena;
    const results_outcome *points = judge_points(arena, summary);
    write_headline(html, summary, points);
    plots_table table = summary->study.point_count > 1
                            ? point_table(arena, summary, cases, points)
                            : requirement_table(arena, &summary->argument);
    text_list_add(
        arena, &table.notes,
        text_format(arena,
                    "A pass means that the bound meets the target; a fail, that the evidence "
                    "shows it missed. Inconclusive is no pass. Bounds on trips and availability "
                    "are one-sided, at %s confidence.",
                    plots_format_percent(arena, summary->study.confidence)));
    plots_html_table(html, &table);
}

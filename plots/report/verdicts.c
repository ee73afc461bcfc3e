#include "plots/report/verdicts.h"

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

static void requirement_row(plots_table_builder *self, const plots_verdict *verdict) {
    const results_verdict *row = &verdict->row;
    table_name(self, "Function", row->function);
    table_name(self, "Requirement", row->requirement->title);
    table_cell(self, "Target",
               *row->level != '\0'
                   ? text_format(self->arena, "%s\n%s for %s %s", verdict->target,
                                 row->requirement->heading, row->requirement->title, row->level)
                   : verdict->target);
    table_cell(self, "Estimate", estimate_cell(self->arena, verdict));
    table_cell(self, "Bound",
               text_format(self->arena, "%s\n%s", verdict->bound,
                           *row->bound_note != '\0' ? row->bound_note : row->method));
    table_cell(self, "Verdict", results_outcome_name(row->verdict));
    table_end_row(self);
}

/* Without a sweep. If rows are left out, they are the best. */
static void requirement_table(plots_table_builder *self) {
    self->table.first_verdict = 5;
    size_t count = self->summary->argument.verdict_count;
    bool is_cut = count > OVERVIEW_ROW_CAP;
    size_t turns = is_cut ? RESULTS_FAIL + 1 : 1;
    for (size_t i = 0; i < count * turns && self->row_count < OVERVIEW_ROW_CAP; i++) {
        const plots_verdict *verdict = &self->summary->argument.verdicts[i % count];
        if (!is_cut || verdict->row.verdict == RESULTS_FAIL - i / count) {
            requirement_row(self, verdict);
        }
    }
    if (is_cut) {
        table_note(self, "These are the worst %zu of %zu verdicts.", self->row_count, count);
    }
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

static const char *heading_of(base_arena *arena, const column *self) {
    return *self->target == '\0' ? self->heading
                                 : text_format(arena, "%s\ntarget %s", self->heading, self->target);
}

static void point_table(plots_table_builder *self, const plots_cases *cases,
                        const results_outcome *points) {
    base_arena *arena = self->arena;
    uint32_t point_count = self->summary->study.point_count;
    column columns[MOST_COLUMNS];
    size_t count = make_columns(arena, cases, point_count, columns);
    self->table.first_verdict = self->summary->points[0].parameter_count;
    const bool *shown = plots_choose_shown(arena, points, point_count, OVERVIEW_ROW_CAP);
    for (uint32_t point = 0; point < point_count; point++) {
        if (shown[point]) {
            table_point(self, point, true);
            table_cell(self, "All requirements", results_outcome_name(points[point]));
            for (size_t i = 0; i < count; i++) {
                table_cell(self, heading_of(arena, &columns[i]),
                           cell_of(arena, &columns[i], point));
            }
            table_end_row(self);
        }
    }
    table_note(self, "Under a verdict is its bound. Each holds by itself: picking the best of many "
                     "points that only just pass makes a lucky pass likelier.");
    if (point_count > OVERVIEW_ROW_CAP) {
        table_note(self, "These are %d of %u points: some that pass, if any do, and the worst. %s",
                   OVERVIEW_ROW_CAP, point_count, plots_see_all);
    }
}

void plots_report_verdicts(const plots_html *html, const plots_summary *summary,
                           const plots_cases *cases) {
    const results_outcome *points = judge_points(html->arena, summary);
    write_headline(html, summary, points);
    plots_table_builder builder = {.arena = html->arena, .summary = summary};
    if (summary->study.point_count > 1) {
        point_table(&builder, cases, points);
    } else {
        requirement_table(&builder);
    }
    table_note(&builder,
               "A pass means that the bound meets the target; a fail, that the evidence "
               "shows it missed. Inconclusive is no pass. Bounds on trips and availability "
               "are one-sided, at %s confidence.",
               plots_format_percent(html->arena, summary->study.confidence));
    plots_html_table(html, &builder.table);
}

#include "report_verdicts.h"

#include "bands.h"
#include "format.h"
#include "keys.h"
#include "text.h"

#include <string.h>

enum {
    OVERVIEW_ROW_CAP = 60,
    /* Up to this many requirements in all, each has a column of its own. */
    OWN_COLUMN_CAP = 6,
    FUNCTION_CAP = 250,
    /* Points of one requirement; and, where functions are many, of all requirements together. */
    POINT_CAP = 40,
    EVIDENCE_CAP = 400,
};

static const char see_all[] = "\"sclsim check --explain\" prints all.";

typedef struct {
    size_t of[RESULTS_FAIL + 1];
} tally;

static size_t total_of(tally counts) {
    return counts.of[RESULTS_PASS] + counts.of[RESULTS_INCONCLUSIVE] + counts.of[RESULTS_FAIL];
}

/* Nothing that was judged shows nothing. */
static results_outcome worst_of(tally counts) {
    if (counts.of[RESULTS_FAIL] > 0) {
        return RESULTS_FAIL;
    }
    return counts.of[RESULTS_INCONCLUSIVE] > 0 || counts.of[RESULTS_PASS] == 0
               ? RESULTS_INCONCLUSIVE
               : RESULTS_PASS;
}

/* One for each point. */
static results_outcome *judge_points(plots_pool *pool, const plots_summary *summary) {
    tally *tallies = plots_alloc(pool, summary->study.point_count, sizeof *tallies);
    for (size_t i = 0; i < summary->argument.verdict_count; i++) {
        const results_verdict *row = &summary->argument.verdicts[i].row;
        tallies[row->point].of[row->verdict]++;
    }
    results_outcome *outcomes = plots_alloc(pool, summary->study.point_count, sizeof *outcomes);
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        outcomes[point] = worst_of(tallies[point]);
    }
    return outcomes;
}

static void write_headline(const plots_html *html, const plots_summary *summary,
                           const results_outcome *points) {
    plots_pool *pool = html->pool;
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
    const char *text = plots_printf(pool, "Verdicts: %zu pass, %zu inconclusive, %zu fail.",
                                    counts.of[RESULTS_PASS], counts.of[RESULTS_INCONCLUSIVE],
                                    counts.of[RESULTS_FAIL]);
    if (summary->study.point_count > 1) {
        text = plots_printf(pool, "%s Points of the sweep where all pass: %zu of %u.", text,
                            passing, summary->study.point_count);
    }
    if (summary->notices.count + summary->warnings.count > 0) {
        text = plots_join(pool, text, " ", "The notices below limit this evidence.");
    }
    plots_html_element(html, "p", text);
    fputs("</div>\n", html->out);
}

static void add_headings(plots_pool *pool, plots_table *table, const char *const *headings) {
    for (; *headings != NULL; headings++) {
        plots_strings_add(pool, &table->headings, *headings);
    }
}

static void add_name(plots_pool *pool, plots_table *table, const char *name) {
    plots_strings_add(pool, &table->cells, plots_text_line(pool, name));
}

static void add_figures(plots_pool *pool, plots_table *table, const plots_verdict *verdict) {
    const results_verdict *row = &verdict->row;
    bool is_sil = row->requirement == RESULTS_SIL;
    const char *cells[] = {
        is_sil ? plots_printf(pool, "%s\nPFH for SIL %u", verdict->target, row->sil)
               : verdict->target,
        is_sil ? "-" : verdict->estimate,
        is_sil ? plots_printf(pool, "%s\nPFDavg %g", verdict->bound, row->pfd_avg)
               : plots_printf(pool, "%s\n%s", verdict->bound, row->method),
        results_outcome_name(row->verdict)};
    for (size_t i = 0; i < sizeof cells / sizeof cells[0]; i++) {
        plots_strings_add(pool, &table->cells, cells[i]);
    }
}

/* Without a sweep. If rows are left out, they are the best. */
static plots_table requirement_table(plots_pool *pool, const plots_argument *argument) {
    plots_table table = {.first_verdict = 5};
    add_headings(pool, &table,
                 (const char *const[]){"Function", "Requirement", "Target", "Estimate", "Bound",
                                       "Verdict", NULL});
    size_t count = argument->verdict_count;
    bool is_cut = count > OVERVIEW_ROW_CAP;
    size_t rows = 0;
    for (size_t i = 0; i < count * (is_cut ? RESULTS_FAIL + 1 : 1) && rows < OVERVIEW_ROW_CAP;
         i++) {
        const plots_verdict *verdict = &argument->verdicts[i % count];
        if (!is_cut || verdict->row.verdict == RESULTS_FAIL - i / count) {
            add_name(pool, &table, verdict->row.function);
            add_name(pool, &table, plots_requirement_title(verdict->row.requirement));
            add_figures(pool, &table, verdict);
            rows++;
        }
    }
    if (is_cut) {
        plots_strings_add(
            pool, &table.notes,
            plots_printf(pool, "These are the worst %zu of %zu verdicts.", rows, count));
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

static size_t make_columns(plots_pool *pool, const plots_cases *cases, uint32_t point_count,
                           column columns[OWN_COLUMN_CAP]) {
    size_t requirements = 0;
    for (size_t i = 0; i < cases->count * REQUIREMENT_KINDS; i++) {
        requirements += cases->items[i % cases->count].of[i / cases->count].count > 0 ? 1U : 0U;
    }
    bool shared = requirements > OWN_COLUMN_CAP;
    size_t count = 0;
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        size_t before = count;
        for (size_t i = 0; i < cases->count; i++) {
            const plots_case *function = &cases->items[i];
            if (function->of[kind].count == 0) {
                continue;
            }
            if (!shared || count == before) {
                const char *title = plots_requirement_title(kind);
                columns[count++] =
                    (column){shared ? title
                                    : plots_printf(pool, "%s of %s", title,
                                                   plots_quoted_name(pool, function->function)),
                             plots_alloc(pool, point_count, sizeof(tally)),
                             plots_alloc(pool, point_count, sizeof(char *)), NULL};
            }
            fill_column(&columns[count - 1], &function->of[kind]);
        }
    }
    return count;
}

static const char *cell_of(plots_pool *pool, const column *self, uint32_t point) {
    tally counts = self->tallies[point];
    if (total_of(counts) == 0) {
        return "-";
    }
    results_outcome worst = worst_of(counts);
    return total_of(counts) == 1
               ? plots_printf(pool, "%s\n%s", results_outcome_name(worst), self->bounds[point])
               : plots_printf(pool, "%s\n%zu of %zu functions", results_outcome_name(worst),
                              counts.of[worst], total_of(counts));
}

static plots_table start_sweep_table(plots_pool *pool, const plots_summary *summary) {
    plots_table table = {0};
    const plots_point *first = &summary->points[0];
    for (size_t key = 0; key < first->parameter_count; key++) {
        plots_strings_add(pool, &table.headings,
                          plots_key_title(pool, first->parameters[key].name));
    }
    table.first_verdict = table.headings.count;
    return table;
}

static plots_table point_table(plots_pool *pool, const plots_summary *summary,
                               const plots_cases *cases, const results_outcome *points) {
    uint32_t point_count = summary->study.point_count;
    column columns[OWN_COLUMN_CAP];
    size_t count = make_columns(pool, cases, point_count, columns);
    plots_table table = start_sweep_table(pool, summary);
    plots_strings_add(pool, &table.headings, "All requirements");
    for (size_t i = 0; i < count; i++) {
        plots_strings_add(
            pool, &table.headings,
            *columns[i].target == '\0'
                ? columns[i].heading
                : plots_printf(pool, "%s\ntarget %s", columns[i].heading, columns[i].target));
    }
    const bool *shown = plots_choose_shown(pool, points, point_count, OVERVIEW_ROW_CAP);
    for (uint32_t point = 0; point < point_count; point++) {
        if (!shown[point]) {
            continue;
        }
        for (size_t key = 0; key < summary->points[point].parameter_count; key++) {
            add_name(pool, &table, summary->points[point].parameters[key].value);
        }
        add_name(pool, &table, results_outcome_name(points[point]));
        for (size_t i = 0; i < count; i++) {
            plots_strings_add(pool, &table.cells, cell_of(pool, &columns[i], point));
        }
    }
    plots_strings_add(
        pool, &table.notes,
        "Under a verdict is its bound. Each holds by itself: picking the best of many "
        "points that only just pass makes a lucky pass likelier.");
    if (point_count > OVERVIEW_ROW_CAP) {
        plots_strings_add(pool, &table.notes,
                          plots_printf(pool,
                                       "These are %d of %u points: some that pass, if any do, "
                                       "and the worst. %s",
                                       OVERVIEW_ROW_CAP, point_count, see_all));
    }
    return table;
}

void plots_report_verdicts(const plots_html *html, const plots_summary *summary,
                           const plots_cases *cases) {
    plots_pool *pool = html->pool;
    const results_outcome *points = judge_points(pool, summary);
    write_headline(html, summary, points);
    plots_table table = summary->study.point_count > 1
                            ? point_table(pool, summary, cases, points)
                            : requirement_table(pool, &summary->argument);
    plots_strings_add(
        pool, &table.notes,
        plots_printf(pool,
                     "A pass means that the bound meets the target; a fail, that the evidence "
                     "shows it missed. Inconclusive is no pass. Bounds on trips and availability "
                     "are one-sided, at %s confidence.",
                     plots_format_percent(pool, summary->study.confidence)));
    plots_html_table(html, &table);
}

/* Adds each line of `text` that is new. */
static void add_lines(plots_pool *pool, plots_strings *lines, const char *text) {
    while (*text != '\0') {
        int length = (int)strcspn(text, "\n");
        plots_strings_intern(pool, lines, plots_printf(pool, "%.*s", length, text));
        text += length + (text[length] != '\0');
    }
}

static void write_labelled(const plots_html *html, const char *label, const plots_strings *lines) {
    if (lines->count > 0) {
        plots_html_element(html, "dt", label);
    }
    for (size_t i = 0; i < lines->count; i++) {
        plots_html_element(html, "dd", lines->items[i]);
    }
}

static const char *grounds_of(plots_pool *pool, const results_verdict *row) {
    return plots_text_line(pool, plots_join(pool, row->reason, " ", row->evidence));
}

static plots_table evidence_table(plots_pool *pool, const plots_summary *summary,
                                  const plots_verdicts *list, const bool *shown, size_t cap) {
    plots_table table = {.first_verdict = 1, .ends_in_prose = true};
    add_headings(pool, &table, (const char *const[]){"Point", "Verdict", "Why", NULL});
    for (size_t i = 0; i < list->count; i++) {
        const results_verdict *row = &list->items[i].row;
        if (shown[i]) {
            add_name(pool, &table, plots_point_label(pool, &summary->points[row->point]));
            plots_strings_add(pool, &table.cells,
                              plots_printf(pool, "%s\ntarget %s",
                                           results_outcome_name(row->verdict),
                                           list->items[i].target));
            add_name(pool, &table, grounds_of(pool, row));
        }
    }
    if (list->count > cap) {
        plots_strings_add(pool, &table.notes,
                          plots_printf(pool,
                                       "These are %zu of %zu points, the worst among them. %s", cap,
                                       list->count, see_all));
    }
    return table;
}

static void write_requirement(const plots_html *html, const plots_summary *summary,
                              const plots_verdicts *list, size_t cap) {
    plots_pool *pool = html->pool;
    results_outcome *outcomes = plots_alloc(pool, list->count, sizeof *outcomes);
    for (size_t i = 0; i < list->count; i++) {
        outcomes[i] = list->items[i].row.verdict;
    }
    const bool *shown = plots_choose_shown(pool, outcomes, list->count, cap);
    plots_strings claims = {0};
    plots_strings assumptions = {0};
    for (size_t i = 0; i < list->count; i++) {
        if (shown[i]) {
            add_lines(pool, &claims, list->items[i].row.claim);
            add_lines(pool, &assumptions, list->items[i].row.assumptions);
        }
    }
    const results_verdict *first = &list->items[0].row;
    if (first->requirement != RESULTS_SIL && plots_has_fitted_settings(summary)) {
        add_lines(pool, &assumptions, "The fitted settings, listed below, hold for this plant.");
    }
    bool is_swept = summary->study.point_count > 1;
    const char *title = plots_requirement_title(first->requirement);
    plots_html_verdict_heading(html, "h4", title,
                               is_swept ? NULL : results_outcome_name(list->worst));
    fputs("<dl>\n", html->out);
    write_labelled(html, "Claim", &claims);
    plots_html_element(html, "dt", "Evidence");
    if (is_swept) {
        plots_table table = evidence_table(pool, summary, list, shown, cap);
        fputs("<dd>\n", html->out);
        plots_html_table(html, &table);
        fputs("</dd>\n", html->out);
    } else {
        plots_html_element(html, "dd", grounds_of(pool, first));
    }
    write_labelled(html, "Assumptions", &assumptions);
    fputs("</dl>\n", html->out);
}

void plots_report_cases(const plots_html *html, const plots_summary *summary,
                        const plots_cases *cases) {
    plots_pool *pool = html->pool;
    size_t count = cases->count < FUNCTION_CAP ? cases->count : FUNCTION_CAP;
    size_t cap = EVIDENCE_CAP / (count * REQUIREMENT_KINDS);
    cap = cap < 1 ? 1 : cap > POINT_CAP ? POINT_CAP : cap;
    if (count < cases->count) {
        plots_html_element(html, "p class=\"warning\"",
                           plots_printf(pool, "These are the worst %zu of %zu functions. %s", count,
                                        cases->count, see_all));
    }
    for (size_t i = 0; i < count; i++) {
        const plots_case *function = &cases->items[i];
        plots_html_verdict_heading(
            html, "h3", plots_quoted_name(pool, function->function),
            summary->study.point_count > 1 ? NULL : results_outcome_name(function->worst));
        for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
            if (function->of[kind].count > 0) {
                write_requirement(html, summary, &function->of[kind], cap);
            }
        }
    }
}

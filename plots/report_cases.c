/* Each function's claims, evidence and assumptions. */
#include "bands.h"
#include "report_verdicts.h"
#include "text.h"

#include <string.h>

enum {
    FUNCTION_CAP = 250,
    /* Points of one requirement; and, where functions are many, of all requirements together. */
    POINT_CAP = 40,
    EVIDENCE_CAP = 400,
};

/* A line of a claim or of assumptions, and the points whose verdicts have it. */
typedef struct {
    plots_strings lines;
    plots_strings *points;
} statements;

static void add_lines(plots_pool *pool, statements *self, const char *text, const char *point) {
    while (*text != '\0') {
        int length = (int)strcspn(text, "\n");
        size_t known = self->lines.count;
        size_t at =
            plots_strings_intern(pool, &self->lines, plots_printf(pool, "%.*s", length, text));
        if (at == known) {
            self->points = plots_grow(pool, self->points, known, sizeof *self->points);
            self->points[at] = (plots_strings){0};
        }
        plots_strings_intern(pool, &self->points[at], point);
        text += length + (text[length] != '\0');
    }
}

/* What holds at only some points must not read as holding at all. The shorter list is given. */
static const char *limited_to(plots_pool *pool, const char *line, const plots_strings *own,
                              const plots_strings *all) {
    bool lists_own = 2 * own->count <= all->count;
    const char *where = "";
    for (size_t i = 0, next = 0; i < all->count; i++) {
        bool is_own = next < own->count && strcmp(own->items[next], all->items[i]) == 0;
        next += is_own ? 1U : 0U;
        where = is_own == lists_own ? plots_join(pool, where, "; ", all->items[i]) : where;
    }
    return own->count == all->count
               ? line
               : plots_printf(pool, "%s at %s: %s", lists_own ? "Only" : "Except", where, line);
}

static void write_labelled(const plots_html *html, const char *label, const statements *self,
                           const plots_strings *points) {
    if (self->lines.count > 0) {
        plots_html_element(html, "dt", label);
    }
    for (size_t i = 0; i < self->lines.count; i++) {
        plots_html_element(html, "dd",
                           limited_to(html->pool, self->lines.items[i], &self->points[i], points));
    }
}

static const char *grounds_of(plots_pool *pool, const results_verdict *row) {
    return plots_text_line(pool, plots_join(pool, row->reason, " ", row->evidence));
}

static plots_table evidence_table(plots_pool *pool, const plots_summary *summary,
                                  const plots_verdicts *list, const bool *shown, size_t cap) {
    plots_table table = {.first_verdict = 1, .ends_in_prose = true};
    plots_table_add_headings(pool, &table, (const char *const[]){"Point", "Verdict", "Why", NULL});
    for (size_t i = 0; i < list->count; i++) {
        const results_verdict *row = &list->items[i].row;
        if (shown[i]) {
            plots_table_add_name(pool, &table,
                                 plots_point_label(pool, &summary->points[row->point]));
            plots_strings_add(pool, &table.cells,
                              plots_printf(pool, "%s\ntarget %s",
                                           results_outcome_name(row->verdict),
                                           list->items[i].target));
            plots_table_add_name(pool, &table, grounds_of(pool, row));
        }
    }
    if (list->count > cap) {
        plots_strings_add(pool, &table.notes,
                          plots_printf(pool,
                                       "These are %zu of %zu points, the worst among them. %s", cap,
                                       list->count, plots_see_all));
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
    const results_verdict *first = &list->items[0].row;
    const char *fitted = first->requirement != RESULTS_SIL && plots_has_fitted_settings(summary)
                             ? "The fitted settings, listed below, hold for this plant."
                             : "";
    statements claims = {0};
    statements assumptions = {0};
    plots_strings points = {0};
    for (size_t i = 0; i < list->count; i++) {
        const results_verdict *row = &list->items[i].row;
        if (shown[i]) {
            const char *point = plots_point_label(pool, &summary->points[row->point]);
            plots_strings_intern(pool, &points, point);
            add_lines(pool, &claims, row->claim, point);
            add_lines(pool, &assumptions, row->assumptions, point);
            add_lines(pool, &assumptions, fitted, point);
        }
    }
    bool is_swept = summary->study.point_count > 1;
    const char *title = plots_requirement_title(first->requirement);
    plots_html_verdict_heading(html, "h4", title,
                               is_swept ? NULL : results_outcome_name(list->worst));
    fputs("<dl>\n", html->out);
    write_labelled(html, "Claim", &claims, &points);
    plots_html_element(html, "dt", "Evidence");
    if (is_swept) {
        plots_table table = evidence_table(pool, summary, list, shown, cap);
        fputs("<dd>\n", html->out);
        plots_html_table(html, &table);
        fputs("</dd>\n", html->out);
    } else {
        plots_html_element(html, "dd", grounds_of(pool, first));
    }
    write_labelled(html, "Assumptions", &assumptions, &points);
    fputs("</dl>\n", html->out);
}

void plots_report_cases(const plots_html *html, const plots_summary *summary,
                        const plots_cases *cases) {
    plots_pool *pool = html->pool;
    size_t count = cases->count < FUNCTION_CAP ? cases->count : FUNCTION_CAP;
    size_t cap = EVIDENCE_CAP / (count * REQUIREMENT_KINDS);
    cap = cap < 1 ? 1 : cap > POINT_CAP ? POINT_CAP : cap;
    plots_html_element(html, "p",
                       "A verdict holds only if its assumptions do. They are taken for granted "
                       "here: these runs do not show them.");
    if (count < cases->count) {
        plots_html_element(html, "p class=\"warning\"",
                           plots_printf(pool, "These are the worst %zu of %zu functions. %s", count,
                                        cases->count, plots_see_all));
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

/* Each function's claims, evidence and assumptions. */
#include "plots/report/verdicts.h"
#include "plots/summary/bands.h"

#include <string.h>

enum {
    FUNCTION_CAP = 250,
    /* The most points that one requirement shows for one function, and for all functions together.
     */
    POINT_CAP = 40,
    EVIDENCE_CAP = 100,
};

/* A line of a claim or of assumptions, and the points whose verdicts have it. */
typedef struct {
    text_list lines;
    text_list *points;
} statements;

static void add_lines(base_arena *arena, statements *self, const char *text, const char *point) {
    while (*text != '\0') {
        int length = (int)strcspn(text, "\n");
        size_t known = self->lines.count;
        size_t at = text_list_intern(arena, &self->lines, text_format(arena, "%.*s", length, text));
        if (at == known) {
            self->points = arena_grow(arena, self->points, known, sizeof *self->points);
            self->points[at] = (text_list){0};
        }
        text_list_intern(arena, &self->points[at], point);
        text += length + (text[length] != '\0');
    }
}

/* What holds at only some points must not read as holding at all. The shorter list is given. */
static const char *limited_to(base_arena *arena, const char *line, const text_list *own,
                              const text_list *all) {
    bool lists_own = 2 * own->count <= all->count;
    const char *where = "";
    for (size_t i = 0, next = 0; i < all->count; i++) {
        bool is_own = next < own->count && strcmp(own->items[next], all->items[i]) == 0;
        next += is_own ? 1U : 0U;
        where = is_own == lists_own ? text_join(arena, where, "; ", all->items[i]) : where;
    }
    return own->count == all->count
               ? line
               : text_format(arena, "%s at %s: %s", lists_own ? "Only" : "Except", where, line);
}

static void write_labelled(const plots_html *html, const char *label, const statements *self,
                           const text_list *points) {
    if (self->lines.count > 0) {
        plots_html_element(html, "dt", label);
    }
    for (size_t i = 0; i < self->lines.count; i++) {
        plots_html_element(html, "dd",
                           limited_to(html->arena, self->lines.items[i], &self->points[i], points));
    }
}

static const char *grounds_of(base_arena *arena, const results_verdict *row) {
    return text_line(arena, text_join(arena, row->reason, " ", row->evidence));
}

static plots_table evidence_table(base_arena *arena, const plots_summary *summary,
                                  const plots_verdicts *list, const bool *shown, size_t cap) {
    plots_table_builder builder = {.arena = arena,
                                   .table = {.first_verdict = 1, .ends_in_prose = true}};
    for (size_t i = 0; i < list->count; i++) {
        const results_verdict *row = &list->items[i].row;
        if (shown[i]) {
            table_cell(&builder, "Point", plots_point_label(arena, &summary->points[row->point]));
            table_cell(&builder, "Verdict",
                       text_format(arena, "%s\ntarget %s", results_outcome_name(row->verdict),
                                   list->items[i].target));
            table_cell(&builder, "Why", grounds_of(arena, row));
            table_end_row(&builder);
        }
    }
    if (list->count > cap) {
        table_note(&builder, "These are %zu of %zu points, the worst among them. %s", cap,
                   list->count, plots_see_all);
    }
    return builder.table;
}

static void write_requirement(const plots_html *html, const plots_summary *summary,
                              const plots_verdicts *list, size_t cap) {
    base_arena *arena = html->arena;
    results_outcome *outcomes = arena_alloc(arena, list->count, sizeof *outcomes);
    for (size_t i = 0; i < list->count; i++) {
        outcomes[i] = list->items[i].row.verdict;
    }
    const bool *shown = plots_choose_shown(arena, outcomes, list->count, cap);
    const results_verdict *first = &list->items[0].row;
    const char *fitted = first->requirement->is_simulated && plots_has_fitted_settings(summary)
                             ? "The fitted settings, listed below, hold for this plant."
                             : "";
    statements claims = {0};
    statements assumptions = {0};
    text_list points = {0};
    for (size_t i = 0; i < list->count; i++) {
        const results_verdict *row = &list->items[i].row;
        if (shown[i]) {
            const char *point = plots_point_label(arena, &summary->points[row->point]);
            text_list_intern(arena, &points, point);
            add_lines(arena, &claims, row->claim, point);
            add_lines(arena, &assumptions, row->assumptions, point);
            add_lines(arena, &assumptions, fitted, point);
        }
    }
    bool is_swept = summary->study.point_count > 1;
    plots_html_verdict_heading(html, "h4", first->requirement->title,
                               is_swept ? NULL : results_outcome_name(list->worst));
    fputs("<dl>\n", html->out);
    write_labelled(html, "Claim", &claims, &points);
    plots_html_element(html, "dt", "Evidence");
    if (is_swept) {
        plots_table table = evidence_table(arena, summary, list, shown, cap);
        fputs("<dd>\n", html->out);
        plots_html_table(html, &table);
        fputs("</dd>\n", html->out);
    } else {
        plots_html_element(html, "dd", grounds_of(arena, first));
    }
    write_labelled(html, "Assumptions", &assumptions, &points);
    fputs("</dl>\n", html->out);
}

void plots_report_cases(const plots_html *html, const plots_summary *summary,
                        const plots_cases *cases) {
    base_arena *arena = html->arena;
    size_t count = cases->count < FUNCTION_CAP ? cases->count : FUNCTION_CAP;
    size_t cap = EVIDENCE_CAP / count;
    cap = cap < 1 ? 1 : cap > POINT_CAP ? POINT_CAP : cap;
    plots_html_element(html, "p",
                       "A verdict holds only if its assumptions do. They are taken for granted "
                       "here: these runs do not show them.");
    if (count < cases->count) {
        plots_html_element(html, "p class=\"warning\"",
                           text_format(arena, "These are the worst %zu of %zu functions. %s", count,
                                       cases->count, plots_see_all));
    }
    for (size_t i = 0; i < count; i++) {
        const plots_case *function = &cases->items[i];
        plots_html_verdict_heading(
            html, "h3", plots_quoted_name(arena, function->function),
            summary->study.point_count > 1 ? NULL : results_outcome_name(function->worst));
        for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
            if (function->of[rank].count > 0) {
                write_requirement(html, summary, &function->of[rank], cap);
            }
        }
    }
}

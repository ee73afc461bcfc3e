/* The verdicts as `sclsim check` prints them: a table for each point, and a tally. */
#include "experiments/verdicts/study/verdicts.h"
#include "experiments/verdicts/wording/wording.h"
#include "plots/tables/columns.h"

#include <string.h>

/* Under a verdict's row: why it is no pass, or what else a pass has to say. */
static const char *remark_of(base_arena *arena, const results_verdict *verdict, bool in_full) {
    if (in_full) {
        text_list assumptions = {0};
        wording_split(arena, verdict->assumptions, &assumptions);
        return text_format(arena, "Claim: %s\n%s\n%s\n%s", verdict->claim, verdict->reason,
                           verdict->evidence, wording_each(arena, "Assumed: ", &assumptions));
    }
    const char *further = strchr(verdict->reason, '\n');
    if (verdict->verdict == RESULTS_PASS) {
        return further != NULL ? further + 1 : "";
    }
    return verdict->reason;
}

/* Returns where the next point's verdicts begin. */
static size_t print_point(const study_verdicts *verdicts, size_t first, bool in_full, FILE *out) {
    const verdict_list *list = &verdicts->all;
    static const char *const headings[] = {"function", "requirement", "target",
                                           "estimate", "bound",       "verdict"};
    base_arena arena = {0};
    plots_columns table = {.headings = headings, .count = sizeof headings / sizeof headings[0]};
    uint32_t point = list->rows[first].point;
    const char *label = verdicts->point_labels[point];
    table.title =
        *label == '\0' ? "Verdicts" : text_format(&arena, "Verdicts at point %u: %s", point, label);
    size_t next = first;
    for (; next < list->count && list->rows[next].point == point; next++) {
        wording_cells(&arena, &list->rows[next], &table.cells);
        text_list_add(&arena, &table.remarks, remark_of(&arena, &list->rows[next], in_full));
    }
    fputc('\n', out);
    plots_print_columns(&table, out);
    arena_clear(&arena);
    return next;
}

static void print_tally(const study_verdicts *verdicts, FILE *out) {
    const verdict_list *list = &verdicts->all;
    size_t counts[RESULTS_FAIL + 1] = {0};
    double confidence = 0;
    for (size_t i = 0; i < list->count; i++) {
        counts[list->rows[i].verdict]++;
        confidence = list->rows[i].confidence > 0 ? list->rows[i].confidence : confidence;
    }
    if (list->count == 0) {
        return;
    }
    fputc('\n', out);
    if (confidence > 0) {
        fprintf(out,
                "The bounds on trips and availability are one-sided, at %.10g %% confidence.\n",
                100 * confidence);
    }
    fprintf(out, "%s: %zu pass, %zu inconclusive, %zu fail.\n",
            verdicts_all_pass(verdicts) ? "Every requirement is shown to hold"
                                        : "NOT every requirement is shown to hold",
            counts[RESULTS_PASS], counts[RESULTS_INCONCLUSIVE], counts[RESULTS_FAIL]);
}

void verdicts_print(const study_verdicts *verdicts, bool in_full, FILE *out) {
    for (size_t next = 0; next < verdicts->all.count;) {
        next = print_point(verdicts, next, in_full, out);
    }
    print_tally(verdicts, out);
}

#include "plots/summary/cases.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int by_function_then_requirement(const void *left, const void *right) {
    const plots_verdict *a = *(const plots_verdict *const *)left;
    const plots_verdict *b = *(const plots_verdict *const *)right;
    int order = strcmp(a->row.function, b->row.function);
    order = order != 0 ? order : (int)a->row.rank - (int)b->row.rank;
    return order != 0 ? order : SORT_ORDER(a, b);
}

static int worst_first(const void *left, const void *right) {
    const plots_case *a = left;
    const plots_case *b = right;
    return a->worst != b->worst ? (int)b->worst - (int)a->worst
                                : SORT_ORDER(a->position, b->position);
}

plots_cases plots_gather_cases(base_arena *arena, const plots_argument *argument) {
    size_t count = argument->verdict_count;
    const plots_verdict **order = arena_alloc(arena, count, sizeof(const plots_verdict *));
    for (size_t i = 0; i < count; i++) {
        order[i] = &argument->verdicts[i];
    }
    qsort(order, count, sizeof(const plots_verdict *), by_function_then_requirement);
    plots_verdict *sorted = arena_alloc(arena, count, sizeof *sorted);
    plots_cases cases = {0};
    for (size_t i = 0; i < count; i++) {
        sorted[i] = *order[i];
        const results_verdict *row = &sorted[i].row;
        if (i == 0 || strcmp(row->function, sorted[i - 1].row.function) != 0) {
            cases.items = arena_grow(arena, cases.items, cases.count, sizeof *cases.items);
            cases.items[cases.count++] = (plots_case){
                .function = row->function, .position = (size_t)(order[i] - argument->verdicts)};
        }
        plots_case *last = &cases.items[cases.count - 1];
        cases.requirements[row->rank] = row->requirement;
        plots_verdicts *list = &last->of[row->rank];
        list->items = list->count++ == 0 ? &sorted[i] : list->items;
        list->worst = row->verdict > list->worst ? row->verdict : list->worst;
        last->worst = row->verdict > last->worst ? row->verdict : last->worst;
    }
    if (cases.count > 0) {
        qsort(cases.items, cases.count, sizeof *cases.items, worst_first);
    }
    return cases;
}

double plots_severity(const results_verdict *row) {
    double ratio = results_share_of_limit(row, row->bound);
    return 2.0 * (int)row->verdict + (isfinite(ratio) ? ratio / (1 + ratio) : 1);
}

const bool *plots_choose_shown(base_arena *arena, const results_outcome *outcomes, size_t count,
                               size_t cap) {
    const struct {
        results_outcome outcome;
        size_t most;
    } turns[] = {{RESULTS_PASS, cap / 2},
                 {RESULTS_FAIL, cap},
                 {RESULTS_INCONCLUSIVE, cap},
                 {RESULTS_PASS, cap}};
    bool *shown = arena_alloc(arena, count, sizeof *shown);
    size_t chosen = 0;
    for (size_t turn = 0; turn < sizeof turns / sizeof turns[0]; turn++) {
        for (size_t i = 0; i < count && chosen < turns[turn].most; i++) {
            if (!shown[i] && outcomes[i] == turns[turn].outcome) {
                shown[i] = true;
                chosen++;
            }
        }
    }
    return shown;
}

#include "results/verdict_table.h"

#define COLUMN(member) RESULTS_COLUMN(results_verdict_row, member)

static const results_column columns[] = {
    COLUMN(function), COLUMN(requirement), COLUMN(target),
    COLUMN(estimate), COLUMN(bound),       COLUMN(verdict),
};

const results_table results_verdict_table = {
    .view = "verdicts",
    RESULTS_ROWS(results_verdict_row, columns),
    .derived = true,
    .view_columns = "(SELECT name FROM stored_study) AS study, point, function, requirement, "
                    "target, estimate, bound, verdict",
    .export_order = "v.function, v.requirement"};

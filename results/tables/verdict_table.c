#include "results/tables/verdicts.h"

#include "results/tables/columns.h"

#define SPELT(member) RESULTS_COLUMN(results_verdict_row, member)
/* clang-format off */
#define FIGURE(member)                                                                             \
    {.name = #member, .type = RESULTS_TYPE_OF(((results_verdict *)0)->member),                     \
     .offset_bytes = offsetof(results_verdict_row, figures.member)}
/* clang-format on */

static const results_column verdict_columns[] = {
    FIGURE(function),
    SPELT(requirement),
    FIGURE(target),
    FIGURE(estimate),
    FIGURE(bound),
    SPELT(verdict),
    FIGURE(opposite_bound),
    SPELT(unit),
    FIGURE(confidence),
    FIGURE(further_time_s),
    FIGURE(runs),
    FIGURE(simulated_s),
    {.name = "sil",
     .type = RESULTS_UINT32_UNLESS_ZERO,
     .offset_bytes = offsetof(results_verdict_row, figures.sil)},
    FIGURE(pfd_avg),
    FIGURE(method),
    FIGURE(claim),
    FIGURE(reason),
    FIGURE(evidence),
    FIGURE(assumptions),
};

const results_table results_verdict_table = {.view = "verdicts",
                                             RESULTS_ROWS(results_verdict_row, verdict_columns),
                                             .owner = RESULTS_OF_POINT,
                                             .derived = true};

#define ROW results_function_batch
const results_table results_function_batch_table = {
    .view = "function_batches",
    COLUMNS(COLUMN(function), COLUMN(batch), COLUMN(enabled_s), COLUMN(process_values_s),
            COLUMN(trips), COLUMN(start_up_s), COLUMN(outages), COLUMN(outage_squares_s2),
            COLUMN(longest_outage_s), COLUMN(open_outage_s))};
#undef ROW

#define ROW results_transit_batch
const results_table results_transit_batch_table = {
    .view = "transit_batches",
    COLUMNS(COLUMN(connection), COLUMN(batch), COLUMN(least_transit_ms))};
#undef ROW

double results_shortfall(const results_requirement *requirement, double figure) {
    return requirement->higher_is_better ? 1 - figure : figure;
}

double results_share_of_limit(const results_verdict *verdict, double figure) {
    return results_shortfall(verdict->requirement, figure) /
           results_shortfall(verdict->requirement, verdict->target);
}

bool results_bound_meets_target(const results_verdict *verdict) {
    return verdict->requirement->higher_is_better ? verdict->bound >= verdict->target
                                                  : verdict->bound <= verdict->target;
}

const char *results_outcome_name(results_outcome outcome) {
    static const char *const names[] = {"pass", "inconclusive", "fail"};
    return names[outcome];
}

results_verdict_row results_verdict_row_of(const results_verdict *verdict) {
    return (results_verdict_row){verdict->requirement->name, results_outcome_name(verdict->verdict),
                                 verdict->requirement->unit, *verdict};
}

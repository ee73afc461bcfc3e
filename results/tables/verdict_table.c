#include "results/tables/verdicts.h"

#define SPELT(member) RESULTS_COLUMN(results_verdict_row, member)
/* clang-format off */
#define COLUMN(member)                                                                             \
    {.name = #member, .type = RESULTS_TYPE_OF(((results_verdict *)0)->member),                     \
     .offset_bytes = offsetof(results_verdict_row, figures.member)}
/* clang-format on */

static const results_column verdict_columns[] = {
    COLUMN(function),
    SPELT(requirement),
    COLUMN(target),
    COLUMN(estimate),
    COLUMN(bound),
    SPELT(verdict),
    COLUMN(opposite_bound),
    SPELT(unit),
    COLUMN(confidence),
    COLUMN(further_time_s),
    COLUMN(runs),
    COLUMN(simulated_s),
    {.name = "sil",
     .type = RESULTS_UINT32_UNLESS_ZERO,
     .offset_bytes = offsetof(results_verdict_row, figures.sil)},
    COLUMN(pfd_avg),
    COLUMN(method),
    COLUMN(claim),
    COLUMN(reason),
    COLUMN(evidence),
    COLUMN(assumptions),
};

const results_table results_verdict_table = {.view = "verdicts",
                                             RESULTS_ROWS(results_verdict_row, verdict_columns),
                                             .owner = RESULTS_OF_POINT,
                                             .derived = true};

#define BATCH_COLUMN(member) RESULTS_COLUMN(results_function_batch, member)

static const results_column batch_columns[] = {
    BATCH_COLUMN(function),
    BATCH_COLUMN(batch),
    BATCH_COLUMN(enabled_s),
    BATCH_COLUMN(process_values_s),
    BATCH_COLUMN(trips),
    BATCH_COLUMN(start_up_s),
    BATCH_COLUMN(outages),
    BATCH_COLUMN(outage_squares_s2),
    BATCH_COLUMN(longest_outage_s),
    BATCH_COLUMN(open_outage_s),
};

const results_table results_function_batch_table = {
    .view = "function_batches", RESULTS_ROWS(results_function_batch, batch_columns)};

static const results_column transit_columns[] = {
    RESULTS_COLUMN(results_transit_batch, connection),
    RESULTS_COLUMN(results_transit_batch, batch),
    RESULTS_COLUMN(results_transit_batch, least_transit_ms),
};

const results_table results_transit_batch_table = {
    .view = "transit_batches", RESULTS_ROWS(results_transit_batch, transit_columns)};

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

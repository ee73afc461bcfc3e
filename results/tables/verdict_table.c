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

/* Without it, the verdicts know of no queue that builds up. */
const results_table results_transit_batch_table = {
    .view = "transit_batches",
    RESULTS_ROWS(results_transit_batch, transit_columns),
    .may_be_absent = true};

const char *results_requirement_name(results_requirement requirement) {
    static const char *const names[] = {"response_time", "spurious_trips", "availability", "sil"};
    return names[requirement];
}

const char *results_requirement_unit(results_requirement requirement) {
    static const char *const units[] = {"ms", "1/h", "", "1/h"};
    return units[requirement];
}

const char *results_outcome_name(results_outcome outcome) {
    static const char *const names[] = {"pass", "inconclusive", "fail"};
    return names[outcome];
}

results_verdict_row results_verdict_row_of(const results_verdict *verdict) {
    return (results_verdict_row){results_requirement_name(verdict->requirement),
                                 results_outcome_name(verdict->verdict),
                                 results_requirement_unit(verdict->requirement), *verdict};
}

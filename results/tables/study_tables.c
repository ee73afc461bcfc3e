#include "results/tables/study_tables.h"

#define COLUMN(member) RESULTS_COLUMN(results_study, member)
static const results_column study_columns[] = {
    COLUMN(name),
    COLUMN(description),
    {.name = "scenario",
     .type = RESULTS_TEXT,
     .offset_bytes = offsetof(results_study, scenario_yaml)},
    COLUMN(sclsim_version),
    COLUMN(ns3_version),
    COLUMN(confidence),
    COLUMN(point_count),
    COLUMN(traced),
    COLUMN(diagnostics_cap),
    COLUMN(errors_cap),
    COLUMN(findings_cap)};
#undef COLUMN

const results_table results_study_table = {.view = "study",
                                           RESULTS_ROWS(results_study, study_columns),
                                           .owner = RESULTS_OF_STUDY,
                                           .single = true};

#define COLUMN(member) RESULTS_COLUMN(results_run, member)
static const results_column run_columns[] = {
    COLUMN(run_id),
    COLUMN(point),
    COLUMN(replication),
    COLUMN(seed),
    COLUMN(engine),
    COLUMN(duration_s),
    RESULTS_COLUMN_AS(results_run, fingerprint, RESULTS_HEXADECIMAL),
    COLUMN(diagnostics_total)};
#undef COLUMN

const results_table results_run_table = {
    .view = "runs", RESULTS_ROWS(results_run, run_columns), .single = true};

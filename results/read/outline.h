/* What a database plans and holds: what a batch or a merge must know before it adds runs. */
#pragma once

#include "results/store/database.h"
#include "results/tables/study_tables.h"

typedef struct {
    uint32_t replications;
    /* One more than its highest stored replication; 0 if it has no run. */
    uint32_t reached;
    /* Runs are numbered from 1, point by point. */
    int64_t first_run_id;
} results_outline_point;

/* The strings are NULL if the database has no study yet. */
typedef struct {
    const char *scenario_yaml, *sclsim_version, *ns3_version;
    bool traced;
    results_outline_point *points;
    uint32_t point_count;
    results_run_counts runs;
    /* It holds the strings and the points. Clear it whatever the result of reading. */
    base_arena arena;
} results_outline;

bool results_read_outline(results_db *db, results_outline *outline, base_error *error);

/* Whether the runs that `db` holds were made as those of `given` are: by the same versions, and
 * with or without a trace alike. If not, `error` says what differs. */
bool results_same_program(const results_db *db, const results_outline *stored,
                          const results_outline *given, base_error *error);

/* If two resolved scenarios differ, `difference` names the first key at which they do, and quotes
 * both. It is to follow a database's path. */
bool results_scenarios_differ(const char *stored, const char *given, base_error *difference);

/* Fails if the database holds no study, or one whose points do not fit together. The strings are
 * kept in `arena`. */
bool results_read_study(results_db *db, base_arena *arena, results_study *study, base_error *error);

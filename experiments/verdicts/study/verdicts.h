/* Whether each safety function is shown to meet its requirements. It reads only the database, whose
 * resolved scenario gives the functions. docs/verdicts.md has the methods. */
#pragma once

#include "experiments/verdicts/requirements/requirements.h"
#include "results/store/database.h"

typedef struct {
    /* By point, then in the order of the functions, then of the requirements. */
    verdict_list all;
    /* For each point, its swept values as "PATH=VALUE, ...", or "". */
    const char **point_labels;
} study_verdicts;

/* Judges the runs that are stored now, and changes nothing. A point that lacks some of its runs
 * gets no pass. `verdicts` lives in `arena`. It may be called within a snapshot or outside one. */
bool verdicts_judge(results_db *db, base_arena *arena, study_verdicts *verdicts, base_error *error);

/* Fills the `verdicts` view, within a transaction that has emptied it. */
bool verdicts_store(results_db *db, base_error *error);

/* False without verdicts, since nothing is shown to hold then. */
bool verdicts_all_pass(const study_verdicts *verdicts);

/* `in_full` adds the claim, the evidence and the assumptions of each. Prints nothing without
 * verdicts. */
void verdicts_print(const study_verdicts *verdicts, bool in_full, FILE *out);

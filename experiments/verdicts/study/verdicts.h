/* Whether each safety function is shown to meet its requirements. It reads only the database, whose
 * resolved scenario gives the functions. docs/verdicts.md has the methods. */
#ifndef EXPERIMENTS_VERDICTS_STUDY_VERDICTS_H
#define EXPERIMENTS_VERDICTS_STUDY_VERDICTS_H

#include "results/store/database.h"
#include "results/tables/verdicts.h"
#include "sim_core/base/text.h"

typedef struct {
    /* By point, then in the order of the functions, then of results_requirement. */
    results_verdict *rows;
    size_t count;
    /* For each point, its swept values as "PATH=VALUE, ...", or "". */
    const char **point_labels;
} verdict_list;

/* Judges the runs that are stored now, and changes nothing. A point that lacks some of its runs
 * gets no pass. `list` lives in `arena`. It may be called within a snapshot or outside one. */
bool verdicts_judge(results_db *db, base_arena *arena, verdict_list *list, base_error *error);

/* Fills the `verdicts` view, within a transaction that has emptied it. */
bool verdicts_store(results_db *db, base_error *error);

/* False for an empty list, which shows nothing. */
bool verdicts_all_pass(const verdict_list *list);

/* These print nothing for an empty list. */
void verdicts_print(const verdict_list *list, FILE *out);
/* The same, with the claim, the evidence and the assumptions of each. */
void verdicts_explain(const verdict_list *list, FILE *out);

#endif

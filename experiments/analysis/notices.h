/* What a reader must know before trusting a study's figures. */
#ifndef EXPERIMENTS_ANALYSIS_NOTICES_H
#define EXPERIMENTS_ANALYSIS_NOTICES_H

#include "plots/summary.h"

/* Fills in `summary->notices` from the rest of it and its database. */
bool analysis_add_notices(plots_pool *pool, plots_summary *summary, results_error *error);

#endif

/* What a reader must know before trusting a study's figures. */
#ifndef EXPERIMENTS_ANALYSIS_NOTICES_H
#define EXPERIMENTS_ANALYSIS_NOTICES_H

#include "plots/summary.h"

/* Fills in `summary->notices` from the rest of it. */
void analysis_add_notices(plots_pool *pool, plots_summary *summary);

#endif

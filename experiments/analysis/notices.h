/* What a reader must know before trusting a study's figures. */
#ifndef EXPERIMENTS_ANALYSIS_NOTICES_H
#define EXPERIMENTS_ANALYSIS_NOTICES_H

#include "plots/summary/summary.h"

/* Fills in `summary->notices` from the rest of it and its database. */
bool analysis_add_notices(base_arena *arena, plots_summary *summary, base_error *error);

#endif

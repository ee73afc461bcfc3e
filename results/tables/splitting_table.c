#include "results/tables/splitting_table.h"

#define COLUMN(member) RESULTS_COLUMN(results_splitting, member)

static const results_column columns[] = {COLUMN(function),
                                         COLUMN(passes),
                                         COLUMN(trips_per_h),
                                         COLUMN(w2),
                                         COLUMN(w2_y),
                                         COLUMN(w2_y2),
                                         COLUMN(largest_w_y),
                                         COLUMN(windows),
                                         COLUMN(windows_with_trips),
                                         COLUMN(counted_trips),
                                         COLUMN(counted_s),
                                         COLUMN(simulated_s),
                                         COLUMN(cut_short),
                                         COLUMN(obstacle)};

const results_table results_splitting_table = {.view = "splitting_results",
                                               RESULTS_ROWS(results_splitting, columns)};

#include "results/tables/splitting_table.h"

#include "results/tables/columns.h"

#define ROW results_splitting
const results_table results_splitting_table = {
    .view = "splitting_results",
    COLUMNS(KEY(function), SUM(passes), COLUMN(trips_per_h), COLUMN(w2), COLUMN(w2_y),
            COLUMN(w2_y2), COLUMN(largest_w_y), COLUMN(windows), COLUMN(windows_with_trips),
            COLUMN(counted_trips), COLUMN(counted_s), COLUMN(simulated_s), COLUMN(cut_short),
            COLUMN(obstacle)),
    .keys = "function"};
#undef ROW

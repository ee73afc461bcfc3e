#include "experiments/analysis/notices.h"
#include "results/tables/load_tables.h"

const counted_notice analysis_load_notices[] = {
    {ALARM, SUM_OF(results_pubsub_method, faulty),
     "Method calls that were repeated, skipped or given a wrong result", "No verdict covers this."},
    {0},
};

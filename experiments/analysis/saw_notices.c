#include "experiments/analysis/notices.h"
#include "results/tables/saw_tables.h"

const counted_notice analysis_saw_notices[] = {
    {ALARM, SUM_OF(results_saw_stop, missed), "Emergency stops that a saw MISSED",
     "The saw kept running, and they are in no stopping time."},
    {ALARM, SUM_OF(results_saw_stop, runs_past_bound),
     "Times that a saw stopped PAST ITS BOUND in a run",
     "The bound does not hold for this scenario."},
    {0},
};

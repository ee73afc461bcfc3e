#include "results/tables/saw_tables.h"

#include "results/tables/columns.h"

#define ROW results_saw
const results_table results_saw_table = {.view = "saw_results",
                                         COLUMNS(COLUMN(saw), COLUMN(starts), COLUMN(violations),
                                                 COLUMN(running_s), COLUMN(timeline_end_s))};
#undef ROW

#define ROW results_saw_stop
const results_table results_saw_stop_table = {
    .view = "saw_stops",
    COLUMNS(KEY(saw), KEY(pressed_at), KEY(connection), SUM(presses), SUM(stopped), SUM(idle),
            SUM(missed), SUM(open), MIN(stop_min_ms), MEAN(stop_mean_ms, stopped),
            COLUMN(stop_p99_ms), MAX(stop_max_ms), MAX(bound_ms),
            COMPUTED_SUM(runs_past_bound, "stop_max_ms > bound_ms")),
    .keys = "pressed_at, saw"};
#undef ROW

#define ROW results_saw_pulse
const results_table results_saw_pulse_table = {
    .view = "saw_timeline", COLUMNS(COLUMN(saw), COLUMN(signal), COLUMN(on_s), COLUMN(off_s))};
#undef ROW

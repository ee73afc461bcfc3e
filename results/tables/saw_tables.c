#include "results/tables/saw_tables.h"

#include "results/tables/columns.h"

#define ROW results_saw
static const results_column saw_columns[] = {COLUMN(saw), COLUMN(starts), COLUMN(violations),
                                             COLUMN(running_s), COLUMN(timeline_end_s)};
const results_table results_saw_table = {.view = "saw_results", RESULTS_ROWS(ROW, saw_columns)};
#undef ROW

#define ROW results_saw_stop
static const results_column saw_stop_columns[] = {
    KEY(saw),
    KEY(pressed_at),
    KEY(connection),
    SUM(presses),
    SUM(stopped),
    SUM(idle),
    SUM(missed),
    SUM(open),
    MIN(stop_min_ms),
    MEAN(stop_mean_ms, stopped),
    COLUMN(stop_p99_ms),
    MAX(stop_max_ms),
    MAX(bound_ms),
    COMPUTED_SUM(runs_past_bound, "stop_max_ms > bound_ms")};
const results_table results_saw_stop_table = {
    .view = "saw_stops", RESULTS_ROWS(ROW, saw_stop_columns), .keys = "pressed_at, saw"};
#undef ROW

#define ROW results_saw_pulse
static const results_column saw_pulse_columns[] = {COLUMN(saw), COLUMN(signal), COLUMN(on_s),
                                                   COLUMN(off_s)};
const results_table results_saw_pulse_table = {.view = "saw_timeline",
                                               RESULTS_ROWS(ROW, saw_pulse_columns)};
#undef ROW

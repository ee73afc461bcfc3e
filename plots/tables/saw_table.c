/* The table of saws' emergency stops. */
#include "plots/tables/builder.h"
#include "results/tables/saw_tables.h"

static table_severity severity(const void *row) {
    const results_saw_stop *stop = row;
    return (table_severity){{(double)stop->missed, stop->runs_past_bound > 0, stop->stop_max_ms},
                            .is_left_out = stop->presses == 0};
}

static void add_row(plots_table_builder *self, const void *row) {
    const results_saw_stop *stop = row;
    table_name(self, "Stop of", stop->pressed_at);
    table_name(self, "Saw", stop->saw);
    table_count(self, "Presses", stop->presses);
    table_count(self, "Stopped", stop->stopped);
    table_count(self, "Idle", stop->idle);
    table_count(self, "Missed", stop->missed);
    table_ms(self, "Mean ms", stop->stop_mean_ms, ROUND_NEAREST);
    table_ms(self, "Max ms", stop->stop_max_ms, ROUND_UP);
    table_ms(self, "Bound ms", stop->bound_ms, ROUND_UP);
}

void plots_saw_table(plots_table_builder *self) {
    self->table.title = "Saws";
    self->table.introduction =
        "The time from a press of an emergency stop until a saw's output goes off. A missed press "
        "left the saw running. An idle one found it standing, and tested nothing.";
    table_of_pooled_rows(self, &results_saw_stop_table, severity, add_row);
}

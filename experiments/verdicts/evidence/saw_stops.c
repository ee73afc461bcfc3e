/* The emergency stops that a connection carries to a saw, as evidence on the response time. */
#include "experiments/verdicts/evidence/evidence.h"
#include "models/applications/saw/config.h"
#include "results/tables/saw_tables.h"

/* Each saw has a row for its own stop, and then one for its remote stop if it has that. */
static size_t rows_of(const saw_config *saw) {
    return saw->has_remote_stop ? 2 : 1;
}

static size_t count_stops(const scenario_point *point) {
    const saw_settings all = saws_of(&point->plant);
    size_t count = 0;
    for (uint32_t i = 0; i < all.saw_count; i++) {
        count += rows_of(&all.saws[i]);
    }
    return count;
}

/* A press is sure to arrive if it lasts twice the timeout and a cycle of each safety CPU. */
static application_evidence describe(const plant_config *plant,
                                     const connection_config *connection) {
    const saw_settings all = saws_of(plant);
    int64_t sure_ns = 2 * connection->timeout_ns;
    for (uint32_t i = 0; i < all.saw_count; i++) {
        uint32_t node = all.saws[i].node;
        sure_ns +=
            node == connection->provider || node == connection->consumer ? all.saws[i].cycle_ns : 0;
    }
    application_evidence saw = {
        .name = "saw", .demand_name = "emergency stop", .includes = "both safety CPUs"};
    for (uint32_t i = 0; i < all.script_count; i++) {
        const saw_action *press = &all.script[i];
        if (all.saws[press->saw].node == connection->provider &&
            (press->input == SAW_STOP || press->input == SAW_STOP_A ||
             press->input == SAW_STOP_B)) {
            bool is_long = press->lasts_ns == 0 || press->lasts_ns >= sure_ns;
            *(is_long ? &saw.has_long_demands : &saw.has_short_demands) = true;
        }
    }
    return saw;
}

static bool add_stop(point_evidence *self, size_t position, const void *data, void *unused) {
    (void)unused;
    const plant_config *plant = &self->point->plant;
    const saw_config *saw = saws_of(plant).saws;
    for (; position >= rows_of(saw); saw++) {
        position -= rows_of(saw);
    }
    if (position == 0) {
        return true;
    }
    application_evidence *sum = &self->connections[saw->remote_stop].application;
    if (sum->name == NULL) {
        *sum = describe(plant, &plant->connections[saw->remote_stop]);
    }
    const results_saw_stop *row = data;
    return evidence_add_demands(&sum->demands, row->stopped > 0,
                                (demand_evidence){.demands = row->presses,
                                                  .missed = row->missed,
                                                  .longest_ms = row->stop_max_ms,
                                                  .bound_ms = row->bound_ms});
}

const evidence_table saw_stop_rows = {&results_saw_stop_table, count_stops, .add = add_stop};

/* The figures that only `traffic` load has. */
#include "experiments/simulate/recorder.h"
#include "experiments/simulate/time_figures.h"
#include "models/load/traffic/config.h"
#include "results/tables/load_tables.h"

static void record_traffic(run_recording *self, const load_config *config, uint32_t index) {
    load_measurements measured = plant_measure_load(self->models, index);
    const traffic_measurements *details = measured.details;
    time_figures delays = figures_of(&details->delays);
    results_traffic row = {config->name,   measured.sent, measured.delivered, delays.min_ms,
                           delays.mean_ms, delays.p99_ms, delays.max_ms};
    recording_add_row(self, &results_traffic_table, &row);
}

static void record_all(run_recording *self) {
    const plant_config *config = &self->request->point->plant;
    for (uint32_t i = 0; i < config->load_count; i++) {
        if (config->loads[i].kind == &traffic_load) {
            record_traffic(self, &config->loads[i], i);
        }
    }
}

const run_recorder traffic_recorder = {.finish = record_all};

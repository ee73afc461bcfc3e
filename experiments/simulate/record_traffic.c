/* The figures that only `traffic` load has. */
#include "experiments/simulate/recorder.h"
#include "models/load/traffic/config.h"
#include "results/tables/load_tables.h"

static void record_traffic(run_recording *self) {
    for (uint32_t i = 0; i < self->config->load_count; i++) {
        if (self->config->loads[i].kind == &traffic_load) {
            const load_measurements measured = plant_measure_load(self->models, i);
            const traffic_measurements *details = measured.details;
            RECORD(self, traffic, .load = self->config->loads[i].name, MEASURED(sent),
                   MEASURED(delivered), ALL_TIMES(delay, details->delays));
        }
    }
}

const run_recorder traffic_recorder = {.finish = record_traffic};

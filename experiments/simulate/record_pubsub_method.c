/* The figures that only `pubsub_method` load has. */
#include "experiments/simulate/recorder.h"
#include "models/load/pubsub_method/config.h"
#include "results/tables/load_tables.h"

static void record_methods(run_recording *self) {
    for (uint32_t i = 0; i < self->config->load_count; i++) {
        if (self->config->loads[i].kind == &pubsub_method_load) {
            const pubsub_method_measurements *details = plant_measure_load(self->models, i).details;
            const pubsub_method_measurements measured = *details;
            RECORD(self, pubsub_method, .load = self->config->loads[i].name, MEASURED(calls),
                   MEASURED(results), MEASURED(executions), MEASURED(repeated), MEASURED(skipped),
                   MEASURED(wrong_results), MEASURED(datagrams_sent), MEASURED(datagrams_delivered),
                   MEASURED(datagrams_duplicated), MEASURED(blocks_started),
                   MEASURED(blocks_finished), MEASURED(blocks_aborted),
                   MEAN_AND_MAX(block, measured.block_times));
        }
    }
}

const run_recorder pubsub_method_recorder = {.finish = record_methods};

/* The figures that only `pubsub_method` load has. */
#include "experiments/simulate/recorder.h"
#include "experiments/simulate/time_figures.h"
#include "models/load/pubsub_method/config.h"
#include "results/tables/load_tables.h"

static void record_methods(run_recording *self, const load_config *config, uint32_t index) {
    const pubsub_method_measurements *measured = plant_measure_load(self->models, index).details;
    time_figures blocks = figures_of(&measured->block_times);
    results_pubsub_method row = {.load = config->name,
                                 .calls = measured->calls,
                                 .results = measured->results,
                                 .executions = measured->executions,
                                 .repeated = measured->repeated,
                                 .skipped = measured->skipped,
                                 .wrong_results = measured->wrong_results,
                                 .datagrams_sent = measured->datagrams_sent,
                                 .datagrams_delivered = measured->datagrams_delivered,
                                 .datagrams_duplicated = measured->datagrams_duplicated,
                                 .blocks_started = measured->blocks_started,
                                 .blocks_finished = measured->blocks_finished,
                                 .blocks_aborted = measured->blocks_aborted,
                                 .block_mean_ms = blocks.mean_ms,
                                 .block_max_ms = blocks.max_ms};
    recording_add_row(self, &results_pubsub_method_table, &row);
}

static void record_all(run_recording *self) {
    const plant_config *config = &self->request->point->plant;
    for (uint32_t i = 0; i < config->load_count; i++) {
        if (config->loads[i].kind == &pubsub_method_load) {
            record_methods(self, &config->loads[i], i);
        }
    }
}

const run_recorder pubsub_method_recorder = {.finish = record_all};

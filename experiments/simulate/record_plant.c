/* The figures of each load, fault, disturbance and chain at the end of a run. */
#include "experiments/simulate/recorder.h"
#include "results/tables/load_tables.h"
#include "results/tables/plant_tables.h"

static void record_load(run_recording *self, const load_config *config,
                        load_measurements measured) {
    /* Where nobody answers, 0 would read as all lost. */
    bool is_answered = config->kind->is_answered;
    RECORD(self, load, .load = config->name, MEASURED(sent), MEASURED(unsent),
           .answered = is_answered ? measured.answered : RESULTS_NO_COUNT,
           .refused = is_answered ? measured.refused : RESULTS_NO_COUNT,
           .delivered = is_answered ? RESULTS_NO_COUNT : measured.delivered,
           MEAN_AND_MAX(rtt, measured.round_trips));
    if (config->kind->is_method_call) {
        RECORD(self, call, .load = config->name, .kind = config->kind->info.name, MEASURED(sent),
               MEASURED(answered), MEASURED(unsent), ALL_TIMES(latency, measured.round_trips));
    }
}

static void record_fault(run_recording *self, const fault_config *config,
                         fault_measurements measured) {
    RECORD(self, fault, .fault = config->name,
           .connection = self->config->connections[config->connection].name,
           .kind = config->kind->info.name,
           .direction = scenario_fault_directions[config->direction],
           .rate_hz = config->rate_hz > 0 ? config->rate_hz : (double)NAN, MEASURED(injected),
           .caught_by_crc = measured.outcomes[CAUGHT_BY_CRC],
           .caught_by_mnr = measured.outcomes[CAUGHT_BY_MNR],
           .caught_by_ids = measured.outcomes[CAUGHT_BY_IDS],
           .caught_by_timeout = measured.outcomes[CAUGHT_BY_TIMEOUT],
           .harmless = measured.outcomes[FAULT_HARMLESS],
           .undetected = measured.outcomes[FAULT_UNDETECTED]);
}

static void record_disturbance(run_recording *self, const fault_config *config,
                               disturbance_measurements measured) {
    RECORD(self, disturbance, .disturbance = config->name, .kind = config->kind->info.name,
           .node = self->config->nodes[config->node].name, .strikes = measured.count,
           .total_s = measured.total_ns / SIM_S,
           .longest_ms = ms_if(measured.count > 0, measured.longest_ns));
}

static void record_chain(run_recording *self, const chain_config *config,
                         chain_measurements measured) {
    const connection_config *all = self->config->connections;
    const connection_list *hops = &config->connections;
    text_stream stream;
    text_stream_open(&stream);
    for (uint32_t i = 0; i < hops->count; i++) {
        fprintf(stream.file, "%s%s", i > 0 ? " > " : "", all[hops->indices[i]].name);
    }
    const char *path = text_stream_close(&self->arena, &stream);
    RECORD(self, chain, .chain = config->name, .path = path,
           .first_connection = all[hops->indices[0]].name,
           .last_connection = all[hops->indices[hops->count - 1]].name, MEASURED(demands),
           MEASURED(demands_missed), MEASURED(long_demands_missed), MEASURED(demands_in_safe_state),
           .response_count = measured.response_times.count,
           ALL_TIMES(response, measured.response_times),
           .sfrt_bound_ms = in_ms(measured.sfrt_bound_ns));
    sim_histogram_bin bin;
    for (size_t cursor = 0; sim_histogram_next_bin(&measured.response_times, &cursor, &bin);) {
        RECORD(self, chain_bin, config->name, path, in_ms(bin.low_ns), in_ms(bin.high_ns),
               bin.count);
    }
}

static void record_plant(run_recording *self) {
    const plant_config *config = self->config;
    for (uint32_t i = 0; i < config->load_count; i++) {
        record_load(self, &config->loads[i], plant_measure_load(self->models, i));
    }
    for (uint32_t i = 0; i < config->fault_count; i++) {
        record_fault(self, &config->faults[i], plant_measure_fault(self->models, i));
    }
    for (uint32_t i = 0; i < config->disturbance_count; i++) {
        record_disturbance(self, &config->disturbances[i],
                           plant_measure_disturbance(self->models, i));
    }
    for (uint32_t i = 0; i < config->chain_count; i++) {
        record_chain(self, &config->chains[i], plant_measure_chain(self->models, i));
    }
}

const run_recorder plant_recorder = {.finish = record_plant};

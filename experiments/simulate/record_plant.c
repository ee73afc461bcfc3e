/* At the end of a run: the causes of trips, the parts of round trips, and the figures of chains,
 * changing partners and disturbances. */
#include "experiments/simulate/recorder.h"
#include "experiments/simulate/time_figures.h"
#include "results/tables/plant_tables.h"

#include <stdio.h>

static const plant_config *plant_of(const run_recording *self) {
    return &self->request->point->plant;
}

static void record_explanations(run_recording *self, uint32_t index) {
    const connection_measurements measured = plant_measure_connection(self->models, index);
    const char *name = plant_of(self)->connections[index].name;
    for (trip_cause cause = 0; cause < TRIP_CAUSES; cause++) {
        const results_trip_cause row = {name, trip_cause_name(cause),
                                        measured.trips_by_cause[cause]};
        if (row.trips > 0) {
            recording_add_row(self, &results_trip_cause_table, &row);
        }
    }
    for (round_trip_part part = 0; part < ROUND_TRIP_PARTS; part++) {
        double total_ms = measured.round_trip_parts_ns[part] / SIM_MS;
        if (total_ms > 0) {
            const results_round_trip_part row = {name, round_trip_part_name(part),
                                                 total_ms / (double)measured.round_trips.count,
                                                 total_ms};
            recording_add_row(self, &results_round_trip_part_table, &row);
        }
    }
}

static void record_feeds(run_recording *self, uint32_t index) {
    const connection_config *all = plant_of(self)->connections;
    const connection_list *fed_by = &all[index].fed_by;
    for (uint32_t i = 0; i < fed_by->count; i++) {
        const feed_measurements measured = plant_measure_feed(self->models, index, i);
        const results_feed row = {all[index].name, all[fed_by->indices[i]].name, measured.spells,
                                  measured.spells_lost};
        recording_add_row(self, &results_feed_table, &row);
    }
}

static void record_visit(run_recording *self, const connection_config *connection,
                         const visit_record *record, bool is_first) {
    const visit_config *visit = &connection->itinerary.visits[record->visit];
    results_visit row = {.connection = connection->name,
                         .partner = plant_of(self)->partners[visit->partner].name,
                         .reached = plant_of(self)->partners[visit->reached].name,
                         .outcome = record->has_ended ? "failed" : "open",
                         .began_s = (double)record->began_ns / SIM_S,
                         .join_ms = NAN,
                         .change_ms = NAN};
    if (record->joined_ns >= 0) {
        row.outcome = "joined";
        row.join_ms = (double)(record->joined_ns - record->began_ns) / SIM_MS;
        if (!is_first) {
            row.change_ms = (double)(record->joined_ns - record->without_since_ns) / SIM_MS;
        }
    }
    recording_add_row(self, &results_visit_table, &row);
}

static void record_itinerary(run_recording *self, uint32_t index) {
    const connection_config *connection = &plant_of(self)->connections[index];
    const itinerary_measurements measured = plant_measure_itinerary(self->models, index);
    const time_figures changes = figures_of(&measured.change_times);
    const time_figures joins = figures_of(&measured.join_times);
    const results_partner row = {.connection = connection->name,
                                 .visits = measured.visits,
                                 .visits_failed = measured.visits_failed,
                                 .changes = measured.change_times.count,
                                 .change_min_ms = changes.min_ms,
                                 .change_mean_ms = changes.mean_ms,
                                 .change_max_ms = changes.max_ms,
                                 .join_mean_ms = joins.mean_ms,
                                 .join_max_ms = joins.max_ms};
    recording_add_row(self, &results_partner_table, &row);
    for (uint32_t i = 0; i < measured.record_count; i++) {
        record_visit(self, connection, &measured.records[i], i == 0);
    }
}

static void record_chain(run_recording *self, uint32_t index) {
    const chain_config *config = &plant_of(self)->chains[index];
    const connection_config *all = plant_of(self)->connections;
    const connection_list *hops = &config->connections;
    text_stream stream;
    text_stream_open(&stream);
    for (uint32_t i = 0; i < hops->count; i++) {
        fprintf(stream.file, "%s%s", i > 0 ? " > " : "", all[hops->indices[i]].name);
    }
    const char *path = text_stream_close(&self->arena, &stream);
    const chain_measurements measured = plant_measure_chain(self->models, index);
    const time_figures responses = figures_of(&measured.response_times);
    const results_chain row = {.chain = config->name,
                               .path = path,
                               .first_connection = all[hops->indices[0]].name,
                               .last_connection = all[hops->indices[hops->count - 1]].name,
                               .demands = measured.demands,
                               .demands_missed = measured.demands_missed,
                               .long_demands_missed = measured.long_demands_missed,
                               .demands_in_safe_state = measured.demands_in_safe_state,
                               .response_count = measured.response_times.count,
                               .response_min_ms = responses.min_ms,
                               .response_mean_ms = responses.mean_ms,
                               .response_p99_ms = responses.p99_ms,
                               .response_max_ms = responses.max_ms,
                               .sfrt_bound_ms = (double)measured.sfrt_bound_ns / SIM_MS};
    recording_add_row(self, &results_chain_table, &row);
    sim_histogram_bin bin;
    for (size_t cursor = 0; sim_histogram_next_bin(&measured.response_times, &cursor, &bin);) {
        const results_chain_bin bin_row = {config->name, path, (double)bin.low_ns / SIM_MS,
                                           (double)bin.high_ns / SIM_MS, bin.count};
        recording_add_row(self, &results_chain_bin_table, &bin_row);
    }
}

static void record_disturbance(run_recording *self, uint32_t index) {
    const fault_config *config = &plant_of(self)->disturbances[index];
    const disturbance_measurements measured = plant_measure_disturbance(self->models, index);
    const results_disturbance row = {
        .disturbance = config->name,
        .kind = config->kind->info.name,
        .node = plant_of(self)->nodes[config->node].name,
        .strikes = measured.count,
        .total_s = measured.total_ns / SIM_S,
        .longest_ms = measured.count > 0 ? (double)measured.longest_ns / SIM_MS : (double)NAN};
    recording_add_row(self, &results_disturbance_table, &row);
}

static void record_plant(run_recording *self) {
    const plant_config *config = plant_of(self);
    for (uint32_t i = 0; i < config->connection_count; i++) {
        record_explanations(self, i);
        record_feeds(self, i);
        if (config->connections[i].itinerary.count > 0) {
            record_itinerary(self, i);
        }
    }
    for (uint32_t i = 0; i < config->disturbance_count; i++) {
        record_disturbance(self, i);
    }
    for (uint32_t i = 0; i < config->chain_count; i++) {
        record_chain(self, i);
    }
}

const run_recorder plant_recorder = {.finish = record_plant};

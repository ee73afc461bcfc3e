/* The figures of each connection at the end of a run. */
#include "experiments/simulate/recorder.h"
#include "results/tables/plant_tables.h"

static void record_bins(run_recording *self, const results_table *table, const char *connection,
                        const sim_histogram *times) {
    sim_histogram_bin bin;
    for (size_t cursor = 0; sim_histogram_next_bin(times, &cursor, &bin);) {
        results_bin row = {connection, in_ms(bin.low_ns), in_ms(bin.high_ns), bin.count};
        recording_add_row(self, table, &row);
    }
}

static void record_figures(run_recording *self, const connection_config *config,
                           connection_measurements measured) {
    RECORD(self, connection, .connection = config->name, .timeout_ms = in_ms(config->timeout_ns),
           .error_interval_limit_min = config->error_interval_limit_min,
           .scan_ms = in_ms(self->config->nodes[config->consumer].scan_ns), MEASURED(requests),
           MEASURED(responses_ok), MEASURED(timeouts), MEASURED(errors_tolerated),
           MEASURED(errors_tripped), MEASURED(trips), MEASURED(availability),
           MEASURED(calls_unanswered), MEASURED(reconnects), MEASURED(undetected),
           MEASURED(overdue), MEASURED(demands), MEASURED(demands_missed),
           MEASURED(demands_in_safe_state), .enabled_s = in_s(measured.enabled_ns),
           .process_values_s = in_s(measured.process_values_ns),
           .sfrt_bound_ms = in_ms(measured.sfrt_bound_ns), .rtt_count = measured.round_trips.count,
           ALL_TIMES(rtt, measured.round_trips), MEAN_AND_MAX(response, measured.response_times));
    record_bins(self, &results_bin_table, config->name, &measured.round_trips);
    record_bins(self, &results_response_bin_table, config->name, &measured.response_times);
    if (measured.calls_held > 0) {
        RECORD(self, send_wait, .connection = config->name, MEASURED(calls_held),
               .wait_max_ms = in_ms(measured.longest_send_wait_ns),
               ALL_TIMES(waited_rtt, measured.waited_round_trips));
        record_bins(self, &results_waited_bin_table, config->name, &measured.waited_round_trips);
    }
}

/* Why it tripped, and where the time of its round trips went. */
static void record_explanations(run_recording *self, const char *name,
                                connection_measurements measured) {
    for (trip_cause cause = 0; cause < TRIP_CAUSES; cause++) {
        if (measured.trips_by_cause[cause] > 0) {
            RECORD(self, trip_cause, name, trip_cause_name(cause), measured.trips_by_cause[cause]);
        }
    }
    for (round_trip_part part = 0; part < ROUND_TRIP_PARTS; part++) {
        double total_ms = measured.round_trip_parts_ns[part] / SIM_MS;
        if (total_ms > 0) {
            RECORD(self, round_trip_part, name, round_trip_part_name(part),
                   .mean_ms = total_ms / (double)measured.round_trips.count, .total_ms = total_ms);
        }
    }
}

static void record_feeds(run_recording *self, uint32_t index) {
    const connection_config *all = self->config->connections;
    const connection_list *fed_by = &all[index].fed_by;
    for (uint32_t i = 0; i < fed_by->count; i++) {
        const feed_measurements measured = plant_measure_feed(self->models, index, i);
        RECORD(self, feed, all[index].name, all[fed_by->indices[i]].name, measured.spells,
               measured.spells_lost);
    }
}

static void record_itinerary(run_recording *self, const connection_config *config,
                             itinerary_measurements measured) {
    RECORD(self, partner, .connection = config->name, MEASURED(visits), MEASURED(visits_failed),
           .changes = measured.change_times.count, MIN_TO_MAX(change, measured.change_times),
           MEAN_AND_MAX(join, measured.join_times));
    for (uint32_t i = 0; i < measured.record_count; i++) {
        const visit_record *record = &measured.records[i];
        const visit_config *visit = &config->itinerary.visits[record->visit];
        bool has_joined = record->joined_ns >= 0;
        const char *otherwise = record->has_ended ? "failed" : "open";
        RECORD(self, visit, .connection = config->name,
               .partner = self->config->partners[visit->partner].name,
               .reached = self->config->partners[visit->reached].name,
               .outcome = has_joined ? "joined" : otherwise, .began_s = in_s(record->began_ns),
               .join_ms = ms_if(has_joined, record->joined_ns - record->began_ns),
               .change_ms =
                   ms_if(has_joined && i > 0, record->joined_ns - record->without_since_ns));
    }
}

static void record_connections(run_recording *self) {
    for (uint32_t i = 0; i < self->config->connection_count; i++) {
        const connection_config *config = &self->config->connections[i];
        const connection_measurements measured = plant_measure_connection(self->models, i);
        record_figures(self, config, measured);
        record_explanations(self, config->name, measured);
        record_feeds(self, i);
        if (config->itinerary.count > 0) {
            record_itinerary(self, config, plant_measure_itinerary(self->models, i));
        }
    }
}

const run_recorder connection_recorder = {.finish = record_connections};

/* Sums up the rows that every requirement rests on: the connections' and the functions' batches. */
#include "experiments/verdicts/evidence/evidence.h"
#include "results/tables/run_tables.h"

#include <math.h>

static size_t count_connections(const scenario_point *point) {
    return point->plant.connection_count;
}

static bool add_connection(point_evidence *self, size_t position, const void *data, void *unused) {
    (void)unused;
    const results_connection *row = data;
    const connection_config *config = &self->point->plant.connections[position];
    connection_evidence *sum = &self->connections[position];
    if (row->trips == RESULTS_NO_COUNT || row->undetected == RESULTS_NO_COUNT ||
        row->overdue == RESULTS_NO_COUNT || isnan(row->process_values_s) ||
        (row->rtt_count > 0 && isnan(row->rtt_max_ms))) {
        return false;
    }
    sum->trips += row->trips;
    sum->undetected += row->undetected;
    sum->overdue += row->overdue;
    sum->process_values_s += row->process_values_s;
    sum->longest_round_trip_ms = fmax(sum->longest_round_trip_ms, row->rtt_max_ms);
    bool lasted = config->demand.lasts_ns >= 2 * config->timeout_ns;
    return evidence_add_demands(&sum->demands, !isnan(row->response_mean_ms),
                                (demand_evidence){.demands = row->demands,
                                                  .missed = row->demands_missed,
                                                  .long_missed = lasted ? row->demands_missed : 0,
                                                  .in_safe_state = row->demands_in_safe_state,
                                                  .longest_ms = row->response_max_ms,
                                                  .bound_ms = row->sfrt_bound_ms});
}

const evidence_table connection_rows = {&results_connection_table, count_connections,
                                        .add = add_connection};

static size_t count_batches(const scenario_point *point) {
    return (size_t)point->function_count * RESULTS_BATCHES;
}

static void end_run(function_evidence *sum) {
    sum->next_batch = 0;
    sum->runs_without_values += sum->run_trips.weight > 0 ? 0U : 1U;
    sim_sample_sums_add(&sum->trips_by_run, sum->run_trips);
    sim_sample_sums_add(&sum->down_by_run, sum->run_down);
    sum->run_trips = sum->run_down = (sim_sample){0};
}

/* A start-up that takes too long counts as an outage. Returns the part that does not. */
static double add_start_up(function_evidence *sum, double start_up_s) {
    double excess_s = fmax(0, start_up_s - sum->most_start_up_s);
    sum->start_up_s += start_up_s - excess_s;
    sum->outages += excess_s > 0 ? 1U : 0U;
    sum->outage_squares_s2 += excess_s * excess_s;
    sum->longest_outage_s = fmax(sum->longest_outage_s, excess_s);
    return start_up_s - excess_s;
}

static void add_open_outage(function_evidence *sum, double length_s) {
    if (sum->outages_end && length_s > 0 && length_s < sum->most_outage_s) {
        sum->cut_off_s += sum->most_outage_s - length_s;
        sum->cut_off_squares_s2 += sum->most_outage_s * sum->most_outage_s - length_s * length_s;
    }
}

/* Process values last a timeout and a scan without a response. This leaves a wide margin. */
static bool must_have_exchanged(const scenario_point *point, const function_config *function,
                                double process_values_s) {
    for (uint32_t i = 0; i < function->connection_count; i++) {
        const connection_config *connection = &point->plant.connections[function->connections[i]];
        int64_t quiet_ns =
            connection->timeout_ns + point->plant.nodes[connection->consumer].scan_ns;
        if (process_values_s * SIM_S <= 4 * (double)quiet_ns) {
            return false;
        }
    }
    return true;
}

static bool add_batch(point_evidence *self, size_t position, const void *data, void *unused) {
    (void)unused;
    const results_function_batch *row = data;
    if (row->trips == RESULTS_NO_COUNT || row->outages == RESULTS_NO_COUNT ||
        isnan(row->enabled_s + row->process_values_s + row->start_up_s + row->outage_squares_s2 +
              row->longest_outage_s + row->open_outage_s)) {
        return false;
    }
    function_evidence *sum = &self->functions[position / RESULTS_BATCHES];
    size_t batch = position % RESULTS_BATCHES;
    if (batch < sum->next_batch) {
        /* The run before lacked its last batch. */
        end_run(sum);
    }
    sum->runs += sum->next_batch == 0 ? 1U : 0U;
    sum->next_batch = batch + 1;
    sum->runs_exchanging[batch] += must_have_exchanged(
        self->point, &self->point->functions[position / RESULTS_BATCHES], row->process_values_s);
    sum->enabled_s += row->enabled_s;
    sum->process_values_s += row->process_values_s;
    sum->trips += row->trips;
    sum->outages += row->outages;
    sum->outage_squares_s2 += row->outage_squares_s2;
    sum->longest_outage_s = fmax(sum->longest_outage_s, row->longest_outage_s);
    add_open_outage(sum, row->open_outage_s);
    double down_s = row->enabled_s - row->process_values_s - add_start_up(sum, row->start_up_s);

    sim_sample_sums_add(&sum->trips_by_batch,
                        (sim_sample){(double)row->trips, row->process_values_s});
    sim_sample_sums_add(&sum->down_by_batch, (sim_sample){fmax(0, down_s), row->enabled_s});
    sum->run_trips.total += (double)row->trips;
    sum->run_trips.weight += row->process_values_s;
    sum->run_down.total += down_s;
    sum->run_down.weight += row->enabled_s;
    if (sum->next_batch == RESULTS_BATCHES) {
        end_run(sum);
    }
    return true;
}

const evidence_table function_batch_rows = {&results_function_batch_table, count_batches,
                                            .add = add_batch};

#include "experiments/verdicts/evidence/evidence.h"
#include "models/timing/worst_case.h"

#include <math.h>

point_evidence evidence_start(base_arena *arena, const scenario_point *point) {
    point_evidence self = {
        .point = point,
        .connections = arena_alloc(arena, point->plant.connection_count, sizeof *self.connections),
        .chains = arena_alloc(arena, point->plant.chain_count, sizeof *self.chains),
        .functions = arena_alloc(arena, point->function_count, sizeof *self.functions)};
    for (uint32_t i = 0; i < point->function_count; i++) {
        self.functions[i].most_start_up_s = worst_start_up_s(
            scenario_point_timing(point), function_connections(&point->functions[i]));
        self.functions[i].most_outage_s = worst_outage_s(
            scenario_point_timing(point), function_connections(&point->functions[i]));
        self.functions[i].outages_end = !may_stay_down(scenario_point_timing(point),
                                                       function_connections(&point->functions[i]));
    }
    return self;
}

static void add_demands(demand_evidence *sum, demand_evidence run) {
    sum->demands += run.demands;
    sum->missed += run.missed;
    sum->long_missed += run.long_missed;
    sum->in_safe_state += run.in_safe_state;
    sum->longest_ms = fmax(sum->longest_ms, run.longest_ms);
    sum->bound_ms = fmax(sum->bound_ms, run.bound_ms);
    sum->runs_past_bound += run.longest_ms > run.bound_ms ? 1U : 0U;
}

void evidence_add_connection(point_evidence *self, size_t position, const results_connection *row) {
    if (position >= self->point->plant.connection_count) {
        return;
    }
    const connection_config *config = &self->point->plant.connections[position];
    connection_evidence *sum = &self->connections[position];
    sum->trips += row->trips;
    sum->undetected += row->undetected;
    sum->overdue += row->overdue;
    sum->process_values_s += row->process_values_s;
    sum->longest_round_trip_ms = fmax(sum->longest_round_trip_ms, row->rtt_max_ms);
    bool lasted = config->demand.lasts_ns >= 2 * config->timeout_ns;
    add_demands(&sum->demands, (demand_evidence){.demands = row->demands,
                                                 .missed = row->demands_missed,
                                                 .long_missed = lasted ? row->demands_missed : 0,
                                                 .in_safe_state = row->demands_in_safe_state,
                                                 .longest_ms = row->response_max_ms,
                                                 .bound_ms = row->sfrt_bound_ms});
}

void evidence_add_chain(point_evidence *self, size_t position, const results_chain *row) {
    if (position < self->point->plant.chain_count) {
        add_demands(&self->chains[position],
                    (demand_evidence){.demands = row->demands,
                                      .missed = row->demands_missed,
                                      .long_missed = row->long_demands_missed,
                                      .in_safe_state = row->demands_in_safe_state,
                                      .longest_ms = row->response_max_ms,
                                      .bound_ms = row->sfrt_bound_ms});
    }
}

/* Each saw has a row for its own stop, and then one for its remote stop if it has that. */
void evidence_add_saw_stop(point_evidence *self, size_t position, const results_saw_stop *row) {
    const plant_config *plant = &self->point->plant;
    size_t rows = 0;
    for (uint32_t i = 0; i < plant->saw_count; i++) {
        const saw_config *saw = &plant->saws[i];
        rows += saw->has_remote_stop ? 2 : 1;
        if (saw->has_remote_stop && position == rows - 1) {
            add_demands(&self->connections[saw->remote_stop].presses,
                        (demand_evidence){.demands = row->presses,
                                          .missed = row->missed,
                                          .longest_ms = row->stop_max_ms,
                                          .bound_ms = row->bound_ms});
        }
    }
}

static void end_run(function_evidence *sum) {
    sum->runs++;
    sum->runs_without_values += sum->run_trips.weight > 0 ? 0U : 1U;
    sim_sample_sums_add(&sum->trips_by_run, sum->run_trips);
    sim_sample_sums_add(&sum->down_by_run, sum->run_down);
    sum->run_trips = sum->run_down = (sim_sample){0};
}

/* Returns the part that is no outage. */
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

void evidence_add_batch(point_evidence *self, size_t position, const results_function_batch *row) {
    if (position / RESULTS_BATCHES >= self->point->function_count) {
        return;
    }
    function_evidence *sum = &self->functions[position / RESULTS_BATCHES];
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
    if (position % RESULTS_BATCHES == RESULTS_BATCHES - 1) {
        end_run(sum);
    }
}

void evidence_add_transit(point_evidence *self, size_t position, const results_transit_batch *row) {
    size_t connection = position / RESULTS_BATCHES;
    if (connection < self->point->plant.connection_count && row->least_transit_ms > 0) {
        sim_sample *sum = &self->connections[connection].least_transits[position % RESULTS_BATCHES];
        sum->total += row->least_transit_ms;
        sum->weight++;
    }
}

double evidence_simulated_s(const point_evidence *self) {
    return self->runs * ((double)self->point->duration_ns / SIM_S);
}

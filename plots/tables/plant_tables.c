/* The tables of trips' causes, round trips' parts, series, changing partners and disturbances. */
#include "results/tables/plant_tables.h"
#include "plots/tables/builder.h"

#include <math.h>

enum { LONGEST_PATH_CHARACTERS = 60 };

static table_severity trip_cause_severity(const void *row) {
    const results_trip_cause *cause = row;
    return (table_severity){.figures = {(double)cause->trips}};
}

static void trip_cause_row(plots_table_builder *self, const void *row) {
    const results_trip_cause *cause = row;
    table_name(self, "Connection", cause->connection);
    table_name(self, "Cause", plots_format_words(self->arena, cause->cause));
    table_count(self, "Trips", cause->trips);
}

void plots_trip_cause_table(plots_table_builder *self) {
    self->table.title = "Why connections tripped";
    self->table.introduction = "Each trip has one cause: the largest part of the story, not all of "
                               "it. The counts are those "
                               "of the plain runs, summed over a point's replications.";
    table_of_pooled_rows(self, &results_trip_cause_table, trip_cause_severity, trip_cause_row);
}

static table_severity round_trip_part_severity(const void *row) {
    const results_mean_round_trip *mean = row;
    return (table_severity){.figures = {mean->whole_ms}};
}

static void round_trip_part_row(plots_table_builder *self, const void *row) {
    const results_mean_round_trip *mean = row;
    table_name(self, "Connection", mean->connection);
    table_ms(self, "Round trip", mean->whole_ms, ROUND_NEAREST);
    table_ms(self, "Network", mean->network_ms, ROUND_NEAREST);
    table_ms(self, "Stack", mean->stack_ms, ROUND_NEAREST);
    table_ms(self, "Queues", mean->queues_ms, ROUND_NEAREST);
    table_ms(self, "Wait for a scan", mean->scan_wait_ms, ROUND_NEAREST);
    table_ms(self, "Method", mean->method_ms, ROUND_NEAREST);
    table_ms(self, "Stall", mean->stall_ms, ROUND_NEAREST);
    table_ms(self, "Reconnect or unknown", mean->other_ms, ROUND_NEAREST);
}

void plots_round_trip_part_table(plots_table_builder *self) {
    self->table.title = "Where a round trip's time goes";
    self->table.introduction =
        "Means in ms over all round trips, which sum to the mean round trip. Queues are the "
        "server's "
        "and the method's. The wait for the consumer's next scan comes afterwards, and is in none.";
    table_of_pooled_rows(self, &results_mean_round_trip_table, round_trip_part_severity,
                         round_trip_part_row);
}

static table_severity series_severity(const void *row) {
    const results_chain *chain = row;
    return (table_severity){.figures = {chain->runs_past_bound > 0, (double)chain->demands_missed,
                                        chain->share_of_bound}};
}

static void series_row(plots_table_builder *self, const void *row) {
    const results_chain *chain = row;
    table_name(self, "Chain", chain->chain);
    table_name(
        self, "In series",
        text_characters(chain->path) > LONGEST_PATH_CHARACTERS
            ? text_join(self->arena, chain->first_connection, " > … > ", chain->last_connection)
            : chain->path);
    table_count(self, "Demands", chain->demands);
    table_count(self, "In safe state", chain->demands_in_safe_state);
    table_count(self, "Missed", chain->demands_missed);
    table_ms(self, "Mean ms", chain->response_mean_ms, ROUND_NEAREST);
    table_ms(self, "Max ms", chain->response_max_ms, ROUND_UP);
    table_ms(self, "Bound ms", chain->sfrt_bound_ms, ROUND_UP);
    table_count(self, "Runs past it",
                isnan(chain->response_max_ms) ? RESULTS_NO_COUNT : chain->runs_past_bound);
}

void plots_series_table(plots_table_builder *self) {
    self->table.title = "Connections in series";
    self->table.introduction = "The time from a demand at the first provider until the last "
                               "consumer's application sees it, "
                               "against the sum of the connections' bounds. A demand in the safe "
                               "state found a 0 from before "
                               "its start, and tested nothing.";
    table_of_pooled_rows(self, &results_chain_table, series_severity, series_row);
}

static table_severity partner_severity(const void *row) {
    const results_partner *mobile = row;
    return (table_severity){.figures = {(double)mobile->visits_failed, mobile->change_max_ms}};
}

static void partner_row(plots_table_builder *self, const void *row) {
    const results_partner *mobile = row;
    table_name(self, "Mobile", mobile->connection);
    table_count(self, "Visits", mobile->visits);
    table_count(self, "Failed", mobile->visits_failed);
    table_ms(self, "Change: mean ms", mobile->change_mean_ms, ROUND_NEAREST);
    table_ms(self, "Change: max ms", mobile->change_max_ms, ROUND_UP);
    table_ms(self, "Joining: max ms", mobile->join_max_ms, ROUND_UP);
}

void plots_partner_table(plots_table_builder *self) {
    self->table.title = "Changing partners";
    self->table.introduction =
        "A change is the time without process values between two partners, the way included. "
        "Joining "
        "is the part from the visit's start. A failed visit never got any, and lengthens the next "
        "change.";
    table_of_pooled_rows(self, &results_partner_table, partner_severity, partner_row);
}

static table_severity disturbance_severity(const void *row) {
    const results_disturbance *source = row;
    return (table_severity){.figures = {source->strikes == 0, source->total_s}};
}

static void disturbance_row(plots_table_builder *self, const void *row) {
    const results_disturbance *source = row;
    table_name(self, "Disturbance", source->disturbance);
    table_name(self, "Kind", plots_format_words(self->arena, source->kind));
    table_name(self, "Node", source->node);
    table_count(self, "Strikes", source->strikes);
    table_ms(self, "Mean ms", source->mean_ms, ROUND_NEAREST);
    table_ms(self, "Max ms", source->longest_ms, ROUND_UP);
}

void plots_disturbance_table(plots_table_builder *self) {
    self->table.title = "Disturbances";
    self->table.introduction =
        "Stalls and restarts, summed over a point's runs. Lengths count in full, even where they "
        "overlap or outlast a run. One that never struck tested nothing.";
    table_of_pooled_rows(self, &results_disturbance_table, disturbance_severity, disturbance_row);
}

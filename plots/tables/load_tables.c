/* The tables of loads that are answered, of methods and of traffic. */
#include "results/tables/load_tables.h"
#include "plots/tables/builder.h"

static void load_row(plots_table_builder *self, const plots_result *result) {
    table_subject(self, "Load", self->summary->loads.count, result);
    table_result_count(self, "Sent", result, result->sent);
    table_result_count(self, "Answered", result, result->rtt_count);
    table_result_count(self, "Refused", result, result->refused);
    table_result_count(self, "Unsent", result, result->unsent);
    table_round_trips(self, result);
}

void plots_load_table(plots_table_builder *self) {
    self->table.title = "Load";
    self->table.introduction =
        text_join(self->arena,
                  self->summary->connections.count > 0 ? "" : table_intervals_sentence(self), " ",
                  "Refused requests were turned away by the server. Unsent ones were "
                  "due while their client could not send. Round trips are those of the "
                  "answered requests.");
    table_of_results(self, &self->summary->loads, NULL, load_row);
}

static double lost_share(uint64_t due, uint64_t arrived) {
    return arrived < due ? (double)(due - arrived) / (double)due : 0;
}

static table_severity method_severity(const void *row) {
    const results_method_call *calls = row;
    bool is_faulty = calls->faulty != RESULTS_NO_COUNT && calls->faulty > 0;
    double unanswered = lost_share(calls->sent + calls->unsent, calls->answered);
    return (table_severity){.figures = {is_faulty, unanswered, calls->latency_max_ms}};
}

static void method_row(plots_table_builder *self, const void *row) {
    const results_method_call *calls = row;
    table_name(self, "Load", calls->load);
    table_count(self, "Calls", calls->sent);
    table_count(self, "Answered", calls->answered);
    table_count(self, "Executed", calls->executions);
    table_count(self, "Faulty", calls->faulty);
    table_ms(self, "Mean ms", calls->latency_mean_ms, ROUND_NEAREST);
    table_ms(self, "Max ms", calls->latency_max_ms, ROUND_UP);
}

void plots_method_table(plots_table_builder *self) {
    self->table.title = "Method calls";
    self->table.introduction =
        "Times are those of the answered calls. Over PubSub, executions are counted at the callee; "
        "faulty ones were repeated, were skipped or gave the caller a wrong result.";
    table_of_pooled_rows(self, &results_method_call_table, method_severity, method_row);
}

static table_severity traffic_severity(const void *row) {
    const results_traffic *traffic = row;
    return (table_severity){
        .figures = {lost_share(traffic->sent, traffic->delivered), traffic->delay_max_ms}};
}

static void traffic_row(plots_table_builder *self, const void *row) {
    const results_traffic *traffic = row;
    table_name(self, "Traffic", traffic->load);
    table_count(self, "Frames", traffic->sent);
    table_count(self, "Delivered", traffic->delivered);
    table_ms(self, "Mean ms", traffic->delay_mean_ms, ROUND_NEAREST);
    table_ms(self, "Max ms", traffic->delay_max_ms, ROUND_UP);
}

void plots_traffic_table(plots_table_builder *self) {
    self->table.title = "Traffic";
    self->table.introduction =
        "Frames that nobody answers. The delay is one way, and that of the delivered frames.";
    table_of_pooled_rows(self, &results_traffic_table, traffic_severity, traffic_row);
}

/* The tables of connections: their round trips and trips, injected faults, errors and demands. */
#include "plots/tables/builder.h"

#include <inttypes.h>
#include <math.h>

void table_subject(plots_table_builder *self, const char *noun, size_t subject_count,
                   const plots_result *result) {
    table_point(self, result->point, self->full);
    if (self->full || subject_count > 1) {
        table_name(self, noun, result->subject);
    }
    uint32_t planned = self->summary->points[result->point].runs_planned;
    table_cell(self, "Runs",
               result->runs < planned
                   ? text_format(self->arena, "%" PRIu32 " of %" PRIu32, result->runs, planned)
                   : text_format(self->arena, "%" PRIu32, result->runs));
}

void table_result_count(plots_table_builder *self, const char *heading, const plots_result *result,
                        uint64_t count) {
    table_count(self, heading, result->runs == 0 ? RESULTS_NO_COUNT : count);
}

static const char *with_remark(plots_table_builder *self, const char *text, const char *remark) {
    return self->full ? text_format(self->arena, "%s\n%s", text, remark) : text;
}

static const char *estimate_text(plots_table_builder *self, plots_estimate estimate,
                                 plots_formatter *format, plots_rounding rounding) {
    if (isnan(estimate.value)) {
        return "-";
    }
    const char *interval = plots_format_interval(self->arena, estimate, format);
    return with_remark(self, format(self->arena, estimate.value, rounding),
                       *interval == '\0' ? "no interval" : interval);
}

const char *table_timeout_rate_text(plots_table_builder *self, const plots_result *result) {
    if (result->requests == 0) {
        return result->runs == 0 ? "-" : "no requests";
    }
    if (result->timeouts > 0) {
        return estimate_text(self, result->timeout_share, plots_format_rate, ROUND_UP);
    }
    table_note(self,
               "A rate after \"<\" had no timeout: it is the one-sided %s exact "
               "binomial upper bound, which assumes independent requests.",
               plots_format_percent(self->arena, self->summary->study.confidence));
    const char *bound = plots_format_rate(self->arena, result->timeout_share.high, ROUND_UP);
    return with_remark(self, text_format(self->arena, "< %s", bound), "upper bound");
}

static const char *availability_text(plots_table_builder *self, const plots_result *result) {
    if (result->runs_never_enabled == 0 && !result->no_outage_seen) {
        return estimate_text(self, result->availability, plots_format_availability, ROUND_DOWN);
    }
    const char *value =
        plots_format_availability(self->arena, result->availability.value, ROUND_DOWN);
    if (result->no_outage_seen) {
        return with_remark(self, value, "no trip seen");
    }
    return text_format(self->arena, "%s\nnever enabled in %" PRIu32 " of %" PRIu32, value,
                       result->runs_never_enabled, result->runs);
}

void table_round_trips(plots_table_builder *self, const plots_result *result) {
    table_cell(self, self->full ? "Mean round trip (ms)" : "Mean ms",
               estimate_text(self, result->rtt_mean_ms, plots_format_ms, ROUND_NEAREST));
    table_ms(self, self->full ? "Max. (ms)" : "Max ms", result->rtt_max_ms, ROUND_UP);
}

const char *table_intervals_sentence(const plots_table_builder *self) {
    return text_format(
        self->arena,
        "Each row pools the replications of one point. Under a figure is its %s interval, taken "
        "across replications (Student t), since successive round trips are not independent.",
        plots_format_percent(self->arena, self->summary->study.confidence));
}

static void connection_row(plots_table_builder *self, const plots_result *result) {
    table_subject(self, "Connection", self->summary->connections.count, result);
    if (self->full) {
        table_ms(self, "Min. (ms)", result->rtt_min_ms, ROUND_DOWN);
    }
    table_round_trips(self, result);
    if (self->full) {
        table_result_count(self, "Requests", result, result->requests);
        table_result_count(self, "Unanswered at the end", result, result->unanswered);
    }
    table_result_count(self, "Timeouts", result, result->timeouts);
    table_cell(self, self->full ? "Timeout rate (%)" : "Rate %",
               table_timeout_rate_text(self, result));
    table_result_count(self, "Trips", result, result->trips);
    table_cell(self, self->full ? "Availability (%)" : "Available %",
               availability_text(self, result));
}

void plots_connection_table(plots_table_builder *self) {
    self->table.title = "Results";
    self->table.introduction =
        text_join(self->arena, table_intervals_sentence(self), " ",
                  "A timeout rate's interval is never narrower than the exact binomial "
                  "one. Rates and maxima are rounded up, availabilities and minima "
                  "down. Seeing no trip does not make availability certain. It counts all time "
                  "from the first enable, also that in which a consumer was disabled.");
    table_of_results(self, &self->summary->connections, NULL, connection_row);
}

static void fault_row(plots_table_builder *self, const plots_result *result) {
    const results_fault *fault = &result->fault;
    table_point(self, result->point, self->full);
    table_cell(self, self->full ? "Fault and connection" : "Fault",
               with_remark(self, text_line(self->arena, result->subject),
                           text_line(self->arena, fault->connection)));
    if (self->full) {
        table_cell(self, "Kind",
                   text_format(self->arena, "%s\non %ss", fault->kind, fault->direction));
    }
    table_result_count(self, "Injected", result, fault->injected);
    /* Early, so that a narrow page does not cut it off. */
    table_result_count(self, "Undetected", result, fault->undetected);
    table_result_count(self, "CRC", result, fault->caught_by_crc);
    table_result_count(self, "MNR", result, fault->caught_by_mnr);
    table_result_count(self, "IDs", result, fault->caught_by_ids);
    table_result_count(self, "Timeout", result, fault->caught_by_timeout);
    table_result_count(self, "Harmless", result, fault->harmless);
    table_result_count(self, "No verdict", result, plots_without_verdict(fault));
}

static bool has_runs(const plots_result *result) {
    return result->runs > 0;
}

void plots_fault_table(plots_table_builder *self) {
    self->table.title = "Injected faults";
    self->table.introduction =
        "Each injection counts under the first measure that reacted: the CRC, the monitoring "
        "number (MNR), the SPDU IDs or ConsumerID, or the timeout. After a harmless one the "
        "consumer accepted a response that was right; after an undetected one, a response that was "
        "not. One has no verdict if another, or the end of the run, came first.";
    table_of_results(self, &self->summary->faults, has_runs, fault_row);
}

static void error_row(plots_table_builder *self, const plots_result *result) {
    table_subject(self, "Connection", self->summary->connections.count, result);
    table_cell(self, "Limit (min)",
               plots_format_number(self->arena, result->error_interval_limit_min));
    table_result_count(self, "Errors tolerated", result, result->errors_tolerated);
    table_result_count(self, "Errors that tripped", result, result->errors_tripped);
    if (!plots_tests_error_interval(result)) {
        table_note(
            self, "A run that is shorter than the limit tolerates no error, so it gives no share.");
    }
    table_cell(self, "Share (%)",
               plots_tests_error_interval(result)
                   ? estimate_text(self, result->tripping_share, plots_format_rate, ROUND_UP)
                   : "-");
}

static bool has_errors(const plots_result *result) {
    return result->errors_tolerated + result->errors_tripped > 0;
}

void plots_error_table(plots_table_builder *self) {
    self->table.title = "Detected errors";
    self->table.introduction =
        "Responses with a wrong CRC, monitoring number or ID. One is tolerated only if "
        "more than SafetyErrorIntervalLimit has passed since the consumer's start and "
        "since the last one. Under the share that tripped is its interval.";
    table_of_results(self, &self->summary->connections,
                     self->full ? has_errors : plots_tests_error_interval, error_row);
}

static void demand_row(plots_table_builder *self, const plots_result *result) {
    table_subject(self, "Connection", self->summary->connections.count, result);
    table_result_count(self, "Demands", result, result->demands);
    table_result_count(self, "Missed", result, result->demands_missed);
    table_ms(self, self->full ? "Longest response time (ms)" : "Longest response ms",
             result->response_max_ms, ROUND_UP);
    if (result->runs_past_bound > 0) {
        const char **longest = &self->table.cells.items[self->table.cells.count - 1];
        *longest = text_join(self->arena, *longest, "\n", "ABOVE THE BOUND");
    }
    table_ms(self, self->full ? "Bound (ms)" : "Bound ms", result->sfrt_bound_ms, ROUND_UP);
}

static bool has_demands(const plots_result *result) {
    return result->demands > 0;
}

void plots_demand_table(plots_table_builder *self) {
    self->table.title = "Demands";
    self->table.introduction =
        "A response time runs from the provider's input to the consumer's output, as a "
        "process value or a fail-safe value. The longest is the longest seen. The bound "
        "is twice the timeout plus the consumer's longest cycle, stalls included; the "
        "largest of the runs is shown, and each run is judged by its own.";
    table_of_results(self, &self->summary->connections, has_demands, demand_row);
}

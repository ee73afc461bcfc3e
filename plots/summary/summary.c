#include "plots/summary/summary.h"

#include "plots/summary/keys.h"

void plots_add_fault_counts(results_fault *sum, const results_fault *more) {
    sum->injected += more->injected;
    sum->caught_by_crc += more->caught_by_crc;
    sum->caught_by_mnr += more->caught_by_mnr;
    sum->caught_by_ids += more->caught_by_ids;
    sum->caught_by_timeout += more->caught_by_timeout;
    sum->harmless += more->harmless;
    sum->undetected += more->undetected;
}

uint64_t plots_without_verdict(const results_fault *fault) {
    return fault->injected - fault->caught_by_crc - fault->caught_by_mnr - fault->caught_by_ids -
           fault->caught_by_timeout - fault->harmless - fault->undetected;
}

bool plots_has_finding(const plots_result *result) {
    return result->undetected + result->overdue + result->runs_past_bound > 0;
}

bool plots_tests_error_interval(const plots_result *result) {
    return result->errors_tolerated + result->errors_tripped > 0 &&
           result->enabled_s > result->runs * result->error_interval_limit_min * 60;
}

const char *plots_point_label(base_arena *arena, const plots_point *point) {
    const char *label = "";
    for (size_t key = 0; key < point->parameter_count; key++) {
        label = text_join(
            arena, label, ", ",
            text_join(arena, plots_key_heading(point, key), " ", point->parameters[key].value));
    }
    return text_line(arena, label);
}

const char *plots_quoted_name(base_arena *arena, const char *name) {
    return text_format(arena, "“%s”", text_line(arena, name));
}

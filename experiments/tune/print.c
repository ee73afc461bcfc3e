/* The answer as text, as JSON and as a plot. */
#include "plots/columns.h"
#include "plots/timeout_window.h"
#include "results/export.h"
#include "tune/tune.h"
#include "verdicts/judge.h"
#include "verdicts/wording.h"

#include <math.h>
#include <string.h>

enum { RESPONSE_STEPS = 40 };

static const char *connection_name(const tune_subject *subject) {
    return strrchr(subject->path, '.') + 1;
}

static double max_timeout_ms(const tune_subject *subject) {
    return tune_timeout_ms(subject, subject->allowed_scans);
}

static bool is_shown(const tune_candidate *candidate, results_requirement kind) {
    return is_statistical(kind) && candidate->worst[kind].verdict.function != NULL;
}

static void add_row(plots_pool *pool, double timeout_ms, const placed_verdict *placed,
                    plots_columns *table) {
    const results_verdict *verdict = &placed->verdict;
    const char *cells[] = {plots_printf(pool, "%.10g ms", timeout_ms),
                           wording_time(pool, verdict->simulated_s, WORDING_DOWN),
                           verdict->function,
                           results_requirement_name(verdict->requirement),
                           wording_figure(pool, verdict, verdict->target, WORDING_SETTING),
                           wording_estimate(pool, verdict),
                           wording_bound(pool, verdict),
                           results_outcome_name(verdict->verdict)};
    for (size_t i = 0; i < table->count; i++) {
        plots_strings_add(pool, &table->cells, cells[i]);
    }
    bool bound_explains =
        verdict->verdict == RESULTS_PASS || tune_share_of_limit(verdict, verdict->bound) > 1;
    const char *remark = bound_explains ? "" : verdict->reason;
    if (*placed->point != '\0') {
        remark = plots_printf(pool, "At %s. %s", placed->point, remark);
    }
    plots_strings_add(pool, &table->remarks, remark);
}

static const char *confidence_note(plots_pool *pool, const tune_subject *subject) {
    uint32_t points = scenario_point_count(subject->study);
    return plots_printf(pool,
                        "The answer has %.10g %% confidence%s. Each bound is wider than that alone "
                        "needs, to allow for the repeated looks and the several candidates.",
                        100 * scenario_confidence(subject->study),
                        points > 1 ? plots_printf(pool, " for all %u points of the sweep", points)
                                   : "");
}

static const char *assumptions_of(plots_pool *pool, const tune_result *result) {
    plots_strings lines = {0};
    for (size_t i = 0; i < result->candidate_count; i++) {
        const tune_candidate *candidate = &result->candidates[i];
        for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
            if (candidate->scans == result->scans && is_shown(candidate, kind)) {
                wording_split(pool, candidate->worst[kind].verdict.assumptions, &lines);
            }
        }
    }
    return wording_each(pool, "Assumed: ", &lines);
}

void tune_print_text(const tune_subject *subject, const tune_result *result, FILE *out) {
    static const char *const headings[] = {"timeout", "simulated", "function", "requirement",
                                           "target",  "estimate",  "bound",    "verdict"};
    plots_pool pool = {0};
    plots_columns table = {.title = plots_printf(&pool, "Timeouts of \"%s\", in scans of %.10g ms",
                                                 connection_name(subject),
                                                 (double)subject->scan_ns / SIM_MS),
                           .headings = headings,
                           .count = sizeof headings / sizeof headings[0]};
    for (size_t i = 0; i < result->candidate_count; i++) {
        const tune_candidate *candidate = &result->candidates[i];
        for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
            if (is_shown(candidate, kind)) {
                add_row(&pool, tune_timeout_ms(subject, candidate->scans), &candidate->worst[kind],
                        &table);
            }
        }
    }
    if (subject->has_lower_limit) {
        plots_print_columns(&table, out);
        fputc('\n', out);
        plots_print_sentences(confidence_note(&pool, subject), "", out);
        plots_print_sentences(assumptions_of(&pool, result), "", out);
        fputc('\n', out);
    }
    plots_print_sentences(result->conclusion, "", out);
    plots_pool_clear(&pool);
}

static void json_number(const char *before, const char *name, double value, FILE *out) {
    fprintf(out, "%s\"%s\": ", before, name);
    if (isfinite(value)) {
        fprintf(out, "%.15g", value);
    } else {
        fputs("null", out);
    }
}

static void json_text(const char *before, const char *name, const char *text, FILE *out) {
    fprintf(out, "%s\"%s\": ", before, name);
    results_print_json_text(text, out);
}

/* Leaves the object open. */
static void json_requirement(const char *before, const placed_verdict *placed, FILE *out) {
    fputs(before, out);
    json_text("{", "function", placed->verdict.function, out);
    json_text(", ", "requirement", results_requirement_name(placed->verdict.requirement), out);
    json_text(", ", "point", placed->point, out);
    json_number(", ", "target", placed->verdict.target, out);
    json_text(", ", "verdict", results_outcome_name(placed->verdict.verdict), out);
}

static void json_candidate(const tune_subject *subject, const tune_candidate *candidate,
                           FILE *out) {
    json_number("{", "timeout_ms", tune_timeout_ms(subject, candidate->scans), out);
    json_text(", ", "verdict", results_outcome_name(candidate->outcome), out);
    fputs(", \"requirements\": [", out);
    const char *before = "\n      ";
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        const results_verdict *verdict = &candidate->worst[kind].verdict;
        if (is_shown(candidate, kind)) {
            json_requirement(before, &candidate->worst[kind], out);
            json_number(", ", "estimate", verdict->estimate, out);
            json_number(", ", "bound", verdict->bound, out);
            json_number(", ", "opposite_bound", verdict->opposite_bound, out);
            json_number(", ", "confidence", verdict->confidence, out);
            json_number(", ", "simulated_s", verdict->simulated_s, out);
            fputc('}', out);
            before = ",\n      ";
        }
    }
    fputs("]}", out);
}

void tune_print_json(const tune_subject *subject, const tune_result *result, FILE *out) {
    const char *next = ",\n  ";
    json_text("{\n  ", "connection", connection_name(subject), out);
    json_number(next, "timeout_ms", tune_timeout_ms(subject, result->scans), out);
    json_number(next, "max_timeout_ms", max_timeout_ms(subject), out);
    json_number(next, "needed_timeout_ms", tune_timeout_ms(subject, result->needed_scans), out);
    json_number(next, "scan_ms", (double)subject->scan_ns / SIM_MS, out);
    json_number(next, "confidence", scenario_confidence(subject->study), out);
    json_text(next, "conclusion", result->conclusion, out);
    fputs(",\n  \"unmet\": [", out);
    const char *before = "\n    ";
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        if (result->unmet[kind].verdict.function != NULL) {
            json_requirement(before, &result->unmet[kind], out);
            fputc('}', out);
            before = ",\n    ";
        }
    }
    fputs("],\n  \"candidates\": [", out);
    for (size_t i = 0; i < result->candidate_count; i++) {
        fputs(i > 0 ? ",\n    " : "\n    ", out);
        json_candidate(subject, &result->candidates[i], out);
    }
    fputs("]\n}\n", out);
}

static void add_marks(plots_pool *pool, const tune_subject *subject,
                      const tune_candidate *candidate, plots_timeout_window *window) {
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        const results_verdict *verdict = &candidate->worst[kind].verdict;
        if (is_shown(candidate, kind)) {
            window->marks =
                plots_grow(pool, window->marks, window->mark_count, sizeof *window->marks);
            window->marks[window->mark_count++] =
                (plots_timeout_mark){.timeout_ms = tune_timeout_ms(subject, candidate->scans),
                                     .is_availability = kind == RESULTS_AVAILABILITY,
                                     .passes = verdict->verdict == RESULTS_PASS,
                                     .estimate = tune_share_of_limit(verdict, verdict->estimate),
                                     .low = tune_share_of_limit(verdict, verdict->opposite_bound),
                                     .high = tune_share_of_limit(verdict, verdict->bound)};
        }
    }
}

bool tune_plot(const tune_subject *subject, const tune_result *result, const char *folder,
               results_error *error) {
    plots_pool pool = {0};
    plots_timeout_window window = {.study = scenario_name(subject->study),
                                   .connection = connection_name(subject),
                                   .smallest_ms = tune_timeout_ms(subject, result->needed_scans),
                                   .largest_ms = max_timeout_ms(subject),
                                   .is_open = result->scans > 0};
    uint64_t most_scans =
        subject->allowed_scans > 0 ? subject->allowed_scans : subject->given_scans;
    for (size_t i = 0; i < result->candidate_count; i++) {
        add_marks(&pool, subject, &result->candidates[i], &window);
        most_scans =
            result->candidates[i].scans > most_scans ? result->candidates[i].scans : most_scans;
    }
    most_scans += most_scans / 8 + 1;
    window.response_count = RESPONSE_STEPS + 1;
    window.response = plots_alloc(&pool, window.response_count, sizeof *window.response);
    for (uint64_t i = 0; i < window.response_count; i++) {
        uint64_t scans = most_scans * i / RESPONSE_STEPS;
        window.response[i] =
            (plots_timeout_share){(double)subject_timeout_ns(subject, scans) / SIM_MS,
                                  subject_response_share(subject, scans)};
    }
    wording_split(&pool, result->conclusion, &window.notes);
    if (subject->has_lower_limit) {
        plots_strings_add(&pool, &window.notes, confidence_note(&pool, subject));
    }
    bool written = plots_write_timeout_window(&window, folder, error);
    plots_pool_clear(&pool);
    return written;
}

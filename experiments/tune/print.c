/* The answer as text, as JSON and as a plot. */
#include "experiments/tune/tune.h"
#include "experiments/verdicts/requirements/judge.h"
#include "experiments/verdicts/wording/wording.h"
#include "plots/charts/timeout_window.h"
#include "plots/tables/columns.h"
#include "sim_core/base/json.h"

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

static void add_row(base_arena *arena, double timeout_ms, const placed_verdict *placed,
                    plots_columns *table) {
    const results_verdict *verdict = &placed->verdict;
    const char *cells[] = {text_format(arena, "%.10g ms", timeout_ms),
                           wording_time(arena, verdict->simulated_s, WORDING_DOWN),
                           verdict->function,
                           results_requirement_name(verdict->requirement),
                           wording_figure(arena, verdict, verdict->target, WORDING_SETTING),
                           wording_estimate(arena, verdict),
                           wording_bound(arena, verdict),
                           results_outcome_name(verdict->verdict)};
    for (size_t i = 0; i < table->count; i++) {
        text_list_add(arena, &table->cells, cells[i]);
    }
    bool bound_explains =
        verdict->verdict == RESULTS_PASS || tune_share_of_limit(verdict, verdict->bound) > 1;
    const char *remark = bound_explains ? "" : verdict->reason;
    if (*placed->point != '\0') {
        remark = text_format(arena, "At %s. %s", placed->point, remark);
    }
    text_list_add(arena, &table->remarks, remark);
}

static const char *confidence_note(base_arena *arena, const tune_subject *subject) {
    uint32_t points = scenario_point_count(subject->study);
    return text_format(arena,
                       "The answer has %.10g %% confidence%s. Each bound is wider than that alone "
                       "needs, to allow for the repeated looks and the several candidates.",
                       100 * scenario_confidence(subject->study),
                       points > 1 ? text_format(arena, " for all %u points of the sweep", points)
                                  : "");
}

static const char *assumptions_of(base_arena *arena, const tune_result *result) {
    text_list lines = {0};
    for (size_t i = 0; i < result->candidate_count; i++) {
        const tune_candidate *candidate = &result->candidates[i];
        for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
            if (candidate->scans == result->scans && is_shown(candidate, kind)) {
                wording_split(arena, candidate->worst[kind].verdict.assumptions, &lines);
            }
        }
    }
    return wording_each(arena, "Assumed: ", &lines);
}

void tune_print_text(const tune_subject *subject, const tune_result *result, FILE *out) {
    static const char *const headings[] = {"timeout", "simulated", "function", "requirement",
                                           "target",  "estimate",  "bound",    "verdict"};
    base_arena arena = {0};
    plots_columns table = {.title = text_format(&arena, "Timeouts of \"%s\", in scans of %.10g ms",
                                                connection_name(subject),
                                                (double)subject->scan_ns / SIM_MS),
                           .headings = headings,
                           .count = sizeof headings / sizeof headings[0]};
    for (size_t i = 0; i < result->candidate_count; i++) {
        const tune_candidate *candidate = &result->candidates[i];
        for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
            if (is_shown(candidate, kind)) {
                add_row(&arena, tune_timeout_ms(subject, candidate->scans), &candidate->worst[kind],
                        &table);
            }
        }
    }
    if (subject->has_lower_limit) {
        plots_print_columns(&table, out);
        fputc('\n', out);
        plots_print_sentences(confidence_note(&arena, subject), "", out);
        plots_print_sentences(assumptions_of(&arena, result), "", out);
        fputc('\n', out);
    }
    plots_print_sentences(result->conclusion, "", out);
    arena_clear(&arena);
}

static void print_figure(json_writer *json, const char *name, double value) {
    if (isfinite(value)) {
        json_literal(json, name, "%.15g", value);
    } else {
        json_literal(json, name, "null");
    }
}

static void open_requirement(json_writer *json, const placed_verdict *placed) {
    json_open(json, NULL, '{', JSON_INLINE);
    json_text(json, "function", placed->verdict.function);
    json_text(json, "requirement", results_requirement_name(placed->verdict.requirement));
    json_text(json, "point", placed->point);
    print_figure(json, "target", placed->verdict.target);
    json_text(json, "verdict", results_outcome_name(placed->verdict.verdict));
}

static void print_candidate(json_writer *json, const tune_subject *subject,
                            const tune_candidate *candidate) {
    json_open(json, NULL, '{', JSON_INLINE);
    print_figure(json, "timeout_ms", tune_timeout_ms(subject, candidate->scans));
    json_text(json, "verdict", results_outcome_name(candidate->outcome));
    json_open(json, "requirements", '[', JSON_LINES);
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        const results_verdict *verdict = &candidate->worst[kind].verdict;
        if (is_shown(candidate, kind)) {
            open_requirement(json, &candidate->worst[kind]);
            print_figure(json, "estimate", verdict->estimate);
            print_figure(json, "bound", verdict->bound);
            print_figure(json, "opposite_bound", verdict->opposite_bound);
            print_figure(json, "confidence", verdict->confidence);
            print_figure(json, "simulated_s", verdict->simulated_s);
            json_close(json);
        }
    }
    json_close(json);
    json_close(json);
}

void tune_print_json(const tune_subject *subject, const tune_result *result, FILE *out) {
    json_writer json = {.out = out, .indent_columns = 2};
    json_open(&json, NULL, '{', JSON_LINES);
    json_text(&json, "connection", connection_name(subject));
    print_figure(&json, "timeout_ms", tune_timeout_ms(subject, result->scans));
    print_figure(&json, "max_timeout_ms", max_timeout_ms(subject));
    print_figure(&json, "needed_timeout_ms", tune_timeout_ms(subject, result->needed_scans));
    print_figure(&json, "scan_ms", (double)subject->scan_ns / SIM_MS);
    print_figure(&json, "confidence", scenario_confidence(subject->study));
    json_text(&json, "conclusion", result->conclusion);
    json_open(&json, "unmet", '[', JSON_LINES);
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        if (result->unmet[kind].verdict.function != NULL) {
            open_requirement(&json, &result->unmet[kind]);
            json_close(&json);
        }
    }
    json_close(&json);
    json_open(&json, "candidates", '[', JSON_LINES);
    for (size_t i = 0; i < result->candidate_count; i++) {
        print_candidate(&json, subject, &result->candidates[i]);
    }
    json_close(&json);
    json_close(&json);
}

static void add_marks(base_arena *arena, const tune_subject *subject,
                      const tune_candidate *candidate, plots_timeout_window *window) {
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        const results_verdict *verdict = &candidate->worst[kind].verdict;
        if (is_shown(candidate, kind)) {
            window->marks =
                arena_grow(arena, window->marks, window->mark_count, sizeof *window->marks);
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
               base_error *error) {
    base_arena arena = {0};
    plots_timeout_window window = {.study = scenario_name(subject->study),
                                   .connection = connection_name(subject),
                                   .smallest_ms = tune_timeout_ms(subject, result->needed_scans),
                                   .largest_ms = max_timeout_ms(subject),
                                   .is_open = result->scans > 0};
    uint64_t most_scans =
        subject->allowed_scans > 0 ? subject->allowed_scans : subject->given_scans;
    for (size_t i = 0; i < result->candidate_count; i++) {
        add_marks(&arena, subject, &result->candidates[i], &window);
        most_scans =
            result->candidates[i].scans > most_scans ? result->candidates[i].scans : most_scans;
    }
    most_scans += most_scans / 8 + 1;
    window.response_count = RESPONSE_STEPS + 1;
    window.response = arena_alloc(&arena, window.response_count, sizeof *window.response);
    for (uint64_t i = 0; i < window.response_count; i++) {
        uint64_t scans = most_scans * i / RESPONSE_STEPS;
        window.response[i] =
            (plots_timeout_share){(double)subject_timeout_ns(subject, scans) / SIM_MS,
                                  subject_response_share(subject, scans)};
    }
    wording_split(&arena, result->conclusion, &window.notes);
    if (subject->has_lower_limit) {
        text_list_add(&arena, &window.notes, confidence_note(&arena, subject));
    }
    bool written = plots_write_timeout_window(&window, folder, error);
    arena_clear(&arena);
    return written;
}

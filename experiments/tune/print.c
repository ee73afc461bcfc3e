/* The answer as text, as JSON and as a plot. */
#include "experiments/tune/tune.h"
#include "plots/charts/timeout_window.h"
#include "plots/tables/columns.h"
#include "sim_core/base/json.h"

#include <math.h>
#include <string.h>

enum { LIMIT_STEPS = 40 };

static const char *connection_name(const tuned_connection *tuned) {
    return strrchr(tuned->path, '.') + 1;
}

static double max_timeout_ms(const tuned_connection *tuned) {
    return tuned_timeout_ms(tuned, tuned->allowed_scans);
}

static bool is_shown(const tune_candidate *candidate, size_t rank) {
    const results_verdict *verdict = &candidate->worst[rank].verdict;
    return verdict->function != NULL && verdict->requirement->is_statistical;
}

static void add_row(base_arena *arena, double timeout_ms, const point_verdict *placed,
                    plots_columns *table) {
    const results_verdict *verdict = &placed->verdict;
    text_list_add(arena, &table->cells, text_format(arena, "%.10g ms", timeout_ms));
    text_list_add(arena, &table->cells, wording_time(arena, verdict->simulated_s, WORDING_DOWN));
    wording_cells(arena, verdict, &table->cells);
    bool bound_explains =
        verdict->verdict == RESULTS_PASS || results_share_of_limit(verdict, verdict->bound) > 1;
    const char *remark = bound_explains ? "" : verdict->reason;
    if (*placed->point != '\0') {
        remark = text_format(arena, "At %s. %s", placed->point, remark);
    }
    text_list_add(arena, &table->remarks, remark);
}

static const char *confidence_note(base_arena *arena, const tuned_connection *tuned) {
    uint32_t points = scenario_point_count(tuned->study);
    return text_format(arena,
                       "The answer has %.10g %% confidence%s. Each bound is wider than that alone "
                       "needs, to allow for the repeated looks and the several candidates.",
                       100 * scenario_confidence(tuned->study),
                       points > 1 ? text_format(arena, " for all %u points of the sweep", points)
                                  : "");
}

static const char *assumptions_of(base_arena *arena, const tune_result *result) {
    text_list lines = {0};
    for (size_t i = 0; i < result->candidate_count; i++) {
        const tune_candidate *candidate = &result->candidates[i];
        for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
            if (candidate->scans == result->scans && is_shown(candidate, rank)) {
                wording_split(arena, candidate->worst[rank].verdict.assumptions, &lines);
            }
        }
    }
    return wording_each(arena, "Assumed: ", &lines);
}

void tune_print_text(const tuned_connection *tuned, const tune_result *result, FILE *out) {
    static const char *const headings[] = {"timeout", "simulated", "function", "requirement",
                                           "target",  "estimate",  "bound",    "verdict"};
    base_arena arena = {0};
    plots_columns table = {.title =
                               text_format(&arena, "Timeouts of \"%s\", in scans of %.10g ms",
                                           connection_name(tuned), (double)tuned->scan_ns / SIM_MS),
                           .headings = headings,
                           .count = sizeof headings / sizeof headings[0]};
    for (size_t i = 0; i < result->candidate_count; i++) {
        const tune_candidate *candidate = &result->candidates[i];
        for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
            if (is_shown(candidate, rank)) {
                add_row(&arena, tuned_timeout_ms(tuned, candidate->scans), &candidate->worst[rank],
                        &table);
            }
        }
    }
    if (tuned->has_lower_limit) {
        plots_print_columns(&table, out);
        fputc('\n', out);
        plots_print_sentences(confidence_note(&arena, tuned), "", out);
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

static void open_requirement(json_writer *json, const point_verdict *placed) {
    json_open(json, NULL, '{', JSON_INLINE);
    json_text(json, "function", placed->verdict.function);
    json_text(json, "requirement", placed->verdict.requirement->name);
    json_text(json, "point", placed->point);
    print_figure(json, "target", placed->verdict.target);
    json_text(json, "verdict", results_outcome_name(placed->verdict.verdict));
}

static void print_candidate(json_writer *json, const tuned_connection *tuned,
                            const tune_candidate *candidate) {
    json_open(json, NULL, '{', JSON_INLINE);
    print_figure(json, "timeout_ms", tuned_timeout_ms(tuned, candidate->scans));
    json_text(json, "verdict", results_outcome_name(candidate->outcome));
    json_open(json, "requirements", '[', JSON_LINES);
    for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
        const results_verdict *verdict = &candidate->worst[rank].verdict;
        if (is_shown(candidate, rank)) {
            open_requirement(json, &candidate->worst[rank]);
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

void tune_print_json(const tuned_connection *tuned, const tune_result *result, FILE *out) {
    json_writer json = {.out = out, .indent_columns = 2};
    json_open(&json, NULL, '{', JSON_LINES);
    json_text(&json, "connection", connection_name(tuned));
    print_figure(&json, "timeout_ms", tuned_timeout_ms(tuned, result->scans));
    print_figure(&json, "max_timeout_ms", max_timeout_ms(tuned));
    print_figure(&json, "needed_timeout_ms", tuned_timeout_ms(tuned, result->needed_scans));
    print_figure(&json, "scan_ms", (double)tuned->scan_ns / SIM_MS);
    print_figure(&json, "confidence", scenario_confidence(tuned->study));
    json_text(&json, "conclusion", result->conclusion);
    json_open(&json, "unmet", '[', JSON_LINES);
    for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
        if (result->unmet[rank].verdict.function != NULL) {
            open_requirement(&json, &result->unmet[rank]);
            json_close(&json);
        }
    }
    json_close(&json);
    json_open(&json, "candidates", '[', JSON_LINES);
    for (size_t i = 0; i < result->candidate_count; i++) {
        print_candidate(&json, tuned, &result->candidates[i]);
    }
    json_close(&json);
    json_close(&json);
}

static void add_marks(base_arena *arena, const tuned_connection *tuned,
                      const tune_candidate *candidate, plots_timeout_window *window) {
    for (size_t rank = 0, series = 0; requirement_kinds[rank] != NULL; rank++) {
        const results_verdict *verdict = &candidate->worst[rank].verdict;
        if (is_shown(candidate, rank)) {
            window->marks =
                arena_grow(arena, window->marks, window->mark_count, sizeof *window->marks);
            window->marks[window->mark_count++] = (plots_timeout_mark){
                .timeout_ms = tuned_timeout_ms(tuned, candidate->scans),
                .requirement = verdict->requirement,
                .series = series,
                .passes = verdict->verdict == RESULTS_PASS,
                .estimate = results_share_of_limit(verdict, verdict->estimate),
                .low = results_share_of_limit(verdict, verdict->opposite_bound),
                .high = results_share_of_limit(verdict, verdict->bound)};
        }
        series += requirement_kinds[rank]->info.is_statistical ? 1U : 0U;
    }
}

bool tune_plot(const tuned_connection *tuned, const tune_result *result, const char *folder,
               base_error *error) {
    base_arena arena = {0};
    plots_timeout_window window = {.study = scenario_name(tuned->study),
                                   .connection = connection_name(tuned),
                                   .smallest_ms = tuned_timeout_ms(tuned, result->needed_scans),
                                   .largest_ms = max_timeout_ms(tuned),
                                   .is_open = result->scans > 0};
    uint64_t most_scans = tuned->allowed_scans > 0 ? tuned->allowed_scans : tuned->given_scans;
    for (size_t i = 0; i < result->candidate_count; i++) {
        add_marks(&arena, tuned, &result->candidates[i], &window);
        most_scans =
            result->candidates[i].scans > most_scans ? result->candidates[i].scans : most_scans;
    }
    most_scans += most_scans / 8 + 1;
    window.limit_count = LIMIT_STEPS + 1;
    window.limit = arena_alloc(&arena, window.limit_count, sizeof *window.limit);
    for (uint64_t i = 0; i < window.limit_count; i++) {
        uint64_t scans = most_scans * i / LIMIT_STEPS;
        window.limit[i] = (plots_timeout_share){scans > 0 ? tuned_timeout_ms(tuned, scans) : 0,
                                                tuned_share_of_limit(tuned, scans)};
    }
    if (tuned->has_upper_limit) {
        window.limit_title = tuned->upper_limit.verdict.requirement->title;
    }
    wording_split(&arena, result->conclusion, &window.notes);
    if (tuned->has_lower_limit) {
        text_list_add(&arena, &window.notes, confidence_note(&arena, tuned));
    }
    bool written = plots_write_timeout_window(&window, folder, error);
    arena_clear(&arena);
    return written;
}

/* What the charts tell gnuplot to draw. */
#include "made_up.h"
#include "plots/tables/table.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *script_of(const plots_summary *summary, const char *name) {
    return made_up_picture(summary, name).script;
}

static void assert_noted(const plots_summary *summary, const char *name, const char *part) {
    plots_picture picture = made_up_picture(summary, name);
    const char *notes = "";
    for (size_t i = 0; i < picture.notes.count; i++) {
        notes = text_join(&made_up_arena, notes, " ", picture.notes.items[i]);
    }
    assert_contains(notes, part);
}

TEST(the_round_trip_shows_mean_interval_extremes_and_timeout) {
    plots_summary summary = made_up_summary(&made_up_clients, 1, 1);
    const char *script = script_of(&summary, "round-trip");
    assert_contains(script, "first 6, 51 front point");
    assert_contains(script, "from first 6, 50 to first 6, 52");
    assert_contains(script, ", 40 front point");
    assert_contains(script, ", 90 front point");
    assert_contains(script, "from first -1, 80 to first 7, 80");
    assert_contains(script, "Mean with 95 % interval");
    assert_null(strstr(script, "off scale"));
}

TEST(the_zoom_marks_what_is_off_scale) {
    plots_summary summary = made_up_summary(&made_up_clients, 1, 1);
    plots_result *overloaded = &summary.connections.results[3];
    overloaded->rtt_mean_ms = (plots_estimate){95, 93, 97};
    overloaded->rtt_max_ms = 1299.1;
    overloaded->unanswered = 2;
    const char *script = script_of(&summary, "round-trip-zoomed");
    assert_contains(script, "set yrange [0:160]");
    assert_contains(script, "Maximum off scale");
    assert_contains(script, "\"1300+\"");
    assert_contains(script_of(&summary, "round-trip"), "Maximum, with requests unanswered");
    overloaded->rtt_mean_ms = (plots_estimate){1000, 900, 1100};
    assert_contains(script_of(&summary, "round-trip-zoomed"), "Mean or its interval off scale");
}

static double number_after(const char *text, const char *part) {
    assert_contains(text, part);
    return strtod(strstr(text, part) + strlen(part), NULL);
}

TEST(no_mark_lies_outside_its_axis) {
    plots_summary summary = made_up_summary(&made_up_clients, 1, 1);
    for (int trial = 0; trial < 7 * 7; trial++) {
        plots_result *odd = &summary.connections.results[1];
        int decade = trial / 7;
        double mean_ms = 0.051 * pow(10, decade);
        odd->rtt_mean_ms = (plots_estimate){mean_ms, 0.5 * mean_ms, 1.5 * mean_ms};
        odd->rtt_min_ms = 0.8 * mean_ms;
        odd->rtt_max_ms = 1.2 * mean_ms;
        odd->timeout_ms = 0.08 * pow(10, trial % 7);
        odd->timeout_share = (plots_estimate){pow(10, -decade - 1), 0, pow(10, -decade)};
        plots_gallery gallery = plots_gallery_plan(&made_up_arena, &summary);
        for (size_t i = 0; i < gallery.count; i++) {
            const char *script = gallery.pictures[i].script;
            double low = number_after(script, "set yrange [");
            double high = number_after(strstr(script, "set yrange ["), ":");
            for (const char *at = script; (at = strstr(at + 1, " first ")) != NULL;) {
                if (strncmp(at - 5, "\"\" at", 5) == 0 || strncmp(at - 3, " to", 3) == 0) {
                    assert_between(number_after(at, ","), low, high);
                }
            }
        }
    }
}

TEST(no_timeouts_are_drawn_as_an_upper_bound) {
    plots_summary summary = made_up_summary(&made_up_timeouts, 1, 1);
    assert_null(strstr(script_of(&summary, "timeout-rate"), "upper bound"));
    summary.connections.results[2].timeouts = 0;
    summary.connections.results[2].timeout_share = (plots_estimate){0, 0, 0.003};
    const char *script = script_of(&summary, "timeout-rate");
    assert_contains(script, "set logscale y");
    assert_contains(script, "set arrow from first 100, 0.003 rto");
    assert_contains(script, "60 0.01\n80 0.01\n\nEND");
    assert_noted(&summary, "timeout-rate", "assumes independent requests");
}

TEST(points_without_data_are_marked) {
    plots_summary summary = made_up_summary(&made_up_clients, 1, 1);
    const plots_estimate none = {NAN, NAN, NAN};
    summary.connections.results[0].runs = 0;
    summary.connections.results[1] = (plots_result){.point = 1,
                                                    .subject = "c0",
                                                    .runs = 4,
                                                    .runs_never_enabled = 4,
                                                    .timeout_ms = 80,
                                                    .rtt_min_ms = NAN,
                                                    .rtt_max_ms = NAN,
                                                    .rtt_mean_ms = none,
                                                    .timeout_share = none};
    assert_contains(script_of(&summary, "round-trip"), "\"no runs\" at first 0,");
    assert_contains(script_of(&summary, "round-trip"), "\"no round trips\" at first 2,");
    assert_contains(script_of(&summary, "timeout-rate"), "No requests");
    assert_contains(script_of(&summary, "timeout-rate"), "No runs");
    assert_contains(script_of(&summary, "availability"), "\"never enabled\"");
    assert_noted(&summary, "round-trip-tail",
                 "No round trips, so no curve, for Clients of load “stress”: 2");
    assert_noted(&summary, "availability", "runs are missing");
}

TEST(one_replication_is_said_to_have_no_interval) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    plots_result *only = summary.connections.results;
    only->runs = 1;
    only->rtt_mean_ms = (plots_estimate){51, NAN, NAN};
    only->timeout_share = (plots_estimate){0.01, NAN, NAN};
    only->availability = (plots_estimate){0.99999, NAN, NAN};
    plots_gallery gallery = plots_gallery_plan(&made_up_arena, &summary);
    assert_int_equal(gallery.count, 5);
    for (size_t i = 0; i < gallery.count; i++) {
        assert_contains(gallery.pictures[i].script, "there is no interval");
        assert_null(strstr(gallery.pictures[i].script, "% interval"));
    }
    assert_contains(script_of(&summary, "availability"), "\"99.9990 %\"");
}

TEST(the_tail_never_falls_below_the_unanswered_calls) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    assert_contains(script_of(&summary, "round-trip-tail"),
                    "60 0.5\n60 0.002\n91 0.002\n91 0.002\nEND");
    plots_tail_step tail[] = {{41, 0.5}, {91, 0.2}};
    plots_result *only = summary.connections.results;
    only->unanswered = 250;
    only->tail = tail;
    only->tail_count = COUNT_OF(tail);
    const char *script = script_of(&summary, "round-trip-tail");
    double right_ms = number_after(strstr(script, "set xrange ["), ":");
    assert_contains(script, text_format(&made_up_arena, "91 0.2\n%g 0.2\nEND", right_ms));
}

TEST(bands_go_on_the_plot_of_their_figure_and_connection) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    results_band bands[] = {{"a", "c0", "rtt_max", 800, 1500, "about 1 s"},
                            {"b", "other", "rtt_mean", 48, 54, "about 51 ms"},
                            {"c", "c0", "timeout_share", NAN, 0.005, "almost none"},
                            {"d", "c0", "availability", NAN, 0.5, "mostly safe"}};
    summary.points[0].bands = bands;
    summary.points[0].band_count = COUNT_OF(bands);
    summary.points[0].fitted_count = 1;
    assert_contains(script_of(&summary, "round-trip"), ", 1500 back");
    assert_null(strstr(script_of(&summary, "round-trip"), "Measured mean"));
    assert_noted(&summary, "round-trip-zoomed", "Off scale: the measured range of 800 to 1500 ms");
    assert_contains(script_of(&summary, "timeout-rate"), ", 0.005 back");
    assert_contains(script_of(&summary, "availability"), "measured: up to 50 %");
    assert_noted(&summary, "timeout-rate", "calibration and not validation");
}

TEST(the_matrix_sums_the_points_and_keeps_the_directions_apart) {
    plots_summary summary = made_up_summary(&made_up_timeouts, 1, 1);
    plots_result faults[] = {
        {.runs = 1, .fault = {"f", "c0", "corruption", "response", NAN, 30, .caught_by_crc = 29}},
        {.runs = 1,
         .fault = {"f", "c0", "corruption", "response", NAN, 20, .caught_by_crc = 13,
                   .undetected = 7}},
        {.runs = 1, .fault = {"f", "c0", "corruption", "request", NAN, 11, .caught_by_ids = 11}}};
    summary.faults = (plots_group){.count = 1, .results = faults};
    summary.monitor_verdict = "SAFETY FINDING";
    const char *script = script_of(&summary, "error-coverage");
    const char *parts[] = {
        "\"CRC\" at first 4,",       "\"42\" at first 4.42, -1 ",  "\"Undetected\" at first 6,",
        "\"7\" at first 6.42, -1 ",  "\"1\" at first 7.42, -1 ",   "\"IDs\" at first 3,",
        "\"11\" at first 3.42, -3 ", "first 3.64, -1 front point", "SAFETY FINDING"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(script, parts[i]);
    }
    assert_null(strstr(script, ", -3 front point"));
    assert_noted(&summary, "error-coverage", "responses, and so not tested: repetition, sequence");
}

TEST(errors_are_drawn_over_time_and_beside_the_formula) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    plots_result *only = summary.connections.results;
    only->errors_tolerated = only->errors_tripped = 12;
    only->tripping_share = (plots_estimate){0.5, 0.25, 0.75};
    only->error_interval_limit_min = 6;
    only->error_rate_hz = 10.0 / 3600;
    only->enabled_s = 5 * 1800;
    results_detected errors[] = {{600, false, 1, 60, 1800, 3}, {720, true, 1, 60, 1800, 3}};
    summary.timelines = &(plots_timeline){only, errors, COUNT_OF(errors)};
    summary.timeline_count = 1;
    const char *script = script_of(&summary, "error-timeline");
    assert_contains(script, "from first 1, -0.33 to first 7, 0.33");
    assert_contains(script, "from first 12, -0.33 to first 18, 0.33");
    assert_contains(script, "first 10, 0.15 front point pointtype 7");
    assert_contains(script, "first 12, -0.15 front point pointtype 9");
    assert_contains(script, "Further errors were not stored");
    script = script_of(&summary, "error-share");
    assert_contains(script, "from first 10, 25 to first 10, 75");
    /* The first curve is that of 6 min, and starts at 5 errors an hour. */
    assert_near(number_after(script, "<< END\n5 "), 100 * (1 - exp(-0.5)), 1e-9);
    assert_null(strstr(script, "open mark"));
    only->error_rate_hz *= 10;
    assert_noted(&summary, "error-share", "does not fit the rate");
}

TEST(a_large_sweep_gets_few_plots_and_few_marks) {
    const made_up_key keys[] = {made_up_count("seed", 30), made_up_count("network.loss", 40)};
    plots_summary summary = made_up_summary(keys, COUNT_OF(keys), 1);
    for (size_t i = 0; i < summary.study.point_count; i++) {
        plots_result *result = &summary.connections.results[i];
        result->errors_tolerated = result->errors_tripped = 12;
        result->tripping_share = (plots_estimate){0.5, 0.25, 0.75};
        result->error_interval_limit_min = 6;
        result->error_rate_hz = 10.0 / 3600;
        result->enabled_s = 5 * 1800;
    }
    plots_gallery gallery = plots_gallery_plan(&made_up_arena, &summary);
    size_t rate_plots = 0;
    for (size_t i = 0; i < gallery.count; i++) {
        rate_plots += strncmp(gallery.pictures[i].name, "timeout-rate", 12) == 0;
    }
    assert_int_equal(rate_plots, 3);
    const char *script = script_of(&summary, "error-share");
    size_t marks = 0;
    for (const char *at = script; (at = strstr(at, "from first 10, 25 to")) != NULL; at++) {
        marks++;
    }
    assert_int_equal(marks, 300);
    assert_contains(script, "300 of 1200 marks");
}

TEST(response_times_stand_beside_the_bound_and_the_missed_demands) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    plots_result *only = summary.connections.results;
    only->demands = 10;
    only->demands_missed = 2;
    only->sfrt_bound_ms = 170;
    only->response_tail = &(plots_tail_step){60, 0.2};
    only->response_tail_count = 1;
    assert_contains(script_of(&summary, "response-time"), "set arrow from first 170, ");
    assert_noted(&summary, "response-time", "MISSED: 2 of 10 demands");
}

TEST(every_chart_and_table_is_described) {
    plots_summary summary = made_up_summary(&made_up_clients, 1, 13);
    plots_gallery gallery = plots_gallery_plan(&made_up_arena, &summary);
    assert_true(gallery.count > 0);
    for (size_t i = 0; i < gallery.count; i++) {
        assert_true(*gallery.pictures[i].name && *gallery.pictures[i].title &&
                    *gallery.pictures[i].caption);
    }
    for (const plots_table_entry *entry = plots_tables; entry->make != NULL; entry++) {
        plots_table table = plots_make_table(&made_up_arena, &summary, entry->make, TABLE_FULL);
        assert_true(*table.title && *table.introduction);
        assert_true(table.cells.count == 0 || table.cells.count % table.headings.count == 0);
    }
}

int main(void) {
    return unit_run(NULL, made_up_clear);
}

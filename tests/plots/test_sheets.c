#include "made_up.h"
#include "plots/charts/charts.h"
#include "support/unit.h"

#include <string.h>

static base_arena *const arena = &made_up_arena;

static plots_sheets sheets_of(const plots_summary *summary, const plots_sweep_chart *chart) {
    plots_sweep sweep = plots_sweep_of(arena, summary, &summary->connections, "Connection");
    return plots_cut_sheets(arena, &sweep, &chart->major, &chart->minor);
}

TEST(every_result_has_a_place_of_its_own) {
    const made_up_key keys[] = {{"load.a.clients", "", "7|1|2|3|4|5|6"},
                                {"network.topology", "", "star|direct|star"},
                                made_up_timeouts};
    const plots_sweep_chart *charts[] = {&plots_round_trip_chart, &plots_timeout_rate_chart,
                                         &plots_availability_chart, &plots_tail_chart};
    for (size_t trial = 0; trial < 4 * COUNT_OF(charts); trial++) {
        plots_summary summary = made_up_summary(keys, trial % 4, 2);
        plots_sheets sheets = sheets_of(&summary, charts[trial / 4]);
        size_t count = 2 * (size_t)summary.study.point_count;
        int *seen = arena_alloc(arena, count, sizeof *seen);
        for (const plots_sheet *sheet = sheets.items; sheet < sheets.items + sheets.count;
             sheet++) {
            for (size_t i = 0; i < sheet->major.count * sheet->minor.count; i++) {
                if (sheet->results[i] != NULL) {
                    seen[sheet->results[i] - summary.connections.results]++;
                }
            }
        }
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(seen[i], 1);
        }
    }
}

TEST(load_and_timeout_take_their_sides_in_rising_order) {
    const made_up_key keys[] = {
        {"network.loss", "", "0|0.1"}, made_up_timeouts, {"load.a.clients", "", "9|1"}};
    plots_summary summary = made_up_summary(keys, 3, 1);
    plots_sheets sheets = sheets_of(&summary, &plots_round_trip_chart);
    assert_int_equal(sheets.count, 2);
    const plots_sheet *lossy = &sheets.items[1];
    assert_contains(lossy->subtitle, "Network loss: 0.1");
    assert_string_equal(plots_span_label(&lossy->major, 0), "1");
    assert_string_equal(plots_span_label(&lossy->minor, 2), "100 ms");
    assert_int_equal(plots_sheet_result(lossy, 0, 2)->point, 11);
    sheets = sheets_of(&summary, &plots_timeout_rate_chart);
    assert_string_equal(plots_span_axis(arena, &sheets.items[0].major).title,
                        "Timeout of “c0” (ms)");
}

TEST(an_axis_suits_its_values) {
    const char *const cases[][2] = {{"1|2|3|5", "Seed"},
                                    {"1|10|100|1000", "Seed (log scale)"},
                                    {"0|1e-6|1e-4|0.01", "Seed (not to scale)"},
                                    {"1|x", "Seed"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        plots_summary summary = made_up_summary(&(made_up_key){"seed", "", cases[i][0]}, 1, 1);
        plots_axis axis =
            plots_span_axis(arena, &sheets_of(&summary, &plots_round_trip_chart).items[0].major);
        assert_string_equal(axis.title, cases[i][1]);
        assert_int_equal(axis.logarithmic, i == 1);
        assert_int_equal(axis.named, i >= 2);
    }
}

TEST(caps_keep_the_worst_and_are_stated) {
    const made_up_key keys[] = {made_up_timeouts, made_up_clients, {"seed", "", "1|2|3"}};
    plots_summary summary = made_up_summary(keys, 3, 13);
    summary.connections.results[12 * 36 - 1].severity = 1;
    assert_contains(made_up_picture(&summary, "availability-36").subtitle,
                    "Seed: 3 · Connection: c11");
    plots_gallery gallery = plots_gallery_plan(arena, &summary);
    /* Three each of five kinds, and the ranking of all connections. */
    assert_int_equal(gallery.count, 5 * 3 + 1);
    assert_contains(gallery.notices.items[0], "worst 12 of 13 connections");
    assert_contains(gallery.notices.items[1], "Of 36 round-trip plots, only the 3");
    summary.connections.count = 12;
    gallery = plots_gallery_plan(arena, &summary);
    assert_int_equal(gallery.count, 5 * 24);
    assert_contains(gallery.notices.items[0], "Of 36 round-trip plots, only the 24");
}

TEST(the_ranking_keeps_a_point_with_a_trip) {
    const made_up_key seeds = made_up_count("seed", 7);
    plots_summary summary = made_up_summary(&seeds, 1, 13);
    summary.connections.results[6].trips = 1;
    assert_contains(made_up_picture(&summary, "connections-ranked").script, "seed 7: 1 tripped");
}

int main(void) {
    return unit_run(NULL, made_up_clear);
}

/* The files that a report leaves, drawn by the real gnuplot. */
#include "made_up.h"
#include "plots/canvas/glyphs.h"
#include "plots/report/html.h"
#include "plots/report/report.h"
#include "support/scratch.h"
#include "support/svg.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *text_of(const char *path) {
    char *text = scratch_read(path);
    const char *kept = text_format(&made_up_arena, "%s", text);
    free(text);
    return kept;
}

static void write_report(const plots_summary *summary) {
    base_error error;
    if (plots_make_report(summary, ".", &error) != PLOTS_REPORT_WHOLE) {
        fail_msg("%s", error.text);
    }
}

/* Writes the report with one variable of the environment set to the current folder. */
static bool write_report_with(const char *variable, const plots_summary *summary,
                              base_error *error) {
    const char *old = getenv(variable);
    const char *kept = text_format(&made_up_arena, "%s", old == NULL ? "" : old);
    setenv(variable, ".", 1);
    bool ok = plots_make_report(summary, ".", error) == PLOTS_REPORT_WHOLE;
    setenv(variable, kept, 1);
    return ok;
}

TEST_WITH(scratch_test, no_list_on_the_page_grows_without_bound) {
    enum { POINTS = 1100 };
    made_up_key seeds = made_up_count("seed", POINTS);
    plots_summary summary = made_up_summary(&seeds, 1, 1);
    summary.monitor_verdict = "SAFETY FINDING";
    summary.findings = arena_alloc(&made_up_arena, POINTS, sizeof *summary.findings);
    summary.run_groups = arena_alloc(&made_up_arena, POINTS, sizeof *summary.run_groups);
    summary.finding_count = summary.run_group_count = POINTS;
    /* The model's mean is 51 ms. */
    results_band bands[] = {{"a", "c0", "rtt_mean", 48, 54, "about 51 ms"},
                            {"a", "c0", "rtt_mean", 60, 70, "the last point's"}};
    for (size_t i = 0; i < POINTS; i++) {
        summary.findings[i].run = text_format(&made_up_arena, "Run %zu.", i + 1);
        text_list_add(&made_up_arena, &summary.findings[i].found, "Wrong data.");
        summary.run_groups[i].engine = "fast";
        summary.points[i].bands = &bands[i + 1 == POINTS];
        summary.points[i].band_count = 1;
    }
    base_error error;
    /* Without gnuplot, which is quicker. */
    assert_false(write_report_with("PATH", &summary, &error));
    const char *page = text_of("report.html");
    assert_contains(page, "Run 1000.");
    assert_null(strstr(page, "Run 1001."));
    assert_contains(page, "only the first 1000 of 1100 runs with a finding");
    assert_contains(page, "300 of 1100 rows. Those that are not within their range, 1 in all");
    assert_contains(page, "the last point&#39;s");
    assert_contains(page, "These are the first 300 of 1100 rows.");
}

TEST_WITH(scratch_test, a_report_holds_plots_tables_and_scenario) {
    const made_up_key keys[] = {made_up_timeouts, made_up_clients};
    plots_summary summary = made_up_summary(keys, 2, 1);
    results_band bands[] = {{"a", "c0", "rtt_mean", 48, 54, "about 51 ms"},
                            {"b", "c0", "rtt_max", 100, NAN, "over 100 ms"},
                            {"c", "c0", "timeout_share", NAN, 0.001, "rare"}};
    summary.points[0].bands = bands;
    summary.points[0].band_count = COUNT_OF(bands);
    summary.points[0].fitted = &(results_parameter){"nodes.a.server.read_time", "180us", 0, "s"};
    summary.points[0].fitted_count = 1;
    summary.run_groups = &(results_run_group){"ns3", 4711, 60, 60};
    summary.run_group_count = 1;
    summary.connections.results[0].timeouts = 0;
    summary.connections.results[0].timeout_share = (plots_estimate){0, 0, 0.003};
    write_report(&summary);
    const char *names[] = {"round-trip", "round-trip-zoomed", "timeout-rate", "availability",
                           "round-trip-tail"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_contains(text_of(text_format(&made_up_arena, "plots/%s.png", names[i])), "PNG\r\n");
        assert_contains(text_of(text_format(&made_up_arena, "plots/%s.svg", names[i])), "</svg>");
    }
    const char *page = text_of("report.html");
    const char *parts[] = {"For a test.",
                           "a simulation and not a certification",
                           "src=\"data:image/svg+xml;base64,",
                           "<td>51.0<small>50.0 to 52.0</small>",
                           "about 51 ms</td><td>48 to 54 ms</td><td>51.0 ms</td><td>within",
                           "<td>90.0 ms</td><td>BELOW",
                           "<td>&#60; 0.30 %</td><td>not shown",
                           "read_time</td><td>180us",
                           "calibration and not validation",
                           "<td>1.2.3</td><td>3.37</td><td>ns3</td><td>4711",
                           "<pre>format: 1\n</pre>"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(page, parts[i]);
    }
    assert_null(strstr(page, "://"));
}

/* No font has U+10FFF0, which is for private use. */
TEST(a_character_without_a_font_covers_no_plot) {
    const bool *is_installed = plots_glyphs_parse(&made_up_arena, "20-7e 3b1\n410-44f\n");
    assert_string_equal(plots_glyphs_replace(&made_up_arena, "Säge… αβ Пила 日本", is_installed),
                        "Säge… α? Пила ??");
    plots_picture pictures[] = {
        {.name = "a", .height_px = 99, .script = "set title '?'; plot x"},
        {.name = "b", .height_px = 99, .script = "set title '\U0010FFF0'; plot x"}};
    base_error error;
    const plots_file *files = plots_gnuplot_render(&made_up_arena, pictures, 2, &error);
    assert_non_null(files);
    plots_bytes plain = files[IMAGE_PNG].content,
                lacking = files[IMAGE_FORMATS + IMAGE_PNG].content;
    assert_int_equal(lacking.size_bytes, plain.size_bytes);
    assert_memory_equal(lacking.bytes, plain.bytes, plain.size_bytes);
    assert_contains(files[IMAGE_FORMATS + IMAGE_SVG].content.bytes, "\U0010FFF0");
}

TEST_WITH(scratch_test, names_stay_text) {
    const made_up_key keys[] = {{"load.`touch ran`.kind", "", "50%d %s|a_b^2 {/x}|@v \\n\"1'"},
                                {"x\n`touch ran`", "", "<b>&amp;]]>|\xFF#;$1"}};
    plots_summary summary = made_up_summary(keys, 2, 1);
    summary.study.name = summary.study.description = summary.study.scenario_yaml = "</pre><i>\"";
    summary.connections.names[0] = "../up";
    write_report(&summary);
    assert_false(scratch_exists("ran"));
    const char *svg = text_of("plots/availability.svg");
    const char *shown[] = {"`touch ran`",           ">50%d %s<",  ">a_b^2 {/x}<", ">@v \\n\"1'<",
                           "&lt;b>&amp;amp;]]&gt;", "\uFFFD#;$1", "../up"};
    for (size_t i = 0; i < COUNT_OF(shown); i++) {
        assert_contains(svg, shown[i]);
    }
    assert_null(strstr(text_of("report.html"), "<i>"));
    assert_null(strstr(text_of("report.html"), "<b>"));
}

/* gnuplot 5.4 and 6 disagree on where an octal escape ends, and both pass &#x on as markup. */
TEST_WITH(scratch_test, labels_and_ticks_arrive_as_the_same_text) {
    const char *const texts[] = {"Tür1",     "2ü3",     "Ö7 <a> & 8", "a_1;2<3[4]5", "&#x41; &#x",
                                 "]]]>&#x>", "\\101\\", "\\\"`1`\"",  "\\`echo`",    "'@pi'' #1",
                                 "\\U+00FC", "5%d %",   "{/b x}^2~"};
    for (int is_tick = 0; is_tick < 2; is_tick++) {
        text_stream script;
        text_stream_open(&script);
        for (size_t i = 0; i < COUNT_OF(texts); i++) {
            if (is_tick) {
                fputs("set xtics add (", script.file);
                plots_script_tick_label(script.file, texts[i]);
                fprintf(script.file, " %zu)\n", i);
            } else {
                plots_script_text(script.file, "0, 0", texts[i], (plots_font){.size_px = 9});
            }
        }
        fputs("plot [-1:20] x", script.file);
        plots_picture picture = {"p", .height_px = 99,
                                 .script = text_stream_close(&made_up_arena, &script)};
        base_error error;
        assert_true(plots_gnuplot_write(&made_up_arena, &picture, 1, ".", &error));
        for (size_t i = 0; i < COUNT_OF(texts); i++) {
            if (!svg_shows("p.svg", texts[i])) {
                fail_msg("%s is not shown", texts[i]);
            }
        }
    }
}

/* The label is longer than gnuplot's buffer for a line, and each of its bytes meets a fold. */
TEST_WITH(scratch_test, a_long_command_arrives_whole) {
    const char *text = "";
    for (int i = 0; i < 600; i++) {
        text = text_join(&made_up_arena, text, "", "ü1\\\"");
    }
    text_stream script;
    text_stream_open(&script);
    plots_script_text(script.file, "0, 0", text, (plots_font){.size_px = 2});
    fputs("plot x", script.file);
    plots_picture picture = {"p", .height_px = 99,
                             .script = text_stream_close(&made_up_arena, &script)};
    base_error error;
    assert_true(plots_gnuplot_write(&made_up_arena, &picture, 1, ".", &error));
    assert_true(svg_shows("p.svg", text));
}

TEST_WITH(scratch_test, an_svg_that_is_not_xml_is_an_error) {
    plots_picture picture = {"p", .height_px = 99, .script = "set title \"a\\001b\"; plot x"};
    base_error error;
    assert_false(plots_gnuplot_write(&made_up_arena, &picture, 1, ".", &error));
    assert_contains(error.text, "failed to draw p (its SVG is not well-formed XML): line ");
    assert_false(scratch_exists("p.svg"));
}

TEST_WITH(scratch_test, the_report_says_what_a_figure_or_an_assumption_is_limited_to) {
    plots_verdict verdicts[3];
    for (uint32_t i = 0; i < COUNT_OF(verdicts); i++) {
        verdicts[i] = (plots_verdict){
            {i, "f", &made_up_trips, RESULTS_INCONCLUSIVE, 2, 1, INFINITY, .method = "",
             .level = "", .bound_note = "", .claim = "Few trips.", .reason = "", .evidence = "",
             .assumptions = i == 1 ? "No clusters.\nAlike." : "Alike.\nShort.", .unit = {"/h", 1}},
            "2/h",
            "1/h",
            "-"};
    }
    plots_summary summary = made_up_summary(&made_up_timeouts, 1, 0);
    summary.argument = (plots_argument){verdicts, COUNT_OF(verdicts)};
    write_report(&summary);
    const char *label = plots_point_label(&made_up_arena, &summary.points[1]);
    assert_contains(text_of("report.html"),
                    text_format(&made_up_arena,
                                "<dd>Alike.</dd>\n<dd>Except at %s: Short.</dd>\n"
                                "<dd>Only at %s: No clusters.</dd>",
                                label, label));
    summary = made_up_summary(NULL, 0, 0);
    summary.argument = (plots_argument){verdicts, 1};
    write_report(&summary);
    assert_contains(text_of("report.html"), "1/h<small>may be far off");
    summary.argument = (plots_argument){.verdict_failure = "No table."};
    write_report(&summary);
    assert_contains(text_of("report.html"), "Verdicts</h2>\n<p class=\"headline fail\">No table.");
}

/* More pictures than one process draws. What one sets must not reach the next. */
TEST_WITH(scratch_test, each_picture_gets_its_own_files_and_its_own_error) {
    plots_picture pictures[18];
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        pictures[i] = (plots_picture){
            text_format(&made_up_arena, "p%zu", i), .height_px = 60,
            .script = text_format(&made_up_arena, "set label 'mark %zu.' at 0, 0\nplot x\n", i)};
    }
    base_error error;
    assert_true(plots_gnuplot_write(&made_up_arena, pictures, COUNT_OF(pictures), ".", &error));
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        const char *image = text_of(text_format(&made_up_arena, "p%zu.svg", i));
        assert_contains(image, text_format(&made_up_arena, "mark %zu.", i));
        assert_null(strstr(strstr(image, "mark ") + 1, "mark "));
    }
    pictures[1].script = "plot x\nno command\n";
    assert_null(plots_gnuplot_render(&made_up_arena, pictures, 3, &error));
    assert_contains(error.text, "failed to draw p1 ");
}

TEST_WITH(scratch_test, the_users_init_file_is_not_read) {
    scratch_write(".gnuplot", "this is no command\nexit status 3\n");
    plots_summary summary = made_up_summary(NULL, 0, 1);
    base_error error;
    assert_true(write_report_with("HOME", &summary, &error));
}

TEST_WITH(scratch_test, redrawing_removes_only_our_own_stale_plots) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    write_report(&summary);
    scratch_write("plots/availability-2.png", "the user's copy");
    scratch_write("outside.png", "the user's");
    scratch_write("plots/.drawn",
                  text_join(&made_up_arena, text_of("plots/.drawn"), "", "../outside.png\n"));
    summary.loads = summary.connections;
    summary.connections = (plots_group){0};
    write_report(&summary);
    assert_false(scratch_exists("plots/availability.png"));
    assert_contains(text_of("plots/round-trip.svg"), "Round trip of the load");
    assert_true(scratch_exists("plots/availability-2.png"));
    assert_true(scratch_exists("outside.png"));
}

TEST_WITH(scratch_test, a_missing_or_failing_gnuplot_costs_only_the_plots) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    write_report(&summary);
    const char *const cases[][2] = {
        {NULL, "gnuplot-nox"},
        {"#!/bin/sh\nfor f in /dev/fd/*; do [ ${f##*/} -lt 3 ] || [ ! -f $f ] || [ -s $f ] || echo "
         "half >$f; done\n",
         "no whole image"},
        {"#!/bin/sh\necho no cairo >&2\nexit 3\n", "(exit status 3): no cairo"},
        {"#!/bin/sh\n", "(no whole image)"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (cases[i][0] != NULL) {
            scratch_write("gnuplot", cases[i][0]);
            assert_int_equal(chmod("gnuplot", 0700), 0);
        }
        base_error error;
        assert_false(write_report_with("PATH", &summary, &error));
        assert_contains(error.text, cases[i][1]);
        const char *page = text_of("report.html");
        assert_contains(page, cases[i][1]);
        assert_contains(page, "50.0 to 52.0");
        assert_null(strstr(page, "<img"));
        assert_contains(text_of("plots/round-trip.svg"), "</svg>");
    }
}

TEST_WITH(scratch_test, a_folder_that_cannot_be_written_is_named) {
    plots_summary summary = made_up_summary(NULL, 0, 0);
    base_error error;
    assert_int_equal(plots_make_report(&summary, "absent", &error), PLOTS_REPORT_FAILED);
    assert_contains(error.text, "absent/report.html: cannot write");
}

TEST(images_are_embedded_as_rfc_4648_says) {
    const char *const expected[] = {",Zm9vYg==\"", ",Zm9vYmE=\"", ",Zm9vYmFy\""};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        text_stream page;
        text_stream_open(&page);
        plots_html_svg(&(plots_html){&made_up_arena, page.file}, (plots_bytes){"foobar", 4 + i},
                       "");
        assert_contains(text_stream_close(&made_up_arena, &page), expected[i]);
    }
}

int main(void) {
    return unit_run(NULL, made_up_clear);
}

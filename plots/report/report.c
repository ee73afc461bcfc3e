#include "plots/report/report.h"

#include "plots/charts/crc.h"
#include "plots/charts/gallery.h"
#include "plots/report/report_verdicts.h"
#include "plots/summary/bands.h"
#include "plots/summary/format.h"
#include "plots/tables/view_table.h"

#include <string.h>

/* The run that reaches it is still listed whole. */
enum { FINDING_LINE_CAP = 1000 };

static void write_list(const plots_html *html, const char *attributes, const text_list *items) {
    fprintf(html->out, "<ul%s>\n", attributes);
    for (size_t i = 0; i < items->count; i++) {
        plots_html_element(html, "li", items->items[i]);
    }
    fputs("</ul>\n", html->out);
}

static void write_findings(const plots_html *html, const plots_summary *summary) {
    fputs("<section class=\"finding\">\n", html->out);
    plots_html_element(html, "h2", summary->monitor_verdict);
    size_t shown = 0;
    for (size_t lines = 0; shown < summary->finding_count && lines < FINDING_LINE_CAP; shown++) {
        const plots_finding *finding = &summary->findings[shown];
        lines += finding->found.count;
        plots_html_element(html, "h3", finding->run);
        write_list(html, "", &finding->found);
        if (finding->command != NULL) {
            plots_html_element(html, "p", "To repeat it with a trace:");
            plots_html_element(html, "pre", finding->command);
        }
    }
    if (shown < summary->finding_count) {
        plots_html_element(
            html, "p class=\"warning\"",
            text_format(html->arena,
                        "These are only the first %zu of %zu runs with a finding. \"sclsim run\" "
                        "prints them all, and \"sclsim export DIR connection_results\" has each "
                        "run's undetected, overdue and response_max_ms.",
                        shown, summary->finding_count));
    }
    fputs("</section>\n", html->out);
}

static void write_warnings(const plots_html *html, const text_list *warnings) {
    if (warnings->count > 0) {
        plots_html_element(html, "h2", "Warnings about the scenario");
        write_list(html, " class=\"warning\"", warnings);
    }
}

static void write_notices(const plots_html *html, const plots_summary *summary) {
    plots_html_element(html, "h2 id=\"notices\"", "Notices");
    text_list all = {0};
    text_list_add(html->arena, &all,
                  "This is a simulation and not a certification. Its figures hold for the "
                  "model and the scenario below, not for a real plant.");
    for (size_t i = 0; i < summary->notices.count; i++) {
        text_list_add(html->arena, &all, summary->notices.items[i]);
    }
    if (plots_has_fitted_settings(summary)) {
        text_list_add(html->arena, &all,
                      "Some settings are fitted, not measured; see \"Fitted settings\".");
    }
    write_list(html, " class=\"warning\"", &all);
    if (summary->finding_count == 0 && summary->monitor_verdict != NULL) {
        plots_html_element(html, "p", summary->monitor_verdict);
    }
}

static void write_plots(const plots_html *html, const plots_gallery *gallery,
                        plots_section section) {
    for (size_t i = 0; i < gallery->count; i++) {
        const plots_exhibit *exhibit = &gallery->exhibits[i];
        const plots_picture *picture = &exhibit->picture;
        if (exhibit->section != section) {
            continue;
        }
        fputs("<figure>\n", html->out);
        plots_html_svg(html, gallery->files[i * IMAGE_FORMATS + IMAGE_SVG].content,
                       text_join(html->arena, picture->title, ". ", picture->subtitle));
        plots_html_element(html, "figcaption",
                           text_format(html->arena, "%s Files: plots/%s.png, .svg and .pdf.",
                                       exhibit->caption, picture->name));
        fputs("</figure>\n", html->out);
    }
}

static void write_explanation(const plots_html *html, const plots_summary *summary,
                              const plots_gallery *gallery, plots_section section) {
    bool of_trips = section == WITH_TRIPS;
    const plots_view_table *what =
        of_trips ? &plots_trip_cause_table : &plots_round_trip_part_table;
    plots_table table = plots_view_table_read(html->arena, summary, what, TABLE_FULL);
    plots_html_element(html, of_trips ? "h2 id=\"trips\"" : "h2", what->heading);
    if (table.cells.count == 0) {
        plots_html_element(html, "p",
                           of_trips ? "No connection tripped in the plain runs. That alone bounds "
                                      "no rate, and one that never has process values cannot trip."
                                    : "No round trip was completed.");
        return;
    }
    plots_html_element(html, "p", what->introduction);
    write_plots(html, gallery, section);
    plots_html_table(html, &table);
}

/* Writes nothing for a table without rows. */
static void write_section(const plots_html *html, const char *heading, const char *introduction,
                          plots_table table) {
    if (table.cells.count > 0) {
        plots_html_element(html, "h2", heading);
        plots_html_element(html, "p", introduction);
        plots_html_table(html, &table);
    }
}

static void write_safety_tables(const plots_html *html, const plots_summary *summary) {
    write_section(
        html, "Injected faults",
        "Each injection counts under the first measure that reacted: the CRC, the monitoring "
        "number (MNR), the SPDU IDs or ConsumerID, or the timeout. After a harmless one the "
        "consumer accepted a response that was right; after an undetected one, a response that was "
        "not. One has no verdict if another, or the end of the run, came first.",
        plots_fault_table(html->arena, summary, TABLE_FULL));
    write_section(html, "Detected errors",
                  "Responses with a wrong CRC, monitoring number or ID. One is tolerated only if "
                  "more than SafetyErrorIntervalLimit has passed since the consumer's start and "
                  "since the last one. Under the share that tripped is its interval.",
                  plots_error_table(html->arena, summary, TABLE_FULL));
    write_section(html, "Demands",
                  "A response time runs from the provider's input to the consumer's output, as a "
                  "process value or a fail-safe value. The longest is the longest seen. The bound "
                  "is twice the timeout plus the consumer's longest cycle, stalls included; the "
                  "largest of the runs "
                  "is shown, and each run is judged by its own.",
                  plots_demand_table(html->arena, summary, TABLE_FULL));
}

static void write_view_tables(const plots_html *html, const plots_summary *summary,
                              const plots_view_table *tables) {
    for (; tables->heading != NULL; tables++) {
        write_section(html, tables->heading, tables->introduction,
                      plots_view_table_read(html->arena, summary, tables, TABLE_FULL));
    }
}

static void write_tables(const plots_html *html, const plots_summary *summary) {
    base_arena *arena = html->arena;
    const char *intervals = text_format(
        arena,
        "Each row pools the replications of one point. Under a figure is its %s interval, taken "
        "across replications (Student t), since successive round trips are not independent.",
        plots_format_percent(arena, summary->study.confidence));
    write_section(
        html, "Results",
        text_join(arena, intervals, " ",
                  "A timeout rate's interval is never narrower than the exact binomial "
                  "one. Rates and maxima are rounded up, availabilities and minima "
                  "down. Seeing no trip does not make availability certain. It counts all time "
                  "from the first enable, also that in which a consumer was disabled."),
        plots_connection_table(arena, summary, TABLE_FULL));
    write_safety_tables(html, summary);
    write_section(html, "Load",
                  text_join(arena, summary->connections.count > 0 ? "" : intervals, " ",
                            "Refused requests were turned away by the server. Unsent ones were "
                            "due while their client could not send. Round trips are those of the "
                            "answered requests."),
                  plots_load_table(arena, summary, TABLE_FULL));
    write_view_tables(html, summary, plots_pattern_tables);
    write_view_tables(html, summary, plots_application_tables);
}

/* What the results rest on. */
static void write_grounds(const plots_html *html, const plots_summary *summary) {
    base_arena *arena = html->arena;
    if (summary->argument.residual_count > 0) {
        write_section(
            html, "Residual error",
            text_format(arena,
                        "The probability that a wrong message passes the CRC, for each data length "
                        "in use: exact, rounded up, and at the worst bit error probability. It "
                        "assumes that bits flip independently. It only checks the standard's bound "
                        "of %s, on which the PFH rests and which is the figure to quote.",
                        plots_round_up(summary->argument.residual_bound, 2).text),
            plots_residual_table(arena, &summary->argument));
    }
    write_section(html, "Model and measurements",
                  text_format(arena,
                              "Each range is what we take the published words to mean; it is not "
                              "itself published. %s",
                              plots_has_fitted_settings(summary) ? plots_calibration_note : ""),
                  plots_band_table(arena, summary));
    write_section(html, "Fitted settings", plots_calibration_note,
                  plots_fitted_table(arena, summary));
    write_section(html, "Seeds and versions",
                  "Every random stream follows from the seed, the replication's number and its "
                  "source's name. The view \"runs\" of results.db has each run's fingerprint.",
                  plots_run_table(arena, summary));
}

static void write_repeat(const plots_html *html, const plots_summary *summary) {
    plots_html_element(html, "h2 id=\"repeat\"", "Repeat it");
    if (summary->argument.command != NULL) {
        plots_html_element(html, "p",
                           "This makes every run again from the stored scenario, with its verdicts "
                           "and report. The same version of sclsim gives the same figures.");
        plots_html_element(html, "pre", summary->argument.command);
    }
    plots_html_element(html, "p",
                       "With only this page, save the scenario below as scenario.yaml and run "
                       "\"sclsim run scenario.yaml\". It has every default written out, and needs "
                       "no other file.");
    plots_html_element(html, "pre", summary->study.scenario_yaml);
}

static void write_verdicts(const plots_html *html, const plots_summary *summary,
                           const plots_cases *cases) {
    plots_html_element(html, "h2", "Verdicts");
    if (summary->argument.verdict_failure != NULL) {
        plots_html_element(html, "p class=\"headline fail\"", summary->argument.verdict_failure);
        return;
    }
    if (cases->count == 0) {
        plots_html_element(html, "p",
                           "There are none, so no requirement is shown to hold. They are given for "
                           "the \"functions\" of a scenario.");
        return;
    }
    if (summary->finding_count > 0) {
        plots_html_element(html, "p class=\"headline fail\"", summary->monitor_verdict);
    }
    plots_report_verdicts(html, summary, cases);
}

/* Without verdicts, a finding is the first thing to know. */
static void write_opening(const plots_html *html, const plots_summary *summary,
                          const plots_cases *cases) {
    plots_html_element(html, "h1", summary->study.name);
    if (summary->finding_count > 0 && cases->count == 0) {
        write_findings(html, summary);
    }
    if (*summary->study.description != '\0') {
        plots_html_element(html, "p", summary->study.description);
    }
    fprintf(html->out,
            "<nav><a href=\"#notices\">Notices</a>%s%s<a href=\"#plots\">Plots</a>"
            "<a href=\"#repeat\">Repeat it</a></nav>\n",
            cases->count > 0 ? "<a href=\"#functions\">Functions</a>" : "",
            summary->connections.count > 0 ? "<a href=\"#trips\">Trips</a>" : "");
    write_verdicts(html, summary, cases);
    write_notices(html, summary);
    write_warnings(html, &summary->warnings);
    if (summary->finding_count > 0 && cases->count > 0) {
        write_findings(html, summary);
    }
}

static const char *page_of(base_arena *arena, const plots_summary *summary,
                           const plots_gallery *gallery) {
    text_stream page;
    text_stream_open(&page);
    const plots_html html = {arena, page.file};
    plots_cases cases = plots_gather_cases(arena, &summary->argument);
    plots_html_begin(&html, text_join(arena, summary->study.name, ": ", "sclsim report"));
    write_opening(&html, summary, &cases);
    if (gallery->count > 0 && gallery->exhibits[0].section == WITH_VERDICTS) {
        plots_html_element(&html, "h2", "Bounds against their targets");
        write_plots(&html, gallery, WITH_VERDICTS);
    }
    if (cases.count > 0) {
        plots_html_element(&html, "h2 id=\"functions\"", "Claims, evidence and assumptions");
        plots_report_cases(&html, summary, &cases);
    }
    if (summary->connections.count > 0) {
        write_explanation(&html, summary, gallery, WITH_TRIPS);
        write_explanation(&html, summary, gallery, WITH_ROUND_TRIPS);
    }
    plots_html_element(&html, "h2 id=\"plots\"", "Plots");
    if (gallery->notices.count > 0) {
        write_list(&html, " class=\"warning\"", &gallery->notices);
    }
    write_plots(&html, gallery, AMONG_PLOTS);
    write_tables(&html, summary);
    write_grounds(&html, summary);
    write_repeat(&html, summary);
    plots_html_end(&html);
    return text_stream_close(arena, &page);
}

plots_report_outcome plots_make_report(const plots_summary *summary, const char *folder,
                                       base_error *error) {
    base_arena arena = {0};
    plots_gallery gallery = plots_gallery_plan(&arena, summary);
    if (gallery.count == 0) {
        text_list_add(&arena, &gallery.notices,
                      "There are no results that a plot could show, so there are no plots.");
    }
    base_error cause;
    bool rendered = plots_gallery_render(&arena, &gallery, &cause);
    bool drawn = rendered && plots_gallery_write(&arena, &gallery,
                                                 text_join(&arena, folder, "/", "plots"), &cause);
    if (!drawn) {
        gallery = (plots_gallery){0};
        text_list_add(&arena, &gallery.notices,
                      text_format(&arena,
                                  "The plots are missing: %s. Any files in plots/ may be from "
                                  "earlier results.",
                                  cause.text));
    }
    const char *page = page_of(&arena, summary, &gallery);
    const char *path = text_join(&arena, folder, "/", "report.html");
    bool written = plots_write_file(&arena, path, (plots_bytes){page, strlen(page)}, error);
    if (written && !drawn) {
        error_set(error, "%s has its tables but no plots: %s", path, cause.text);
    }
    arena_clear(&arena);
    if (written && !rendered) {
        return PLOTS_REPORT_WITHOUT_PLOTS;
    }
    return written && drawn ? PLOTS_REPORT_WHOLE : PLOTS_REPORT_FAILED;
}

bool plots_write_report(const plots_summary *summary, const char *folder, base_error *error) {
    return plots_make_report(summary, folder, error) == PLOTS_REPORT_WHOLE;
}

#include "plots/report/report.h"

#include "plots/charts/charts.h"
#include "plots/report/verdicts.h"
#include "plots/summary/bands.h"

#include <string.h>
#include <unistd.h>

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
        const plots_picture *picture = &gallery->pictures[i];
        if (gallery->sections[i] != section) {
            continue;
        }
        fputs("<figure>\n", html->out);
        plots_html_svg(html, gallery->files[i * IMAGE_FORMATS + IMAGE_SVG].content,
                       text_join(html->arena, picture->title, ". ", picture->subtitle));
        plots_html_element(html, "figcaption",
                           text_format(html->arena, "%s Files: plots/%s.png, .svg and .pdf.",
                                       picture->caption, picture->name));
        fputs("</figure>\n", html->out);
    }
}

static void write_explanation(const plots_html *html, const plots_summary *summary,
                              const plots_gallery *gallery, plots_section section) {
    bool of_trips = section == WITH_TRIPS;
    plots_table_maker *make = of_trips ? plots_trip_cause_table : plots_round_trip_part_table;
    plots_table table = plots_make_table(html->arena, summary, make, TABLE_FULL);
    plots_html_element(html, of_trips ? "h2 id=\"trips\"" : "h2", table.title);
    if (table.cells.count == 0) {
        plots_html_element(html, "p",
                           of_trips ? "No connection tripped in the plain runs. That alone bounds "
                                      "no rate, and one that never has process values cannot trip."
                                    : "No round trip was completed.");
        return;
    }
    plots_html_element(html, "p", table.introduction);
    write_plots(html, gallery, section);
    plots_html_table(html, &table);
}

static void write_tables(const plots_html *html, const plots_summary *summary) {
    for (const plots_table_entry *entry = plots_tables; entry->make != NULL; entry++) {
        plots_table table = entry->place != TABLE_WITH_ITS_CHART
                                ? plots_make_table(html->arena, summary, entry->make, TABLE_FULL)
                                : (plots_table){0};
        if (table.cells.count > 0) {
            plots_html_element(html, "h2", table.title);
            plots_html_element(html, "p", table.introduction);
            plots_html_table(html, &table);
        }
    }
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
    if (gallery->count > 0 && gallery->sections[0] == WITH_VERDICTS) {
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
    write_repeat(&html, summary);
    plots_html_end(&html);
    return text_stream_close(arena, &page);
}

plots_report_outcome plots_make_report(const plots_summary *summary, const char *folder,
                                       base_error *error) {
    base_arena arena = {0};
    plots_gallery gallery = plots_gallery_plan(&arena, summary);
    if (gallery.count == 0) {
        plots_gallery_notice(&gallery,
                             "There are no results that a plot could show, so there are no plots.");
    }
    base_error cause;
    bool rendered = plots_gallery_render(&gallery, &cause);
    bool drawn =
        rendered && plots_gallery_write(&gallery, text_join(&arena, folder, "/", "plots"), &cause);
    if (!drawn) {
        gallery = (plots_gallery){.arena = &arena};
        plots_gallery_notice(&gallery,
                             "The plots are missing: %s. Any files in plots/ may be from "
                             "earlier results.",
                             cause.text);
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

void plots_withdraw_report(const char *folder) {
    base_arena arena = {0};
    unlink(text_join(&arena, folder, "/", "report.html"));
    const char *plots = text_join(&arena, folder, "/", "plots");
    const char *list = text_join(&arena, plots, "/", ".drawn");
    base_error unused;
    if (access(list, F_OK) == 0 && plots_replace_files(&arena, plots, NULL, 0, &unused)) {
        unlink(list);
        rmdir(plots);
    }
    arena_clear(&arena);
}

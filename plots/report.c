#include "plots/report.h"

#include "application_tables.h"
#include "bands.h"
#include "format.h"
#include "gallery.h"
#include "html.h"

#include <string.h>

static void write_list(const plots_html *html, const char *attributes, const plots_strings *items) {
    fprintf(html->out, "<ul%s>\n", attributes);
    for (size_t i = 0; i < items->count; i++) {
        plots_html_element(html, "li", items->items[i]);
    }
    fputs("</ul>\n", html->out);
}

static void write_findings(const plots_html *html, const plots_summary *summary) {
    fputs("<section class=\"finding\">\n", html->out);
    plots_html_element(html, "h2", summary->monitor_verdict);
    for (size_t i = 0; i < summary->finding_count; i++) {
        const plots_finding *finding = &summary->findings[i];
        plots_html_element(html, "h3", finding->run);
        write_list(html, "", &finding->found);
        if (finding->command != NULL) {
            plots_html_element(html, "p", "To repeat it with a trace:");
            plots_html_element(html, "pre", finding->command);
        }
    }
    fputs("</section>\n", html->out);
}

static void write_warnings(const plots_html *html, const plots_strings *warnings) {
    if (warnings->count > 0) {
        plots_html_element(html, "h2", "Warnings about the scenario");
        write_list(html, " class=\"warning\"", warnings);
    }
}

static void write_notices(const plots_html *html, const plots_strings *study,
                          const plots_strings *plots) {
    size_t count = study->count + plots->count;
    if (count == 0) {
        return;
    }
    plots_html_element(html, "h2", "Notices");
    fputs("<ul class=\"warning\">\n", html->out);
    for (size_t i = 0; i < count; i++) {
        plots_html_element(html, "li",
                           i < study->count ? study->items[i] : plots->items[i - study->count]);
    }
    fputs("</ul>\n", html->out);
}

static void write_plots(const plots_html *html, const plots_gallery *gallery) {
    if (gallery->count > 0) {
        plots_html_element(html, "h2", "Plots");
    }
    for (size_t i = 0; i < gallery->count; i++) {
        const plots_exhibit *exhibit = &gallery->exhibits[i];
        const plots_picture *picture = &exhibit->picture;
        fputs("<figure>\n", html->out);
        plots_html_svg(html, exhibit->images[IMAGE_SVG],
                       plots_join(html->pool, picture->title, ". ", picture->subtitle));
        plots_html_element(html, "figcaption",
                           plots_printf(html->pool, "Figure %zu. %s Files: plots/%s.png and .svg.",
                                        i + 1, exhibit->caption, picture->name));
        fputs("</figure>\n", html->out);
    }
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
        plots_fault_table(html->pool, summary, TABLE_FULL));
    write_section(html, "Detected errors",
                  "Responses with a wrong CRC, monitoring number or ID. One is tolerated only if "
                  "more than SafetyErrorIntervalLimit has passed since the consumer's start and "
                  "since the last one. Under the share that tripped is its interval.",
                  plots_error_table(html->pool, summary, TABLE_FULL));
    write_section(html, "Demands",
                  "A response time runs from the provider's input to the consumer's output, as a "
                  "process value or a fail-safe value. The longest is the longest seen. The bound "
                  "is twice the timeout plus the consumer's longest cycle; the largest of the runs "
                  "is shown, and each run is judged by its own.",
                  plots_demand_table(html->pool, summary, TABLE_FULL));
}

static void write_tables(const plots_html *html, const plots_summary *summary) {
    plots_pool *pool = html->pool;
    const char *intervals = plots_printf(
        pool,
        "Each row pools the replications of one point. Under a figure is its %s interval, taken "
        "across replications (Student t), since successive round trips are not independent.",
        plots_format_percent(pool, summary->study.confidence));
    write_section(html, "Results",
                  plots_join(pool, intervals, " ",
                             "A timeout rate's interval is never narrower than the exact binomial "
                             "one. Rates and maxima are rounded up, availabilities and minima "
                             "down. Seeing no outage does not make availability certain."),
                  plots_connection_table(pool, summary, TABLE_FULL));
    write_safety_tables(html, summary);
    write_section(html, "Load",
                  plots_join(pool, summary->connections.count > 0 ? "" : intervals, " ",
                             "Refused requests were turned away by the server. Unsent ones were "
                             "due while their client could not send. Round trips are those of the "
                             "answered requests."),
                  plots_load_table(pool, summary, TABLE_FULL));
    for (size_t i = 0; i < PLOTS_APPLICATION_TABLES; i++) {
        plots_application_table next = plots_application_table_of(pool, summary, i, TABLE_FULL);
        write_section(html, next.heading, next.introduction, next.table);
    }
    write_section(html, "Model and measurements",
                  plots_printf(pool,
                               "Each range is what we take the published words to mean; it is not "
                               "itself published. %s",
                               plots_has_fitted_settings(summary) ? plots_calibration_note : ""),
                  plots_band_table(pool, summary));
    write_section(html, "Fitted settings", plots_calibration_note,
                  plots_fitted_table(pool, summary));
    write_section(html, "Seeds and versions",
                  "Every random stream follows from the seed, the replication's number and its "
                  "source's name. The view \"runs\" of results.db has each run's fingerprint.",
                  plots_run_table(pool, summary));
}

static const char *page_of(plots_pool *pool, const plots_summary *summary,
                           const plots_gallery *gallery) {
    const results_study *study = &summary->study;
    plots_stream page;
    plots_stream_open(&page);
    const plots_html html = {pool, page.file};
    plots_html_begin(&html, plots_join(pool, study->name, ": ", "sclsim report"));
    plots_html_element(&html, "h1", study->name);
    if (summary->finding_count > 0) {
        write_findings(&html, summary);
    }
    if (*study->description != '\0') {
        plots_html_element(&html, "p", study->description);
    }
    plots_html_element(&html, "p class=\"warning\"",
                       "This is a simulation and not a certification. Its figures hold for the "
                       "model and the scenario below, not for a real plant.");
    if (summary->finding_count == 0 && summary->monitor_verdict != NULL) {
        plots_html_element(&html, "p", summary->monitor_verdict);
    }
    write_warnings(&html, &summary->warnings);
    write_notices(&html, &summary->notices, &gallery->notices);
    write_plots(&html, gallery);
    write_tables(&html, summary);
    plots_html_element(&html, "h2", "Scenario");
    plots_html_element(&html, "p",
                       "With every default written out. To repeat the study, save it as a file and "
                       "give that to \"sclsim run\".");
    plots_html_element(&html, "pre", study->scenario_yaml);
    plots_html_end(&html);
    return plots_stream_close(pool, &page);
}

bool plots_write_report(const plots_summary *summary, const char *folder, results_error *error) {
    plots_pool pool = {0};
    plots_gallery gallery = plots_gallery_plan(&pool, summary);
    if (gallery.count == 0) {
        plots_strings_add(&pool, &gallery.notices,
                          "There are no results that a plot could show, so there are no plots.");
    }
    results_error cause;
    bool drawn =
        plots_gallery_render(&pool, &gallery, plots_join(&pool, folder, "/", "plots"), &cause);
    if (!drawn) {
        gallery = (plots_gallery){0};
        plots_strings_add(&pool, &gallery.notices,
                          plots_printf(&pool,
                                       "The plots are missing: %s. Any files in plots/ may be from "
                                       "earlier results.",
                                       cause.text));
    }
    const char *page = page_of(&pool, summary, &gallery);
    const char *path = plots_join(&pool, folder, "/", "report.html");
    bool written = plots_write_file(&pool, path, (plots_bytes){page, strlen(page)}, error);
    if (written && !drawn) {
        plots_fail(error, "%s has its tables but no plots: %s", path, cause.text);
    }
    plots_pool_clear(&pool);
    return written && drawn;
}

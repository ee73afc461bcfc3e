/* Pieces of a page that needs no other file. Text goes in as it is and is escaped here. */
#pragma once

#include "plots/canvas/files.h"
#include "plots/tables/table.h"

typedef struct {
    base_arena *arena;
    FILE *out;
} plots_html;

void plots_html_begin(const plots_html *html, const char *title);
void plots_html_end(const plots_html *html);

/* `tag` is ours, and may carry attributes after a space. */
void plots_html_element(const plots_html *html, const char *tag, const char *text);

/* `outcome` is a results_outcome_name(), or NULL. */
void plots_html_verdict_heading(const plots_html *html, const char *tag, const char *text,
                                const char *outcome);

void plots_html_table(const plots_html *html, const plots_table *table);

/* As an image, in which the browser runs no script and whose ids cannot clash with another's. */
void plots_html_svg(const plots_html *html, plots_bytes svg, const char *description);

/* What stands above and below a picture's panels: paragraphs and the legend, set from the top
 * down. The script must define width_px and height_px, which is known only at the end. */
#pragma once

#include "plots/canvas/script.h"

enum {
    PAGE_WIDTH_PX = 900,
    PAGE_MARGIN_PX = 18,
    PAGE_TEXT_PX = PAGE_WIDTH_PX - 2 * PAGE_MARGIN_PX
};

typedef struct {
    base_arena *arena;
    FILE *script;
    /* How far down the page is filled. */
    double filled_px;
} plots_page;

typedef struct {
    text_list labels;
    plots_style *styles;
} plots_legend;

/* gnuplot's text for a place, measured from the top left. */
const char *plots_page_place(const plots_page *page, double left_px, double top_px);

double plots_line_height_px(int font_px);

void plots_page_paragraph(plots_page *page, const char *text, plots_font font);
void plots_page_legend(plots_page *page, const plots_legend *legend);

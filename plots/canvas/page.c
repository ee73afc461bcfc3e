#include "plots/canvas/page.h"

#include "plots/canvas/text_width.h"

enum { SAMPLE_PX = 40, SAMPLE_GAP_PX = 7, ENTRY_GAP_PX = 18, ROW_PX = 25 };

const char *plots_page_place(const plots_page *page, double left_px, double top_px) {
    return text_format(page->arena, "screen %.1f/width_px, 1-%.1f/height_px", left_px, top_px);
}

double plots_line_height_px(int font_px) {
    return 1.35 * font_px;
}

void plots_page_paragraph(plots_page *page, const char *text, plots_font font) {
    text_list lines = {0};
    plots_text_wrap(page->arena, text, font.size_px, PAGE_TEXT_PX, &lines);
    double height_px = plots_line_height_px(font.size_px);
    double left_px = font.align == ALIGN_LEFT ? PAGE_MARGIN_PX : PAGE_WIDTH_PX / 2.0;
    for (size_t i = 0; i < lines.count; i++) {
        plots_script_text(page->script,
                          plots_page_place(page, left_px, page->filled_px + height_px / 2),
                          lines.items[i], font);
        page->filled_px += height_px;
    }
}

static void draw_sample(const plots_page *page, double left_px, double y_px, plots_style style) {
    double middle_px = left_px + SAMPLE_PX / 2.0;
    if (style.shape == SHAPE_BOX) {
        plots_script_box(page->script, plots_page_place(page, left_px + 8, y_px + 7),
                         plots_page_place(page, left_px + SAMPLE_PX, y_px - 7), style);
        return;
    }
    if (style.shape == SHAPE_BAR) {
        plots_script_segment(page->script, plots_page_place(page, middle_px, y_px + 9),
                             plots_page_place(page, middle_px, y_px - 9), style);
    } else if (style.line != LINE_NONE) {
        plots_script_segment(page->script, plots_page_place(page, left_px, y_px),
                             plots_page_place(page, left_px + SAMPLE_PX, y_px), style);
    }
    y_px += style.shape == SHAPE_ARROW_UP ? ARROW_LENGTH_PX / 2.0 : 0;
    y_px -= style.shape == SHAPE_ARROW_DOWN ? ARROW_LENGTH_PX / 2.0 - 2 : 0;
    middle_px -= style.shape == SHAPE_ARROW_RIGHT ? ARROW_LENGTH_PX / 2.0 : 0;
    plots_script_mark(page->script, plots_page_place(page, middle_px, y_px), style);
}

static void write_entries(plots_page *page, const plots_legend *legend, bool boxes) {
    const plots_font font = {FONT_TICK_PX, COLOUR_BLACK, ALIGN_LEFT, false};
    double left_px = PAGE_WIDTH_PX;
    for (size_t i = 0; i < legend->labels.count; i++) {
        plots_style style = legend->styles[i];
        if ((style.shape == SHAPE_BOX) != boxes) {
            continue;
        }
        if (*legend->labels.items[i] == '\0') {
            left_px = PAGE_WIDTH_PX;
            continue;
        }
        bool heading =
            style.line == LINE_NONE && style.mark == MARK_NONE && style.shape == SHAPE_PLAIN;
        double sample_px = heading ? 0 : SAMPLE_PX + SAMPLE_GAP_PX;
        const char *label = plots_text_shorten(page->arena, legend->labels.items[i], font.size_px,
                                               PAGE_TEXT_PX - sample_px);
        double width_px = sample_px + plots_text_width_px(label, font.size_px);
        if (heading || left_px + width_px > PAGE_WIDTH_PX - PAGE_MARGIN_PX) {
            left_px = PAGE_MARGIN_PX;
            page->filled_px += ROW_PX;
        }
        double y_px = page->filled_px - ROW_PX / 2.0;
        if (!heading) {
            draw_sample(page, left_px, y_px, style);
        }
        plots_script_text(page->script, plots_page_place(page, left_px + sample_px, y_px), label,
                          font);
        left_px += width_px + ENTRY_GAP_PX;
    }
}

void plots_page_legend(plots_page *page, const plots_legend *legend) {
    write_entries(page, legend, false);
    write_entries(page, legend, true);
}

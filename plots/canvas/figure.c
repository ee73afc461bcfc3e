#include "plots/canvas/figure.h"

#include "plots/canvas/text_width.h"

#include <assert.h>
#include <math.h>

enum { COLUMN_GAP_PX = 22, RIGHT_MARGIN_PX = 28, Y_TITLE_PX = 46 };

static double widest_label_px(const plots_axis *axis) {
    double widest_px = 0;
    for (size_t i = 0; i < axis->tick_count; i++) {
        widest_px = fmax(widest_px, plots_text_width_px(axis->ticks[i].label, FONT_TICK_PX));
    }
    return widest_px;
}

static void turn_crowded_names(plots_figure *figure) {
    double widest_px = widest_label_px(&figure->x);
    double pitch_px = plots_axis_pitch(&figure->x) * figure->panel_width_px;
    figure->tick_depth_px = figure->bare ? 0 : 26;
    figure->x.named |= figure->x.swept && pitch_px >= FONT_TICK_PX;
    if (figure->x.named && widest_px + 8 > pitch_px) {
        /* A slanted label reaches to the left, and needs more room beside its neighbour. */
        bool slanted = pitch_px > 22 && widest_px * M_SQRT1_2 < figure->left_px + pitch_px / 2 - 8;
        figure->tick_angle = slanted ? 45 : 90;
        figure->tick_depth_px = 20 + widest_px * (slanted ? M_SQRT1_2 : 1);
    }
}

static text_list panel_title(const plots_figure *figure, size_t panel) {
    text_list lines = {0};
    if (figure->panel_count > 1) {
        plots_text_wrap(figure->arena, figure->panel_titles[panel], FONT_TICK_PX,
                        figure->panel_width_px, &lines);
    }
    return lines;
}

static double panel_header_px(const plots_figure *figure) {
    return (double)figure->panel_title_lines * plots_line_height_px(FONT_TICK_PX) + 6 +
           figure->headroom_px;
}

static void lay_out(plots_figure *figure) {
    size_t count = figure->panel_count;
    figure->columns = count <= 3 ? count : (count + 1) / 2;
    double columns = (double)figure->columns;
    figure->left_px = figure->bare ? RIGHT_MARGIN_PX : Y_TITLE_PX + widest_label_px(&figure->y) + 8;
    figure->panel_width_px =
        (PAGE_WIDTH_PX - RIGHT_MARGIN_PX - figure->left_px - (columns - 1) * COLUMN_GAP_PX) /
        columns;
    if (figure->panel_height_px == 0) {
        figure->panel_height_px = count == 1 ? 380 : count <= 3 ? 320 : 240;
    }
    turn_crowded_names(figure);
    for (size_t i = 0; i < count; i++) {
        size_t lines = panel_title(figure, i).count;
        figure->panel_title_lines =
            lines > figure->panel_title_lines ? lines : figure->panel_title_lines;
    }
}

static void write_range(FILE *script, char name, const plots_axis *axis) {
    fprintf(script, "set %crange [%.12g:%.12g]\n", name, axis->low, axis->high);
    if (axis->logarithmic) {
        fprintf(script, "set logscale %c\n", name);
    }
}

void plots_figure_begin(plots_figure *figure) {
    bool is_single = figure->panel_count == 0;
    figure->panel_count += is_single;
    assert(figure->panel_count <= FIGURE_PANEL_CAP);
    text_stream_open(&figure->script);
    FILE *script = figure->script.file;
    figure->page = (plots_page){figure->arena, script, PAGE_MARGIN_PX - 4};
    lay_out(figure);
    fputs("set multiplot\nunset key\nset border 15 back linewidth 1 linecolor rgb \"#505050\"\n",
          script);
    if (!figure->gridless) {
        fputs("set grid ytics back linetype 1 linewidth 0.7 linecolor rgb \"#E2E2E2\"\n", script);
    }
    write_range(script, 'x', &figure->x);
    write_range(script, 'y', &figure->y);
    plots_page_paragraph(&figure->page, figure->title,
                         (plots_font){FONT_TITLE_PX, COLOUR_BLACK, ALIGN_LEFT, false});
    plots_page_paragraph(&figure->page, figure->subtitle,
                         (plots_font){FONT_TICK_PX, COLOUR_GREY, ALIGN_LEFT, false});
    figure->top_px = figure->page.filled_px + 12;
    if (is_single) {
        plots_figure_begin_panel(figure);
    }
}

/* Which labels are written: all, none, or those that keep their distance. */
typedef struct {
    bool hidden;
    /* The axis's length, or 0 to keep every label. */
    double length_px;
    int angle;
} tick_labels;

static void write_ticks(const plots_figure *figure, char name, const plots_axis *axis,
                        tick_labels labels) {
    FILE *script = figure->script.file;
    fprintf(script, "set %ctics nomirror out scale %s noenhanced font \",%d\" textcolor \"black\"",
            name, figure->gridless ? "0,0" : "0.6,0.3", FONT_TICK_PX);
    if (labels.angle != 0) {
        fprintf(script, " rotate by %d right", labels.angle);
    } else if (name == 'x') {
        fputs(" offset 0, tick_lift center", script);
    }
    double free_from_px = -HUGE_VAL;
    for (size_t i = 0; i < axis->tick_count; i++) {
        const plots_tick *tick = &axis->ticks[i];
        double at_px = plots_axis_place(axis, tick->at) * labels.length_px;
        double half_px = plots_text_width_px(tick->label, FONT_TICK_PX) / 2 + 2;
        bool minor = *tick->label == '\0';
        /* A label may reach only halfway to the next panel. */
        double overhang_px = figure->columns > 1 ? COLUMN_GAP_PX / 2.0 + 2 : RIGHT_MARGIN_PX;
        bool fits = at_px - half_px >= fmax(free_from_px, -overhang_px) &&
                    at_px + half_px <= labels.length_px + overhang_px;
        bool shown = !minor && !labels.hidden && (labels.length_px == 0 || fits);
        free_from_px = shown ? at_px + half_px : free_from_px;
        fputs(i == 0 ? " (" : ", ", script);
        plots_script_tick_label(script, shown ? tick->label : "");
        fprintf(script, " %.12g %d", tick->at, minor);
    }
    fputs(")\n", script);
}

static const char plot_nothing[] = "plot NaN";

static void end_panel(plots_figure *figure) {
    fprintf(figure->script.file, "%s%s\nunset label\nunset arrow\nunset object\n", plot_nothing,
            text_stream_close(figure->arena, &figure->curves));
}

void plots_figure_begin_panel(plots_figure *figure) {
    if (figure->panels_begun > 0) {
        end_panel(figure);
    }
    FILE *script = figure->script.file;
    size_t panel = figure->panels_begun++;
    size_t column = panel % figure->columns;
    size_t row = panel / figure->columns;
    double row_px = panel_header_px(figure) + figure->panel_height_px + figure->tick_depth_px + 14;
    double left_px = figure->left_px + (double)column * (figure->panel_width_px + COLUMN_GAP_PX);
    double header_top_px = figure->top_px + (double)row * row_px;
    double top_px = header_top_px + panel_header_px(figure);
    double bottom_px = top_px + figure->panel_height_px;
    figure->page.filled_px = bottom_px + figure->tick_depth_px;
    fprintf(script,
            "set lmargin at screen %.1f/width_px\nset rmargin at screen %.1f/width_px\n"
            "set tmargin at screen 1-%.1f/height_px\nset bmargin at screen 1-%.1f/height_px\n",
            left_px, left_px + figure->panel_width_px, top_px, bottom_px);
    if (figure->bare) {
        fputs("unset border\nunset tics\nunset grid\n", script);
    } else {
        write_ticks(figure, 'x', &figure->x,
                    (tick_labels){.length_px = figure->x.named ? 0 : figure->panel_width_px,
                                  .angle = figure->tick_angle});
        write_ticks(figure, 'y', &figure->y, (tick_labels){.hidden = column > 0});
    }
    text_list title = panel_title(figure, panel);
    for (size_t i = 0; i < title.count; i++) {
        double y_px = header_top_px + ((double)i + 0.5) * plots_line_height_px(FONT_TICK_PX);
        plots_script_text(
            script, plots_page_place(&figure->page, left_px + figure->panel_width_px / 2, y_px),
            title.items[i], (plots_font){.size_px = FONT_TICK_PX});
    }
    text_stream_open(&figure->curves);
}

static const char *place(const plots_figure *figure, plots_xy at) {
    return text_format(figure->arena, "first %.12g, %.12g", at.x, at.y);
}

void plots_figure_mark(plots_figure *figure, plots_xy at, plots_style style) {
    plots_script_mark(figure->script.file, place(figure, at), style);
}

void plots_figure_text(plots_figure *figure, plots_xy at, const char *text, plots_font font) {
    plots_script_text(figure->script.file, place(figure, at), text, font);
}

void plots_figure_segment(plots_figure *figure, plots_xy from, plots_xy to, plots_style style) {
    plots_script_segment(figure->script.file, place(figure, from), place(figure, to), style);
}

void plots_figure_horizontal(plots_figure *figure, double y, const char *label, plots_style style) {
    plots_figure_segment(figure, (plots_xy){figure->x.low, y}, (plots_xy){figure->x.high, y},
                         style);
    plots_figure_legend(figure, label, style);
}

void plots_figure_vertical(plots_figure *figure, double x, const char *label, plots_style style) {
    plots_figure_segment(figure, (plots_xy){x, figure->y.low}, (plots_xy){x, figure->y.high},
                         style);
    plots_figure_legend(figure, label, style);
}

void plots_figure_box(plots_figure *figure, plots_xy from, plots_xy to, plots_style style) {
    plots_script_box(figure->script.file, place(figure, from), place(figure, to), style);
}

/* False if there is nothing to plot; otherwise the caller goes on to say how. */
static bool add_data(plots_figure *figure, const plots_xy *points, size_t count) {
    FILE *script = figure->script.file;
    size_t number = figure->curve_count++;
    bool any = false;
    fprintf(script, "$curve%zu << END\n", number);
    for (size_t i = 0; i < count; i++) {
        if (!isnan(points[i].x) && !isnan(points[i].y)) {
            fprintf(script, "%.12g %.12g", points[i].x, points[i].y);
            any = true;
        }
        fputc('\n', script);
    }
    fputs("END\n", script);
    if (any) {
        fprintf(figure->curves.file, ", $curve%zu", number);
    }
    return any;
}

void plots_figure_curve(plots_figure *figure, const plots_xy *points, size_t count,
                        plots_style style) {
    if (add_data(figure, points, count)) {
        fputs(" with lines", figure->curves.file);
        plots_script_line_style(figure->curves.file, style);
    }
}

void plots_figure_dots(plots_figure *figure, const plots_xy *points, size_t count,
                       plots_style style, double scale) {
    if (add_data(figure, points, count)) {
        fprintf(figure->curves.file, " with points pointtype %d pointsize %.3g * round_size",
                (int)style.mark, scale);
        plots_script_line_style(figure->curves.file, style);
    }
}

plots_xy plots_figure_shift(const plots_figure *figure, plots_xy at, double right_px,
                            double up_px) {
    double x = plots_axis_place(&figure->x, at.x) + right_px / figure->panel_width_px;
    double y = plots_axis_place(&figure->y, at.y) + up_px / figure->panel_height_px;
    return (plots_xy){plots_axis_value(&figure->x, x), plots_axis_value(&figure->y, y)};
}

void plots_figure_legend(plots_figure *figure, const char *label, plots_style style) {
    plots_legend *legend = &figure->legend;
    size_t count = legend->labels.count;
    if (label != NULL && text_list_intern(figure->arena, &legend->labels, label) == count) {
        legend->styles = arena_grow(figure->arena, legend->styles, count, sizeof style);
        legend->styles[count] = style;
    }
}

void plots_figure_note(plots_figure *figure, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_list_intern(figure->arena, &figure->notes, text_vformat(figure->arena, format, arguments));
    va_end(arguments);
}

static void write_axis_titles(plots_figure *figure) {
    plots_page *page = &figure->page;
    double top_px = figure->top_px + panel_header_px(figure);
    double middle_px = (top_px + page->filled_px - figure->tick_depth_px) / 2;
    /* Beside a low panel, the title may reach as far down as the other one. */
    double room_px = 2 * (middle_px - figure->top_px) + 16;
    text_list lines = {0};
    plots_text_wrap(figure->arena, figure->y.title, FONT_BODY_PX, room_px, &lines);
    for (size_t i = 2; i < lines.count; i++) {
        lines.items[1] = text_join(figure->arena, lines.items[1], " ", lines.items[i]);
    }
    for (size_t i = 0; i < lines.count && i < 2; i++) {
        double left_px = PAGE_MARGIN_PX + (lines.count == 1 ? 8 : 16 * (double)i);
        plots_script_text(page->script, plots_page_place(page, left_px, middle_px),
                          plots_text_shorten(figure->arena, lines.items[i], FONT_BODY_PX, room_px),
                          (plots_font){.size_px = FONT_BODY_PX, .upright = true});
    }
    double centre_px = (figure->left_px + PAGE_WIDTH_PX - RIGHT_MARGIN_PX) / 2;
    plots_script_text(page->script, plots_page_place(page, centre_px, page->filled_px + 12),
                      plots_text_shorten(figure->arena, figure->x.title, FONT_BODY_PX,
                                         2 * (PAGE_WIDTH_PX - PAGE_MARGIN_PX - centre_px)),
                      (plots_font){.size_px = FONT_BODY_PX});
    page->filled_px += *figure->x.title == '\0' ? 4 : 32;
}

plots_picture plots_figure_end(plots_figure *figure, const char *name) {
    assert(figure->panels_begun == figure->panel_count);
    end_panel(figure);
    plots_page *page = &figure->page;
    /* What lies outside the panels needs a plot to carry it: one that fills the page unseen. */
    fputs("unset border\nunset tics\nunset grid\n"
          "set margins at screen 0, at screen 1, at screen 0, at screen 1\n",
          page->script);
    write_axis_titles(figure);
    plots_page_legend(page, &figure->legend);
    page->filled_px += 6;
    for (size_t i = 0; i < figure->notes.count; i++) {
        plots_page_paragraph(page, figure->notes.items[i],
                             (plots_font){FONT_SMALL_PX, COLOUR_GREY, ALIGN_LEFT, false});
    }
    fprintf(page->script, "%s\nunset multiplot\n", plot_nothing);
    return (plots_picture){.name = name,
                           .caption = figure->caption,
                           .title = figure->title,
                           .subtitle = figure->subtitle,
                           .notes = figure->notes,
                           .height_px = (int)ceil(page->filled_px) + PAGE_MARGIN_PX - 4,
                           .script = text_stream_close(figure->arena, &figure->script)};
}

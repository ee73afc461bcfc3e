#include "plots/templates/sweep.h"

#include "plots/canvas/script.h"
#include "plots/canvas/text_width.h"
#include "plots/summary/format.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_WIDTH_PX = 200 };

/* A shortened name gets its number, so that two never read the same. */
static const char *label_for(base_arena *arena, const char *text, size_t level) {
    const char *line = text_line(arena, *text == '\0' ? "\"\"" : text);
    const char *fitting = plots_text_shorten(arena, line, FONT_TICK_PX, LABEL_WIDTH_PX);
    return fitting == line ? line : text_format(arena, "%s (%zu)", fitting, level + 1);
}

typedef struct {
    const char *text;
    double number;
    size_t index;
} entry;

static int by_number(const void *left, const void *right) {
    return SORT_ORDER(((const entry *)left)->number, ((const entry *)right)->number);
}

static int by_text_then_index(const void *left, const void *right) {
    const entry *a = left;
    const entry *b = right;
    int order = strcmp(a->text, b->text);
    return order != 0 ? order : SORT_ORDER(a->index, b->index);
}

/* Each level's place in rising order. NULL unless each is a number of its own. */
static size_t *rank_numbers(base_arena *arena, const plots_dimension *dimension) {
    size_t count = dimension->level_count;
    entry *sorted = arena_alloc(arena, count, sizeof *sorted);
    for (size_t i = 0; i < count; i++) {
        sorted[i] = (entry){.number = dimension->levels[i].number, .index = i};
        if (!isfinite(sorted[i].number)) {
            return NULL;
        }
    }
    qsort(sorted, count, sizeof *sorted, by_number);
    size_t *ranks = arena_alloc(arena, count, sizeof *ranks);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && sorted[i].number == sorted[i - 1].number) {
            return NULL;
        }
        ranks[sorted[i].index] = i;
    }
    return ranks;
}

/* For each point, the first that has the same value of `key`. */
static size_t *first_alike(base_arena *arena, const plots_summary *summary, size_t key) {
    size_t count = summary->study.point_count;
    entry *sorted = arena_alloc(arena, count, sizeof *sorted);
    for (size_t i = 0; i < count; i++) {
        sorted[i] = (entry){.text = summary->points[i].parameters[key].value, .index = i};
    }
    qsort(sorted, count, sizeof *sorted, by_text_then_index);
    size_t *firsts = arena_alloc(arena, count, sizeof *firsts);
    for (size_t i = 0, first = 0; i < count; i++) {
        first = strcmp(sorted[i].text, sorted[first].text) == 0 ? first : i;
        firsts[sorted[i].index] = sorted[first].index;
    }
    return firsts;
}

/* Puts the levels in rising order and labels them in one unit, if each is a number of its own. */
static void order_numbers(base_arena *arena, const char *stored_unit, uint32_t point_count,
                          plots_dimension *dimension) {
    size_t count = dimension->level_count;
    const size_t *ranks = rank_numbers(arena, dimension);
    if (ranks == NULL) {
        return;
    }
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(dimension->levels[i].number));
    }
    plots_unit unit = plots_unit_for(stored_unit, largest);
    plots_level *levels = arena_alloc(arena, count, sizeof *levels);
    dimension->unit = text_line(arena, unit.name);
    for (size_t i = 0; i < count; i++) {
        double number = dimension->levels[i].number / unit.size;
        const char *label = text_format(arena, "%s%s%s", plots_format_number(arena, number),
                                        *unit.name == '\0' ? "" : " ", dimension->unit);
        levels[ranks[i]] = (plots_level){label, number};
    }
    for (uint32_t point = 0; point < point_count; point++) {
        dimension->level_of_point[point] = ranks[dimension->level_of_point[point]];
    }
    dimension->levels = levels;
    dimension->numeric = true;
}

static plots_dimension key_dimension(base_arena *arena, const plots_summary *summary, size_t key) {
    uint32_t point_count = summary->study.point_count;
    const results_parameter *first = &summary->points[0].parameters[key];
    plots_dimension dimension = {.role = plots_key_role_of(first->name),
                                 .title = plots_key_title(arena, first->name),
                                 .unit = "",
                                 .levels = arena_alloc(arena, point_count, sizeof(plots_level)),
                                 .level_of_point = arena_alloc(arena, point_count, sizeof(size_t))};
    const size_t *firsts = first_alike(arena, summary, key);
    for (uint32_t point = 0; point < point_count; point++) {
        const results_parameter *setting = &summary->points[point].parameters[key];
        size_t level = firsts[point] == point ? dimension.level_count
                                              : dimension.level_of_point[firsts[point]];
        dimension.level_of_point[point] = level;
        if (level == dimension.level_count) {
            bool same_unit = strcmp(setting->unit, first->unit) == 0;
            dimension.levels[dimension.level_count++] = (plots_level){
                label_for(arena, setting->value, level), same_unit ? setting->number : (double)NAN};
        }
    }
    order_numbers(arena, first->unit, point_count, &dimension);
    return dimension;
}

plots_sweep plots_sweep_of(base_arena *arena, const plots_summary *summary,
                           const plots_group *group, const char *noun) {
    size_t keys = summary->points[0].parameter_count;
    size_t shown = group->count < PLOTS_SUBJECT_CAP ? group->count : PLOTS_SUBJECT_CAP;
    plots_dimension *dimensions = arena_alloc(arena, keys + 1, sizeof *dimensions);
    for (size_t key = 0; key < keys; key++) {
        dimensions[key] = key_dimension(arena, summary, key);
    }
    plots_level *subjects = arena_alloc(arena, shown, sizeof *subjects);
    for (size_t i = 0; i < shown; i++) {
        subjects[i] = (plots_level){label_for(arena, group->names[i], i), NAN};
    }
    dimensions[keys] = (plots_dimension){
        .role = KEY_SUBJECT, .title = noun, .unit = "", .levels = subjects, .level_count = shown};
    return (plots_sweep){summary, group, dimensions, keys + 1, shown * summary->study.point_count};
}

size_t plots_sweep_level(const plots_sweep *sweep, size_t dimension, size_t result) {
    uint32_t point_count = sweep->summary->study.point_count;
    const size_t *levels = sweep->dimensions[dimension].level_of_point;
    return levels == NULL ? result / point_count : levels[result % point_count];
}

const char *plots_span_label(const plots_span *span, size_t index) {
    return span->dimension == NULL ? "" : span->dimension->levels[span->first + index].label;
}

const char *plots_span_setting(base_arena *arena, const plots_span *span, size_t index) {
    return span->dimension == NULL
               ? ""
               : text_join(arena, span->dimension->title, ": ", plots_span_label(span, index));
}

static const char *axis_title(base_arena *arena, const plots_span *span, const char *remark) {
    if (span->dimension == NULL) {
        return "";
    }
    const char *unit = span->dimension->unit;
    const char *aside = *remark == '\0' ? unit : text_join(arena, unit, ", ", remark);
    if (span->dimension->role == KEY_SUBJECT && span->count > 1) {
        aside = "worst first";
    }
    return *aside == '\0' ? span->dimension->title
                          : text_format(arena, "%s (%s)", span->dimension->title, aside);
}

plots_axis plots_span_cells(base_arena *arena, const plots_span *span) {
    plots_axis axis = {.title = axis_title(arena, span, ""),
                       .low = -0.5,
                       .high = (double)span->count - 0.5,
                       .named = true};
    for (size_t i = 0; i < span->count; i++) {
        bool numeric = span->dimension != NULL && span->dimension->numeric;
        plots_axis_add_tick(
            arena, &axis, (double)i,
            numeric ? plots_format_number(arena, span->dimension->levels[span->first + i].number)
                    : plots_span_label(span, i));
    }
    return axis;
}

/* `cells`, with its ticks moved to their numbers and half their least distance added at each end.
 */
static plots_axis to_scale(base_arena *arena, const plots_span *span, const plots_axis *cells,
                           bool logarithmic) {
    const plots_level *levels = &span->dimension->levels[span->first];
    plots_axis axis = {.title = axis_title(arena, span, logarithmic ? "log scale" : ""),
                       .low = levels[0].number,
                       .high = levels[span->count - 1].number,
                       .logarithmic = logarithmic,
                       .swept = true};
    for (size_t i = 0; i < span->count; i++) {
        plots_axis_add_tick(arena, &axis, levels[i].number, cells->ticks[i].label);
    }
    double room = fmax(0.04, plots_axis_pitch(&axis) / 2);
    double low = plots_axis_value(&axis, -room);
    axis.high = plots_axis_value(&axis, 1 + room);
    axis.low = low;
    return axis;
}

plots_axis plots_span_axis(base_arena *arena, const plots_span *span) {
    plots_axis cells = plots_span_cells(arena, span);
    if (span->count < 2 || !span->dimension->numeric) {
        return cells;
    }
    double least_pitch = plots_axis_pitch(&cells) / 2.5;
    plots_axis linear = to_scale(arena, span, &cells, false);
    double lowest = linear.ticks[0].at;
    if (lowest > 0) {
        plots_axis logarithmic = to_scale(arena, span, &cells, true);
        bool wide = linear.ticks[span->count - 1].at >= 20 * lowest;
        double pitch = plots_axis_pitch(&logarithmic);
        if (pitch >= least_pitch && pitch > plots_axis_pitch(&linear) &&
            (wide || plots_axis_pitch(&linear) < least_pitch)) {
            return logarithmic;
        }
    }
    if (plots_axis_pitch(&linear) >= least_pitch) {
        return linear;
    }
    cells.title = axis_title(arena, span, "not to scale");
    return cells;
}

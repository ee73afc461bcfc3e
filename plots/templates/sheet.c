#include "plots/templates/sheet.h"

#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    base_arena *arena;
    const plots_sweep *sweep;
    /* For each side: its dimension, or the count of dimensions for none; the levels on a sheet. */
    size_t dimension[2], levels_per_sheet[2];
} cutter;

/* Where one result goes. `repeat` tells apart points that a sweep lists twice. */
typedef struct {
    uint64_t sheet;
    size_t repeat, slot, result;
} placing;

static size_t choose_dimension(const plots_sweep *sweep, const plots_side *side, size_t taken) {
    for (size_t i = 0; i < side->role_count; i++) {
        size_t best = sweep->dimension_count;
        size_t most = 0;
        for (size_t d = 0; d < sweep->dimension_count; d++) {
            const plots_dimension *dimension = &sweep->dimensions[d];
            /* Of two keys with as many values, numbers make the better axis. */
            size_t merit = 2 * dimension->level_count + (dimension->numeric ? 1U : 0U);
            if (d != taken && dimension->role == side->roles[i] && dimension->level_count > 1 &&
                merit > most) {
                best = d;
                most = merit;
            }
        }
        if (best < sweep->dimension_count) {
            return best;
        }
    }
    return sweep->dimension_count;
}

/* Shares the levels evenly among as few sheets as hold them. */
static size_t levels_per_sheet(const plots_sweep *sweep, size_t index, const plots_side *side) {
    if (index == sweep->dimension_count) {
        return 1;
    }
    const plots_dimension *dimension = &sweep->dimensions[index];
    size_t most = dimension->numeric ? side->most_numbers : side->most_names;
    size_t sheets = (dimension->level_count + most - 1) / most;
    return (dimension->level_count + sheets - 1) / sheets;
}

static plots_span span_of(const cutter *self, size_t side, size_t result) {
    if (self->dimension[side] == self->sweep->dimension_count) {
        return (plots_span){NULL, 0, 1};
    }
    const plots_dimension *dimension = &self->sweep->dimensions[self->dimension[side]];
    size_t size = self->levels_per_sheet[side];
    size_t first = plots_sweep_level(self->sweep, self->dimension[side], result) / size * size;
    size_t left = dimension->level_count - first;
    return (plots_span){dimension, first, left < size ? left : size};
}

static placing place(const cutter *self, size_t result) {
    const plots_sweep *sweep = self->sweep;
    placing where = {.result = result};
    for (size_t i = 0; i < sweep->dimension_count; i++) {
        /* The subjects come last among the dimensions, but lead the order of the sheets. */
        size_t d = (i + sweep->dimension_count - 1) % sweep->dimension_count;
        size_t level = plots_sweep_level(sweep, d, result);
        for (size_t side = 0; side < 2; side++) {
            if (d == self->dimension[side]) {
                size_t stride = side == 0 ? 1 : span_of(self, 0, result).count;
                where.slot += level % self->levels_per_sheet[side] * stride;
                level /= self->levels_per_sheet[side];
            }
        }
        where.sheet = where.sheet * sweep->dimensions[d].level_count + level;
    }
    return where;
}

static int by_place(const void *left, const void *right) {
    const placing *a = left;
    const placing *b = right;
    int order = SORT_ORDER(a->sheet, b->sheet);
    order = order != 0 ? order : SORT_ORDER(a->repeat, b->repeat);
    order = order != 0 ? order : SORT_ORDER(a->slot, b->slot);
    return order != 0 ? order : SORT_ORDER(a->result, b->result);
}

static placing *place_all(const cutter *self) {
    size_t count = self->sweep->result_count;
    placing *places = arena_alloc(self->arena, count, sizeof *places);
    for (size_t i = 0; i < count; i++) {
        places[i] = place(self, i);
    }
    qsort(places, count, sizeof *places, by_place);
    for (size_t i = 1; i < count; i++) {
        if (places[i].sheet == places[i - 1].sheet && places[i].slot == places[i - 1].slot) {
            places[i].repeat = places[i - 1].repeat + 1;
        }
    }
    qsort(places, count, sizeof *places, by_place);
    return places;
}

static const char *subtitle_of(const cutter *self, const plots_sheet *sheet, const placing *where) {
    const plots_sweep *sweep = self->sweep;
    base_arena *arena = self->arena;
    const char *text =
        text_join(arena, "Study", ": ", text_line(arena, sweep->summary->study.name));
    for (size_t d = 0; d < sweep->dimension_count; d++) {
        bool on_a_side =
            d == self->dimension[0] || (d == self->dimension[1] && sheet->minor.count > 1);
        if (!on_a_side) {
            plots_span fixed = {&sweep->dimensions[d], plots_sweep_level(sweep, d, where->result),
                                1};
            text = text_join(arena, text, " · ", plots_span_setting(arena, &fixed, 0));
        }
    }
    return where->repeat == 0 ? text : text_join(arena, text, " · ", "points listed again");
}

static plots_sheet start_sheet(const cutter *self, const placing *where, size_t number) {
    const plots_summary *summary = self->sweep->summary;
    plots_sheet sheet = {.summary = summary,
                         .loads = self->sweep->group == &summary->loads,
                         .major = span_of(self, 0, where->result),
                         .minor = span_of(self, 1, where->result),
                         .number = number};
    size_t slots = sheet.major.count * sheet.minor.count;
    sheet.results = arena_alloc(self->arena, slots, sizeof(const plots_result *));
    sheet.present = arena_alloc(self->arena, slots, sizeof(const plots_result *));
    sheet.subtitle = subtitle_of(self, &sheet, where);
    return sheet;
}

static int by_number(const void *left, const void *right) {
    return SORT_ORDER(((const plots_sheet *)left)->number, ((const plots_sheet *)right)->number);
}

static int worst_first(const void *left, const void *right) {
    double a = ((const plots_sheet *)left)->severity;
    double b = ((const plots_sheet *)right)->severity;
    return a != b ? SORT_ORDER(b, a) : by_number(left, right);
}

plots_sheets plots_cut_sheets(base_arena *arena, const plots_sweep *sweep, const plots_side *major,
                              const plots_side *minor) {
    cutter self = {.arena = arena, .sweep = sweep};
    size_t chosen = choose_dimension(sweep, major, sweep->dimension_count);
    self.dimension[0] = chosen < sweep->dimension_count ? chosen : sweep->dimension_count - 1;
    self.dimension[1] = choose_dimension(sweep, minor, self.dimension[0]);
    self.levels_per_sheet[0] = levels_per_sheet(sweep, self.dimension[0], major);
    self.levels_per_sheet[1] = levels_per_sheet(sweep, self.dimension[1], minor);

    const placing *places = place_all(&self);
    plots_sheets sheets = {0};
    for (size_t i = 0; i < sweep->result_count; i++) {
        if (i == 0 || places[i].sheet != places[i - 1].sheet ||
            places[i].repeat != places[i - 1].repeat) {
            sheets.items = arena_grow(arena, sheets.items, sheets.total, sizeof *sheets.items);
            sheets.items[sheets.total] = start_sheet(&self, &places[i], sheets.total + 1);
            sheets.total++;
        }
        plots_sheet *sheet = &sheets.items[sheets.total - 1];
        const plots_result *result = &sweep->group->results[places[i].result];
        if (result->runs > 0) {
            sheet->results[places[i].slot] = sheet->present[sheet->present_count++] = result;
        }
        sheet->severity = fmax(sheet->severity, result->severity);
    }
    sheets.count = sheets.total;
    bool is_crowded = sweep->group->count > PLOTS_SUBJECT_CAP || sheets.total > CROWDED_SHEETS ||
                      sweep->result_count > CROWDED_RESULTS;
    size_t cap = is_crowded ? CROWDED_SHEET_CAP : SHEET_CAP;
    if (sheets.total > cap) {
        qsort(sheets.items, sheets.total, sizeof *sheets.items, worst_first);
        sheets.count = cap;
        qsort(sheets.items, sheets.count, sizeof *sheets.items, by_number);
    }
    return sheets;
}

const plots_result *plots_sheet_result(const plots_sheet *sheet, size_t major, size_t minor) {
    return sheet->results[minor * sheet->major.count + major];
}

bool plots_sheet_has(const plots_sheet *sheet, bool (*wanted)(const plots_result *result)) {
    bool found = false;
    for (size_t i = 0; !found && i < sheet->present_count; i++) {
        found = wanted(sheet->present[i]);
    }
    return found;
}

plots_timeouts plots_sheet_timeouts(const plots_sheet *sheet, size_t first, size_t count) {
    plots_timeouts timeouts = {NAN, NAN};
    for (size_t i = first * sheet->major.count; i < (first + count) * sheet->major.count; i++) {
        if (sheet->results[i] != NULL) {
            timeouts.least_ms = fmin(timeouts.least_ms, sheet->results[i]->timeout_ms);
            timeouts.most_ms = fmax(timeouts.most_ms, sheet->results[i]->timeout_ms);
        }
    }
    return timeouts;
}

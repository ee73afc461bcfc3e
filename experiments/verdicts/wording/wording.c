#include "experiments/verdicts/wording/wording.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static double rounded(double value, int digits, wording_rounding rounding) {
    if (rounding == WORDING_SETTING || !(value > 1e-290) || isinf(value)) {
        return value;
    }
    double step = pow(10, floor(log10(value)) - digits + 1);
    double steps = value / step;
    /* 0.29 / 0.01 is a hair under 29, which is no reason to print 28. */
    if (fabs(steps - round(steps)) <= steps * 1e-12) {
        return value;
    }
    return (rounding == WORDING_UP ? ceil(steps) : floor(steps)) * step;
}

static const char *with_unit(base_arena *arena, double value, int digits, wording_rounding rounding,
                             const char *unit) {
    return text_format(arena, "%.9g%s", rounded(value, digits, rounding), unit);
}

/* Rounds the part that is missing from 100 %, so that 99.99 and 99.999 can be told apart. */
static const char *percentage(base_arena *arena, double share, wording_rounding rounding) {
    if (rounding != WORDING_SETTING && share < 1) {
        share = 1 - rounded(fmax(1 - share, 1e-13), share > 0.9 ? 2 : 3,
                            rounding == WORDING_UP ? WORDING_DOWN : WORDING_UP);
    }
    return text_format(arena, "%.13g %%", 100 * share);
}

const char *wording_figure(base_arena *arena, const results_verdict *verdict, double value,
                           wording_rounding rounding) {
    if (!isfinite(value)) {
        return "-";
    }
    if (verdict->requirement->higher_is_better) {
        return percentage(arena, value, rounding);
    }
    const char *unit = verdict->unit.name;
    return with_unit(arena, value / verdict->unit.size, verdict->requirement->digits, rounding,
                     unit[0] == '/' ? unit : text_format(arena, " %s", unit));
}

static wording_rounding towards(const results_verdict *verdict, bool worse) {
    return verdict->requirement->higher_is_better == worse ? WORDING_DOWN : WORDING_UP;
}

const char *wording_target(base_arena *arena, const results_verdict *verdict) {
    return wording_figure(arena, verdict, verdict->target, WORDING_SETTING);
}

const char *wording_estimate(base_arena *arena, const results_verdict *verdict) {
    return wording_figure(arena, verdict, verdict->estimate, towards(verdict, true));
}

const char *wording_bound(base_arena *arena, const results_verdict *verdict) {
    return wording_figure(arena, verdict, verdict->bound, towards(verdict, true));
}

const char *wording_opposite_bound(base_arena *arena, const results_verdict *verdict) {
    return wording_figure(arena, verdict, verdict->opposite_bound, towards(verdict, false));
}

void wording_cells(base_arena *arena, const results_verdict *verdict, text_list *row) {
    const char *name = verdict->requirement->name;
    const char *cells[] = {verdict->function,
                           *verdict->level != '\0' ? text_join(arena, name, " ", verdict->level)
                                                   : name,
                           wording_target(arena, verdict),
                           wording_estimate(arena, verdict),
                           wording_bound(arena, verdict),
                           results_outcome_name(verdict->verdict)};
    for (size_t i = 0; i < sizeof cells / sizeof cells[0]; i++) {
        text_list_add(arena, row, cells[i]);
    }
}

const char *wording_time(base_arena *arena, double time_s, wording_rounding rounding) {
    static const struct {
        double from_s, length_s;
        const char *unit;
    } units[] = {{365 * 86400.0, 365 * 86400.0, " y"},
                 {1800, 3600, " h"},
                 {120, 60, " min"},
                 {1, 1, " s"},
                 {0, 1e-3, " ms"}};
    size_t i = 0;
    while (units[i].from_s > 0 && time_s < units[i].from_s) {
        i++;
    }
    return with_unit(arena, time_s / units[i].length_s, 3, rounding, units[i].unit);
}

const char *wording_count(base_arena *arena, uint64_t count, const char *noun) {
    return text_format(arena, "%" PRIu64 " %s%s", count, noun, text_plural(count));
}

void wording_add(base_arena *arena, const char **text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    *text = text_join(arena, *text, "\n", text_vformat(arena, format, arguments));
    va_end(arguments);
}

const char *wording_point(base_arena *arena, const results_point *point) {
    const char *label = "";
    for (size_t i = 0; i < point->parameter_count; i++) {
        label =
            text_join(arena, label, ", ",
                      text_join(arena, point->parameters[i].name, "=", point->parameters[i].value));
    }
    return label;
}

void wording_split(base_arena *arena, const char *text, text_list *lines) {
    while (*text != '\0') {
        size_t length = strcspn(text, "\n");
        text_list_intern(arena, lines, text_format(arena, "%.*s", (int)length, text));
        text += length + (text[length] != '\0');
    }
}

const char *wording_each(base_arena *arena, const char *prefix, const text_list *lines) {
    const char *text = "";
    for (size_t i = 0; i < lines->count; i++) {
        wording_add(arena, &text, "%s%s", prefix, lines->items[i]);
    }
    return text;
}

results_verdict verdict_copy(base_arena *arena, results_verdict verdict) {
    const char **texts[] = {&verdict.function,  &verdict.claim,       &verdict.reason,
                            &verdict.evidence,  &verdict.assumptions, &verdict.level,
                            &verdict.bound_note};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++) {
        *texts[i] = text_format(arena, "%s", *texts[i]);
    }
    return verdict;
}

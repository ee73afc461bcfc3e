#include "plots/summary/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DECIMALS = 18 };

static const char *rounded(base_arena *arena, double value, int decimals, plots_rounding rounding) {
    double scale = pow(10, decimals);
    double steps = value * scale;
    /* 0.29 * 100 is a hair under 29, which is no reason to print 28. */
    bool exact = fabs(steps - round(steps)) <= fabs(steps) * 1e-15;
    if (exact || rounding == ROUND_NEAREST) {
        steps = round(steps);
    } else {
        steps = rounding == ROUND_UP ? ceil(steps) : floor(steps);
    }
    return text_format(arena, "%.*f", decimals, steps / scale);
}

/* The decimals that show `digits` significant digits of `value`, and one at least. */
static int decimals_for(double value, int digits) {
    if (!(value > 0) || isinf(value)) {
        return 0;
    }
    return (int)fmin(MOST_DECIMALS, fmax(1, digits - 1 - floor(log10(value) + 1e-9)));
}

const char *plots_format_ms(base_arena *arena, double value, plots_rounding rounding) {
    return rounded(arena, value, value >= 1000 ? 0 : decimals_for(value, 3), rounding);
}

const char *plots_format_rate(base_arena *arena, double value, plots_rounding rounding) {
    return rounded(arena, value * 100, value == 1 ? 0 : decimals_for(value * 100, 2), rounding);
}

const char *plots_format_availability(base_arena *arena, double value, plots_rounding rounding) {
    /* Two digits of what is missing, so that 99.99 and 99.999 can be told apart. */
    double nearer_end = fmin(value, 1 - value);
    if (nearer_end > 0 && 1 - value < 1e-12 && rounding != ROUND_UP) {
        return "99.9999999999";
    }
    return rounded(arena, value * 100, decimals_for(nearer_end * 100, 2), rounding);
}

const char *plots_format_interval(base_arena *arena, plots_estimate estimate,
                                  plots_formatter *format) {
    if (isnan(estimate.low)) {
        return "";
    }
    return text_format(arena, "%s to %s", format(arena, estimate.low, ROUND_DOWN),
                       format(arena, estimate.high, ROUND_UP));
}

const char *plots_format_number(base_arena *arena, double value) {
    return text_format(arena, "%.12g", value);
}

const char *plots_format_percent(base_arena *arena, double share) {
    return text_format(arena, "%s %%", plots_format_number(arena, share * 100));
}

plots_scientific plots_round_up(double value, int digits) {
    plots_scientific number;
    snprintf(number.text, sizeof number.text, "%.*e", digits - 1, value);
    double nearest = strtod(number.text, NULL);
    /* 4e-10 * 10 is a hair over 4e-9, which is no reason to print 4.01e-9. */
    if (nearest < value * (1 - 1e-15)) {
        double exponent = strtod(strchr(number.text, 'e') + 1, NULL);
        snprintf(number.text, sizeof number.text, "%.*e", digits - 1,
                 nearest + pow(10, exponent - digits + 1));
    }
    return number;
}

char *plots_format_words(base_arena *arena, const char *key) {
    char *words = text_format(arena, "%s", key);
    for (char *at = strpbrk(words, "._"); at != NULL; at = strpbrk(at, "._")) {
        *at = ' ';
    }
    return words;
}

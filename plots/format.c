#include "format.h"

#include <math.h>

enum { MOST_DECIMALS = 18 };

static const char *rounded(plots_pool *pool, double value, int decimals, plots_rounding rounding) {
    double scale = pow(10, decimals);
    double steps = value * scale;
    /* 0.29 * 100 is a hair under 29, which is no reason to print 28. */
    bool exact = fabs(steps - round(steps)) <= fabs(steps) * 1e-15;
    if (exact || rounding == ROUND_NEAREST) {
        steps = round(steps);
    } else {
        steps = rounding == ROUND_UP ? ceil(steps) : floor(steps);
    }
    return plots_printf(pool, "%.*f", decimals, steps / scale);
}

/* The decimals that show `digits` significant digits of `value`, and one at least. */
static int decimals_for(double value, int digits) {
    if (!(value > 0) || isinf(value)) {
        return 0;
    }
    return (int)fmin(MOST_DECIMALS, fmax(1, digits - 1 - floor(log10(value) + 1e-9)));
}

const char *plots_format_ms(plots_pool *pool, double value, plots_rounding rounding) {
    return rounded(pool, value, value >= 1000 ? 0 : decimals_for(value, 3), rounding);
}

const char *plots_format_rate(plots_pool *pool, double value, plots_rounding rounding) {
    return rounded(pool, value * 100, value == 1 ? 0 : decimals_for(value * 100, 2), rounding);
}

const char *plots_format_availability(plots_pool *pool, double value, plots_rounding rounding) {
    /* Two digits of what is missing, so that 99.99 and 99.999 can be told apart. */
    double nearer_end = fmin(value, 1 - value);
    if (nearer_end > 0 && 1 - value < 1e-12 && rounding != ROUND_UP) {
        return "99.9999999999";
    }
    return rounded(pool, value * 100, decimals_for(nearer_end * 100, 2), rounding);
}

const char *plots_format_interval(plots_pool *pool, plots_estimate estimate,
                                  plots_formatter *format) {
    if (isnan(estimate.low)) {
        return "";
    }
    return plots_printf(pool, "%s to %s", format(pool, estimate.low, ROUND_DOWN),
                        format(pool, estimate.high, ROUND_UP));
}

const char *plots_format_number(plots_pool *pool, double value) {
    return plots_printf(pool, "%.12g", value);
}

const char *plots_format_percent(plots_pool *pool, double share) {
    return plots_printf(pool, "%s %%", plots_format_number(pool, share * 100));
}

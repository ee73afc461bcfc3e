/* Figures as text. Rounding never flatters: rates and maxima go up, availabilities and minima go
 * down, and an interval's ends move apart. Only a mean goes to the nearest. */
#pragma once

#include "plots/summary/summary.h"

typedef enum { ROUND_DOWN, ROUND_NEAREST, ROUND_UP } plots_rounding;

/* These three write no unit. A share of 0 to 1 comes out in per cent. */
typedef const char *plots_formatter(base_arena *arena, double value, plots_rounding rounding);
plots_formatter plots_format_ms, plots_format_rate, plots_format_availability;

/* "LOW to HIGH", or "" where there is no interval. */
const char *plots_format_interval(base_arena *arena, plots_estimate estimate,
                                  plots_formatter *format);

/* A setting or a tick, in as many digits as it needs. */
const char *plots_format_number(base_arena *arena, double value);

/* Such as "95 %". */
const char *plots_format_percent(base_arena *arena, double share);

typedef struct {
    char text[32];
} plots_scientific;

/* A value above 0, such as "2.33e-10" for 3 digits: never less than it is. At most 14 digits. */
plots_scientific plots_round_up(double value, int digits);

/* Such as "server stall" for server_stall. Dots become spaces too. */
char *plots_format_words(base_arena *arena, const char *key);

/* Shows how far a long job is: on a terminal one line with a bar, redrawn in place; elsewhere
 * plain lines that get rarer as time passes. The caller hands in all times. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *out;
    size_t run_count;
    /* What is counted: "runs", unless it is changed. */
    const char *unit;

    /* Private. */
    bool terminal, bar_shown;
    double share, updated_s, next_line_s;
} progress;

/* A clock that never goes back. */
double progress_now_s(void);

void progress_init(progress *self, size_t run_count, FILE *out);

/* `elapsed_s` counts from the start of the job. `left_s` is NAN while it is not known. */
void progress_update(progress *self, size_t runs_ended, double elapsed_s, double left_s);

/* Takes the bar away until the next update. Call it before printing anything else. */
void progress_hide(progress *self);

typedef struct {
    char text[32];
} progress_time;

/* Such as "42 s", "3 min 20 s", "5 h 07 min" or "2 d 03 h". */
progress_time progress_format_time(double time_s);

#include "experiments/jobs/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80, FEWEST_BAR_CELLS = 8, MOST_BAR_CELLS = 50 };
#define SHORTEST_LINE_GAP_S 5.0
#define LONGEST_LINE_GAP_S 900.0
#define ERASE_TO_END "\033[K"

double progress_now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_init(progress *self, size_t run_count, FILE *out) {
    const char *terminal_kind = getenv("TERM");
    bool dumb = terminal_kind != NULL && strcmp(terminal_kind, "dumb") == 0;
    *self = (progress){.out = out,
                       .run_count = run_count,
                       .unit = "runs",
                       .terminal = isatty(fileno(out)) && !dumb,
                       .next_line_s = SHORTEST_LINE_GAP_S};
}

progress_time progress_format_time(double time_s) {
    progress_time time;
    long long seconds = llround(fmin(time_s, 1e12));
    long long minutes = seconds / 60, hours = minutes / 60;
    if (minutes == 0) {
        snprintf(time.text, sizeof time.text, "%lld s", seconds);
    } else if (hours == 0) {
        snprintf(time.text, sizeof time.text, "%lld min %02lld s", minutes, seconds % 60);
    } else if (hours < 24) {
        snprintf(time.text, sizeof time.text, "%lld h %02lld min", hours, minutes % 60);
    } else {
        snprintf(time.text, sizeof time.text, "%lld d %02lld h", hours / 24, hours % 24);
    }
    return time;
}

/* Asked each time, since the window may be resized. */
static int terminal_columns(FILE *out) {
    struct winsize size;
    return ioctl(fileno(out), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                         : USUAL_COLUMNS;
}

static int digits_of(size_t number) {
    return snprintf(NULL, 0, "%zu", number);
}

static void draw_bar(progress *self, size_t runs_ended, const char *left) {
    /* Some terminals wrap as soon as the last column is written. */
    int room = terminal_columns(self->out) - 1;
    int percent = (int)(100 * self->share);
    char words[128];
    /* Padded, so that the bar keeps its length while the figures change theirs. */
    int length =
        snprintf(words, sizeof words, "%3d%%  %*zu/%zu %s  %-16s", percent,
                 digits_of(self->run_count), runs_ended, self->run_count, self->unit, left);
    if (length > room) {
        snprintf(words, sizeof words, "%d%% %s", percent, left);
    }
    char bar[MOST_BAR_CELLS + sizeof "[] "] = "";
    int cells = room - length - (int)strlen("[] ");
    if (cells >= FEWEST_BAR_CELLS) {
        cells = cells < MOST_BAR_CELLS ? cells : MOST_BAR_CELLS;
        snprintf(bar, sizeof bar, "[%*s] ", cells, "");
        memset(bar + 1, '#', (size_t)(self->share * cells));
    }
    fprintf(self->out, "\r%s%.*s" ERASE_TO_END, bar, room, words);
    self->bar_shown = true;
}

/* Covers the rest of the way at the speed that ends it on time. So the share never goes back or
 * stands still when the forecast grows. */
static void advance_share(progress *self, double elapsed_s, double left_s) {
    double step_s = elapsed_s - self->updated_s;
    if (!isnan(left_s) && step_s > 0) {
        self->share = fmin(self->share + (1 - self->share) * step_s / (step_s + left_s), 0.999);
        self->updated_s = elapsed_s;
    }
}

void progress_update(progress *self, size_t runs_ended, double elapsed_s, double left_s) {
    advance_share(self, elapsed_s, left_s);
    char left[48] = "estimating";
    if (!isnan(left_s)) {
        snprintf(left, sizeof left, "%s left", progress_format_time(ceil(left_s)).text);
    }
    if (self->terminal) {
        draw_bar(self, runs_ended, left);
    } else if (elapsed_s >= self->next_line_s) {
        fprintf(self->out, "%3d%%  %zu/%zu %s  %s\n", (int)(100 * self->share), runs_ended,
                self->run_count, self->unit, left);
        self->next_line_s =
            elapsed_s + fmin(fmax(elapsed_s / 4, SHORTEST_LINE_GAP_S), LONGEST_LINE_GAP_S);
    }
    fflush(self->out);
}

void progress_hide(progress *self) {
    if (self->bar_shown) {
        fputs("\r" ERASE_TO_END, self->out);
        fflush(self->out);
        self->bar_shown = false;
    }
}

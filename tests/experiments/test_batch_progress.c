#include "experiments/batch/forecast.h"
#include "experiments/jobs/progress.h"
#include "support/unit.h"

#include <math.h>
#include <pty.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Two runs each of three points; the last simulates twice as long as the others. */
static base_arena arena;
static planned_point points[] = {{2, 60, 1}, {2, 60, 3}, {2, 120, 5}};
static planned_run runs[] = {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}};
static const batch_plan plan = {points, COUNT_OF(points), runs, COUNT_OF(runs)};

TEST(there_is_no_forecast_before_a_run_has_settled) {
    forecast *future = forecast_create(&arena, &plan, 1);
    assert_true(isnan(forecast_left_s(future, NULL, 0)));
    assert_true(isnan(forecast_left_s(future, &(forecast_run){0, 0.01, 0.5, 0, 0}, 1)));
    assert_true(isnan(forecast_left_s(future, &(forecast_run){0, 9, 0, 0, 0}, 1)));
    arena_clear(&arena);
}

TEST(a_run_under_way_gives_the_first_forecast) {
    forecast *future = forecast_create(&arena, &plan, 2);
    /* 4 s for 60 simulated ones: 32 s for all 480, of which 1 s is done. */
    assert_near(forecast_left_s(future, &(forecast_run){0, 1, 0.25, 0, 0}, 1), 31 / 2.0, 1e-9);
    arena_clear(&arena);
}

TEST(each_point_is_timed_by_itself) {
    forecast *future = forecast_create(&arena, &plan, 1);
    forecast_end_run(future, &(forecast_run){0, 1, 1, 0, 0});
    forecast_end_run(future, &(forecast_run){0, 1, 1, 0, 0});
    forecast_end_run(future, &(forecast_run){1, 10, 1, 0, 0});
    /* The untimed point is twice as long as the mean of 1 s and 10 s. */
    assert_near(forecast_left_s(future, NULL, 0), 10 + 2 * 11, 1e-9);
    forecast_end_run(future, &(forecast_run){2, 3, 1, 0, 0});
    assert_near(forecast_left_s(future, NULL, 0), 10 + 3, 1e-9);
    arena_clear(&arena);
}

TEST(idle_workers_do_not_shorten_the_last_run) {
    forecast *future = forecast_create(&arena, &(batch_plan){points, 3, runs, 1}, 8);
    assert_near(forecast_left_s(future, &(forecast_run){0, 10, 0.1, 0, 0}, 1), 90, 1e-9);
    arena_clear(&arena);
}

TEST(a_follow_up_counts_once_for_each_point) {
    forecast *future = forecast_create(&arena, &plan, 1);
    /* 7 s of runs, 30 s of this follow_up, and 40 s for each of the two to come. */
    assert_near(forecast_left_s(future, &(forecast_run){0, 1, 1, 10, 0.25}, 1), 7 + 30 + 80, 1e-9);
    forecast_end_run(future, &(forecast_run){0, 1, 1, 20, 0.9});
    assert_near(forecast_left_s(future, NULL, 0), 7 + 40, 1e-9);
    arena_clear(&arena);
}

TEST(times_are_given_in_two_units) {
    assert_string_equal(progress_format_time(0.4).text, "0 s");
    assert_string_equal(progress_format_time(59.6).text, "1 min 00 s");
    assert_string_equal(progress_format_time(3599).text, "59 min 59 s");
    assert_string_equal(progress_format_time(5 * 3600 + 7 * 60).text, "5 h 07 min");
    assert_string_equal(progress_format_time(51 * 3600).text, "2 d 03 h");
}

TEST(a_night_makes_a_page_of_plain_lines) {
    char text[8192] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    progress shown;
    progress_init(&shown, 36000, out);
    for (size_t second = 0; second < 36000; second++) {
        progress_update(&shown, second, (double)second, 36000 - (double)second);
    }
    progress_hide(&shown);
    fclose(out);
    size_t lines = 0;
    for (const char *at = text; *at != '\0'; at++) {
        lines += *at == '\n';
    }
    assert_between(lines, 40, 80);
    assert_contains(text, "  0%  5/36000 runs  9 h 59 min left\n");
    assert_null(strpbrk(text, "\r\033"));
}

typedef struct {
    char text[256];
} drawing;

/* What a terminal is sent when a quarter of the time is over. */
static drawing draw(unsigned short columns, const char *terminal_kind) {
    int screen = -1, terminal = -1;
    assert_int_equal(openpty(&screen, &terminal, NULL, NULL, &(struct winsize){24, columns}), 0);
    setenv("TERM", terminal_kind, 1);
    FILE *out = fdopen(terminal, "w");
    progress shown;
    progress_init(&shown, 100, out);
    progress_update(&shown, 7, 30, 90);
    fclose(out);
    drawing sent = {""};
    FILE *in = fdopen(screen, "r");
    assert_true(fread(sent.text, 1, sizeof sent.text - 1, in) > 0);
    fclose(in);
    return sent;
}

TEST(the_bar_fits_any_width) {
    assert_string_equal(draw(60, "xterm").text,
                        "\r[#####               ]  25%    7/100 runs  1 min 30 s left \033[K");
    assert_string_equal(draw(24, "xterm").text, "\r25% 1 min 30 s left\033[K");
    for (unsigned short columns = 1; columns < 130; columns++) {
        assert_true(strlen(draw(columns, "xterm").text) - strlen("\r\033[K") < columns);
    }
    assert_string_equal(draw(60, "dumb").text, " 25%  7/100 runs  1 min 30 s left\r\n");
}

TEST(the_share_keeps_rising_when_the_forecast_grows) {
    char text[256] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    progress shown;
    progress_init(&shown, 1, out);
    progress_update(&shown, 0, 10, 10);
    /* The 10 s since then are a tenth of the time that the other half takes. */
    progress_update(&shown, 0, 20, 90);
    fclose(out);
    assert_string_equal(text, " 50%  0/1 runs  10 s left\n 55%  0/1 runs  1 min 30 s left\n");
}

int main(void) {
    return unit_run(NULL, NULL);
}

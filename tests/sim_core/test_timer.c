#include "idle_engine.h"
#include "sim_core/timer.h"
#include "support/unit.h"

#include <string.h>

typedef struct {
    sim_timer timer;
    char letter;
    char *log;
} lettered;

static void write_letter(void *context) {
    lettered *self = context;
    self->log[strlen(self->log)] = self->letter;
}

static void ties_go_to_scans_by_creation_then_to_others_by_setting(void **state) {
    (void)state;
    sim *run = idle_run_create(1, 0);
    char log[8] = "";
    lettered a = {.letter = 'a', .log = log}, b = {.letter = 'b', .log = log};
    lettered x = {.letter = 'X', .log = log}, y = {.letter = 'Y', .log = log};
    sim_timer_init(&a.timer, run, write_letter, &a);
    sim_timer_init(&b.timer, run, write_letter, &b);
    sim_timer_init_scan(&x.timer, run, write_letter, &x);
    sim_timer_init_scan(&y.timer, run, write_letter, &y);
    sim_timer_set(&b.timer, 5);
    sim_timer_set(&y.timer, 5);
    sim_timer_set(&a.timer, 5);
    sim_timer_set(&x.timer, 5);

    sim_run_until(run, 5);
    assert_string_equal(log, "");
    assert_int_equal(sim_now_ns(run), 5);
    sim_run_until(run, 6);
    assert_string_equal(log, "XYba");
    sim_destroy(run);
}

typedef struct {
    sim_timer timer;
    sim *run;
    /* SIM_NEVER while it should not fire. */
    int64_t due_ns;
} checked;

static void check_time(void *context) {
    checked *self = context;
    assert_int_equal(sim_now_ns(self->run), self->due_ns);
    self->due_ns = SIM_NEVER;
}

static void random_settings_fire_once_and_on_time(void **state) {
    (void)state;
    enum { TIMERS = 300 };
    sim *run = idle_run_create(7, 0);
    sim_random *random = sim_stream(run, "test", "", 0);
    checked *all = sim_alloc(run, TIMERS, sizeof *all);
    size_t count = 0;
    for (int round = 0; round < 20000; round++) {
        /* The queue grows while timers are set. */
        if (count < TIMERS) {
            all[count] = (checked){.run = run, .due_ns = SIM_NEVER};
            sim_timer_init(&all[count].timer, run, check_time, &all[count]);
            count++;
        }
        checked *one = &all[sim_random_bits(random) % count];
        if (sim_random_bits(random) % 4 == 0) {
            one->due_ns = SIM_NEVER;
            sim_timer_cancel(&one->timer);
        } else {
            one->due_ns = sim_now_ns(run) + (int64_t)(sim_random_bits(random) % 500);
            sim_timer_set(&one->timer, one->due_ns);
        }
        sim_run_until(run, sim_now_ns(run) + 1);
        for (size_t i = 0; i < count; i++) {
            assert_true(all[i].due_ns >= sim_now_ns(run));
            assert_int_equal(sim_timer_is_set(&all[i].timer), all[i].due_ns != SIM_NEVER);
        }
    }
    sim_destroy(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ties_go_to_scans_by_creation_then_to_others_by_setting),
        cmocka_unit_test(random_settings_fire_once_and_on_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

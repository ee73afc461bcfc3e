#include "idle_engine.h"
#include "sim_core/kernel/timer.h"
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

TEST(ties_go_to_scans_by_creation_then_to_others_by_setting) {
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

TEST(random_settings_fire_once_and_on_time) {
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

enum { RANKED_TIMERS = 200, RANKED_SCANS = 80 };

typedef struct ranked {
    sim_timer timer;
    struct ranking *all;
    bool is_set;
    int64_t due_ns;
    /* A scan's number, or a count of settings that starts above those. */
    uint64_t rank;
} ranked;

typedef struct ranking {
    sim *run;
    sim_random *random;
    size_t count;
    int64_t grid_ns;
    uint64_t last_rank, fired_count;
    ranked timers[RANKED_TIMERS];
} ranking;

/* On a grid, so that many are due together, and from now to far beyond the queue's wheel. */
static void set_at_random(ranked *self) {
    ranking *all = self->all;
    uint64_t span_ns = UINT64_C(1) << sim_random_bits(all->random) % 31;
    int64_t at_ns = sim_now_ns(all->run) + (int64_t)(sim_random_bits(all->random) % span_ns);
    self->due_ns = (at_ns + all->grid_ns - 1) / all->grid_ns * all->grid_ns;
    self->is_set = true;
    self->rank = self < &all->timers[RANKED_SCANS] ? self->rank : ++all->last_rank;
    sim_timer_set(&self->timer, self->due_ns);
}

static void check_is_earliest(void *context) {
    ranked *self = context;
    ranking *all = self->all;
    ranked *neighbour = &all->timers[sim_random_bits(all->random) % all->count];
    assert_true(self->is_set && self->due_ns == sim_now_ns(all->run));
    self->is_set = false;
    for (const ranked *other = all->timers; other < &all->timers[all->count]; other++) {
        assert_true(!other->is_set || other->due_ns > self->due_ns ||
                    (other->due_ns == self->due_ns && other->rank > self->rank));
    }
    if (++all->fired_count < 5000) {
        if (sim_random_bits(all->random) % 4 == 0) {
            neighbour->is_set = false;
            sim_timer_cancel(&neighbour->timer);
        } else {
            set_at_random(neighbour);
        }
        set_at_random(self);
    }
}

TEST(the_order_holds_for_few_and_many_timers_near_and_far) {
    const size_t counts[] = {3, 14, 20, 100, RANKED_TIMERS};
    const int64_t grids_ns[] = {1, 4096, 10 * SIM_US, SIM_MS, 50 * SIM_MS};
    for (size_t i = 0; i < COUNT_OF(counts) * COUNT_OF(grids_ns); i++) {
        sim *run = idle_run_create(i, 0);
        ranking *all = sim_alloc(run, 1, sizeof *all);
        *all = (ranking){.run = run,
                         .random = sim_stream(run, "test", "", 0),
                         .count = counts[i / COUNT_OF(grids_ns)],
                         .grid_ns = grids_ns[i % COUNT_OF(grids_ns)],
                         .last_rank = RANKED_SCANS};
        for (size_t j = 0; j < all->count; j++) {
            ranked *one = &all->timers[j];
            *one = (ranked){.all = all, .rank = j};
            (j < RANKED_SCANS ? sim_timer_init_scan : sim_timer_init)(&one->timer, run,
                                                                      check_is_earliest, one);
            set_at_random(one);
        }
        sim_run_until(run, SIM_D);
        assert_between(all->fired_count, 5000, 5000 + all->count);
        for (size_t j = 0; j < all->count; j++) {
            assert_false(all->timers[j].is_set);
        }
        sim_destroy(run);
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}

#include "sim_core/kernel/branch.h"
#include "sim_core/kernel/timer.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>

static const sim_delay one_ms = {SIM_EXPONENTIAL, .exponential = {SIM_MS}};

/* Draws two delays and a chance at 1 ms, and awaits one strike a day. */
typedef struct {
    sim *run;
    sim_random *delays, *losses;
    sim_timer timer;
    sim_hazard strike;
    int64_t sum_ns;
    bool is_lost, is_heads[2];
    unsigned moves;
} model;

static void draw(void *context) {
    model *self = context;
    self->sum_ns = sim_delay_draw_ns(&one_ms, self->delays);
    self->sum_ns += sim_delay_draw_ns(&one_ms, self->delays);
    self->is_lost = sim_random_chance(self->losses, 1e-9);
    self->is_heads[0] = sim_random_chance(self->losses, 0.25);
    self->is_heads[1] = sim_random_chance(self->losses, 0.25);
}

static void count_move(void *context) {
    ((model *)context)->moves++;
}

typedef struct {
    model *state;
    base_arena arena;
    sim_biasing *biasing;
    sim_snapshot *start;
    /* The weights of all branches, and of those with each outcome. */
    double all, lost, struck, struck_early, long_sum, usual_sum;
} rig;

static int set_up(void **state) {
    static const sim_link link = {.name = "cable", .ends = {0, 1}, .settings = {.rate_bps = 1e8}};
    static const sim_network network = {.host_count = 2, .links = &link, .link_count = 1};
    sim *run = sim_create(&(sim_config){.engine = &sim_fast_engine, .network = &network});
    model *self = sim_alloc(run, 1, sizeof *self);
    *self = (model){.run = run,
                    .delays = sim_stream(run, "delays", "", 0),
                    .losses = sim_stream(run, "losses", "", 0)};
    sim_timer_init(&self->timer, run, draw, self);
    sim_timer_set(&self->timer, SIM_MS);
    sim_hazard_init(&self->strike, sim_stream(run, "strikes", "", 0), count_move, self);
    sim_hazard_await(&self->strike, 0, 1.0 / 86400);
    rig *made = *state = heap_alloc(1, sizeof *made);
    *made = (rig){.state = self, .start = sim_save(run, NULL)};
    made->biasing = sim_biasing_create(&made->arena);
    return 0;
}

static int tear_down(void **state) {
    rig *self = *state;
    sim_destroy(self->state->run);
    arena_clear(&self->arena);
    sim_snapshot_free(self->start);
    free(self);
    return 0;
}

#define rig_test(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

static void follow_all(rig *self, const sim_branch *branch) {
    const model *state = self->state;
    sim_restore(state->run, self->start);
    sim_branch_outcome outcome = sim_branch_run(self->biasing, state->run, branch);
    assert_int_equal(state->moves, 1);
    self->all += outcome.weight;
    self->lost += state->is_lost * outcome.weight;
    self->struck += (state->strike.next_ns < SIM_S) * outcome.weight;
    self->struck_early += (state->strike.next_ns < SIM_S / 4) * outcome.weight;
    self->long_sum += (state->sum_ns > 30 * SIM_MS) * outcome.weight;
    self->usual_sum += (state->sum_ns > 2 * SIM_MS) * outcome.weight;
    for (size_t i = 0; i < outcome.fork_count; i++) {
        sim_branch forked = *branch;
        forked.forced[forked.forced_count++] = (sim_forced_draw){outcome.forks[i].draw, 26};
        follow_all(self, &forked);
    }
}

TEST_WITH(rig_test, a_branch_and_its_forks_weigh_each_outcome_by_its_chance) {
    enum { BRANCHES = 8000 };
    rig *self = *state;
    for (uint64_t key = 0; key < BRANCHES; key++) {
        follow_all(self, &(sim_branch){.key = key, .end_ns = SIM_S, .slow_rate_hz = 1});
    }
    assert_near(self->all / BRANCHES, 1, 0.005);
    assert_near(self->lost / BRANCHES / 1e-9, 1, 0.005);
    assert_near(self->struck / BRANCHES * 86400, 1, 0.005);
    assert_near(self->struck_early / BRANCHES * 86400, 0.25, 0.02);
    /* Erlang's tail. */
    assert_near(self->usual_sum / BRANCHES, 3 * exp(-2), 0.02);
    assert_near(self->long_sum / BRANCHES / (31 * exp(-30)), 1, 0.15);
}

TEST_WITH(rig_test, a_hypercube_shares_out_each_draw_and_keeps_draws_independent) {
    enum { HYPERCUBES = 2000, SIZE = 12 };
    rig *self = *state;
    const model *seen = self->state;
    double both = 0, first_places = 0;
    for (uint64_t hypercube = 0; hypercube < HYPERCUBES; hypercube++) {
        unsigned heads = 0;
        for (uint32_t place = 0; place < SIZE; place++) {
            const sim_branch branch = {
                hypercube * SIZE + place, {hypercube, place, SIZE}, .end_ns = SIM_S};
            sim_restore(seen->run, self->start);
            sim_branch_run(self->biasing, seen->run, &branch);
            heads += seen->is_heads[1];
            both += seen->is_heads[0] && seen->is_heads[1];
            first_places += place == 0 && seen->is_heads[1];
        }
        assert_int_equal(heads, SIZE / 4);
    }
    assert_near(both / (HYPERCUBES * SIZE), 1.0 / 16, 0.006);
    assert_near(first_places / HYPERCUBES, 0.25, 0.04);
}

TEST_WITH(rig_test, a_fast_hazard_is_drawn_again_and_not_forced) {
    rig *self = *state;
    const model *seen = self->state;
    int64_t plain_ns = seen->strike.next_ns;
    sim_branch_outcome outcome =
        sim_branch_run(self->biasing, seen->run, &(sim_branch){.key = 7, .end_ns = 1});
    assert_int_equal(outcome.fork_count, 0);
    assert_near(outcome.weight, 1, 0);
    assert_int_not_equal(seen->strike.next_ns, plain_ns);
}

TEST_WITH(rig_test, the_plain_run_goes_on_as_if_there_had_been_no_branch) {
    rig *self = *state;
    void *second;
    set_up(&second);
    const rig *untouched = second;
    follow_all(self, &(sim_branch){.key = 1, .end_ns = SIM_S, .slow_rate_hz = 1});
    sim_restore(self->state->run, self->start);
    sim_run_until(self->state->run, SIM_S);
    sim_run_until(untouched->state->run, SIM_S);
    assert_int_equal(self->state->sum_ns, untouched->state->sum_ns);
    assert_int_equal(self->state->strike.next_ns, untouched->state->strike.next_ns);
    tear_down(&second);
}

TEST_WITH(rig_test, a_snapshot_is_used_again_for_a_larger_run) {
    rig *self = *state;
    sim *run = self->state->run;
    char *block = sim_alloc(run, 100000, 1);
    block[99999] = 'a';
    self->start = sim_save(run, self->start);
    assert_non_null(self->start);
    block[99999] = 'b';
    sim_restore(run, self->start);
    assert_int_equal(block[99999], 'a');
}

int main(void) {
    return unit_run(NULL, NULL);
}

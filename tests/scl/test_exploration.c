/* A breadth-first search of every state that the real consumer can reach. */
#include "exploration.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each member is listed here by position, so one more fails to compile. Before adding it to the
 * list, put it into key_of or follows_from_key, or give it classes in moves.c. */
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wmissing-field-initializers"
#define LIST_MEMBERS(type, ...) _Static_assert(sizeof((type){__VA_ARGS__}) == sizeof(type), #type)
#define NESTED                                                                                     \
    { 0 }
LIST_MEMBERS(scl_consumer, /* out */ NESTED, /* request */ NESTED, /* events */ NESTED,
             /* state */ 0, /* monitoring_number */ 0, /* parameters */ {.timeout_us = 0},
             /* in_use */ {.timeout_us = 0}, /* storage */ NULL, /* expected_spdu_id */ NESTED,
             /* previous_monitoring_number */ 0, /* watchdog_started_us */ 0,
             /* interval_started_us */ 0, /* watchdog_running */ 0, /* resync */ 0,
             /* communication_error */ 0, /* ack_owed */ 0, /* ack_armed */ 0,
             /* previous_activate_fsv */ 0);
LIST_MEMBERS(scl_consumer_outputs, /* safety_data */ NULL, /* non_safety_data */ NULL,
             /* fsv_activated */ 0, /* operator_ack_requested */ 0, /* operator_ack_provider */ 0,
             /* test_mode_activated */ 0);
LIST_MEMBERS(scl_request, /* consumer_id */ 0, /* monitoring_number */ 0, /* flags */ 0);
LIST_MEMBERS(scl_consumer_parameters, /* provider */ {.level = 0}, /* consumer_id */ 0,
             /* timeout_us */ 0, /* error_interval_limit_min */ 0, /* operator_ack_necessary */ 0,
             /* safety_data_bytes */ 0, /* non_safety_data_bytes */ 0);
LIST_MEMBERS(scl_identity, /* base_id */ NESTED, /* provider_id */ 0, /* structure_signature */ 0,
             /* level */ 0);
LIST_MEMBERS(scl_consumer_inputs, /* enable */ 0, /* operator_ack_consumer */ 0,
             /* provider_id */ 0, /* base_id */ NESTED, /* consumer_id */ 0);
LIST_MEMBERS(scl_response, /* safety_data */ NULL, /* safety_data_bytes */ 0, /* flags */ 0,
             /* spdu_id */ NESTED, /* consumer_id */ 0, /* monitoring_number */ 0, /* crc */ 0,
             /* non_safety_data */ NULL, /* non_safety_data_bytes */ 0);
#pragma GCC diagnostic pop

enum { KEY_BITS = 29, TIMER_BITS = 4, MAX_STATES = 200000 };

typedef struct node {
    world snapshot;
    /* NULL at a power-up. */
    const struct node *parent;
    const move *reached_by;
} node;

typedef struct {
    mover *moves;
    world live;
    node *nodes;
    size_t state_count;
    size_t call_count;
    /* One bit for each key. */
    uint8_t *visited;
    uint32_t transitions;
    const char *broken_property;
    const char *broken_assumption;
} search;

/* The abstraction: two worlds with one key count as one state. */

static uint32_t number_class(uint32_t number) {
    return number < FIRST_NUMBER ? 0 : number == FIRST_NUMBER ? 1 : number < UINT32_MAX ? 2 : 3;
}

static uint32_t with_timers(uint32_t key, timer_condition watchdog, timer_condition interval) {
    return key >> TIMER_BITS << TIMER_BITS | watchdog << 2 | interval;
}

static uint32_t key_of(const world *w) {
    const scl_consumer *c = &w->consumer;
    const observer *seen = &w->seen;
    const uint32_t consumer_bits =
        c->out.fsv_activated | c->out.operator_ack_requested << 1 |
        c->out.operator_ack_provider << 2 | c->out.test_mode_activated << 3 |
        c->watchdog_running << 4 | c->resync << 5 | c->communication_error << 6 | c->ack_owed << 7 |
        c->ack_armed << 8 | c->previous_activate_fsv << 9 | c->in_use.operator_ack_necessary << 10 |
        (c->state == SCL_S14_WAIT_FOR_RESPONSE) << 11 | (c->state == SCL_S18_PROVIDE_DATA) << 12;
    const uint32_t observer_bits = seen->started | seen->ack_necessary << 1 |
                                   seen->request_open << 2 | seen->timed_out << 3 |
                                   seen->error_since_accept << 4 | seen->activate_fsv << 5 |
                                   (seen->request.monitoring_number != 0) << 6 | seen->ack << 7;
    const uint32_t key = consumer_bits << 11 | observer_bits << 2 | number_class(seen->number);
    return with_timers(key << TIMER_BITS, watchdog_condition(seen, w->now_us),
                       interval_condition(seen, w->now_us));
}

/* The members that the key leaves out must be the observer's, whose classes it holds, or fixed. */
static bool follows_from_key(const world *w) {
    const scl_consumer *c = &w->consumer;
    const observer *seen = &w->seen;
    const bool started_right =
        c->in_use.consumer_id == CONSUMER_ID && c->in_use.safety_data_bytes == DATA_BYTES &&
        c->in_use.error_interval_limit_min == 6 &&
        memcmp(c->expected_spdu_id, example_spdu_id, sizeof example_spdu_id) == 0;
    return (started_right || !seen->started) && c->monitoring_number == seen->number &&
           c->previous_monitoring_number == seen->previous_number &&
           c->watchdog_started_us == seen->cycle_started_us &&
           c->interval_started_us == seen->interval_started_us &&
           c->parameters.timeout_us == seen->timeout_us && c->storage == w->storage &&
           c->out.safety_data == w->storage &&
           c->events.diagnostic_count <= COUNT_OF(c->events.diagnostics);
}

/* The search. */

static bool was_visited(const search *s, uint32_t key) {
    return (s->visited[key / 8] >> (key % 8) & 1) != 0;
}

static void print_path(const node *to) {
    if (to->parent == NULL) {
        print_error("  power up with the number 0x%lX\n", (unsigned long)to->snapshot.seen.number);
    } else {
        print_path(to->parent);
        print_move(to->reached_by, &to->snapshot);
    }
}

static const char *shown(const char *finding, const search *s, const node *from, const move *last) {
    print_error("Found: %s. The shortest way there:\n", finding);
    print_path(&(node){s->live, from, last});
    return finding;
}

static void visit(search *s, const node *parent, const move *reached_by) {
    /* A world that the key does not describe is searched as well, to see what comes of it. */
    const uint32_t key = key_of(&s->live) | (uint32_t)!follows_from_key(&s->live) << (KEY_BITS - 1);
    if (!was_visited(s, key)) {
        assert_true(s->state_count < MAX_STATES);
        s->visited[key / 8] |= (uint8_t)(1U << (key % 8));
        s->nodes[s->state_count++] = (node){s->live, parent, reached_by};
        if (s->broken_assumption == NULL && !follows_from_key(&s->live)) {
            s->broken_assumption =
                shown("a member does not follow from the key", s, parent, reached_by);
        }
    }
}

static void try_move(search *s, const node *from, const move *next) {
    s->live = from->snapshot;
    const char *broken = make_move(s->moves, &s->live, next);
    if (broken != NULL) {
        s->broken_property = shown(broken, s, from, next);
    }
    /* The search goes on after this: a broken property says more. */
    if (s->broken_assumption == NULL && stand_in_was_read()) {
        s->broken_assumption = shown("an argument that stands for all was read", s, from, next);
    }
    s->call_count += next->kind == CALL;
    s->transitions |= s->live.consumer.events.transitions;
    visit(s, from, next);
}

static int explore(void **state) {
    search *s = calloc(1, sizeof *s);
    assert_non_null(s);
    *state = s;
    s->nodes = calloc(MAX_STATES, sizeof *s->nodes);
    s->visited = calloc((size_t)1 << KEY_BITS >> 3, 1);
    assert_true(s->nodes != NULL && s->visited != NULL);
    s->moves = mover_new();

    const uint32_t saved_numbers[] = {SAVED_NUMBER, 0, FIRST_NUMBER, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(saved_numbers); i++) {
        world_power_up(&s->live, saved_numbers[i]);
        visit(s, NULL, NULL);
    }
    for (size_t i = 0; i < s->state_count; i++) {
        size_t count = 0;
        const move *moves = moves_from(s->moves, &s->nodes[i].snapshot, &count);
        for (size_t m = 0; m < count && s->broken_property == NULL; m++) {
            try_move(s, &s->nodes[i], &moves[m]);
        }
    }
    return 0;
}

static int release(void **state) {
    search *s = *state;
    mover_free(s->moves);
    free(s->visited);
    free(s->nodes);
    free(s);
    return 0;
}

/* The tests. */

static void no_input_breaks_a_safety_property(void **state) {
    const search *s = *state;
    if (s->broken_property != NULL) {
        fail_msg("%s", s->broken_property);
    }
}

/* A search that ended at a broken property has nothing more to tell. */
static search *finished(void **state) {
    search *s = *state;
    if (s->broken_property != NULL) {
        skip();
    }
    return s;
}

static void merged_states_and_inputs_are_alike(void **state) {
    const search *s = finished(state);
    if (s->broken_assumption != NULL) {
        fail_msg("%s", s->broken_assumption);
    }
}

/* Waiting and new timeouts lead nowhere else, so the chosen times and limits hide no state. */
static void each_state_is_met_with_every_later_timer_condition(void **state) {
    const search *s = finished(state);
    for (size_t i = 0; i < s->state_count; i++) {
        const world *w = &s->nodes[i].snapshot;
        for (timer_condition interval = interval_condition(&w->seen, w->now_us);
             interval <= EXPIRED; interval++) {
            for (timer_condition watchdog = RUNNING; watchdog <= EXPIRED; watchdog++) {
                assert_true(was_visited(s, with_timers(key_of(w), watchdog, interval)));
            }
        }
    }
}

static void every_transition_from_t13_to_t29_is_taken(void **state) {
    assert_int_equal(finished(state)->transitions, T(30) - T(13));
}

static void process_values_return_from_every_state_and_after_every_trip(void **state) {
    search *s = finished(state);
    size_t trip_count = 0;
    for (size_t i = 0; i < s->state_count; i++) {
        s->live = s->nodes[i].snapshot;
        trip_count += (s->live.consumer.events.transitions & (T(20) | T(24))) != 0;
        /* A timeout at worst, an exchange with the button released, and one with it pressed. */
        for (int call = 0; call < 5; call++) {
            const move correct = {.enable = true, .button = call >= 3};
            assert_null(make_move(s->moves, &s->live, &correct));
        }
        assert_false(s->live.consumer.out.fsv_activated);
    }
    assert_true(trip_count > 0);
}

static void the_manual_gives_the_size_of_the_search(void **state) {
    const search *s = finished(state);
    FILE *file = fopen(SOURCE_DIR "/docs/safety-layer.md", "r");
    assert_non_null(file);
    char manual[1 << 15] = {0};
    assert_in_range(fread(manual, 1, sizeof manual - 1, file), 1, sizeof manual - 2);
    fclose(file);
    char size[100];
    snprintf(size, sizeof size, "**%zu,%03zu states** and **%zu,%03zu,%03zu transitions**",
             s->state_count / 1000, s->state_count % 1000, s->call_count / 1000000,
             s->call_count / 1000 % 1000, s->call_count % 1000);
    if (strstr(manual, size) == NULL) {
        fail_msg("docs/safety-layer.md should say: %s", size);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_input_breaks_a_safety_property),
        cmocka_unit_test(merged_states_and_inputs_are_alike),
        cmocka_unit_test(each_state_is_met_with_every_later_timer_condition),
        cmocka_unit_test(every_transition_from_t13_to_t29_is_taken),
        cmocka_unit_test(process_values_return_from_every_state_and_after_every_trip),
        cmocka_unit_test(the_manual_gives_the_size_of_the_search),
    };
    return cmocka_run_group_tests(tests, explore, release);
}

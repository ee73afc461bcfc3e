/* Every class of input that the search tries, and the real input that stands for it. */
#include "exploration.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { MAX_MOVES = RESPONSE_CLASSES + 100, MAX_NUMBERS = 100 };

typedef enum { STOPPED, AWAITS_RESPONSE, IGNORES_RESPONSE, SITUATIONS } situation;

/* One of each class, for one request. Kept because the reference CRC is slow. */
typedef struct {
    uint32_t number;
    uint32_t previous_number;
    uint8_t correct_data[DATA_BYTES];
    scl_response of_class[ALL_ZERO + 1];
} responses;

struct mover {
    move moves[SITUATIONS][MAX_MOVES];
    size_t move_count[SITUATIONS];
    responses *known[MAX_NUMBERS];
    const responses *last_used;
    struct sigaction earlier_handler;
};

static const uint8_t faulty_data[DATA_BYTES] = {0xBA, 0xDB, 0xAD};
static const scl_identity other_identity = {{1, 2, 3, {4}}, 5, 6, 1};
enum { OTHER_CONSUMER_ID = 7 };

/* Stand-ins. A call that never read an argument would have done the same with any other, so these
 * lie in a protected page. The first read opens it, which lets the call end and be judged. */

static struct {
    scl_consumer_inputs in;
    scl_response response;
} * stand_ins;
static volatile sig_atomic_t stand_ins_read;

static void open_stand_ins(int signal_number) {
    (void)signal_number;
    stand_ins_read = 1;
    mprotect(stand_ins, sizeof *stand_ins, PROT_READ);
}

static void protect_stand_ins(struct sigaction *earlier_handler) {
    stand_ins =
        mmap(NULL, sizeof *stand_ins, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(stand_ins != MAP_FAILED);
    stand_ins->in.enable = true;
    stand_ins_read = 0;
    /* Once only, so that any other bad access still ends the program. */
    const struct sigaction handler = {.sa_handler = open_stand_ins, .sa_flags = SA_RESETHAND};
    assert_int_equal(sigaction(SIGSEGV, &handler, earlier_handler), 0);
    assert_int_equal(mprotect(stand_ins, sizeof *stand_ins, PROT_NONE), 0);
}

bool stand_in_was_read(void) {
    return stand_ins_read != 0;
}

/* The lists of moves. */

static void add(mover *moves, situation when, move one) {
    assert_true(moves->move_count[when] < MAX_MOVES);
    moves->moves[when][moves->move_count[when]++] = one;
}

static void add_with_all_switches(mover *moves, situation when, move call) {
    for (int switches = 0; switches < 4; switches++) {
        call.enable = (switches & 1) == 0;
        call.button = (switches & 2) != 0;
        add(moves, when, call);
    }
}

static void add_calls(mover *moves) {
    for (int response = 0; response <= ALL_ZERO; response++) {
        if (response < FIRST_FAULTY) {
            add_with_all_switches(moves, AWAITS_RESPONSE, (move){.response = response});
        } else {
            add(moves, AWAITS_RESPONSE, (move){.response = response, .any_inputs = true});
        }
    }
    const int unread[] = {NO_RESPONSE, ANY_RESPONSE};
    for (size_t i = 0; i < COUNT_OF(unread); i++) {
        add_with_all_switches(moves, IGNORES_RESPONSE, (move){.response = unread[i]});
        for (id_class ids = 0; ids < ID_CLASSES; ids++) {
            move call = {.response = unread[i], .ids = ids};
            add_with_all_switches(moves, STOPPED, call);
            call.ack_necessary = true;
            add_with_all_switches(moves, STOPPED, call);
        }
    }
}

mover *mover_new(void) {
    mover *moves = calloc(1, sizeof *moves);
    assert_non_null(moves);
    add_calls(moves);
    for (situation when = 0; when < SITUATIONS; when++) {
        for (timer_condition watchdog = RUNNING; watchdog <= EXPIRED; watchdog++) {
            for (timer_condition interval = RUNNING; interval <= EXPIRED; interval++) {
                add(moves, when, (move){.kind = WAIT, .watchdog = watchdog, .interval = interval});
            }
        }
        add(moves, when, (move){.kind = COUNT_TO_LAST_NUMBER});
    }
    protect_stand_ins(&moves->earlier_handler);
    return moves;
}

void mover_free(mover *moves) {
    sigaction(SIGSEGV, &moves->earlier_handler, NULL);
    munmap(stand_ins, sizeof *stand_ins);
    for (size_t i = 0; i < MAX_NUMBERS; i++) {
        free(moves->known[i]);
    }
    free(moves);
}

const move *moves_from(const mover *moves, const world *w, size_t *count) {
    const bool awaits = w->seen.request_open && watchdog_condition(&w->seen, w->now_us) != EXPIRED;
    const situation when = !w->seen.started ? STOPPED : awaits ? AWAITS_RESPONSE : IGNORES_RESPONSE;
    *count = moves->move_count[when];
    return moves->moves[when];
}

/* Responses. */

static scl_response response_of_class(const responses *set, int kind) {
    const uint32_t number = (kind & PREVIOUS_NUMBER) ? set->previous_number
                            : (kind & OTHER_NUMBER)  ? set->previous_number - 1
                                                     : set->number;
    scl_response response =
        example_response(kind < FIRST_FAULTY ? set->correct_data : faulty_data,
                         (kind & BAD_SIZE) ? DATA_BYTES - 1 : DATA_BYTES,
                         (uint8_t)((kind & 0x07) | ((kind & RESERVED_BITS) ? 0xF8 : 0)),
                         (kind & BAD_CONSUMER_ID) ? OTHER_CONSUMER_ID : CONSUMER_ID, number);
    for (int i = 0; i < 3; i++) {
        response.spdu_id[i] ^= (kind & (BAD_ID_1 << i)) != 0;
    }
    response.non_safety_data = good_extra;
    response.non_safety_data_bytes = EXTRA_BYTES;
    response.crc = reference_response_crc(&response) ^ ((kind & BAD_CRC) != 0);
    return response;
}

static responses *responses_new(const observer *seen) {
    responses *set = malloc(sizeof *set);
    assert_non_null(set);
    /* The data differs from request to request, so that old data cannot pass for new. */
    *set = (responses){.number = seen->number,
                       .previous_number = seen->previous_number,
                       .correct_data = {1, (uint8_t)seen->number, (uint8_t)(seen->number >> 8)}};
    for (int kind = 0; kind < RESPONSE_CLASSES; kind++) {
        set->of_class[kind] = response_of_class(set, kind);
    }
    set->of_class[ALL_ZERO] = (scl_response){.safety_data = zeros, .safety_data_bytes = DATA_BYTES};
    return set;
}

static bool responses_fit(const responses *set, const observer *seen) {
    return set != NULL && set->number == seen->number &&
           set->previous_number == seen->previous_number;
}

static const responses *responses_for(mover *moves, const observer *seen) {
    for (size_t i = 0; !responses_fit(moves->last_used, seen); i++) {
        assert_true(i < MAX_NUMBERS);
        if (moves->known[i] == NULL) {
            moves->known[i] = responses_new(seen);
        }
        moves->last_used = moves->known[i];
    }
    return moves->last_used;
}

/* Parameters and inputs. */

/* What is configured except at a start: unlike what is in use, in all that may differ. */
static scl_consumer_parameters other_parameters(const observer *seen) {
    return (scl_consumer_parameters){.provider = other_identity,
                                     .consumer_id = OTHER_CONSUMER_ID,
                                     .timeout_us = seen->timeout_us,
                                     .error_interval_limit_min = 600,
                                     .operator_ack_necessary = !seen->ack_necessary,
                                     .safety_data_bytes = DATA_BYTES,
                                     .non_safety_data_bytes = EXTRA_BYTES};
}

static void configure_other_parameters(world *w) {
    const scl_consumer_parameters parameters = other_parameters(&w->seen);
    assert_true(scl_consumer_configure(&w->consumer, &parameters));
}

static void override_ids(const scl_identity *provider, uint32_t consumer_id,
                         scl_consumer_inputs *in) {
    in->base_id = provider->base_id;
    in->provider_id = provider->provider_id;
    in->consumer_id = consumer_id;
}

static void prepare_start(world *w, const move *call, scl_consumer_inputs *in) {
    scl_consumer_parameters parameters = other_parameters(&w->seen);
    parameters.error_interval_limit_min = 6;
    parameters.operator_ack_necessary = call->ack_necessary;
    scl_identity *provider = &parameters.provider;
    const bool none = call->ids == IDS_FROM_OVERRIDES_ALONE;
    if (call->ids == IDS_OVERRIDDEN || none) {
        override_ids(&example_identity, CONSUMER_ID, in);
    } else {
        *provider = example_identity;
        parameters.consumer_id = CONSUMER_ID;
    }
    provider->level = example_identity.level;
    provider->structure_signature =
        call->ids == ZERO_SIGNATURE ? 0 : example_identity.structure_signature;
    provider->base_id = none || call->ids == ZERO_BASE_ID ? (scl_guid){0} : provider->base_id;
    provider->provider_id = none || call->ids == ZERO_PROVIDER_ID ? 0 : provider->provider_id;
    parameters.consumer_id = none || call->ids == ZERO_CONSUMER_ID ? 0 : parameters.consumer_id;
    assert_true(scl_consumer_configure(&w->consumer, &parameters));
}

/* Making moves. */

void world_power_up(world *w, uint32_t saved_number) {
    *w = (world){.seen = {.number = saved_number, .timeout_us = TIMEOUT_US}};
    const scl_consumer_parameters parameters = other_parameters(&w->seen);
    assert_true(scl_consumer_init(&w->consumer, &parameters, saved_number, w->storage));
}

static const char *make_call(mover *moves, world *w, const move *call) {
    const bool stopped = !w->seen.started;
    scl_consumer_inputs in = {.enable = call->enable, .operator_ack_consumer = call->button};
    if (stopped) {
        prepare_start(w, call, &in);
    } else {
        override_ids(&other_identity, OTHER_CONSUMER_ID, &in);
    }
    const responses *set = responses_for(moves, &w->seen);
    const scl_response *response = call->response == NO_RESPONSE ? NULL
                                   : call->response == ANY_RESPONSE
                                       ? &stand_ins->response
                                       : &set->of_class[call->response];
    scl_consumer_step(&w->consumer, call->any_inputs ? &stand_ins->in : &in, response, w->now_us);
    const char *broken = observe(&w->seen, call, set->correct_data, &w->consumer.out,
                                 &w->consumer.request, w->now_us);
    if (stopped) {
        configure_other_parameters(w);
    }
    return broken;
}

static uint64_t later(uint64_t one_us, uint64_t other_us) {
    return one_us > other_us ? one_us : other_us;
}

/* A condition less AT_LIMIT is the distance from the limit that stands for it: -1, 0 or 1 us. */
static void make_wait(world *w, const move *wait) {
    observer *seen = &w->seen;
    const uint64_t edge_us = seen->interval_started_us + INTERVAL_US + wait->interval - AT_LIMIT;
    const uint64_t earliest_us = later(w->now_us, wait->interval == RUNNING ? 0 : edge_us);
    const uint64_t latest_us = wait->interval == EXPIRED ? UINT64_MAX : edge_us;
    uint64_t until_us = seen->cycle_started_us + seen->timeout_us + wait->watchdog - AT_LIMIT;
    if (until_us < earliest_us || until_us > latest_us) {
        /* The shortest timeout, 1 us, expires after 2. */
        until_us = later(earliest_us, seen->cycle_started_us + 2);
    }
    const uint64_t timeout_us = until_us - seen->cycle_started_us + AT_LIMIT - wait->watchdog;
    if (until_us <= latest_us && timeout_us <= UINT32_MAX) {
        w->now_us = until_us;
        seen->timeout_us = (uint32_t)timeout_us;
        configure_other_parameters(w);
    }
}

/* The one move that writes to the consumer, in place of four billion requests. */
static void count_to_last_number(world *w) {
    if (w->seen.request.monitoring_number != 0) {
        w->seen.previous_number = w->consumer.previous_monitoring_number = UINT32_MAX - 1;
        w->seen.number = w->consumer.monitoring_number = UINT32_MAX;
        w->seen.request.monitoring_number = w->consumer.request.monitoring_number = UINT32_MAX;
    }
}

const char *make_move(mover *moves, world *w, const move *next) {
    if (next->kind == CALL) {
        return make_call(moves, w, next);
    }
    if (next->kind == WAIT) {
        make_wait(w, next);
    } else {
        count_to_last_number(w);
    }
    return NULL;
}

/* Printing. */

static void print_response(int response) {
    static const char *const alone[] = {"no response", "all-zero response", "any response"};
    static const char *const bits[] = {
        "OperatorAckProvider", "ActivateFSV",   "test mode",     "reserved bits", "bad CRC",
        "bad ConsumerID",      "bad SPDU_ID_1", "bad SPDU_ID_2", "bad SPDU_ID_3", "bad size",
        "previous number",     "other number"};
    if (response >= NO_RESPONSE) {
        print_error("%s", alone[response - NO_RESPONSE]);
        return;
    }
    print_error("%s response", response < FIRST_FAULTY ? "correct" : "faulty");
    for (size_t bit = 0; bit < COUNT_OF(bits); bit++) {
        if (response & (1 << bit)) {
            print_error(" + %s", bits[bit]);
        }
    }
}

static void print_call(const move *call, const world *after) {
    static const char *const ids[] = {"IDs overridden", "IDs configured",  "IDs from overrides",
                                      "zero BaseID",    "zero ProviderID", "zero ConsumerID",
                                      "zero signature"};
    const uint32_t transitions = after->consumer.events.transitions;
    print_error("  call with ");
    print_response(call->response);
    if (!call->any_inputs) {
        print_error(", enable %d, button %d", call->enable, call->button);
    }
    if (transitions & (T(13) | T(27))) {
        print_error(", %s, operator_ack_necessary %d", ids[call->ids], call->ack_necessary);
    }
    print_error(" -> S%d, %s values\n", (int)after->consumer.state,
                after->consumer.out.fsv_activated ? "fail-safe" : "process");
}

void print_move(const move *made, const world *after) {
    static const char *const conditions[] = {"running", "at its limit", "expired"};
    if (made->kind == CALL) {
        print_call(made, after);
    } else if (made->kind == WAIT) {
        print_error("  wait until %llu us, timeout %lu us: watchdog %s, interval %s\n",
                    (unsigned long long)after->now_us, (unsigned long)after->seen.timeout_us,
                    conditions[made->watchdog], conditions[made->interval]);
    } else {
        print_error("  the monitoring number has reached 0xFFFFFFFF\n");
    }
}

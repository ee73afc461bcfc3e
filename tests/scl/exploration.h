/* The parts of the exhaustive search of the consumer. moves.c acts on a consumer, observer.c judges
 * it, and test_exploration.c searches.
 *
 * A state is the waiting state, every flag of the consumer and the observer, the two timer
 * conditions and the class of the monitoring number. Two consumers in one state act alike, because:
 * - timer starts and the timeout equal the observer's, and are only compared to give the timer
 *   conditions. A test shows that no other wait, timeout or limit leads elsewhere;
 * - the numbers, IDs and size in use equal the observer's, and apart from counting are only
 *   compared for equality;
 * - only a start reads the configured parameters, apart from the timeout and the fixed sizes;
 * - no later call reads the data, `request`, `events` or the rest of `in_use`;
 * - the layer has no other memory, as the test scl/freestanding shows.
 * The equalities are checked after each move. What is read or compared rests on reading
 * consumer.c: check it again when that changes.
 *
 * An argument that a call should not need is not varied. It lies in protected memory, and the
 * search fails if the consumer reads it. */
#ifndef TESTS_SCL_EXPLORATION_H
#define TESTS_SCL_EXPLORATION_H

#include "bench.h"

enum { FIRST_NUMBER = 0x100 };

typedef enum { RUNNING, AT_LIMIT, EXPIRED } timer_condition;

/* A class of response is a sum of these and of the standard's three flags in bits 0 to 2. */
enum {
    RESERVED_BITS = 1 << 3,
    BAD_CRC = 1 << 4,
    BAD_CONSUMER_ID = 1 << 5,
    BAD_ID_1 = 1 << 6,
    BAD_ID_2 = 1 << 7,
    BAD_ID_3 = 1 << 8,
    BAD_SIZE = 1 << 9,
    PREVIOUS_NUMBER = 1 << 10,
    OTHER_NUMBER = 2 << 10,
    RESPONSE_CLASSES = 3 << 10,
    /* The classes below this one are the correct responses. */
    FIRST_FAULTY = BAD_CRC,
    /* These stand alone. */
    NO_RESPONSE = RESPONSE_CLASSES,
    ALL_ZERO,
    /* Stands for every response: it lies in memory that cannot be read unnoticed. */
    ANY_RESPONSE,
};

/* Where the IDs come from at a start. The first three give the same, valid ones. */
typedef enum {
    IDS_OVERRIDDEN,
    IDS_CONFIGURED,
    IDS_FROM_OVERRIDES_ALONE,
    ZERO_BASE_ID,
    ZERO_PROVIDER_ID,
    ZERO_CONSUMER_ID,
    ZERO_SIGNATURE,
    ID_CLASSES,
} id_class;

typedef struct {
    enum { CALL, WAIT, COUNT_TO_LAST_NUMBER } kind;
    /* WAIT moves the clock, and changes the timeout if the clock alone cannot give these. */
    timer_condition watchdog;
    timer_condition interval;
    int response;
    /* Stands for all inputs, in the way that ANY_RESPONSE does for all responses. */
    bool any_inputs;
    bool enable;
    bool button;
    /* While the consumer is stopped. */
    id_class ids;
    bool ack_necessary;
} move;

/* What follows from the inputs and outputs so far. It never sees the consumer itself. */
typedef struct {
    bool started;
    bool ack_necessary;
    bool request_open;
    bool timed_out;
    bool error_since_accept;
    bool activate_fsv;
    enum { NO_ACK_DUE, AWAITS_RELEASE, AWAITS_PRESS } ack;
    bool process_values;
    uint8_t data[DATA_BYTES];
    uint32_t number;
    uint32_t previous_number;
    uint32_t timeout_us;
    /* The last request that did not follow a tolerated error. */
    uint64_t cycle_started_us;
    /* The last start or error. */
    uint64_t interval_started_us;
    scl_request request;
} observer;

timer_condition watchdog_condition(const observer *seen, uint64_t now_us);
timer_condition interval_condition(const observer *seen, uint64_t now_us);
/* Takes in one call, in which a correct response carried `correct_data`.
 * Returns the property that it broke, or NULL. */
const char *observe(observer *seen, const move *call, const uint8_t *correct_data,
                    const scl_consumer_outputs *out, const scl_request *request, uint64_t now_us);

/* A copy of it is a snapshot, which works again once it is copied back to the same address. */
typedef struct {
    scl_consumer consumer;
    uint8_t storage[DATA_BYTES + EXTRA_BYTES];
    observer seen;
    uint64_t now_us;
} world;

typedef struct mover mover;
mover *mover_new(void);
void mover_free(mover *moves);

void world_power_up(world *w, uint32_t saved_number);
/* Every move to try from here. */
const move *moves_from(const mover *moves, const world *w, size_t *count);
/* Returns the property that the move broke, or NULL. One that is impossible changes nothing. */
const char *make_move(mover *moves, world *w, const move *next);
/* True from the first call that read an argument which stood for all. */
bool stand_in_was_read(void);
/* One line: the move, and the world after it. */
void print_move(const move *made, const world *after);

#endif

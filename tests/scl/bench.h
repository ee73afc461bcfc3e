/* One consumer with a clock that the test moves, and responses made without the layer's help. */
#ifndef TESTS_SCL_BENCH_H
#define TESTS_SCL_BENCH_H

#include "reference.h"
#include "scl/consumer.h"
#include "support/unit.h"

enum {
    CONSUMER_ID = 0x1234,
    SAVED_NUMBER = 0x5000,
    TIMEOUT_US = 100000,
    INTERVAL_US = 360000000,
    DATA_BYTES = 3,
    EXTRA_BYTES = 2,
};

/* The SafetyData and NonSafetyData of a good response. */
extern const uint8_t good_data[DATA_BYTES];
extern const uint8_t good_extra[EXTRA_BYTES];
extern const uint8_t zeros[DATA_BYTES];

typedef struct {
    scl_consumer consumer;
    /* The example provider, a 6-minute interval, and operator_ack_necessary. */
    scl_consumer_parameters parameters;
    /* Enabled. */
    scl_consumer_inputs in;
    uint64_t now_us;
    uint8_t *storage;
} bench;

/* A test written as BENCH_TEST(name) { ... } gets `b`, a bench whose consumer is in S11. */
int bench_setup(void **state);
int bench_teardown(void **state);
#define BENCH_TEST(name)                                                                           \
    static void name##_on(bench *b);                                                               \
    static void name(void **state) {                                                               \
        name##_on(*state);                                                                         \
    }                                                                                              \
    static void name##_on(bench *b)
#define bench_test(name) cmocka_unit_test_setup_teardown(name, bench_setup, bench_teardown)

/* Initializes the consumer again, from b->parameters. */
void power_up(bench *b, uint32_t monitoring_number);
/* Hands b->parameters to the consumer. */
void configure(bench *b);

/* One call, with no response or with this one. */
void step(bench *b);
void deliver(bench *b, scl_response response);

/* Answers to the current request. */
scl_response good(const bench *b, uint8_t flags);
scl_response corrupted(const bench *b);
/* The response with a CRC that matches it again. */
scl_response sealed(scl_response response);
typedef enum {
    WRONG_ID_1 = 1 << 0,
    WRONG_ID_2 = 1 << 1,
    WRONG_ID_3 = 1 << 2,
    WRONG_CONSUMER = 1 << 3,
    WRONG_NUMBER = 1 << 4,
} wrong_field;
/* A good CRC over wrong fields. */
scl_response mismatched(const bench *b, int wrong_fields);

/* From S11 or S18: a request and its accepted response. Ends in S18. */
void exchange(bench *b, uint8_t flags);
/* From S11 or S18: a request that gets no response. Ends in S18. */
void lose_response(bench *b);
/* From S11 or S18: exchanges for exactly this long, then leaves a new request open in S14. */
void run_for(bench *b, uint64_t duration_us);
/* From a new power-up: the same, with process values and at least one exchange. */
void run_from_power_up(bench *b, uint64_t duration_us);
/* From S18: two exchanges, with the button released and then pressed. */
void acknowledge(bench *b);
/* From S18: T15, and Enable is set again. Ends in S11. */
void toggle_enable(bench *b);

#define T(number) SCL_TRANSITION(number)
#define assert_took(b, expected, waiting_state)                                                    \
    do {                                                                                           \
        assert_int_equal((b)->consumer.events.transitions, expected);                              \
        assert_int_equal((b)->consumer.state, waiting_state);                                      \
    } while (0)

/* The last call's diagnostic codes, one a byte, the first highest: 0x0701 is 0x07, then 0x01. */
unsigned reported(const bench *b);
bool has_process_values(const bench *b);
bool has_fail_safe_values(const bench *b);

#endif

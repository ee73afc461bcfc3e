/* The analysis against the running safety layer, with the standard's generator. */
#include "models/crc/generator.h"
#include "scl/consumer.h"
#include "scl/crc.h"
#include "scl/provider.h"
#include "sim_core/kernel/random.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* The shortest at which six wrong bits can pass. */
    DATA_BYTES = 14,
    MESSAGE_BYTES = DATA_BYTES + CRC_TRAILER_BYTES,
    BITS = 8 * MESSAGE_BYTES + 32,
    DISTANCE = 6,
    LONG_DATA_BYTES = SCL_MAX_SAFETY_DATA_BYTES,
    LONG_BITS = 8 * CRC_STANDARD_MESSAGE_BYTES + 32,
};

/* Wrong bits, by their powers of x. */
typedef struct {
    uint32_t powers[DISTANCE];
    size_t weight;
} pattern;

/* A consumer that waits for a response, and the right one as it travels. */
typedef struct {
    size_t data_bytes;
    scl_consumer consumer;
    uint8_t storage[2 * LONG_DATA_BYTES], wire[LONG_DATA_BYTES + SCL_TRAILER_BYTES];
} exchange;

static const scl_consumer_inputs enabled = {.enable = true};

static void begin(exchange *self, const uint8_t *data, size_t data_bytes) {
    scl_identity identity = {.provider_id = 7, .structure_signature = 9, .level = 3};
    memset(&identity.base_id, 0x5A, sizeof identity.base_id);
    const scl_consumer_parameters parameters = {.provider = identity,
                                                .consumer_id = 1,
                                                .timeout_us = 1000,
                                                .error_interval_limit_min = 6,
                                                .safety_data_bytes = data_bytes};
    self->data_bytes = data_bytes;
    assert_true(scl_consumer_init(&self->consumer, &parameters, 0x100, self->storage));
    scl_consumer_step(&self->consumer, &enabled, NULL, 0);

    scl_provider provider;
    scl_response response;
    uint8_t storage[2 * LONG_DATA_BYTES];
    assert_true(
        scl_provider_init(&provider, &(scl_provider_parameters){identity, data_bytes, 0}, storage));
    scl_provider_answer(&provider, &(scl_provider_inputs){.safety_data = data},
                        &self->consumer.request, &response);
    assert_true(scl_response_encode(&response, self->wire, sizeof self->wire) > 0);
}

/* The CRC holds the lowest powers. The message is fed from its last byte to its first, so its first
 * byte holds the next ones. */
static void flip(const exchange *self, uint32_t power, uint8_t *wire) {
    size_t message_bytes = self->data_bytes + CRC_TRAILER_BYTES;
    wire[power < 32 ? message_bytes + power / 8 : power / 8 - 4] ^= (uint8_t)(1 << power % 8);
}

/* The CRC in the damaged response, XOR the one that the layer computes for it. */
static uint32_t damage(const exchange *self, pattern error, scl_consumer *consumer) {
    uint8_t wire[sizeof self->wire];
    memcpy(wire, self->wire, self->data_bytes + SCL_TRAILER_BYTES);
    for (size_t i = 0; i < error.weight; i++) {
        flip(self, error.powers[i], wire);
    }
    scl_response response;
    assert_true(scl_response_decode(wire, self->data_bytes + SCL_TRAILER_BYTES, self->data_bytes,
                                    &response));
    if (consumer != NULL) {
        *consumer = self->consumer;
        scl_consumer_step(consumer, &enabled, &response, 1);
    }
    return response.crc ^ scl_response_crc(&response);
}

static bool passes_crc(const exchange *self, pattern error) {
    scl_consumer consumer;
    uint32_t difference = damage(self, error, &consumer);
    bool passed = (consumer.events.transitions & SCL_TRANSITION(21)) != 0;
    /* A monitoring number that turns into the last one is not even looked at. */
    assert_true(passed == (difference == 0) || consumer.events.transitions == 0);
    return passed;
}

static const uint8_t zeros[LONG_DATA_BYTES];
static uint32_t syndromes[LONG_BITS];
static pattern found[8];
static size_t found_count;

typedef struct {
    uint32_t syndrome, low, high;
} pair;

static int compare_pairs(const void *left, const void *right) {
    uint32_t first = ((const pair *)left)->syndrome, second = ((const pair *)right)->syndrome;
    return (first > second) - (first < second);
}

/* Every undetectable pattern of six bits that starts at x^0. The others are these, moved up. */
static int find_patterns(void **state) {
    (void)state;
    crc_syndromes(crc_standard_generator, CRC_STANDARD_MESSAGE_BYTES, syndromes);
    static pair pairs[BITS * BITS / 2];
    size_t count = 0;
    for (uint32_t high = 1; high < BITS; high++) {
        for (uint32_t low = 1; low < high; low++) {
            pairs[count++] = (pair){syndromes[0] ^ syndromes[low] ^ syndromes[high], low, high};
        }
    }
    qsort(pairs, count, sizeof *pairs, compare_pairs);
    for (const pair *upper = pairs; upper < pairs + count; upper++) {
        for (uint32_t middle = 1; middle < upper->low; middle++) {
            pair key = {.syndrome = upper->syndrome ^ syndromes[0] ^ syndromes[middle]};
            const pair *lower = bsearch(&key, pairs, count, sizeof *pairs, compare_pairs);
            if (lower != NULL && lower->high < middle && found_count < COUNT_OF(found)) {
                found[found_count++] = (pattern){
                    {0, lower->low, lower->high, middle, upper->low, upper->high}, DISTANCE};
            }
        }
    }
    return found_count > 0 ? 0 : -1;
}

static pattern moved(pattern error, uint32_t places) {
    for (size_t i = 0; i < error.weight; i++) {
        error.powers[i] += places;
    }
    return error;
}

/* So the analysis speaks for every pattern, by linearity. */
TEST(each_bit_has_the_syndrome_that_the_analysis_gives_it) {
    exchange longest;
    begin(&longest, zeros, LONG_DATA_BYTES);
    for (uint32_t power = 0; power < LONG_BITS; power++) {
        assert_int_equal(damage(&longest, (pattern){{power}, 1}, NULL), syndromes[power]);
    }
}

TEST(the_consumer_passes_as_many_patterns_as_are_counted) {
    exchange shortest;
    begin(&shortest, zeros, DATA_BYTES);
    unsigned passed = 0;
    for (size_t i = 0; i < found_count; i++) {
        for (uint32_t places = 0; found[i].powers[DISTANCE - 1] + places < BITS; places++) {
            assert_true(passes_crc(&shortest, moved(found[i], places)));
            passed++;
        }
    }
    crc_dual duals[CRC_MOST_SHARED_LENGTHS];
    crc_dual_count(crc_standard_generator, MESSAGE_BYTES, COUNT_OF(duals), CRC_FASTEST, duals);
    for (size_t i = 1; i < COUNT_OF(duals); i++) {
        crc_dual_clear(&duals[i]);
    }
    crc_code *code = crc_code_create(duals);
    assert_int_equal(crc_code_distance(code), DISTANCE);
    assert_int_equal(strtoul(crc_code_patterns(code, DISTANCE).digits, NULL, 10), passed);
    crc_code_destroy(code);
}

TEST(within_the_data_such_a_pattern_reaches_the_application) {
    exchange longest;
    begin(&longest, zeros, LONG_DATA_BYTES);
    pattern error = moved(found[0], 1000), first_to_last = error;
    scl_consumer consumer;
    damage(&longest, error, &consumer);
    assert_true(consumer.events.transitions & SCL_TRANSITION(22));
    assert_false(consumer.out.fsv_activated);
    assert_memory_not_equal(consumer.out.safety_data, zeros, LONG_DATA_BYTES);

    for (size_t i = 0; i < DISTANCE; i++) {
        first_to_last.powers[i] = (LONG_DATA_BYTES - error.powers[i] / 8) * 8 + error.powers[i] % 8;
    }
    assert_false(passes_crc(&longest, first_to_last));
}

TEST(lighter_patterns_never_pass) {
    exchange shortest;
    begin(&shortest, zeros, DATA_BYTES);
    for (uint32_t high = 0; high < BITS; high++) {
        assert_false(passes_crc(&shortest, (pattern){{high}, 1}));
        for (uint32_t low = 0; low < high; low++) {
            assert_false(passes_crc(&shortest, (pattern){{low, high}, 2}));
        }
    }
    for (unsigned kept = 1; kept < (1U << DISTANCE) - 1; kept++) {
        pattern part = {.weight = 0};
        for (size_t i = 0; i < DISTANCE; i++) {
            part.powers[part.weight] = found[0].powers[i];
            part.weight += kept >> i & 1;
        }
        assert_false(passes_crc(&shortest, part));
    }
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    for (size_t trial = 0; trial < 200000; trial++) {
        pattern error = {.weight = 3 + trial % 3};
        for (size_t i = 0; i < error.weight; i++) {
            error.powers[i] = (uint32_t)(sim_random_bits(&random) % BITS);
        }
        /* Four bits may be two, each flipped twice. */
        bool cancels = error.weight == 4 &&
                       (error.powers[0] ^ error.powers[1] ^ error.powers[2] ^ error.powers[3]) == 0;
        assert_true(cancels || !passes_crc(&shortest, error));
    }
}

/* The one exception, which docs/crc.md bounds. */
TEST(a_crc_of_0_sent_as_1_lets_a_pattern_pass_without_its_lowest_bit) {
    pattern error = {.weight = DISTANCE - 1};
    memcpy(error.powers, found[0].powers + 1, error.weight * sizeof *error.powers);
    exchange special;
    begin(&special, zeros, DATA_BYTES);
    assert_false(passes_crc(&special, error));

    /* The bytes that are fed last make the remainder 0 if they equal the remainder before them. */
    uint32_t remainder = scl_crc_feed(SCL_CRC_PRESET, special.wire + 4, MESSAGE_BYTES - 4);
    uint8_t data[DATA_BYTES] = {0};
    for (unsigned i = 0; i < 4; i++) {
        data[i] = (uint8_t)(remainder >> 8 * i);
    }
    begin(&special, data, DATA_BYTES);
    assert_true(passes_crc(&special, error));
}

int main(void) {
    return unit_run(find_patterns, NULL);
}

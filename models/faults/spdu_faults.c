/* The communication errors of IEC 61784-3, and one that no safety layer can detect. */
#include "models/faults/injector.h"
#include "models/opcua/binary.h"
#include "scl/crc.h"
#include "scl/spdu.h"

#include <assert.h>
#include <math.h>

enum { WORD_BYTES = 4, SPDU_ID_BYTES = 3 * WORD_BYTES };

typedef struct {
    size_t start_bytes, size_bytes;
} span;

static span span_of(const spdu_layout *layout, spdu_field field) {
    if (layout->direction == FAULT_ON_REQUESTS) {
        const span in_request[FIELD_NON_SAFETY_DATA + 1] = {
            [FIELD_ANY] = {0, SCL_REQUEST_BYTES},
            [FIELD_CONSUMER_ID] = {0, WORD_BYTES},
            [FIELD_MNR] = {4, WORD_BYTES},
            [FIELD_FLAGS] = {8, 1},
        };
        return in_request[field];
    }
    size_t data_bytes = layout->safety_data_bytes;
    size_t protected_bytes = data_bytes + SCL_TRAILER_BYTES;
    const span in_response[] = {
        [FIELD_ANY] = {0, protected_bytes},
        [FIELD_DATA] = {0, data_bytes},
        [FIELD_FLAGS] = {data_bytes, 1},
        [FIELD_SPDU_ID] = {data_bytes + 1, SPDU_ID_BYTES},
        [FIELD_CONSUMER_ID] = {data_bytes + 13, WORD_BYTES},
        [FIELD_MNR] = {data_bytes + 17, WORD_BYTES},
        [FIELD_CRC] = {data_bytes + 21, WORD_BYTES},
        [FIELD_NON_SAFETY_DATA] = {protected_bytes, layout->size_bytes - protected_bytes},
    };
    return in_response[field];
}

static uint32_t get_word(const uint8_t *bytes) {
    return ua_get_u32(&(ua_reader){.bytes = bytes, .left_bytes = WORD_BYTES});
}

static void put_word(uint8_t *bytes, uint32_t word) {
    ua_writer out = {.capacity_bytes = WORD_BYTES};
    out.bytes = bytes;
    ua_put_u32(&out, word);
}

uint32_t spdu_monitoring_number(const spdu_layout *layout, const uint8_t *spdu) {
    return get_word(spdu + span_of(layout, FIELD_MNR).start_bytes);
}

static void flip(uint8_t *bytes, size_t bit) {
    bytes[bit / 8] ^= (uint8_t)(1U << (bit % 8));
}

/* Whether any bit flips is one draw of its own, which splitting can steer. The clean bits before a
 * flip are geometric; before the first, they are cut off at the field's end. */
static bool flip_at_rate(uint8_t *bytes, size_t bit_count, double ber, sim_random *random) {
    double log_clean = log1p(-ber);
    double chance_of_any = -expm1((double)bit_count * log_clean);
    if (ber <= 0 || bit_count == 0 || !sim_random_chance(random, chance_of_any)) {
        return false;
    }
    double bit = fmin(floor(log1p(-sim_random_unit(random) * chance_of_any) / log_clean),
                      (double)bit_count - 1);
    while (bit < (double)bit_count) {
        flip(bytes, (size_t)bit);
        bit += 1 + floor(log(sim_random_unit(random)) / log_clean);
    }
    return true;
}

/* Selection sampling: every set of `flips` bits is equally likely. */
static void flip_some(uint8_t *bytes, size_t bit_count, size_t flips, sim_random *random) {
    for (size_t bit = 0; bit < bit_count && flips > 0; bit++) {
        if (sim_random_bits(random) % (bit_count - bit) < flips) {
            flip(bytes, bit);
            flips--;
        }
    }
}

/* Moves it so far that it is none of the numbers in use lately or soon. */
static void make_foreign(uint8_t *word, sim_random *random) {
    uint32_t distance = UINT32_C(0x40000000) + (uint32_t)(sim_random_bits(random) >> 33);
    put_word(word, get_word(word) + distance);
}

static void seal(const spdu_layout *layout, uint8_t *spdu) {
    if (layout->direction == FAULT_ON_RESPONSES) {
        scl_response response;
        bool is_whole =
            scl_response_decode(spdu, layout->size_bytes, layout->safety_data_bytes, &response);
        assert(is_whole);
        put_word(spdu + span_of(layout, FIELD_CRC).start_bytes, scl_response_crc(&response));
    }
}

/* Another consumer's request; or a response with another ProviderID, which changes only the third
 * SPDU ID and so is the hardest to tell. */
static size_t sender_word(const spdu_layout *layout) {
    if (layout->direction == FAULT_ON_REQUESTS) {
        return span_of(layout, FIELD_CONSUMER_ID).start_bytes;
    }
    return span_of(layout, FIELD_SPDU_ID).start_bytes + SPDU_ID_BYTES - WORD_BYTES;
}

static bool corrupt(const spdu_strike *strike) {
    const fault_config *fault = strike->fault;
    span field = span_of(strike->layout, fault->field);
    uint8_t *bytes = strike->spdu + field.start_bytes;
    if (fault->bits == 0) {
        return flip_at_rate(bytes, 8 * field.size_bytes, fault->ber, strike->random);
    }
    flip_some(bytes, 8 * field.size_bytes, fault->bits, strike->random);
    return true;
}

static bool masquerade(const spdu_strike *strike) {
    for (size_t i = 0; i < strike->layout->size_bytes; i++) {
        strike->spdu[i] = (uint8_t)sim_random_bits(strike->random);
    }
    return true;
}

static bool insert(const spdu_strike *strike) {
    make_foreign(strike->spdu + span_of(strike->layout, FIELD_MNR).start_bytes, strike->random);
    seal(strike->layout, strike->spdu);
    return true;
}

static bool misaddress(const spdu_strike *strike) {
    make_foreign(strike->spdu + sender_word(strike->layout), strike->random);
    seal(strike->layout, strike->spdu);
    return true;
}

static bool corrupt_undetectably(const spdu_strike *strike) {
    flip_some(strike->spdu, 8 * strike->layout->safety_data_bytes, 1, strike->random);
    seal(strike->layout, strike->spdu);
    return true;
}

const fault_kind corruption_fault = {
    {"corruption", .keys = WORDS(SPDU_FAULT_KEYS, "field", "bits", "ber")},
    .forge = corrupt,
    .flips_field = true};
const fault_kind repetition_fault = {{"repetition", .keys = WORDS(SPDU_FAULT_KEYS)},
                                     .replays_back = 1};
const fault_kind sequence_fault = {{"sequence", .keys = WORDS(SPDU_FAULT_KEYS)}, .replays_back = 2};
const fault_kind loss_fault = {{"loss", .keys = WORDS(SPDU_FAULT_KEYS)}, .fate = SPDU_LOST};
const fault_kind delay_fault = {
    {"delay", .keys = WORDS(SPDU_FAULT_KEYS, "lasts")}, .needs_length = true, .fate = SPDU_HELD};
const fault_kind insertion_fault = {{"insertion", .keys = WORDS(SPDU_FAULT_KEYS)}, .forge = insert};
const fault_kind masquerade_fault = {{"masquerade", .keys = WORDS(SPDU_FAULT_KEYS)},
                                     .forge = masquerade};
const fault_kind addressing_fault = {{"addressing", .keys = WORDS(SPDU_FAULT_KEYS)},
                                     .forge = misaddress};
const fault_kind undetectable_fault = {{"undetectable", .keys = WORDS(SPDU_FAULT_KEYS)},
                                       .forge = corrupt_undetectably,
                                       .why_not_on_requests =
                                           "a request has neither data nor a CRC"};

#include "sim_core/base/json.h"
#include "experiments/crc/answer.h"
#include "experiments/crc/notation.h"
#include "plots/charts/crc.h"

#include <math.h>

enum { DIGITS = 12 };

static void print_figure(json_writer *json, const char *name, double value) {
    json_literal(json, name, "%s", plots_round_up(value, DIGITS).text);
}

static void print_rates(json_writer *json, crc_rates rates) {
    print_figure(json, "detected_per_h", rates.detected_per_h);
    print_figure(json, "undetected_per_h", rates.undetected_per_h);
    json_open(json, "trips_per_h", '{', JSON_INLINE);
    for (size_t i = 0; i < CRC_INTERVAL_COUNT; i++) {
        char name[16];
        snprintf(name, sizeof name, "%umin", crc_intervals[i].limit_min);
        print_figure(json, name, rates.trips_per_h[i]);
    }
    json_close(json);
}

static void print_point(json_writer *json, const char *name, crc_point point,
                        double exchange_rate_hz) {
    json_open(json, name, '{', JSON_INLINE);
    json_number(json, "ber", point.ber);
    print_figure(json, "residual", point.residual);
    print_figure(json, "conditional", point.conditional);
    if (exchange_rate_hz > 0) {
        print_rates(json, crc_rates_at(point, exchange_rate_hz));
    }
    json_close(json);
}

/* Adds members to the object that is open. */
static void print_length(json_writer *json, const crc_question *question, crc_generator generator,
                         const crc_length *length) {
    json_number(json, "message_bytes", length->message_bytes);
    json_number(json, "bits", crc_code_bits(generator, length->message_bytes));
    json_number(json, "hamming_distance", crc_code_distance(length->code));
    json_open(json, "weights", '{', JSON_INLINE);
    for (unsigned weight = 1; weight <= crc_last_shown_weight(length->code); weight++) {
        char name[16];
        snprintf(name, sizeof name, "%u", weight);
        json_text(json, name, crc_code_patterns(length->code, weight).digits);
    }
    json_close(json);
    json_open(json, "points", '[', JSON_INLINE);
    for (size_t i = 0; i < question->ber_count; i++) {
        print_point(json, NULL, crc_code_at(length->code, question->bers[i]),
                    question->exchange_rate_hz);
    }
    json_close(json);
    print_point(json, "worst", length->worst, 0);
}

static void print_intervals(json_writer *json, double conditional, bool bound_applies) {
    json_open(json, "intervals", '[', JSON_LINES);
    for (size_t i = 0; i < CRC_INTERVAL_COUNT; i++) {
        const crc_interval *interval = &crc_intervals[i];
        json_open(json, NULL, '{', JSON_INLINE);
        json_number(json, "limit_min", interval->limit_min);
        print_figure(json, "pfh_exact", crc_pfh(conditional, interval));
        if (bound_applies) {
            print_figure(json, "pfh_bound", crc_pfh(CRC_STANDARD_BOUND, interval));
        } else {
            json_literal(json, "pfh_bound", "null");
        }
        json_number(json, "pfh_table", bound_applies ? interval->pfh : (double)NAN);
        json_close(json);
    }
    json_close(json);
}

void crc_print_json(const crc_question *question, const crc_survey *survey, FILE *out) {
    const crc_length *subject = crc_subject(question, survey);
    double conditional = subject->worst.conditional;
    bool bound_applies = crc_bound_applies(survey->generator, subject->message_bytes);
    json_writer json = {.out = out, .indent_columns = 2};
    json_open(&json, NULL, '{', JSON_LINES);
    json_text(&json, "poly", crc_notation_of(survey->generator).text);
    json_number(&json, "width", survey->generator.width_bits);
    print_length(&json, question, survey->generator, subject);
    json_number(&json, "bound", CRC_STANDARD_BOUND);
    json_bool(&json, "bound_applies", bound_applies);
    json_bool(&json, "below_bound", conditional < CRC_STANDARD_BOUND);
    json_literal(&json, "margin", "%.6f",
                 floor((1 - conditional / CRC_STANDARD_BOUND) * 1e6) / 1e6);
    if (question->exchange_rate_hz > 0) {
        json_number(&json, "exchange_rate_hz", question->exchange_rate_hz);
    }
    print_intervals(&json, conditional, bound_applies);
    if (question->message_bytes == 0) {
        json_open(&json, "lengths", '[', JSON_LINES);
        for (size_t i = 0; i < CRC_STANDARD_MESSAGE_BYTES; i++) {
            json_open(&json, NULL, '{', JSON_INLINE);
            print_length(&json, question, survey->generator, &survey->lengths[i]);
            json_close(&json);
        }
        json_close(&json);
    }
    json_close(&json);
}

#include "crc/answer.h"
#include "crc/notation.h"
#include "plots/crc.h"
#include "results/export.h"

#include <inttypes.h>
#include <math.h>

enum { DIGITS = 12 };

static void print_figure(const char *before, const char *name, double value, FILE *out) {
    fprintf(out, "%s\"%s\": %s", before, name, plots_round_up(value, DIGITS).text);
}

/* It reads back exactly. */
static void print_setting(const char *before, const char *name, double value, FILE *out) {
    fprintf(out, "%s\"%s\": ", before, name);
    results_print_json_number(value, out);
}

static const char *boolean(bool value) {
    return value ? "true" : "false";
}

static void print_rates(crc_rates rates, FILE *out) {
    print_figure(", ", "detected_per_h", rates.detected_per_h, out);
    print_figure(", ", "undetected_per_h", rates.undetected_per_h, out);
    fputs(", \"trips_per_h\": {", out);
    for (size_t i = 0; i < CRC_INTERVAL_COUNT; i++) {
        char name[16];
        snprintf(name, sizeof name, "%umin", crc_intervals[i].limit_min);
        print_figure(i > 0 ? ", " : "", name, rates.trips_per_h[i], out);
    }
    fputc('}', out);
}

static void print_point(crc_point point, double exchange_rate_hz, FILE *out) {
    print_setting("{", "ber", point.ber, out);
    print_figure(", ", "residual", point.residual, out);
    print_figure(", ", "conditional", point.conditional, out);
    if (exchange_rate_hz > 0) {
        print_rates(crc_rates_at(point, exchange_rate_hz), out);
    }
    fputc('}', out);
}

/* `gap` goes between the members. */
static void print_length(const crc_question *question, crc_generator generator,
                         const crc_length *length, const char *gap, FILE *out) {
    fprintf(out, "\"message_bytes\": %" PRIu32 "%s\"bits\": %" PRIu32, length->message_bytes, gap,
            crc_code_bits(generator, length->message_bytes));
    fprintf(out, "%s\"hamming_distance\": %u%s\"weights\": {", gap, crc_code_distance(length->code),
            gap);
    for (unsigned weight = 1; weight <= crc_last_shown_weight(length->code); weight++) {
        fprintf(out, "%s\"%u\": \"%s\"", weight > 1 ? ", " : "", weight,
                crc_code_patterns(length->code, weight).digits);
    }
    fprintf(out, "}%s\"points\": [", gap);
    for (size_t i = 0; i < question->ber_count; i++) {
        fputs(i > 0 ? ", " : "", out);
        print_point(crc_code_at(length->code, question->bers[i]), question->exchange_rate_hz, out);
    }
    fprintf(out, "]%s\"worst\": ", gap);
    print_point(length->worst, 0, out);
}

static void print_intervals(double conditional, bool bound_applies, FILE *out) {
    fputs(",\n  \"intervals\": [", out);
    for (size_t i = 0; i < CRC_INTERVAL_COUNT; i++) {
        const crc_interval *interval = &crc_intervals[i];
        fprintf(out, "%s\n    {\"limit_min\": %u", i > 0 ? "," : "", interval->limit_min);
        print_figure(", ", "pfh_exact", crc_pfh(conditional, interval), out);
        if (bound_applies) {
            print_figure(", ", "pfh_bound", crc_pfh(CRC_STANDARD_BOUND, interval), out);
            print_setting(", ", "pfh_table", interval->pfh, out);
        } else {
            fputs(", \"pfh_bound\": null, \"pfh_table\": null", out);
        }
        fputc('}', out);
    }
    fputs("\n  ]", out);
}

void crc_print_json(const crc_question *question, const crc_survey *survey, FILE *out) {
    static const char gap[] = ",\n  ";
    const crc_length *subject = crc_subject(question, survey);
    double conditional = subject->worst.conditional;
    bool bound_applies = crc_bound_applies(survey->generator, subject->message_bytes);
    fprintf(out, "{\n  \"poly\": \"%s\"%s\"width\": %u%s", crc_notation_of(survey->generator).text,
            gap, survey->generator.width_bits, gap);
    print_length(question, survey->generator, subject, gap, out);
    print_setting(gap, "bound", CRC_STANDARD_BOUND, out);
    fprintf(out, "%s\"bound_applies\": %s%s\"below_bound\": %s", gap, boolean(bound_applies), gap,
            boolean(conditional < CRC_STANDARD_BOUND));
    fprintf(out, "%s\"margin\": %.6f", gap,
            floor((1 - conditional / CRC_STANDARD_BOUND) * 1e6) / 1e6);
    if (question->exchange_rate_hz > 0) {
        print_setting(gap, "exchange_rate_hz", question->exchange_rate_hz, out);
    }
    print_intervals(conditional, bound_applies, out);
    if (question->message_bytes == 0) {
        fprintf(out, "%s\"lengths\": [", gap);
        for (size_t i = 0; i < CRC_STANDARD_MESSAGE_BYTES; i++) {
            fputs(i > 0 ? ",\n    {" : "\n    {", out);
            print_length(question, survey->generator, &survey->lengths[i], ", ", out);
            fputc('}', out);
        }
        fputs("\n  ]", out);
    }
    fputs("\n}\n", out);
}

#include "experiments/crc/answer.h"
#include "experiments/crc/notation.h"
#include "plots/charts/crc.h"

#include <inttypes.h>
#include <math.h>

#define FIGURE(value) plots_round_up(value, PLOTS_CRC_DIGITS).text
#define RATE(value) plots_round_up(value, 3).text

static const double usual_bers[] = {1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 1e-12};

static void print_generator(crc_generator generator, FILE *out) {
    fprintf(out, "Generator         %s, %u bits (0x%" PRIX64 " with its top bit)%s\n",
            crc_notation_of(generator).text, generator.width_bits, crc_all_terms(generator),
            crc_is_standard(generator) ? ": that of OPC UA Safety" : "");
}

static void print_margin(double conditional, FILE *out) {
    if (conditional < CRC_STANDARD_BOUND) {
        fprintf(out, "%.1f %% below", floor((1 - conditional / CRC_STANDARD_BOUND) * 1000) / 10);
    } else {
        fprintf(out, "%.2f times", ceil(conditional / CRC_STANDARD_BOUND * 100) / 100);
    }
    fprintf(out, " the standard's bound of %.1e.\n", CRC_STANDARD_BOUND);
}

static void print_worst(const char *label, const crc_length *length, FILE *out) {
    fprintf(out, "%-18s%s, for %" PRIu32 " byte%s at a bit error probability of %.3g\n", label,
            FIGURE(length->worst.conditional), length->message_bytes,
            text_plural(length->message_bytes), length->worst.ber);
}

static void print_length(const crc_question *question, crc_generator generator,
                         const crc_length *length, FILE *out) {
    uint32_t bytes = length->message_bytes;
    fprintf(out, "Message           %" PRIu32 " byte%s", bytes, text_plural(bytes));
    if (bytes > CRC_TRAILER_BYTES) {
        fprintf(out, " (%" PRIu32 " of SafetyData)", bytes - CRC_TRAILER_BYTES);
    }
    fprintf(out, ", %" PRIu32 " bits with the CRC\nHamming distance  %u\n",
            crc_code_bits(generator, bytes), crc_code_distance(length->code));
    print_worst("Worst case", length, out);
    bool below = length->worst.conditional < CRC_STANDARD_BOUND;
    fputs(below ? "\nThat is " : "\nABOVE THE BOUND: that is ", out);
    print_margin(length->worst.conditional, out);

    fputs("\nWrong bits  Undetected patterns\n", out);
    for (unsigned weight = crc_code_distance(length->code);
         weight <= crc_last_shown_weight(length->code); weight++) {
        fprintf(out, "%10u  %s\n", weight, crc_code_patterns(length->code, weight).digits);
    }
    const double *bers = question->ber_count > 0 ? question->bers : usual_bers;
    size_t count =
        question->ber_count > 0 ? question->ber_count : sizeof usual_bers / sizeof usual_bers[0];
    fputs("\nBit error probability  Residual     Conditional\n", out);
    for (size_t i = 0; i < count; i++) {
        crc_point point = crc_code_at(length->code, bers[i]);
        fprintf(out, "%-23.12g%-13s%s\n", point.ber, FIGURE(point.residual),
                FIGURE(point.conditional));
    }
    fprintf(out, "%-7.3g%-16s%-13s%s\n", length->worst.ber, " (worst)",
            FIGURE(length->worst.residual), FIGURE(length->worst.conditional));
}

static void print_distances(const crc_survey *survey, FILE *out) {
    fputs("\nHamming distance  Message bytes\n", out);
    size_t first = 0;
    for (size_t next = 1; next <= CRC_STANDARD_MESSAGE_BYTES; next++) {
        unsigned distance = crc_code_distance(survey->lengths[first].code);
        if (next == CRC_STANDARD_MESSAGE_BYTES ||
            crc_code_distance(survey->lengths[next].code) != distance) {
            fprintf(out, next > first + 1 ? "%16u  %zu to %zu\n" : "%16u  %zu\n", distance,
                    first + 1, next);
            first = next;
        }
    }
}

static void print_highest_at(double ber, const crc_survey *survey, FILE *out) {
    double highest = 0;
    size_t bytes = 0;
    for (size_t i = 0; i < CRC_STANDARD_MESSAGE_BYTES; i++) {
        double conditional = crc_code_at(survey->lengths[i].code, ber).conditional;
        bytes = conditional > highest ? i + 1 : bytes;
        highest = fmax(highest, conditional);
    }
    fprintf(out, "%-23.12g%-21s%zu\n", ber, FIGURE(highest), bytes);
}

static void print_sweep(const crc_question *question, const crc_survey *survey, FILE *out) {
    const crc_length *worst = crc_subject(question, survey);
    fprintf(out, "Messages          every length from 1 to %d bytes\n", CRC_STANDARD_MESSAGE_BYTES);
    print_worst("Worst case", worst, out);
    print_worst("Worst real SPDU",
                crc_survey_worst(survey, CRC_TRAILER_BYTES + 1, CRC_STANDARD_MESSAGE_BYTES), out);
    size_t above = 0;
    for (size_t i = 0; i < CRC_STANDARD_MESSAGE_BYTES; i++) {
        above += survey->lengths[i].worst.conditional >= CRC_STANDARD_BOUND;
    }
    if (above > 0) {
        fprintf(out, "\nThe claim DOES NOT HOLD for this generator, at %zu length%s. ", above,
                text_plural(above));
    } else {
        fputs(crc_is_standard(survey->generator) ? "\nThe claim holds. "
                                                 : "\nThe claim holds for this generator. ",
              out);
    }
    fputs("The worst case is ", out);
    print_margin(worst->worst.conditional, out);
    print_distances(survey, out);
    if (question->ber_count > 0) {
        fputs("\nBit error probability  Highest conditional  Message bytes\n", out);
    }
    for (size_t i = 0; i < question->ber_count; i++) {
        print_highest_at(question->bers[i], survey, out);
    }
}

static void print_pfh(double conditional, bool bound_applies, FILE *out) {
    fputs("\nPFH of one connection, per hour\nError interval  From the worst case", out);
    fputs(bound_applies ? "  From the bound  The standard's table\n" : "\n", out);
    for (const crc_interval *row = crc_intervals; row < crc_intervals + CRC_INTERVAL_COUNT; row++) {
        fprintf(out, "%10u min  %-*s", row->limit_min, bound_applies ? 21 : 0,
                FIGURE(crc_pfh(conditional, row)));
        if (bound_applies) {
            fprintf(out, "%-16.1e%.1e (PFDavg %.1e, up to SIL %u)",
                    crc_pfh(CRC_STANDARD_BOUND, row), row->pfh, row->pfd_avg, row->highest_sil);
        }
        fputc('\n', out);
    }
    fputs(bound_applies
              ? "Quote the standard's bound and table to an assessor. The exact figure only checks "
                "them.\n"
              : "The standard's bound, which is the one to quote to an assessor, DOES NOT APPLY "
                "here, nor\ndoes its table: they cover 0xF4ACFB13 and messages of up to 1521 "
                "bytes.\n",
          out);
}

static void print_rates(const crc_question *question, const crc_code *code, FILE *out) {
    fprintf(out, "\nPer hour, at %.12g exchanges a second\n%-23s%-11s%-12s",
            question->exchange_rate_hz, "Bit error probability", "Detected", "Undetected");
    for (size_t i = 0; i < CRC_INTERVAL_COUNT; i++) {
        fprintf(out, "%sTrips, %3u min", i > 0 ? "  " : "", crc_intervals[i].limit_min);
    }
    for (size_t i = 0; i < question->ber_count; i++) {
        crc_rates rates =
            crc_rates_at(crc_code_at(code, question->bers[i]), question->exchange_rate_hz);
        fprintf(out, "\n%-23.12g%-11s%-12s%-16s%-16s%s", question->bers[i],
                RATE(rates.detected_per_h), RATE(rates.undetected_per_h),
                RATE(rates.trips_per_h[0]), RATE(rates.trips_per_h[1]), RATE(rates.trips_per_h[2]));
    }
    fputs("\nAn error trips if it comes within the error interval of the one before. If the "
          "timeout does\nnot cover two round trips, every detected error trips. Damaged requests "
          "and lost messages\nadd to the trips and are not counted here.\n",
          out);
}

void crc_print_text(const crc_question *question, const crc_survey *survey, FILE *out) {
    const crc_length *subject = crc_subject(question, survey);
    print_generator(survey->generator, out);
    if (question->message_bytes != 0) {
        print_length(question, survey->generator, subject, out);
    } else {
        print_sweep(question, survey, out);
    }
    print_pfh(subject->worst.conditional,
              crc_bound_applies(survey->generator, subject->message_bytes), out);
    if (question->exchange_rate_hz > 0) {
        print_rates(question, subject->code, out);
    }
    fputs("\nResidual is the probability that a message is wrong and passes the CRC. Conditional "
          "is the\nsame, given that it is wrong; the worst case is its maximum. Figures are "
          "rounded up.\nThey hold for a binary symmetric channel, where each bit flips alone and "
          "at random. That\nleaves out bursts, bit slips, stuck or overwritten bytes, faults that "
          "repeat, the effects\nof lower layers' coding and encryption, and attacks.\n",
          out);
    if (crc_is_standard(survey->generator)) {
        fputs(
            "Also left out: a CRC of 0 is sent as 1. On average, that raises a figure by at most a "
            "share of\n4.7e-10 divided by the bit error probability.\n",
            out);
    }
}

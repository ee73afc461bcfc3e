/* Chooses what the plots show, and hands it to them as plain numbers. */
#include "experiments/crc/answer.h"
#include "experiments/crc/notation.h"
#include "plots/charts/crc.h"

/* The lengths that get a curve. Each list ends with 0, and leaves room for the length that was
 * asked for. With the standard's generator, the first list has the worst length of all, the
 * shortest and longest SPDU and two between. The second has Hamming distances 6, 4 and 2. */
static const uint32_t family_bytes[PLOTS_CRC_CURVES] = {4, 22, 85, 277, CRC_STANDARD_MESSAGE_BYTES};
static const uint32_t over_long_bytes[PLOTS_CRC_CURVES] = {CRC_STANDARD_MESSAGE_BYTES, 4221, 8221};
/* The plot of the worst case against length shows these, and all up to SHORT_BYTES, where it varies
 * most. */
static const uint32_t further_bytes[] = {53, 149, 533, 1021, 0};
enum { SHORT_BYTES = 40 };

static bool is_among(const uint32_t *list, uint32_t bytes) {
    while (*list != 0 && *list != bytes) {
        list++;
    }
    return *list != 0;
}

bool crc_is_plotted(uint32_t message_bytes) {
    return message_bytes <= SHORT_BYTES || is_among(family_bytes, message_bytes) ||
           is_among(over_long_bytes, message_bytes) || is_among(further_bytes, message_bytes);
}

static plots_crc_length summary_of(const crc_length *length) {
    return (plots_crc_length){.message_bytes = length->message_bytes,
                              .distance = crc_code_distance(length->code),
                              .worst_ber = length->worst.ber,
                              .worst = length->worst.conditional,
                              .code = length->code};
}

static double conditional_at(const void *code, double ber) {
    return crc_code_at(code, ber).conditional;
}

bool crc_draw_plots(const crc_question *question, const crc_survey *survey, const char *folder,
                    base_error *error) {
    plots_crc_length lengths[CRC_STANDARD_MESSAGE_BYTES];
    crc_notation notation = crc_notation_of(survey->generator);
    plots_crc plots = {.generator = notation.text,
                       .width_bits = survey->generator.width_bits,
                       .standard = crc_is_standard(survey->generator),
                       .bound = CRC_STANDARD_BOUND,
                       .limit_bytes = CRC_STANDARD_MESSAGE_BYTES,
                       .trailer_bytes = CRC_TRAILER_BYTES,
                       .conditional_at = conditional_at,
                       .lengths = lengths};
    uint32_t subject_bytes = crc_subject(question, survey)->message_bytes;
    for (size_t i = 0; i < survey->length_count; i++) {
        plots_crc_length length = summary_of(&survey->lengths[i]);
        bool within = length.message_bytes <= CRC_STANDARD_MESSAGE_BYTES;
        bool subject = length.message_bytes == subject_bytes;
        if (within) {
            lengths[plots.length_count++] = length;
        }
        if (is_among(family_bytes, length.message_bytes) || (subject && within)) {
            plots.family.items[plots.family.count++] = length;
        }
        if (is_among(over_long_bytes, length.message_bytes) || (subject && !within)) {
            plots.over_long.items[plots.over_long.count++] = length;
        }
    }
    return plots_write_crc(&plots, folder, error);
}

/* What `sclsim crc` was asked, and the three forms of its answer. */
#pragma once

#include "experiments/crc/survey.h"
#include "models/crc/rates.h"
#include "results/store/database.h"

typedef struct {
    /* 0 for all of the standard's lengths. */
    uint32_t message_bytes;
    double *bers;
    size_t ber_count;
    /* 0 if no rates are wanted. */
    double exchange_rate_hz;
} crc_question;

/* The length that was asked for, or the worst of all. */
static inline const crc_length *crc_subject(const crc_question *question,
                                            const crc_survey *survey) {
    return question->message_bytes != 0 ? crc_survey_find(survey, question->message_bytes)
                                        : crc_survey_worst(survey, 1, CRC_STANDARD_MESSAGE_BYTES);
}

/* Counts are shown up to 8, and for at least two weights past the Hamming distance. */
static inline unsigned crc_last_shown_weight(const crc_code *code) {
    return crc_code_distance(code) > 6 ? crc_code_distance(code) + 2 : 8;
}

void crc_print_text(const crc_question *question, const crc_survey *survey, FILE *out);
void crc_print_json(const crc_question *question, const crc_survey *survey, FILE *out);

/* Whether the plots need this length beside those that were asked for. */
bool crc_is_plotted(uint32_t message_bytes);

/* `folder` exists. */
bool crc_draw_plots(const crc_question *question, const crc_survey *survey, const char *folder,
                    base_error *error);

/* The CRC's figures for a list of lengths: from the cache where it has them, else counted on
 * several threads and stored as each count ends. So a signal may end the process at any time. */
#pragma once

#include "models/crc/residual.h"
#include "sim_core/base/error.h"

#include <limits.h>
#include <stdio.h>

typedef struct {
    uint32_t message_bytes;
    /* Set by crc_survey_run(). */
    crc_code *code;
    crc_point worst;
} crc_length;

typedef struct {
    crc_generator generator;
    crc_instructions instructions;
    size_t thread_count;
    /* NULL for no cache. One that cannot be written gets a warning on standard error. */
    const char *cache_path;
    /* For a progress bar, or NULL. */
    FILE *progress_out;
    /* Rising. */
    crc_length *lengths;
    size_t length_count;

    /* Set by crc_survey_run(): how many were not in the cache. */
    size_t counted_lengths;
} crc_survey;

/* sclsim/crc.db under XDG_CACHE_HOME or else ~/.cache. False if there is neither. */
bool crc_survey_cache_path(char path[PATH_MAX]);

/* False if a count fails its own check. Clear the survey whatever the result. */
bool crc_survey_run(crc_survey *survey, base_error *error);

/* Destroys the lengths' codes. */
void crc_survey_clear(crc_survey *survey);

/* NULL if it is not in the list. */
const crc_length *crc_survey_find(const crc_survey *survey, uint32_t message_bytes);

/* The first with the highest worst case, among those from `least_bytes` to `most_bytes`. */
const crc_length *crc_survey_worst(const crc_survey *survey, uint32_t least_bytes,
                                   uint32_t most_bytes);

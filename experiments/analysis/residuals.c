/* The CRC's residual error at the data lengths that a study uses. */
#include "experiments/analysis/steps.h"
#include "experiments/crc/survey.h"
#include "models/crc/rates.h"
#include "results/store/crc_cache.h"

#include <stdlib.h>
#include <string.h>

/* Lengths to count, and lengths in all: even one from the cache takes milliseconds. */
enum { FRESH_CAP = 4, LENGTH_CAP = 100 };

static void add_length(base_arena *arena, const connection_config *connection,
                       plots_argument *argument) {
    uint32_t data_bytes = (uint32_t)scl_structure_bytes(&connection->structure);
    size_t count = argument->residual_count;
    size_t at = 0;
    while (at < count && argument->residuals[at].data_bytes < data_bytes) {
        at++;
    }
    if (at < count && argument->residuals[at].data_bytes == data_bytes) {
        return;
    }
    plots_residual *list = arena_grow(arena, argument->residuals, count, sizeof *list);
    memmove(&list[at + 1], &list[at], (count - at) * sizeof *list);
    list[at] = (plots_residual){.data_bytes = data_bytes,
                                .message_bytes = data_bytes + CRC_TRAILER_BYTES,
                                .example = text_format(arena, "%s", connection->name)};
    argument->residuals = list;
    argument->residual_count++;
}

void analysis_add_lengths(base_arena *arena, const plant_config *plant, plots_argument *argument) {
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        add_length(arena, &plant->connections[i], argument);
    }
}

static bool is_cached(const char *path, uint32_t message_bytes) {
    results_crc_entry entry = {.generator = crc_all_terms(crc_standard_generator),
                               .message_bytes = message_bytes};
    if (path != NULL) {
        results_crc_cache_read(path, &entry, 1);
    }
    bool found = entry.bytes != NULL;
    free(entry.bytes);
    return found;
}

static void choose_lengths(const plots_argument *argument, crc_survey *survey) {
    size_t fresh = 0;
    for (size_t i = 0; i < argument->residual_count && survey->length_count < LENGTH_CAP; i++) {
        uint32_t message_bytes = argument->residuals[i].message_bytes;
        if (is_cached(survey->cache_path, message_bytes) || fresh++ < FRESH_CAP) {
            survey->lengths[survey->length_count++].message_bytes = message_bytes;
        }
    }
}

bool analysis_count_residuals(base_arena *arena, plots_argument *argument, base_error *error) {
    argument->residual_bound = CRC_STANDARD_BOUND;
    if (argument->residual_count == 0) {
        return true;
    }
    char path[PATH_MAX];
    crc_survey survey = {.generator = crc_standard_generator,
                         .instructions = CRC_FASTEST,
                         .thread_count = 1,
                         .cache_path = crc_survey_cache_path(path) ? path : NULL,
                         .lengths = arena_alloc(arena, LENGTH_CAP, sizeof(crc_length))};
    choose_lengths(argument, &survey);
    bool counted = crc_survey_run(&survey, error);
    for (size_t i = 0; counted && i < argument->residual_count; i++) {
        plots_residual *residual = &argument->residuals[i];
        const crc_length *length = crc_survey_find(&survey, residual->message_bytes);
        if (length != NULL) {
            residual->distance = crc_code_distance(length->code);
            residual->worst = length->worst.conditional;
        }
    }
    crc_survey_clear(&survey);
    return counted;
}

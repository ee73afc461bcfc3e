#include "experiments/cli/command.h"
#include "experiments/crc/answer.h"
#include "experiments/crc/notation.h"
#include "experiments/input/quantity.h"
#include "experiments/jobs/workers.h"
#include "sim_core/base/files.h"

#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

#define MOST_RATE_HZ 1e9

static const cli_flag data_flag = {"--data-bytes", "N", "Bytes of SafetyData, up to 32747"};
static const cli_flag message_flag = {"--message-bytes", "N",
                                      "Bytes under the CRC: the data plus 21; up to 32768"};
static const cli_flag all_flag = {"--all", NULL, "Check the standard's claim for 1 to 1521 bytes"};
static const cli_flag poly_flag = {"--poly", "HEX", "The generator; the default is 0xF4ACFB13"};
static const cli_flag width_flag = {"--width", "BITS", "The generator's degree, 8 to 32"};
static const cli_flag ber_flag = {
    "--ber", "P", "A bit error probability, above 0 and up to 0.5; may be repeated"};
static const cli_flag rate_flag = {"--rate", "RATE",
                                   "Exchanges, such as 100Hz: adds errors and trips per hour"};
static const cli_flag json_flag = {"--json", NULL, "Print JSON"};
static const cli_flag out_flag = {"--out", "DIR", "Draw plots into this folder"};
static const cli_flag jobs_flag = {"--jobs", "N", "Threads; the default is every core"};

static bool read_length(const cli_arguments *arguments, crc_question *question) {
    int ways = cli_given(arguments, &data_flag) + cli_given(arguments, &message_flag) +
               cli_given(arguments, &all_flag);
    if (ways != 1) {
        return error_set(arguments->error,
                         "give one of --data-bytes N, --message-bytes N and --all");
    }
    uint64_t bytes = 0;
    if (!cli_count(arguments, &data_flag, CRC_MOST_MESSAGE_BYTES - CRC_TRAILER_BYTES, &bytes) ||
        !cli_count(arguments, &message_flag, CRC_MOST_MESSAGE_BYTES, &bytes)) {
        return false;
    }
    question->message_bytes =
        (uint32_t)bytes + (cli_given(arguments, &data_flag) ? CRC_TRAILER_BYTES : 0);
    return true;
}

static bool read_generator(const cli_arguments *arguments, crc_generator *generator) {
    const char *text = cli_value(arguments, &poly_flag);
    if (text == NULL && cli_given(arguments, &width_flag)) {
        return error_set(arguments->error, "--width needs --poly");
    }
    uint64_t width_bits = 0;
    if (!cli_count(arguments, &width_flag, CRC_MOST_WIDTH_BITS, &width_bits)) {
        return false;
    }
    const char *fault =
        text != NULL ? crc_notation_read(text, (unsigned)width_bits, generator) : NULL;
    return fault == NULL || error_set(arguments->error, "--poly: \"%s\" %s", text, fault);
}

static bool read_bers(const cli_arguments *arguments, crc_question *question) {
    text_list texts = cli_values(arguments, &ber_flag);
    question->bers = arena_alloc(arguments->arena, texts.count, sizeof *question->bers);
    for (size_t i = 0; i < texts.count; i++) {
        const char *text = texts.items[i];
        char *end;
        double ber = strtod(text, &end);
        if (*end != '\0' || !(ber >= DBL_MIN && ber <= 0.5)) {
            return error_set(arguments->error,
                             "--ber: \"%s\" is not a probability above 0 and up to 0.5", text);
        }
        question->bers[question->ber_count++] = ber;
    }
    return true;
}

static bool read_rate(const cli_arguments *arguments, crc_question *question) {
    const char *text = cli_value(arguments, &rate_flag);
    if (text == NULL) {
        return true;
    }
    quantity rate;
    double rate_hz = quantity_parse(text, DIMENSION_FREQUENCY, &rate) ? quantity_number(rate) : 0;
    if (!(rate_hz > 0 && rate_hz <= MOST_RATE_HZ)) {
        return error_set(arguments->error,
                         "--rate: \"%s\" is not a rate such as 100Hz, above 0 and up to 1e9Hz",
                         text);
    }
    if (question->ber_count == 0 || question->message_bytes == 0) {
        return error_set(arguments->error, "--rate needs --ber, and one length rather than --all");
    }
    question->exchange_rate_hz = rate_hz;
    return true;
}

/* The lengths that were asked for, and those that the plots need. */
static void list_lengths(base_arena *arena, const crc_question *question, bool plotting,
                         crc_survey *survey) {
    for (uint32_t bytes = 1; bytes <= CRC_MOST_MESSAGE_BYTES; bytes++) {
        bool asked = question->message_bytes == 0 ? bytes <= CRC_STANDARD_MESSAGE_BYTES
                                                  : bytes == question->message_bytes;
        if (asked || (plotting && crc_is_plotted(bytes))) {
            survey->lengths =
                arena_grow(arena, survey->lengths, survey->length_count, sizeof *survey->lengths);
            survey->lengths[survey->length_count++].message_bytes = bytes;
        }
    }
}

static cli_status present(const cli_arguments *arguments, const crc_question *question,
                          const crc_survey *survey) {
    (cli_given(arguments, &json_flag) ? crc_print_json : crc_print_text)(question, survey, stdout);
    cli_status status = cli_flush_output();
    const char *folder = cli_value(arguments, &out_flag);
    if (folder == NULL) {
        return status;
    }
    if (!crc_draw_plots(question, survey, folder, arguments->error)) {
        return CLI_FAILED;
    }
    fprintf(stderr, "The plots are in %s\n", folder);
    return status;
}

static cli_status answer(const cli_arguments *arguments, const crc_question *question,
                         crc_survey survey) {
    const char *folder = cli_value(arguments, &out_flag);
    /* Before the long part. */
    if (folder != NULL && !folder_create(folder)) {
        error_set(arguments->error, "%s: cannot make this folder: %s", folder, strerror(errno));
        return CLI_FAILED;
    }
    char cache_path[PATH_MAX];
    survey.cache_path = crc_survey_cache_path(cache_path) ? cache_path : NULL;
    survey.progress_out = stderr;
    list_lengths(arguments->arena, question, folder != NULL, &survey);
    if (!crc_survey_run(&survey, arguments->error)) {
        crc_survey_clear(&survey);
        return CLI_FAILED;
    }
    if (question->message_bytes == 0) {
        fprintf(stderr, "%zu lengths counted, %zu from the cache\n", survey.counted_lengths,
                survey.length_count - survey.counted_lengths);
    }
    cli_status status = present(arguments, question, &survey);
    crc_survey_clear(&survey);
    return status;
}

static cli_status crc(const cli_arguments *arguments) {
    crc_question question = {0};
    crc_survey survey = {.generator = crc_standard_generator};
    uint64_t jobs = workers_usable_cores();
    if (read_length(arguments, &question) && read_generator(arguments, &survey.generator) &&
        read_bers(arguments, &question) && read_rate(arguments, &question) &&
        cli_count(arguments, &jobs_flag, CLI_MOST_JOBS, &jobs)) {
        survey.thread_count = (size_t)jobs;
        return answer(arguments, &question, survey);
    }
    return CLI_BAD_INPUT;
}

const cli_command cli_crc_command = {
    .name = "crc",
    .summary = "Compute the CRC's residual error probability exactly",
    .details =
        "Give one of --data-bytes, --message-bytes and --all.\n\n"
        "--poly takes the normal form: hexadecimal, bit i for x^i, not reflected. The digits\n"
        "that are written give the width, so keep leading zeros:\n"
        "  2, 4, 6 or 8 digits  4 bits each, without the top bit: 0x07, 0x1021, 0x04C11DB7\n"
        "  a 1 before those     the same with the top bit: 0x107, 0x11021, 0x104C11DB7\n"
        "  with --width         any width, with or without the top bit: 0x80F --width 12\n"
        "Reflected forms (0xEDB88320) and Koopman's (0x82608EDB) would be read as other "
        "generators.\n"
        "\nCounts are cached in sclsim/crc.db under $XDG_CACHE_HOME, or else ~/.cache, so an\n"
        "interrupted --all resumes. The file may be deleted at any time.\n",
    .flags = {&data_flag, &message_flag, &all_flag, &poly_flag, &width_flag, &ber_flag, &rate_flag,
              &json_flag, &out_flag, &jobs_flag},
    .run = crc,
};

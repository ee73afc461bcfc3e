/* What `sclsim crc --all` does, against one scalar pass for each length, on stretches spread evenly
 * over the 1521 lengths. The contenders take turns, so that a change in load meets them all. */
#include "experiments/crc/survey.h"
#include "sliding_window.h"
#include "stopwatch.h"
#include "workload.h"

#include <stdlib.h>

enum { STRETCHES = 4, STRETCH_LENGTHS = 40, PORTABLE_LENGTHS = 5 };

typedef struct {
    const char *name;
    crc_instructions instructions;
    size_t thread_count, length_count;
    stopwatch spent;
} contender;

static void run_baseline(uint32_t message_bytes, contender *baseline) {
    static uint32_t counts[8 * CRC_STANDARD_MESSAGE_BYTES + 33];
    stopwatch start = stopwatch_start();
    sliding_window_count(crc_code_bits(crc_standard_generator, message_bytes), counts);
    stopwatch_add(start, &baseline->spent);

    crc_dual dual;
    crc_dual_count(crc_standard_generator, message_bytes, 1, CRC_FASTEST, &dual);
    uint64_t words = 0;
    for (size_t i = 0; i < dual.weight_count; i++) {
        workload_require(dual.weights[i].count == counts[dual.weights[i].weight],
                         "the counts differ");
        words += dual.weights[i].count;
    }
    workload_require(words == UINT64_C(1) << 32, "words are missing");
    crc_dual_clear(&dual);
}

static void run_survey(uint32_t first_bytes, contender *product) {
    crc_length lengths[STRETCH_LENGTHS] = {{0}};
    for (uint32_t i = 0; i < product->length_count; i++) {
        lengths[i].message_bytes = first_bytes + i;
    }
    crc_survey survey = {.generator = crc_standard_generator,
                         .instructions = product->instructions,
                         .thread_count = product->thread_count,
                         .lengths = lengths,
                         .length_count = product->length_count};
    stopwatch start = stopwatch_start();
    base_error error;
    workload_require(crc_survey_run(&survey, &error), error.text);
    stopwatch_add(start, &product->spent);
    crc_survey_clear(&survey);
}

static double cpu_per_length_s(const contender *one) {
    return one->spent.cpu_s / (double)(STRETCHES * one->length_count);
}

int main(void) {
    enum { BASELINE, PORTABLE, ONE_THREAD, TWO_THREADS, CONTENDERS };
    contender all[CONTENDERS] = {
        [BASELINE] = {"scalar sliding window", CRC_PORTABLE, 1, 1, {0, 0}},
        [PORTABLE] = {"sclsim, portable", CRC_PORTABLE, 1, PORTABLE_LENGTHS, {0, 0}},
        [ONE_THREAD] = {"sclsim, one thread", CRC_FASTEST, 1, STRETCH_LENGTHS, {0, 0}},
        [TWO_THREADS] = {"sclsim, two threads", CRC_FASTEST, 2, STRETCH_LENGTHS, {0, 0}},
    };
    printf("CRC residual error, %s AVX2\n", crc_has_avx2() ? "with" : "without");
    fflush(stdout);
    for (uint32_t i = 0; i < STRETCHES; i++) {
        /* The first of a group of five, as in the whole sweep. */
        uint32_t middle_bytes =
            (2 * i + 1) * CRC_STANDARD_MESSAGE_BYTES / (2 * STRETCHES) / 5 * 5 + 1;
        run_baseline(middle_bytes, &all[BASELINE]);
        run_survey(middle_bytes, &all[PORTABLE]);
        run_survey(middle_bytes - STRETCH_LENGTHS / 2, &all[ONE_THREAD]);
        run_survey(middle_bytes - STRETCH_LENGTHS / 2, &all[TWO_THREADS]);
    }
    printf("%-23s%8s%16s%15s%12s\n", "", "Lengths", "CPU s a length", "Gain per core",
           "Cores used");
    for (const contender *one = all; one < all + CONTENDERS; one++) {
        printf("%-23s%8zu%16.3f%15.1f%12.2f\n", one->name, STRETCHES * one->length_count,
               cpu_per_length_s(one), cpu_per_length_s(&all[BASELINE]) / cpu_per_length_s(one),
               one->spent.cpu_s / one->spent.wall_s);
    }
    printf("Two threads are %.2f times as fast as one, by the clock. That needs two idle cores.\n",
           all[ONE_THREAD].spent.wall_s / all[TWO_THREADS].spent.wall_s);
    return EXIT_SUCCESS;
}

/* What `sclsim capture` says about a capture. */
#pragma once

#include "experiments/capture/capture.h"
#include "plots/charts/measured.h"

#define CAPTURE_CONFIDENCE 0.95

/* The calls that a timeout would have missed, of those whose fate at that timeout is known. */
typedef struct {
    uint64_t missed, calls;
} capture_misses;

capture_misses capture_count_misses(const capture_connection *connection, int64_t timeout_ns);

/* With no timeouts given, it picks round ones. */
void capture_print_summary(const capture *recording, const int64_t *timeouts_ns,
                           size_t timeout_count, FILE *out);

/* What limits the evidence: a line for each thing, which starts with `prefix`. The summary has
 * them all. */
void capture_print_caveats(const capture *recording, const char *prefix, FILE *out);

/* Draws into `folder`, which exists. `recording` was read with its timelines. Of the
 * `*subject_count` connections and writers that have times, the worst PLOTS_SUBJECT_CAP are drawn.
 */
bool capture_draw(const capture *recording, const char *file_name, const char *folder,
                  size_t *subject_count, base_error *error);

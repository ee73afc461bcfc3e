/* What a reader must know before trusting a study's figures. */
#pragma once

#include "plots/summary/summary.h"

/* Fills in `summary->notices` and its alarms from the rest of it and its database. */
bool analysis_add_notices(base_arena *arena, plots_summary *summary, base_error *error);

/* An alarm is printed even in the short overview, with the points that it concerns. */
typedef enum { BACKGROUND, ALARM } notice_kind;

/* It reads "WHAT: COUNT. MEANING", and is left out if the count is 0. */
typedef struct {
    notice_kind kind;
    struct {
        /* The rows that are counted: a query's, or the summary's plots_result of each subject and
         * point that has runs. */
        enum { OF_QUERY, OF_CONNECTIONS, OF_FAULTS } source;
        results_query query;
        /* What a row counts as. If it is NULL, that is the uint64_t at `offset_bytes`. */
        uint64_t (*of_row)(const void *row);
        size_t offset_bytes;
    } count;
    const char *what, *meaning;
} counted_notice;

/* clang-format off */
#define COUNT_AT(row_type, member)                                                                 \
    .offset_bytes = _Generic(((row_type *)0)->member, uint64_t: offsetof(row_type, member))
#define SUM_OF(row_type, member) {.query = {.table = &row_type##_table}, COUNT_AT(row_type, member)}
/* clang-format on */

/* Each list ends with {0}, and has a line in notices.c. */
extern const counted_notice analysis_saw_notices[], analysis_load_notices[];

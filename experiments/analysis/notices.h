/* What a reader must know before trusting a study's figures. */
#ifndef EXPERIMENTS_ANALYSIS_NOTICES_H
#define EXPERIMENTS_ANALYSIS_NOTICES_H

#include "plots/summary/summary.h"

/* Fills in `summary->notices` and its alarms from the rest of it and its database. */
bool analysis_add_notices(base_arena *arena, plots_summary *summary, base_error *error);

/* An alarm is printed even in the short overview, with the points that it concerns. */
typedef enum { BACKGROUND, ALARM } notice_kind;

/* It reads "WHAT: COUNT. MEANING", and is left out if the count is 0. */
typedef struct {
    notice_kind kind;
    struct {
        results_query rows;
        /* Which rows count as one. If it is NULL, the uint64_t at `offset_bytes` is summed. */
        bool (*counts)(const void *row);
        size_t offset_bytes;
    } count;
    const char *what, *meaning;
} table_notice;

/* clang-format off */
#define SUM_OF(row_type, member)                                                                   \
    {.rows = {.table = &row_type##_table},                                                         \
     .offset_bytes = _Generic(((row_type *)0)->member, uint64_t: offsetof(row_type, member))}
/* clang-format on */

/* Each list ends with {0}, and has a line in notices.c. */
extern const table_notice analysis_saw_notices[], analysis_load_notices[];

#endif

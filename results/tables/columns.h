/* Shorthands for describing the columns of the type ROW, each with the way in which it is pooled.
 * Only the descriptions in this folder include it. */
#pragma once

#include "results/tables/table.h"

/* clang-format off */
#define COLUMN(member) {RESULTS_MEMBER(ROW, member)}
#define POOLED(member, aggregate) {RESULTS_MEMBER(ROW, member), .pooled = (aggregate)}

/* One of the table's keys, or a column that follows from them. */
#define KEY(member) POOLED(member, #member)
#define SUM(member) POOLED(member, "sum(" #member ")")
#define MIN(member) POOLED(member, "min(" #member ")")
#define MAX(member) POOLED(member, "max(" #member ")")
/* Each row's mean is weighted by its column `count`. */
#define MEAN(member, count) POOLED(member, "sum(" #member " * " #count ") / sum(" #count ")")

/* These are not stored. The second is a count, and is summed. */
#define COMPUTED(member, sql) {RESULTS_MEMBER(ROW, member), .formula = (sql)}
#define COMPUTED_SUM(member, sql)                                                                  \
    {RESULTS_MEMBER(ROW, member), .formula = "ifnull(" sql ", 0)", .pooled = "total(" sql ")"}

/* Goes into a results_table. */
#define COLUMNS(...) RESULTS_ROWS(ROW, ((const results_column[]){__VA_ARGS__}))
/* clang-format on */

/* The description of a table. Its schema and public view, its way from a worker to the writer,
 * reading and pooling, `merge` and `export` all follow from it.
 *
 * A table is a row type in a header, a description beside it (see columns.h), a line in
 * tables.def, and a step in results/store/migrations.c:
 *
 *     typedef struct { const char *robot; uint64_t picks; double gap_mm; } results_pick;
 *
 *     #define ROW results_pick
 *     const results_table results_pick_table = {
 *         .view = "picks", COLUMNS(KEY(robot), SUM(picks), MAX(gap_mm)), .keys = "robot"};
 *
 * Its view is `picks (run_id, robot, picks, gap_mm, position)`, where `position` counts a run's
 * rows from 0 in the order in which they were added. Views are public: docs/results.md describes
 * them, and one may gain columns at its end but never lose one. The tables behind them are private.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    RESULTS_BOOL,
    RESULTS_UINT32,
    /* 0 is stored as NULL. */
    RESULTS_UINT32_UNLESS_ZERO,
    RESULTS_INT64,
    /* At most INT64_MAX, or RESULTS_NO_COUNT. */
    RESULTS_UINT64,
    /* NAN is stored as NULL. */
    RESULTS_DOUBLE,
    /* A `const char *`, which may be NULL. */
    RESULTS_TEXT,
    /* A uint64_t, stored as 16 hexadecimal digits. */
    RESULTS_HEXADECIMAL,
} results_type;

/* A count that was not measured. It is stored as NULL. */
#define RESULTS_NO_COUNT UINT64_MAX

typedef struct {
    const char *name;
    results_type type;
    size_t offset_bytes;
    /* The SQL aggregate that pools it. Without one, it is unknown in a pooled row. */
    const char *pooled;
    /* A column with this SQL is not stored: the reader computes it from the row `t`. */
    const char *formula;
} results_column;

/* clang-format off */
#define RESULTS_TYPE_OF(value)                                                                     \
    _Generic((value), bool: RESULTS_BOOL, uint32_t: RESULTS_UINT32, int64_t: RESULTS_INT64,        \
             uint64_t: RESULTS_UINT64, double: RESULTS_DOUBLE, const char *: RESULTS_TEXT)

/* The column has the member's name and type. */
#define RESULTS_MEMBER(row_type, member)                                                           \
    .name = #member, .type = RESULTS_TYPE_OF(((row_type *)0)->member),                             \
    .offset_bytes = offsetof(row_type, member)
#define RESULTS_COLUMN(row_type, member) {RESULTS_MEMBER(row_type, member)}
#define RESULTS_COLUMN_AS(row_type, member, as_type)                                               \
    {.name = #member, .type = (as_type), .offset_bytes = offsetof(row_type, member)}
/* clang-format on */

#define RESULTS_ROWS(row_type, column_array)                                                       \
    .row_bytes = sizeof(row_type), .columns = (column_array),                                      \
    .column_count = sizeof(column_array) / sizeof(results_column)

/* What the rows of a table belong to. */
typedef enum { RESULTS_OF_RUN, RESULTS_OF_POINT, RESULTS_OF_STUDY } results_owner;

typedef struct {
    /* The public name. */
    const char *view;
    size_t row_bytes;
    const results_column *columns;
    size_t column_count;
    results_owner owner;
    /* Its rows have no `position`, and one that names its run or point does so in a column. */
    bool unordered;
    /* Its rows belong to a point and are worked out from the stored runs, as verdicts are. Whatever
     * changes the runs or the plan empties it in the same transaction, so it is never stale. */
    bool derived;

    /* The rest is SQL, and may be NULL. */
    /* The columns that name a row's subject. Pooling joins the rows in which they are equal. */
    const char *keys;
    /* The view's select list, for another order or computed columns. */
    const char *view_columns;
    /* The order in which `export` prints the rows of one owner; the default is "v.position". */
    const char *export_order;
    /* The private table's name; the default is "stored_" and the view's. */
    const char *stored_as;
    /* Creates the table and its view, in place of what would follow from the columns. */
    const char *schema;
    /* Nothing is stored: the rows are those of this view or query, which also gives their `run_id`
     * and `position`. A query that is not in tables.def sets `view` to the view that it reads, so
     * that it counts as unrecorded when that one is. */
    const char *source;
} results_table;

enum {
#define TABLE(name) RESULTS_PLACE_OF_##name,
#include "results/tables/tables.def"
#undef TABLE
    RESULTS_TABLE_COUNT
};

/* Every table of tables.def, ended by NULL. */
extern const results_table *const results_tables[];

/* The place of `table` in that list, or -1. */
int results_table_index(const results_table *table);

/* A result table, described once. Its schema, its public view, its way from a worker to the
 * writer, `merge` and `export` all follow from the description.
 *
 * A table is a row type in a header, a description in a file of this folder, and a line in
 * results/tables.def:
 *
 *     typedef struct { const char *saw; uint64_t cuts; double gap_mm; } results_cut;
 *
 *     static const results_column columns[] = {RESULTS_COLUMN(results_cut, saw),
 *         RESULTS_COLUMN(results_cut, cuts), RESULTS_COLUMN(results_cut, gap_mm)};
 *     const results_table results_cut_table = {.view = "cuts", RESULTS_ROWS(results_cut, columns)};
 *
 * Its view is `cuts (run_id, saw, cuts, gap_mm, position)`, where `position` counts a run's rows
 * from 0 in the order in which they were added. */
#ifndef RESULTS_TABLES_TABLE_H
#define RESULTS_TABLES_TABLE_H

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
    /* Pooling joins the rows whose keys are equal. */
    bool is_key;
    /* The SQL aggregate that pools it. Without one, it is unknown in a pooled row. */
    const char *pooled;
    /* If it has this SQL, it is not stored but computed for the reader. */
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
    /* An owner has one row, so there is no `position`. */
    bool single;
    /* Its rows belong to a point, and are worked out from the stored runs, as verdicts are. Its
     * view starts with `study, point` in place of `run_id`. Whatever changes the runs or the plan
     * empties it in the same transaction, so it is never stale. */
    bool derived;
    /* Some databases of this format lack it, and a reader then finds it empty. Only for a table
     * whose having no rows is true of those databases. */
    bool may_be_absent;
    /* The rest may be NULL. The view's select list, for another order or computed columns. */
    const char *view_columns;
    /* The order in which `export` prints the rows of a run or point; the default is "v.position".
     */
    const char *export_order;
    /* The private table's name; the default is "stored_" and the view's. */
    const char *stored_as;
} results_table;

/* Every table of results/tables.def, ended by NULL. */
extern const results_table *const results_tables[];

/* The place of `table` in that list, or -1. */
int results_table_index(const results_table *table);

#endif

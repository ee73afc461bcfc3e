/* Tables that are a query of the summary's database. A row pools the runs of one point and one
 * subject. */
#ifndef PLOTS_TABLES_VIEW_TABLE_H
#define PLOTS_TABLES_VIEW_TABLE_H

#include "plots/tables/table.h"

enum { VIEW_COLUMN_CAP = 10 };

typedef struct {
    const char *heading, *sql;
    /* A name or a count is shown as it is. */
    enum { AS_IT_IS, MEAN_MS, MAX_MS } kind;
} plots_view_column;

typedef struct {
    const char *heading, *introduction;
    /* The rest of the query after FROM; and what puts the worst first. */
    const char *source, *worst;
    /* At least two. */
    plots_view_column columns[VIEW_COLUMN_CAP];
} plots_view_table;

/* Each list ends with a table without a heading. */
extern const plots_view_table plots_application_tables[], plots_pattern_tables[];
extern const plots_view_table plots_trip_cause_table, plots_round_trip_part_table;

/* If there are too many rows, the worst are kept. */
plots_table plots_view_table_read(base_arena *arena, const plots_summary *summary,
                                  const plots_view_table *what, plots_table_detail detail);

#endif

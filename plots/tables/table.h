/* The study's tables as rows of text, for the terminal and the report alike. */
#ifndef PLOTS_TABLES_TABLE_H
#define PLOTS_TABLES_TABLE_H

#include "plots/summary/summary.h"

typedef struct {
    text_list headings;
    /* Row by row. A line break parts a figure from its interval or remark. */
    text_list cells;
    /* Whole sentences that go with it. */
    text_list notes;
    /* From this column on, unless it is 0, a cell may start with a verdict. */
    size_t first_verdict;
    /* The last column holds sentences. */
    bool ends_in_prose;
} plots_table;

enum { TABLE_FULL_ROW_CAP = 300 };

typedef enum { TABLE_SHORT, TABLE_FULL } plots_table_detail;

/* A table without cells has nothing to show. */
plots_table plots_connection_table(base_arena *arena, const plots_summary *summary,
                                   plots_table_detail detail);
plots_table plots_load_table(base_arena *arena, const plots_summary *summary,
                             plots_table_detail detail);
plots_table plots_fault_table(base_arena *arena, const plots_summary *summary,
                              plots_table_detail detail);
/* These two have a row only for a connection with detected errors, or with demands. */
plots_table plots_error_table(base_arena *arena, const plots_summary *summary,
                              plots_table_detail detail);
plots_table plots_demand_table(base_arena *arena, const plots_summary *summary,
                               plots_table_detail detail);
plots_table plots_band_table(base_arena *arena, const plots_summary *summary);
plots_table plots_fitted_table(base_arena *arena, const plots_summary *summary);
plots_table plots_residual_table(base_arena *arena, const plots_argument *argument);
plots_table plots_run_table(base_arena *arena, const plots_summary *summary);

/* `headings` ends with NULL. */
void plots_table_add_headings(base_arena *arena, plots_table *table, const char *const *headings);

/* A cell of users' text, on one line. */
void plots_table_add_name(base_arena *arena, plots_table *table, const char *name);

#endif

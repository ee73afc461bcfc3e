/* The tables of saws, methods, traffic, chains and partners, read from the summary's database. */
#ifndef PLOTS_APPLICATION_TABLES_H
#define PLOTS_APPLICATION_TABLES_H

#include "table.h"

enum { PLOTS_APPLICATION_TABLES = 5 };

typedef struct {
    const char *heading, *introduction;
    plots_table table;
} plots_application_table;

/* If there are too many rows, the worst are kept. */
plots_application_table plots_application_table_of(plots_pool *pool, const plots_summary *summary,
                                                   size_t index, plots_table_detail detail);

#endif

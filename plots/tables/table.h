/* The study's tables as rows of text, for the terminal and the report alike. A new one is a
 * plots_table_maker in this folder (see builder.h) and a line in tables.def. */
#pragma once

#include "plots/summary/summary.h"

/* A table without cells has nothing to show. */
typedef struct {
    /* What the report puts above it. */
    const char *title, *introduction;
    text_list headings;
    /* Row by row. A line break parts a figure from its interval or remark. */
    text_list cells;
    /* Whole sentences that go below it. */
    text_list notes;
    /* From this column on, unless it is 0, a cell may start with a verdict. */
    size_t first_verdict;
    /* The last column holds sentences. */
    bool ends_in_prose;
} plots_table;

enum { TABLE_FULL_ROW_CAP = 300 };

/* The terminal's tables are short, and the report's are full. */
typedef enum { TABLE_SHORT, TABLE_FULL } plots_table_detail;

typedef struct plots_table_builder plots_table_builder;
typedef void plots_table_maker(plots_table_builder *self);

#define TABLE(make, place) plots_table_maker make;
#include "plots/tables/tables.def"
#undef TABLE

typedef struct {
    plots_table_maker *make;
    enum { TABLE_WITH_ITS_CHART, TABLE_IN_REPORT, TABLE_ALSO_IN_TERMINAL } place;
} plots_table_entry;

/* Those of tables.def, ended by one without a maker. */
extern const plots_table_entry plots_tables[];

plots_table plots_make_table(base_arena *arena, const plots_summary *summary,
                             plots_table_maker *make, plots_table_detail detail);

/* A table for the terminal whose rows may have sentences under them. Users' text is made safe. */
#ifndef PLOTS_COLUMNS_H
#define PLOTS_COLUMNS_H

#include "plots/pool.h"

typedef struct {
    const char *title;
    const char *const *headings;
    size_t count;
    /* Row by row. */
    plots_strings cells;
    /* None; or one for each row, of any number of lines. */
    plots_strings remarks;
} plots_columns;

void plots_print_columns(const plots_columns *table, FILE *out);

/* Breaks long lines at spaces. */
void plots_print_sentences(const char *text, const char *indent, FILE *out);

#endif

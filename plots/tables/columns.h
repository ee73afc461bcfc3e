/* A table for the terminal whose rows may have sentences under them. Users' text is made safe. */
#pragma once

#include "sim_core/base/text.h"

#include <stdbool.h>

typedef struct {
    /* With a title, the columns are indented below it and aligned left; without, aligned right. */
    const char *title;
    const char *const *headings;
    size_t count;
    /* Row by row. */
    text_list cells;
    /* None; or one for each row, of any number of lines. */
    text_list remarks;
} plots_columns;

void plots_print_columns(const plots_columns *table, FILE *out);

/* Breaks long lines at spaces. */
void plots_print_sentences(const char *text, const char *indent, FILE *out);

/* A query of the caller's own over the public views, of one database or of two side by side. */
#ifndef RESULTS_READ_SELECT_H
#define RESULTS_READ_SELECT_H

#include "results/store/database.h"

/* Holds only during the call that is handed it. */
typedef struct results_row results_row;

/* NULL reads as 0 and as "". */
double results_row_number(results_row *row, int column);
const char *results_row_text(results_row *row, int column);

typedef void results_row_taker(void *context, results_row *row);

bool results_select(results_db *db, const char *sql, results_row_taker *take, void *context,
                    base_error *error);

#endif

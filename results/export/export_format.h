/* The rows of a query as CSV or JSON. */
#ifndef RESULTS_EXPORT_EXPORT_FORMAT_H
#define RESULTS_EXPORT_EXPORT_FORMAT_H

#include <sqlite3.h>
#include <stdio.h>

/* Both step `rows` to its end, its first error or the first error of `out`. They need the
 * C locale. */
void export_csv(sqlite3_stmt *rows, FILE *out);
void export_json(sqlite3_stmt *rows, FILE *out);

#endif

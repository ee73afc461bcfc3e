/* A result view as CSV or JSON, each row with its run's identity and swept values. */
#pragma once

#include "results/store/database.h"

#include <stddef.h>
#include <stdio.h>

typedef enum { RESULTS_CSV, RESULTS_JSON } results_export_format;

/* `table` is one of results_tables. Streams the rows, so memory does not grow with them.
 * Their order depends only on what is stored. If writing fails, ferror(out) and errno say so. */
bool results_export(results_db *db, const results_table *table, results_export_format format,
                    FILE *out, base_error *error);

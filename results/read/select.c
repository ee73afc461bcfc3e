#include "results/read/select.h"
#include "results/store/connection.h"

#include <stddef.h>

struct results_row {
    sqlite3_stmt *statement;
};

double results_row_number(results_row *row, int column) {
    return sqlite3_column_double(row->statement, column);
}

const char *results_row_text(results_row *row, int column) {
    return results_column_text(row->statement, column);
}

bool results_select(results_db *db, const char *sql, results_row_taker *take, void *context,
                    base_error *error) {
    results_row row = {results_prepare(db, error, "%s", sql)};
    if (row.statement == NULL) {
        return false;
    }
    while (sqlite3_step(row.statement) == SQLITE_ROW) {
        take(context, &row);
    }
    return results_finalize(db, row.statement, error);
}

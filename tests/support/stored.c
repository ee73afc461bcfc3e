#include "support/stored.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sqlite3 *open_database(const char *folder) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "./%s/results.db", folder);
    sqlite3 *db = NULL;
    assert_int_equal(
        sqlite3_open_v2(folder[0] == '/' ? path + 2 : path, &db, SQLITE_OPEN_READWRITE, NULL),
        SQLITE_OK);
    sqlite3_busy_timeout(db, 10000);
    return db;
}

static int append_row(void *context, int column_count, char **values, char **names) {
    (void)names;
    stored_rows *rows = context;
    for (int i = 0; i < column_count; i++) {
        size_t used = strlen(rows->text);
        const char *separator = i > 0 ? "|" : used > 0 ? "," : "";
        int added = snprintf(rows->text + used, sizeof rows->text - used, "%s%s", separator,
                             values[i] != NULL ? values[i] : "NULL");
        assert_true(used + (size_t)added < sizeof rows->text);
    }
    return 0;
}

stored_rows stored_query(const char *folder, const char *sql) {
    stored_rows rows = {""};
    sqlite3 *db = open_database(folder);
    if (sqlite3_exec(db, sql, append_row, &rows, NULL) != SQLITE_OK) {
        fail_msg("%s: %s", sqlite3_errmsg(db), sql);
    }
    sqlite3_close(db);
    return rows;
}

double stored_number(const char *folder, const char *sql) {
    stored_rows rows = stored_query(folder, sql);
    char *end = NULL;
    double number = strtod(rows.text, &end);
    if (end == rows.text || *end != '\0') {
        fail_msg("\"%s\" is not one number: %s", rows.text, sql);
    }
    return number;
}

sqlite3 *stored_hold(const char *folder) {
    sqlite3 *db = open_database(folder);
    assert_int_equal(sqlite3_exec(db, "BEGIN; SELECT count(*) FROM runs", NULL, NULL, NULL),
                     SQLITE_OK);
    return db;
}

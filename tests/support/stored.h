/* Reads a database as a user would, with SQLite alone. Any error fails the test. */
#pragma once

#include "support/unit.h"

#include <sqlite3.h>

typedef struct {
    char text[16384];
} stored_rows;

/* Runs `sql` on `folder`/results.db. Columns are joined by "|" and rows by ",". NULL is "NULL". */
stored_rows stored_query(const char *folder, const char *sql);

/* The one number that `sql` gives. */
double stored_number(const char *folder, const char *sql);

#define assert_stored(folder, sql, expected)                                                       \
    assert_string_equal(stored_query(folder, sql).text, expected)

/* A reader that stays in mid-query until the caller closes it. */
sqlite3 *stored_hold(const char *folder);

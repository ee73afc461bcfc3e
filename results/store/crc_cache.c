#include "results/store/crc_cache.h"

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LOCK_WAIT_MS = 1000, MOST_ENTRY_BYTES = 4 << 20 };

/* Close `*db` whatever the result. */
static int open_cache(const char *path, int flags, sqlite3 **db) {
    *db = NULL;
    struct stat facts;
    /* Opening a pipe would wait for ever. */
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)) {
        return SQLITE_CANTOPEN;
    }
    int code = sqlite3_open_v2(path, db, SQLITE_OPEN_READWRITE | flags, NULL);
    if (code == SQLITE_OK) {
        sqlite3_busy_timeout(*db, LOCK_WAIT_MS);
        /* Nothing in the file gets to run, or to take much memory. */
        sqlite3_db_config(*db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
        sqlite3_db_config(*db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
        sqlite3_limit(*db, SQLITE_LIMIT_LENGTH, MOST_ENTRY_BYTES);
    }
    return code;
}

static void bind_key(sqlite3_stmt *statement, const results_crc_entry *entry) {
    sqlite3_reset(statement);
    sqlite3_bind_int64(statement, 1, (sqlite3_int64)entry->generator);
    sqlite3_bind_int64(statement, 2, entry->message_bytes);
}

static void read_entry(sqlite3_stmt *select, results_crc_entry *entry) {
    bind_key(select, entry);
    const void *stored = sqlite3_step(select) == SQLITE_ROW ? sqlite3_column_blob(select, 0) : NULL;
    if (stored != NULL) {
        entry->size_bytes = (size_t)sqlite3_column_bytes(select, 0);
        entry->bytes = heap_alloc(entry->size_bytes, 1);
        memcpy(entry->bytes, stored, entry->size_bytes);
    }
}

void results_crc_cache_read(const char *path, results_crc_entry *entries, size_t count) {
    sqlite3 *db;
    sqlite3_stmt *select = NULL;
    if (open_cache(path, 0, &db) == SQLITE_OK) {
        sqlite3_prepare_v2(db,
                           "SELECT tallies FROM dual_weights "
                           "WHERE generator = ? AND message_bytes = ?",
                           -1, &select, NULL);
    }
    for (size_t i = 0; i < count; i++) {
        entries[i].bytes = NULL;
        if (select != NULL) {
            read_entry(select, &entries[i]);
        }
    }
    sqlite3_finalize(select);
    sqlite3_close(db);
}

static int write_entries(const char *path, const results_crc_entry *entries, size_t count) {
    sqlite3 *db;
    sqlite3_stmt *insert = NULL;
    int code = open_cache(path, SQLITE_OPEN_CREATE, &db);
    if (code == SQLITE_OK) {
        /* No waiting for the disk: what a power failure damages is only counted again. */
        code = sqlite3_exec(db,
                            "PRAGMA synchronous = OFF; BEGIN IMMEDIATE;"
                            "CREATE TABLE IF NOT EXISTS dual_weights (generator INTEGER, "
                            "message_bytes INTEGER, tallies BLOB, "
                            "PRIMARY KEY (generator, message_bytes))",
                            NULL, NULL, NULL);
    }
    if (code == SQLITE_OK) {
        code = sqlite3_prepare_v2(
            db, "REPLACE INTO dual_weights (generator, message_bytes, tallies) VALUES (?, ?, ?)",
            -1, &insert, NULL);
    }
    for (size_t i = 0; code == SQLITE_OK && i < count; i++) {
        bind_key(insert, &entries[i]);
        sqlite3_bind_blob64(insert, 3, entries[i].bytes, entries[i].size_bytes, SQLITE_STATIC);
        sqlite3_step(insert);
        code = sqlite3_reset(insert);
    }
    sqlite3_finalize(insert);
    if (code == SQLITE_OK) {
        code = sqlite3_exec(db, "COMMIT", NULL, NULL, NULL);
    }
    sqlite3_close(db);
    return code;
}

/* The last two codes mean that the table has other columns than this file creates. */
static bool means_damage(int code) {
    return code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR ||
           code == SQLITE_CONSTRAINT;
}

bool results_crc_cache_write(const char *path, const results_crc_entry *entries, size_t count,
                             base_error *error) {
    int code = write_entries(path, entries, count);
    if (means_damage(code) && unlink(path) == 0) {
        code = write_entries(path, entries, count);
    }
    return code == SQLITE_OK || error_set(error, "%.400s: %s", path, sqlite3_errstr(code));
}

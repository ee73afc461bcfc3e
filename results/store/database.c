/* While it is written, the database has a write-ahead log, so that readers and the writer never
 * wait for each other. Closing folds the log in and leaves one plain file. */
#include "results/store/connection.h"
#include "results/store/writer.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* "SCLs". */
    APPLICATION_ID = 0x53434C73,
    BUSY_TIMEOUT_MS = 10000,
    FOLD_ATTEMPTS = 20,
    FOLD_PAUSE_MS = 25,
};

typedef struct {
    int application_id, format, page_bytes;
    bool blank;
} file_identity;

static results_db *create_handle(const char *path) {
    base_arena arena = {0};
    results_db *db = arena_alloc(&arena, 1, sizeof *db);
    db->path = text_format(&arena, "%s", path);
    db->arena = arena;
    return db;
}

/* Always through a URI of our own, so that a path such as "file:x?y" stays a path. */
static bool open_file(results_db *db, int flags, const char *options, base_error *error) {
    sqlite3_str *uri = sqlite3_str_new(NULL);
    sqlite3_str_appendall(uri, db->path[0] == '/' ? "file://" : "file:./");
    for (const char *at = db->path; *at != '\0'; at++) {
        if (strchr("%?#", *at) != NULL) {
            sqlite3_str_appendf(uri, "%%%02X", *at);
        } else {
            sqlite3_str_append(uri, at, 1);
        }
    }
    sqlite3_str_appendall(uri, options);
    char *text = sqlite3_str_finish(uri);
    if (text == NULL) {
        return results_fail(db, error, "out of memory");
    }
    sqlite3_close(db->sqlite);
    int status = sqlite3_open_v2(text, &db->sqlite, flags | SQLITE_OPEN_URI, NULL);
    sqlite3_free(text);
    if (status != SQLITE_OK) {
        return results_fail_sqlite(db, error);
    }
    sqlite3_busy_timeout(db->sqlite, BUSY_TIMEOUT_MS);
    return true;
}

static bool read_identity(results_db *db, file_identity *identity, base_error *error) {
    sqlite3_stmt *query = results_prepare(
        db, error,
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema),"
        " page_size FROM pragma_application_id, pragma_user_version, pragma_page_size");
    if (query == NULL) {
        return false;
    }
    if (sqlite3_step(query) == SQLITE_ROW) {
        identity->application_id = sqlite3_column_int(query, 0);
        identity->format = sqlite3_column_int(query, 1);
        identity->page_bytes = sqlite3_column_int(query, 3);
        identity->blank = identity->application_id == 0 && sqlite3_column_int(query, 2) == 0;
    }
    return results_finalize(db, query, error);
}

static bool has_beside(const results_db *db, const char *suffix) {
    char path[PATH_MAX + 8];
    snprintf(path, sizeof path, "%s%s", sqlite3_db_filename(db->sqlite, "main"), suffix);
    return access(path, F_OK) == 0;
}

/* SQLite notices a missing page, but reads the missing part of one as zeros. While there is a log,
 * that may hold the page. */
static bool is_cut_short(const results_db *db, const file_identity *identity) {
    struct stat status;
    return stat(db->path, &status) == 0 && identity->page_bytes > 0 &&
           status.st_size % identity->page_bytes != 0 && !has_beside(db, "-wal");
}

static bool check_identity(results_db *db, const file_identity *identity, base_error *error) {
    if (identity->blank) {
        return results_fail(db, error, "the file is empty");
    }
    if (identity->application_id != APPLICATION_ID || identity->format < 1) {
        return results_fail(db, error, "not a results database of sclsim");
    }
    if (identity->format > RESULTS_FORMAT) {
        return results_fail(db, error,
                            "has format %d, but this sclsim reads formats up to %d; "
                            "use a newer sclsim",
                            identity->format, RESULTS_FORMAT);
    }
    return !is_cut_short(db, identity) ||
           results_fail(db, error, "the file is cut short, as by a copy that did not finish");
}

static bool initialize(results_db *db, base_error *error) {
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, RESULTS_FORMAT);
    return results_execute(db, "BEGIN IMMEDIATE", error) && results_execute(db, stamp, error) &&
           results_create_schema(db, error) && results_execute(db, "COMMIT", error);
}

results_db *results_open_for_writing(const char *path, base_error *error) {
    results_db *db = create_handle(path);
    file_identity identity = {0};
    if (!open_file(db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, "", error) ||
        !read_identity(db, &identity, error) ||
        !(identity.blank ? initialize(db, error) : check_identity(db, &identity, error)) ||
        !(identity.format < RESULTS_FORMAT || results_check_schema(db, error)) ||
        !results_execute(db, "PRAGMA foreign_keys = ON", error)) {
        results_close(db);
        return NULL;
    }
    db->writer = true;
    /* That waits for the first write, so that a caller who only looks leaves the file as it is. */
    db->needs_migration = !identity.blank && identity.format < RESULTS_FORMAT;
    return db;
}

bool results_begin_writing(results_db *db, base_error *error) {
    /* NORMAL survives a killed process. A power cut may cost the last runs, never the file. */
    return results_execute(
               db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE",
               error) &&
           (!db->needs_migration || results_migrate(db, error));
}

bool results_checkpoint(results_db *db) {
    /* SQLite reports success even if a reader held some frames back. */
    int logged = 0, copied = 0;
    return sqlite3_wal_checkpoint_v2(db->sqlite, NULL, SQLITE_CHECKPOINT_PASSIVE, &logged,
                                     &copied) == SQLITE_OK &&
           copied == logged;
}

static bool is_plain_file(results_db *db, base_error *error) {
    struct stat status;
    if (stat(db->path, &status) != 0) {
        return results_fail(db, error, "%s", strerror(errno));
    }
    return S_ISREG(status.st_mode) || results_fail(db, error, "not a file");
}

/* A file that was left in log mode needs the log and its index, and a read-only folder lets neither
 * be created. While the index is missing, nobody is writing. */
static bool lacks_its_index(results_db *db) {
    return (sqlite3_errcode(db->sqlite) == SQLITE_CANTOPEN ||
            sqlite3_extended_errcode(db->sqlite) == SQLITE_READONLY_DIRECTORY) &&
           !(has_beside(db, "-wal") && has_beside(db, "-shm"));
}

/* A writer that was killed while it created the file, or changed its log mode, leaves a journal
 * that only a connection with the right to write can play back. */
static bool play_back_journal(results_db *db, file_identity *identity, base_error *error) {
    return open_file(db, SQLITE_OPEN_READWRITE, "", error) && read_identity(db, identity, error);
}

static bool open_read_only(results_db *db, file_identity *identity, base_error *error) {
    if (!open_file(db, SQLITE_OPEN_READONLY, "", error)) {
        return false;
    }
    if (read_identity(db, identity, error)) {
        return true;
    }
    if (sqlite3_extended_errcode(db->sqlite) == SQLITE_READONLY_ROLLBACK) {
        return play_back_journal(db, identity, error);
    }
    if (!lacks_its_index(db)) {
        return false;
    }
    /* In exclusive mode, SQLite keeps the index in memory. */
    const char *options = has_beside(db, "-wal") ? "?vfs=unix-none" : "?immutable=1";
    return open_file(db, SQLITE_OPEN_READONLY, options, error) &&
           sqlite3_db_config(db->sqlite, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL) == SQLITE_OK &&
           results_execute(db, "PRAGMA locking_mode = EXCLUSIVE", error) &&
           read_identity(db, identity, error);
}

static results_db *open_untouched(const char *path, bool is_copy, base_error *error) {
    results_db *db = create_handle(path);
    db->is_copy = is_copy;
    file_identity identity = {0};
    if (!is_plain_file(db, error) || !open_read_only(db, &identity, error) ||
        !check_identity(db, &identity, error) || !results_migrate(db, error) ||
        (!is_copy && !results_execute(db, "PRAGMA query_only = ON", error))) {
        results_close(db);
        return NULL;
    }
    return db;
}

results_db *results_open_for_reading(const char *path, base_error *error) {
    return open_untouched(path, false, error);
}

results_db *results_open_copy(const char *path, base_error *error) {
    return open_untouched(path, true, error);
}

bool results_is_foreign(const char *path) {
    base_error unused;
    if (access(path, F_OK) != 0) {
        return false;
    }
    results_db *db = create_handle(path);
    file_identity identity = {0};
    bool foreign = !is_plain_file(db, &unused) ||
                   (open_read_only(db, &identity, &unused)
                        ? !identity.blank && !check_identity(db, &identity, &unused)
                        : sqlite3_errcode(db->sqlite) == SQLITE_NOTADB);
    results_close(db);
    return foreign;
}

/* Leaving log mode needs the file to itself. If a reader stays, the log stays too, with its runs
 * copied into the file as far as that reader allows. */
static void fold_log(sqlite3 *sqlite) {
    sqlite3_busy_timeout(sqlite, 0);
    sqlite3_exec(sqlite, "ROLLBACK", NULL, NULL, NULL);
    for (int attempt = 0; attempt < FOLD_ATTEMPTS; attempt++) {
        if (sqlite3_exec(sqlite, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL) != SQLITE_BUSY) {
            return;
        }
        sqlite3_sleep(FOLD_PAUSE_MS);
    }
    sqlite3_wal_checkpoint(sqlite, NULL);
}

void results_close(results_db *db) {
    if (db == NULL) {
        return;
    }
    for (size_t i = 0; i < RESULTS_TABLE_COUNT; i++) {
        sqlite3_finalize(db->inserts[i]);
        sqlite3_finalize(db->point_reads[i]);
    }
    sqlite3_finalize(db->find_run);
    sqlite3_finalize(db->find_unrecorded);
    if (db->writer) {
        fold_log(db->sqlite);
    }
    sqlite3_close(db->sqlite);
    base_arena arena = db->arena;
    arena_clear(&arena);
}

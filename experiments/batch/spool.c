/* The file holds the rows, then the summary. A row is its head, its struct, and the strings of
 * the text columns that are not NULL, each with its final zero. */
#include "experiments/batch/spool.h"
#include "sim_core/base/files.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const results_table *table;
    size_t size_bytes;
} row_head;

#define END_MARK UINT64_C(0x5350304F4C454E44)

typedef struct {
    run_summary summary;
    uint64_t end_mark;
} trailer;

FILE *spool_create(const char *folder) {
    file_path path = file_path_in(folder, ".spool-XXXXXX");
    int descriptor = mkstemp(path.text);
    if (descriptor < 0) {
        return NULL;
    }
    unlink(path.text);
    FILE *spool = fdopen(descriptor, "w+b");
    if (spool == NULL) {
        close(descriptor);
    }
    return spool;
}

bool spool_empty(FILE *spool) {
    /* The flush drops what was read ahead, which the next run will have overwritten. */
    return fflush(spool) == 0 && ftruncate(fileno(spool), 0) == 0 &&
           fseeko(spool, 0, SEEK_SET) == 0;
}

void spool_discard(FILE *spool) {
    if (spool != NULL) {
        fclose(spool);
    }
}

/* NULL also for a column that is not text. */
static const char *text_of(const results_column *column, const void *row) {
    const char *text = NULL;
    if (column->type == RESULTS_TEXT) {
        memcpy(&text, (const char *)row + column->offset_bytes, sizeof text);
    }
    return text;
}

bool spool_write_row(FILE *spool, const results_table *table, const void *row) {
    row_head head = {table, table->row_bytes};
    for (size_t i = 0; i < table->column_count; i++) {
        const char *text = text_of(&table->columns[i], row);
        head.size_bytes += text != NULL ? strlen(text) + 1 : 0;
    }
    bool written =
        fwrite(&head, sizeof head, 1, spool) == 1 && fwrite(row, table->row_bytes, 1, spool) == 1;
    for (size_t i = 0; written && i < table->column_count; i++) {
        const char *text = text_of(&table->columns[i], row);
        written = text == NULL || fwrite(text, strlen(text) + 1, 1, spool) == 1;
    }
    return written;
}

bool spool_finish(FILE *spool, const run_summary *summary) {
    return fwrite(&(trailer){*summary, END_MARK}, sizeof(trailer), 1, spool) == 1 &&
           fflush(spool) == 0 && !ferror(spool);
}

/* Leaves the file at its first row. */
static bool read_trailer(FILE *spool, trailer *end, off_t *rows_bytes) {
    return fseeko(spool, -(off_t)sizeof *end, SEEK_END) == 0 &&
           (*rows_bytes = ftello(spool)) >= 0 && fread(end, sizeof *end, 1, spool) == 1 &&
           end->end_mark == END_MARK && fseeko(spool, 0, SEEK_SET) == 0;
}

/* Points the row's text columns, which still point into the worker, at the strings behind it. */
static bool attach_texts(const row_head *head, char *row) {
    const char *text = row + head->table->row_bytes, *end = row + head->size_bytes;
    for (size_t i = 0; i < head->table->column_count; i++) {
        const results_column *column = &head->table->columns[i];
        if (text_of(column, row) == NULL) {
            continue;
        }
        const char *zero = memchr(text, '\0', (size_t)(end - text));
        if (zero == NULL) {
            return false;
        }
        memcpy(row + column->offset_bytes, &text, sizeof text);
        text = zero + 1;
    }
    return true;
}

/* NULL on failure. The caller frees it. A worker is a fork, so a table has one address in both. */
static void *read_row(FILE *spool, off_t left_bytes, row_head *head) {
    if (fread(head, sizeof *head, 1, spool) != 1 || results_table_index(head->table) < 0 ||
        head->size_bytes < head->table->row_bytes || head->size_bytes > (size_t)left_bytes) {
        return NULL;
    }
    char *row = heap_alloc(1, head->size_bytes);
    if (fread(row, head->size_bytes, 1, spool) != 1 || !attach_texts(head, row)) {
        free(row);
        return NULL;
    }
    return row;
}

static bool fail_unreadable(int64_t run_id, base_error *error) {
    return error_set(
        error, "the result of run %" PRId64 " cannot be read back from its temporary file", run_id);
}

bool spool_store(FILE *spool, const run_request *request, results_place place, results_db *db,
                 base_error *error) {
    const scenario_point *point = request->point;
    int64_t run_id = place.first_run_id + request->replication;
    trailer end;
    off_t left_bytes = 0;
    if (!read_trailer(spool, &end, &left_bytes)) {
        return fail_unreadable(run_id, error);
    }
    results_run run = {.run_id = run_id,
                       .point = place.point,
                       .replication = request->replication,
                       .seed = point->seed,
                       .engine = point->engine,
                       .duration_s = (double)point->duration_ns / SIM_S,
                       .fingerprint = end.summary.fingerprint,
                       .diagnostics_total = end.summary.diagnostics_total};
    bool stored = results_begin_run(db, &run, error);
    while (stored && left_bytes != 0) {
        row_head head;
        void *row = read_row(spool, left_bytes, &head);
        if (row != NULL) {
            left_bytes -= (off_t)(sizeof head + head.size_bytes);
            stored = results_add_row(db, head.table, row, error);
            free(row);
        } else {
            stored = fail_unreadable(run_id, error);
        }
    }
    if (stored && results_commit(db, error)) {
        return true;
    }
    results_roll_back(db);
    return false;
}

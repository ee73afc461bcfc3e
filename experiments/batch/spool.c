/* The file holds the rows, then the summary. A row is its head, its struct, and the strings of
 * the text columns that are not NULL, each with its final zero. */
#include "experiments/batch/spool.h"
#include "experiments/jobs/progress.h"
#include "sim_core/base/files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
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

static int open_nameless(const char *folder) {
    file_path path = file_path_in(folder, ".spool-XXXXXX");
    int descriptor = mkstemp(path.text);
    if (descriptor >= 0) {
        unlink(path.text);
    }
    return descriptor;
}

FILE *spool_create(const char *folder) {
    int descriptor = folder != NULL ? open_nameless(folder) : memfd_create("spool", 0);
    FILE *spool = descriptor >= 0 ? fdopen(descriptor, "w+b") : NULL;
    if (spool == NULL && descriptor >= 0) {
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

typedef struct {
    FILE *spool;
    worker_notice *notice;
    /* The errno of the first write that failed. */
    int write_error;
} worker;

static void write_record(void *context, const results_table *table, const void *row) {
    worker *self = context;
    if (self->write_error == 0 && !spool_write_row(self->spool, table, row)) {
        self->write_error = errno;
    }
}

static bool publish_share(void *context, double share) {
    worker *self = context;
    if (share >= 1 && self->notice->share < 1) {
        self->notice->ended_s = progress_now_s();
    }
    self->notice->share = share;
    return self->write_error == 0;
}

bool spool_run(const run_request *request, FILE *spool, worker_notice *notice) {
    worker self = {.spool = spool, .notice = notice};
    /* The fast engine leaves no global state behind, and its run can take less time than a fork. */
    notice->stays = scenario_point_engine(request->point) == &sim_fast_engine;
    rewind(spool);
    run_summary summary;
    bool has_ended = simulate_run(request, &(run_listener){write_record, publish_share, &self},
                                  &summary, &notice->error);
    if (has_ended && self.write_error == 0 && !spool_finish(self.spool, &summary)) {
        self.write_error = errno;
    }
    if (self.write_error != 0) {
        error_set(&notice->error, "its result cannot be written: %s", strerror(self.write_error));
        notice->disk_full = self.write_error == ENOSPC || self.write_error == EDQUOT;
    } else if (!has_ended) {
        notice->disk_full = strcmp(notice->error.text, RUN_NO_ROOM_FOR_CAPTURES) == 0;
    }
    return self.write_error == 0 && has_ended;
}

bool spool_begin_reading(FILE *spool, spool_reader *self) {
    trailer end = {0};
    off_t rows_bytes = 0;
    bool is_whole = fseeko(spool, -(off_t)sizeof end, SEEK_END) == 0 &&
                    (rows_bytes = ftello(spool)) >= 0 && fread(&end, sizeof end, 1, spool) == 1 &&
                    end.end_mark == END_MARK && fseeko(spool, 0, SEEK_SET) == 0;
    *self = (spool_reader){spool, end.summary, rows_bytes};
    return is_whole;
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

/* A worker is a fork, so a table has one address in both. */
void *spool_read_row(spool_reader *self, const results_table **table) {
    row_head head;
    if (fread(&head, sizeof head, 1, self->spool) != 1 || results_table_index(head.table) < 0 ||
        head.size_bytes < head.table->row_bytes || head.size_bytes > (size_t)self->left_bytes) {
        return NULL;
    }
    char *row = heap_alloc(1, head.size_bytes);
    if (fread(row, head.size_bytes, 1, self->spool) != 1 || !attach_texts(&head, row)) {
        free(row);
        return NULL;
    }
    self->left_bytes -= (off_t)(sizeof head + head.size_bytes);
    *table = head.table;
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
    spool_reader rows;
    if (!spool_begin_reading(spool, &rows)) {
        return fail_unreadable(run_id, error);
    }
    results_run run = {.run_id = run_id,
                       .point = place.point,
                       .replication = request->replication,
                       .seed = point->seed,
                       .engine = point->engine,
                       .duration_s = (double)point->duration_ns / SIM_S,
                       .fingerprint = rows.summary.fingerprint,
                       .diagnostics_total = rows.summary.diagnostics_total};
    bool stored = results_begin_run(db, &run, error);
    while (stored && rows.left_bytes != 0) {
        const results_table *table = NULL;
        void *row = spool_read_row(&rows, &table);
        stored =
            row != NULL ? results_add_row(db, table, row, error) : fail_unreadable(run_id, error);
        free(row);
    }
    if (stored && results_commit(db, error)) {
        return true;
    }
    results_roll_back(db);
    return false;
}

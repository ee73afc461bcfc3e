/* The file holds the records, each cut to the size of its kind, then the summary. */
#include "batch/spool.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define HEAD_BYTES offsetof(run_record, row)

static const size_t row_bytes[RECORD_KINDS] = {
    [RECORD_CONNECTION] = sizeof(results_connection),
    [RECORD_BIN] = sizeof(results_bin),
    [RECORD_LOAD] = sizeof(results_load),
    [RECORD_DIAGNOSTIC] = sizeof(results_diagnostic),
    [RECORD_TRACE] = sizeof(trace_event),
    [RECORD_RESPONSE_BIN] = sizeof(results_bin),
    [RECORD_FAULT] = sizeof(results_fault),
    [RECORD_INCIDENT] = sizeof(trace_event),
};

#define END_MARK UINT64_C(0x5350304F4C454E44)

typedef struct {
    run_summary summary;
    uint64_t end_mark;
} trailer;

FILE *spool_create(const char *folder) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/.spool-XXXXXX", folder) >= (int)sizeof path) {
        errno = ENAMETOOLONG;
        return NULL;
    }
    int descriptor = mkstemp(path);
    if (descriptor < 0) {
        return NULL;
    }
    unlink(path);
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

bool spool_write_record(FILE *spool, const run_record *record) {
    return fwrite(record, HEAD_BYTES + row_bytes[record->kind], 1, spool) == 1;
}

bool spool_finish(FILE *spool, const run_summary *summary) {
    return fwrite(&(trailer){*summary, END_MARK}, sizeof(trailer), 1, spool) == 1 &&
           fflush(spool) == 0 && !ferror(spool);
}

/* Leaves the file at its first record. */
static bool read_trailer(FILE *spool, trailer *end, off_t *records_bytes) {
    return fseeko(spool, -(off_t)sizeof *end, SEEK_END) == 0 &&
           (*records_bytes = ftello(spool)) >= 0 && fread(end, sizeof *end, 1, spool) == 1 &&
           end->end_mark == END_MARK && fseeko(spool, 0, SEEK_SET) == 0;
}

static uint32_t owner_count(const plant_config *config, record_kind kind) {
    if (kind == RECORD_FAULT) {
        return config->fault_count;
    }
    return kind == RECORD_LOAD ? config->load_count : config->connection_count;
}

static bool read_record(FILE *spool, const plant_config *config, run_record *record) {
    return fread(record, HEAD_BYTES, 1, spool) == 1 && record->kind < RECORD_KINDS &&
           record->owner < owner_count(config, record->kind) &&
           fread(&record->row, row_bytes[record->kind], 1, spool) == 1;
}

static results_trace trace_row(const char *connection, const trace_event *event) {
    return (results_trace){
        .connection = connection,
        .time_s = (double)event->time_ns / SIM_S,
        .event = trace_kind_name(event->kind),
        .monitoring_number = event->monitoring_number,
        .consumer_state = event->consumer_state,
        .rtt_ms = event->round_trip_ns < 0 ? (double)NAN : (double)event->round_trip_ns / SIM_MS,
    };
}

static bool store_fault(run_record *record, const plant_config *config, results_db *db,
                        results_error *error) {
    const fault_config *fault = &config->faults[record->owner];
    results_fault *row = &record->row.fault;
    row->fault = fault->name;
    row->connection = config->connections[fault->connection].name;
    row->kind = scenario_fault_kind_name(fault->kind);
    row->direction = scenario_fault_direction_name(fault->direction);
    return results_add_fault(db, row, error);
}

static bool store_record(run_record *record, const plant_config *config, results_db *db,
                         results_error *error) {
    if (record->kind == RECORD_LOAD) {
        record->row.load.load = config->loads[record->owner].name;
        return results_add_load(db, &record->row.load, error);
    }
    if (record->kind == RECORD_FAULT) {
        return store_fault(record, config, db, error);
    }
    const char *connection = config->connections[record->owner].name;
    switch (record->kind) {
    case RECORD_CONNECTION:
        record->row.connection.connection = connection;
        return results_add_connection(db, &record->row.connection, error);
    case RECORD_BIN:
        record->row.bin.connection = connection;
        return results_add_bin(db, &record->row.bin, error);
    case RECORD_RESPONSE_BIN:
        record->row.bin.connection = connection;
        return results_add_response_bin(db, &record->row.bin, error);
    case RECORD_INCIDENT: {
        results_trace row = trace_row(connection, &record->row.trace);
        return results_add_incident(db, &(results_incident){connection, row.time_s, row.event},
                                    error);
    }
    case RECORD_DIAGNOSTIC:
        record->row.diagnostic.connection = connection;
        record->row.diagnostic.name =
            scl_diagnostic_name((scl_diagnostic)record->row.diagnostic.code);
        return results_add_diagnostic(db, &record->row.diagnostic, error);
    default: {
        results_trace row = trace_row(connection, &record->row.trace);
        return results_add_trace(db, &row, error);
    }
    }
}

static bool fail_unreadable(int64_t run_id, results_error *error) {
    snprintf(error->text, sizeof error->text,
             "the result of run %" PRId64 " cannot be read back from its temporary file", run_id);
    return false;
}

bool spool_store(FILE *spool, const run_request *request, int64_t run_id, results_db *db,
                 results_error *error) {
    const scenario_point *point = request->point;
    trailer end;
    off_t left_bytes = 0;
    if (!read_trailer(spool, &end, &left_bytes)) {
        return fail_unreadable(run_id, error);
    }
    results_run run = {.run_id = run_id,
                       .point = point->description.point,
                       .replication = request->replication,
                       .seed = point->seed,
                       .engine = point->engine,
                       .duration_s = (double)point->duration_ns / SIM_S,
                       .fingerprint = end.summary.fingerprint,
                       .diagnostics_total = end.summary.diagnostics_total};
    bool stored = results_begin_run(db, &run, error);
    while (stored && left_bytes != 0) {
        run_record record;
        if (read_record(spool, &point->plant, &record)) {
            left_bytes -= (off_t)(HEAD_BYTES + row_bytes[record.kind]);
            stored = store_record(&record, &point->plant, db, error);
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

#include "results/read/query.h"
#include "results/store/connection.h"
#include "sample.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <stdio.h>

/* Each row that is read becomes a line of the log. */
static void log_study(void *log, const results_study *row) {
    fprintf(log, "study %s %s %s %g %u\n", row->name, row->sclsim_version, row->ns3_version,
            row->confidence, row->point_count);
}

static void log_point(void *log, uint32_t point, uint32_t planned, uint32_t stored) {
    fprintf(log, "%u: %u of %u runs\n", point, stored, planned);
}

static void log_setting(void *log, uint32_t point, const results_parameter *row) {
    fprintf(log, "%u: %s=%s %g%s\n", point, row->name, row->value, row->number, row->unit);
}

static void log_band(void *log, uint32_t point, const results_band *row) {
    fprintf(log, "%u: %s %s %g %g %s\n", point, row->connection, row->figure, row->low, row->high,
            row->reported);
}

static void log_run_group(void *log, const results_run_group *row) {
    fprintf(log, "%s %ju %g s, %ju runs\n", row->engine, row->seed, row->duration_s, row->runs);
}

static void log_connection(void *log, uint32_t point, const results_connection *row) {
    fprintf(log, "%u: %s %ju %ju %ju %ju %ju %ju %g %ju %g %g\n", point, row->connection,
            row->requests, row->responses_ok, row->timeouts, row->errors_tolerated,
            row->errors_tripped, row->trips, row->availability, row->rtt_count, row->rtt_min_ms,
            row->rtt_mean_ms);
}

static void log_load(void *log, uint32_t point, const results_load *row) {
    fprintf(log, "%u: load %s\n", point, row->load);
}

static void log_fault(void *log, uint32_t point, const results_fault *row) {
    fprintf(log, "%u: %s %s %s %s %g %ju %ju %ju %ju %ju %ju %ju\n", point, row->fault,
            row->connection, row->kind, row->direction, row->rate_hz, row->injected,
            row->caught_by_crc, row->caught_by_mnr, row->caught_by_ids, row->caught_by_timeout,
            row->harmless, row->undetected);
}

static void log_warning(void *log, const char *warning) {
    fprintf(log, "warning %s\n", warning);
}

static char text[4096];
static base_error error;

static bool read_into_text(results_db *db) {
    FILE *log = fmemopen(text, sizeof text, "w");
    const results_reader reader = {log,         log_study, log_point,     log_setting,
                                   log_setting, log_band,  log_run_group, log_connection,
                                   log_load,    log_fault, log_warning};
    bool ok = results_read_study(db, &reader, &error);
    fclose(log);
    return ok;
}

static void a_study_reads_back_as_it_was_written(void **state) {
    (void)state;
    results_db *db = sample_create();
    sample_add_run(db, 3);
    assert_true(read_into_text(db));
    assert_contains(text, "study saw 0.1.0+abc 3.37 0.9 2\n0: 0 of 2 runs\n1: 1 of 2 runs\n");
    assert_contains(text, "1: c.timeout=1s 1s\n1: seed=5 5\n1: c.next=next_scan nan\n"
                          "1: n.read_time=180us 0.00018s\n1: estop rtt_max 70 nan over 70 ms\n"
                          "ns3 9223372036854775807 60 s, 1 runs\n"
                          "1: estop 1 2 3 4 5 6 0.5 7 8 9\n1: load ");
    assert_contains(text,
                    "1: emi estop loss request 0.5 28 1 2 3 4 5 6\nwarning a.yaml:1:2: twins\n");
    results_close(db);
}

static void a_snapshot_does_not_see_later_runs(void **state) {
    (void)state;
    results_db *writer = sample_create();
    results_db *reader = results_open_for_reading("results.db", &error);
    assert_true(results_begin_snapshot(reader, &error));
    assert_true(read_into_text(reader));
    sample_add_run(writer, 1);
    assert_true(read_into_text(reader));
    assert_contains(text, "0: 0 of 2 runs");
    results_end_snapshot(reader);
    assert_true(read_into_text(reader));
    assert_contains(text, "0: 1 of 2 runs");
    results_close(reader);
    results_close(writer);
}

static void a_missing_or_damaged_study_is_refused(void **state) {
    (void)state;
    const char *const damages[] = {
        "UPDATE stored_study SET confidence = 1", "UPDATE stored_study SET point_count = 1",
        "DELETE FROM stored_parameters WHERE point = 1 AND position = 2"};
    results_db *db = sample_create();
    for (size_t i = 0; i < COUNT_OF(damages); i++) {
        assert_true(results_execute(db, "BEGIN", &error) &&
                    results_execute(db, damages[i], &error));
        assert_false(read_into_text(db));
        assert_contains(error.text, "results.db: the description of its study is damaged");
        results_roll_back(db);
    }
    assert_true(results_execute(db, "DELETE FROM stored_study", &error));
    assert_false(read_into_text(db));
    assert_contains(error.text, "holds no study");
    results_close(db);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_study_reads_back_as_it_was_written),
        scratch_test(a_snapshot_does_not_see_later_runs),
        scratch_test(a_missing_or_damaged_study_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The table of requirements, and the one path from rows to verdicts. */
#include "experiments/batch/batch.h"
#include "experiments/scenario/schema/settings.h"
#include "experiments/tune/simulation.h"
#include "experiments/verdicts/rules/rules.h"
#include "experiments/verdicts/study/verdicts.h"
#include "scenario_fixture.h"

#include <string.h>
#include <sys/stat.h>

static bool rests_on(const requirement_kind *kind, const evidence_table *table) {
    const evidence_table *const *next = kind->rests_on;
    while (*next != NULL && *next != table) {
        next++;
    }
    return *next != NULL;
}

static void assert_complete(const requirement_kind *kind) {
    const results_requirement *info = &kind->info;
    assert_true(info->name && info->title && info->heading && info->unit && kind->judge);
    assert_true(info->higher_is_better || info->digits > 0);
    assert_true(kind->target(&(function_config){0}).value == 0);
    const results_requirement_chart *chart = &info->chart;
    assert_true(chart->name == NULL || (chart->title && chart->caption && chart->quantity &&
                                        chart->estimate && chart->bound));

    assert_true(rests_on(kind, &connection_rows) && rests_on(kind, &function_batch_rows));
    for (const evidence_table *const *table = kind->rests_on; *table != NULL; table++) {
        assert_true((*table)->table && (*table)->row_count && (*table)->add);
    }
    if (info->is_statistical) {
        assert_true(info->is_simulated && kind->rate && kind->hint && !kind->calculated_bound);
        assert_true(rests_on(kind, &transit_batch_rows));
    }
}

/* A key without a descriptor would be a requirement that nobody judges. */
TEST(each_requirement_has_a_key_and_a_complete_descriptor) {
    const requirement_kind *const *kind = requirement_kinds;
    for (const scenario_key *key = scenario_keys; key != NULL; key = key_next(key)) {
        if (key->is_requirement) {
            assert_non_null(*kind);
            assert_string_equal(strrchr(key->path, '.') + 1, (*kind)->info.name);
            assert_complete(*kind++);
        }
    }
    assert_null(*kind);
}

/* It has rows in every table but splitting's, and verdicts of every outcome. */
static const char plant[] =
    "duration: 200s\nreplications: 3\nengine: fast\n"
    "nodes: {a: {scan: 50ms}, b: {scan: 50ms}, c: {scan: 50ms}}\n"
    "connections:\n"
    "  ab: {provider: a, consumer: b, timeout: 300ms, operator_ack_necessary: false}\n"
    "  ca: {provider: c, consumer: a, timeout: 300ms, operator_ack_necessary: false,\n"
    "       demand: {every: 10s, lasts: 2s}}\n"
    "  ac: {provider: a, consumer: c, timeout: 300ms, operator_ack_necessary: false}\n"
    "faults: {late: {kind: delay, connection: ac, rate: 100/h, lasts: 1s}}\n"
    "saws: {left: {node: a}, right: {node: b, remote_stop: ab}}\n"
    "script: {on: {saw: right, input: button, at: 1s, lasts: 200ms},\n"
    "         off: {saw: left, input: stop, at: 4s, lasts: 2s}}\n"
    "functions:\n"
    "  stop: {connections: [ab], response_time: 700ms, spurious_trips: 1/h, sil: 3}\n"
    "  echo: {connections: [ca, ac], response_time: 2s, spurious_trips: 1/h, availability: 0.99}\n";

static void assert_same(const results_verdict *a, const results_verdict *b) {
    const results_verdict_row rows[] = {results_verdict_row_of(a), results_verdict_row_of(b)};
    for (size_t i = 0; i < results_verdict_table.column_count; i++) {
        const results_column *column = &results_verdict_table.columns[i];
        const void *left = (const char *)&rows[0] + column->offset_bytes;
        const void *right = (const char *)&rows[1] + column->offset_bytes;
        if (column->type == RESULTS_TEXT) {
            assert_string_equal(*(const char *const *)left, *(const char *const *)right);
        } else {
            assert_memory_equal(left, right,
                                column->type == RESULTS_DOUBLE ? sizeof(double) : sizeof(uint32_t));
        }
    }
}

TEST_WITH(scenario_test, stored_and_fresh_runs_get_the_same_verdicts) {
    const scenario *study = fixture_load(plant, NULL);
    assert_int_equal(mkdir("out", 0777), 0);
    batch_options options = {
        .scenario = study, .folder = "out", .folder_locks = {-1, -1}, .jobs = 1};
    assert_int_equal(batch_run(&options).status, BATCH_DONE);
    base_arena arena = {0};
    base_error error;
    results_db *db = results_open_for_reading("out/results.db", &error);
    study_verdicts stored;
    assert_true(verdicts_judge(db, &arena, &stored, &error));
    results_close(db);

    simulation runs = {.worker_count = 2, .label = "", .error = &error};
    evidence_source source = simulation_source(&runs);
    point_evidence evidence = requirements_start_evidence(&arena, fixture_point(0));
    evidence.runs_planned = 3;
    assert_true(source.simulate(source.context, &evidence, 3));
    size_t table_count = 0;
    for (size_t i = 0; i < RESULTS_TABLE_COUNT; i++) {
        table_count += evidence_takes(&evidence, results_tables[i]);
    }
    assert_int_equal(table_count, 5);
    verdict_list fresh = {0};
    requirements_judge(&arena, &evidence, scenario_confidence(study), &fresh);

    assert_true(fresh.count == 6 && stored.all.count == 6);
    bool has_outcome[RESULTS_FAIL + 1] = {0};
    for (size_t i = 0; i < fresh.count; i++) {
        assert_same(&stored.all.rows[i], &fresh.rows[i]);
        has_outcome[fresh.rows[i].verdict] = true;
    }
    assert_true(has_outcome[RESULTS_PASS] && has_outcome[RESULTS_INCONCLUSIVE] &&
                has_outcome[RESULTS_FAIL]);
    arena_clear(&arena);
}

int main(void) {
    return unit_run(NULL, NULL);
}

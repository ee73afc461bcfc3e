/* The steps of a batch in one process, where the sanitizers see what a worker does. */
#include "batch/plan.h"
#include "batch/spool.h"
#include "models/plant.h"
#include "support/scratch.h"
#include "support/stored.h"

#include <stdlib.h>

static scenario *load_scenario(const char *sweep) {
    char text[512];
    snprintf(text, sizeof text,
             "format: 1\nname: saw\nduration: 5005ms\nreplications: 2\n"
             "nodes: {saw: {server: {stack_delay: {uniform: [0ms, 50ms]}}}, panel: {}}\n"
             "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms,"
             " operator_ack_necessary: false}}\nsweep: {%s}\n",
             sweep);
    scratch_write("saw.yaml", text);
    scenario_error error;
    scenario *loaded = scenario_load("saw.yaml", NULL, 0, &error);
    if (loaded == NULL) {
        fail_msg("%s", error.text);
    }
    return loaded;
}

static void runs_are_numbered_by_point_and_started_by_replication(void **state) {
    (void)state;
    scenario *source = load_scenario("replications: [1, 3, 2]");
    batch_plan plan;
    assert_true(plan_init(&plan, source));
    static const int64_t run_ids[] = {1, 5, 2, 6, 3, 4};
    assert_int_equal(plan.run_count, COUNT_OF(run_ids));
    for (size_t i = 0; i < COUNT_OF(run_ids); i++) {
        assert_int_equal(plan_run_id(&plan, plan.runs[i]), run_ids[i]);
    }
    plan_clear(&plan);
    scenario_free(source);
}

typedef struct {
    FILE *spool;
    double share, abandon_at_share;
} listener;

static void spool_record(void *context, const results_table *table, const void *row) {
    assert_true(spool_write_row(((listener *)context)->spool, table, row));
}

static bool note_share(void *context, double share) {
    listener *self = context;
    assert_between(share, self->share + 1e-9, self->share + 0.01);
    self->share = share;
    return share < self->abandon_at_share;
}

static uint64_t fingerprint_in_one_piece(const run_request *request) {
    const scenario_point *point = request->point;
    sim_network *network = topology_build(&point->network, (const char *[]){"saw", "panel"}, 2);
    sim *run =
        sim_create(&(sim_config){&sim_ns3_engine, network, point->seed, request->replication});
    plant *models = plant_create(run, &point->plant, NULL);
    sim_run_until(run, point->duration_ns);
    uint64_t fingerprint = plant_fingerprint(models);
    sim_destroy(run);
    free(network);
    return fingerprint;
}

static results_db *create_database(const scenario_point *point) {
    results_error error;
    results_db *db = results_open_for_writing("results.db", &error);
    assert_true(results_begin_study(db, &(results_study){"saw", "", "", "", ""}, &error));
    assert_true(results_add_point(db, &point->description, &error));
    assert_true(results_commit(db, &error));
    return db;
}

static void a_sliced_run_is_the_same_run_and_is_stored_only_whole(void **state) {
    (void)state;
    scenario *source = load_scenario("seed: [4]");
    scenario_point *point = scenario_point_create(source, 0);
    run_request request = {point, .replication = 1, .traced = true, .diagnostics_cap = 3};
    listener heard = {spool_create("."), .abandon_at_share = 2};
    run_summary summary;
    assert_null(
        simulate_run(&request, &(run_listener){spool_record, note_share, &heard}, &summary));
    assert_near(heard.share, 1, 0);
    assert_int_equal(summary.fingerprint, fingerprint_in_one_piece(&request));

    results_error error;
    results_db *db = create_database(point);
    assert_false(spool_store(heard.spool, &request, (results_place){0, 1}, db, &error));
    assert_contains(error.text, "run 2 cannot be read back");
    assert_int_equal(fseek(heard.spool, 0, SEEK_END), 0);
    assert_true(spool_finish(heard.spool, &summary));
    assert_true(spool_store(heard.spool, &request, (results_place){0, 1}, db, &error));
    results_close(db);
    assert_stored(".",
                  "SELECT run_id, replication, seed, count(*), diagnostics_total > 3"
                  " FROM runs JOIN diagnostics USING (run_id)",
                  "2|1|4|3|1");
    spool_discard(heard.spool);
    scenario_point_free(point);
    scenario_free(source);
}

static void an_abandoned_run_has_no_result(void **state) {
    (void)state;
    scenario *source = load_scenario("seed: [4]");
    scenario_point *point = scenario_point_create(source, 0);
    listener heard = {spool_create("."), .abandon_at_share = 0.5};
    run_summary summary;
    assert_non_null(simulate_run(&(run_request){point},
                                 &(run_listener){spool_record, note_share, &heard}, &summary));
    assert_between(heard.share, 0.5, 0.51);
    assert_int_equal(ftell(heard.spool), 0);
    spool_discard(heard.spool);
    scenario_point_free(point);
    scenario_free(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(runs_are_numbered_by_point_and_started_by_replication),
        scratch_test(a_sliced_run_is_the_same_run_and_is_stored_only_whole),
        scratch_test(an_abandoned_run_has_no_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

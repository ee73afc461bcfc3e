/* The steps of a batch in one process, where the sanitizers see what a worker does. */
#include "experiments/batch/plan.h"
#include "experiments/batch/spool.h"
#include "models/plant/plant.h"
#include "support/scratch.h"
#include "support/stored.h"

#include <stdlib.h>
#include <string.h>

static scenario *load_scenario(const char *sweep) {
    char text[512];
    snprintf(text, sizeof text,
             "format: 1\nname: saw\nduration: 5005ms\nreplications: 2\n"
             "nodes: {saw: {server: {stack_delay: {uniform: [0ms, 50ms]}}}, panel: {}}\n"
             "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms,"
             " operator_ack_necessary: false}}\nsweep: {%s}\n",
             sweep);
    scratch_write("saw.yaml", text);
    base_error error;
    scenario *loaded = scenario_load("saw.yaml", NULL, 0, &error);
    if (loaded == NULL) {
        fail_msg("%s", error.text);
    }
    return loaded;
}

static void runs_are_numbered_by_point_and_started_by_replication(void **state) {
    (void)state;
    scenario *source = load_scenario("replications: [1, 3, 2]");
    base_arena arena = {0};
    batch_plan plan = plan_create(&arena, source);
    static const int64_t run_ids[] = {1, 5, 2, 6, 3, 4};
    assert_int_equal(plan.run_count, COUNT_OF(run_ids));
    for (size_t i = 0; i < COUNT_OF(run_ids); i++) {
        assert_int_equal(plan_run_id(&plan, plan.runs[i]), run_ids[i]);
    }
    arena_clear(&arena);
    scenario_free(source);
}

enum { SHARED_POINTS = 4, SHARED_REPLICATIONS = 6 };

/* Notes the owner of each run. Returns the size of the share. */
static size_t note_share_of(const char *replications, batch_shard shard,
                            uint32_t owners[SHARED_POINTS][SHARED_REPLICATIONS]) {
    char sweep[64];
    snprintf(sweep, sizeof sweep, "seed: [1, 2, 3, 4], replications: [%s]", replications);
    scenario *source = load_scenario(sweep);
    base_arena arena = {0};
    batch_plan plan = plan_create(&arena, source);
    plan_keep_share(&plan, shard);
    size_t size = plan.run_count;
    for (size_t i = 0; i < size; i++) {
        uint32_t *owner = &owners[plan.runs[i].point][plan.runs[i].replication];
        assert_int_equal(*owner, 0);
        *owner = shard.number;
    }
    arena_clear(&arena);
    scenario_free(source);
    return size;
}

static void shares_are_even_and_stay_when_replications_are_added(void **state) {
    (void)state;
    for (uint32_t count = 1; count <= 25; count++) {
        uint32_t owners[SHARED_POINTS][SHARED_REPLICATIONS] = {0};
        uint32_t earlier[SHARED_POINTS][SHARED_REPLICATIONS] = {0};
        for (uint32_t number = 1; number <= count; number++) {
            assert_int_equal(note_share_of("6", (batch_shard){number, count}, owners),
                             24 / count + (number <= 24 % count));
            note_share_of("3", (batch_shard){number, count}, earlier);
        }
        for (size_t point = 0; point < SHARED_POINTS; point++) {
            assert_memory_equal(owners[point], earlier[point], 3 * sizeof(uint32_t));
            /* No point is left to one shard. */
            assert_true(count == 1 ||
                        memcmp(owners[point], owners[point] + 1, 5 * sizeof(uint32_t)) != 0);
        }
    }
}

/* Leaves the environment with only these variables, which are "NAME=VALUE " each. The first value
 * of a name counts. */
static void set_variables(const char *variables) {
    char name[64], value[32];
    clearenv();
    for (int used = 0; sscanf(variables, " %63[^=]=%31s%n", name, value, &used) == 2;
         variables += used) {
        setenv(name, value, 0);
    }
}

#define ARRAY(id, min, max, step, count)                                                           \
    "SLURM_ARRAY_TASK_ID=" #id " SLURM_ARRAY_TASK_MIN=" #min " SLURM_ARRAY_TASK_MAX=" #max         \
    " SLURM_ARRAY_TASK_STEP=" #step " SLURM_ARRAY_TASK_COUNT=" #count " "
#define SCRIPT "ENVIRONMENT=BATCH SLURM_PROCID=0 SLURM_NTASKS=4 "

static void a_task_learns_its_share_from_its_launcher(void **state) {
    (void)state;
    /* A count of 0 stands for a refusal. */
    static const struct {
        const char *flag, *variables;
        batch_shard expected;
    } cases[] = {
        {"2/3", "", {2, 3}},
        {"0/3", ""},
        {"4/3", ""},
        {"1/3x", ""},
        {"-1/3", ""},
        {"3", ""},
        {"1/4294967297", ""},
        {"auto", ""},
        {"auto", SCRIPT},
        {"auto", SCRIPT ARRAY(0, 0, 3, 1, 4), {1, 4}},
        {"auto", ARRAY(14, 10, 18, 4, 3), {2, 3}},
        {"auto", ARRAY(2, 1, 7, 1, 3)},
        {"auto", "SLURM_ARRAY_TASK_ID=2"},
        {"auto", "SLURM_PROCID=2 SLURM_NTASKS=3", {3, 3}},
        {"auto", "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 " SCRIPT, {2, 2}},
        {"auto", "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 " ARRAY(2, 1, 3, 1, 3), {4, 6}},
        {"auto",
         "OMPI_COMM_WORLD_RANK=4 OMPI_COMM_WORLD_SIZE=8 SLURM_STEP_NUM_TASKS=2 " SCRIPT,
         {5, 8}},
        {"auto", "PMI_RANK=0 PMI_SIZE=2", {1, 2}},
        {"auto", "PMI_RANK=2 PMI_SIZE=2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_variables(cases[i].variables);
        batch_shard shard;
        assert_int_equal(shard_parse(cases[i].flag, &shard, &(base_error){""}),
                         cases[i].expected.count != 0);
        if (cases[i].expected.count != 0) {
            assert_memory_equal(&shard, &cases[i].expected, sizeof shard);
        }
    }
    set_variables("MPI_LOCALNRANKS=4");
    assert_int_equal(shard_fair_cores(16, 16), 4);
    assert_int_equal(shard_fair_cores(2, 2), 1);
    set_variables("SLURM_CPUS_PER_TASK=3");
    assert_int_equal(shard_fair_cores(16, 16), 3);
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
    base_arena arena = {0};
    const sim_network *network = scenario_point_network(&arena, point);
    sim *run =
        sim_create(&(sim_config){&sim_ns3_engine, network, point->seed, request->replication});
    plant *models = plant_create(run, &point->plant, NULL);
    sim_run_until(run, point->duration_ns);
    uint64_t fingerprint = plant_fingerprint(models);
    sim_destroy(run);
    arena_clear(&arena);
    return fingerprint;
}

static results_db *create_database(const scenario_point *point) {
    base_error error;
    results_db *db = results_open_for_writing("results.db", &error);
    assert_true(results_begin_deriving(db, &error));
    assert_true(results_add_study(db, &(results_study){"saw", "", "", "", ""}, &error));
    assert_true(results_add_point(db, &point->description, &error));
    assert_true(results_commit(db, &error));
    return db;
}

static void a_sliced_run_is_the_same_run_and_is_stored_only_whole(void **state) {
    (void)state;
    skip_without_ns3();
    scenario *source = load_scenario("seed: [4]");
    scenario_point *point = scenario_point_create(source, 0);
    run_request request = {point, .replication = 1, .traced = true, .diagnostics_cap = 3};
    listener heard = {spool_create("."), .abandon_at_share = 2};
    run_summary summary;
    base_error error;
    assert_true(simulate_run(&request, &(run_listener){spool_record, note_share, &heard}, &summary,
                             &error));
    assert_near(heard.share, 1, 0);
    assert_int_equal(summary.fingerprint, fingerprint_in_one_piece(&request));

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
    skip_without_ns3();
    scenario *source = load_scenario("seed: [4]");
    scenario_point *point = scenario_point_create(source, 0);
    listener heard = {spool_create("."), .abandon_at_share = 0.5};
    run_summary summary;
    base_error error;
    assert_false(simulate_run(&(run_request){point},
                              &(run_listener){spool_record, note_share, &heard}, &summary, &error));
    assert_between(heard.share, 0.5, 0.51);
    assert_int_equal(ftell(heard.spool), 0);
    spool_discard(heard.spool);
    scenario_point_free(point);
    scenario_free(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(runs_are_numbered_by_point_and_started_by_replication),
        scratch_test(shares_are_even_and_stay_when_replications_are_added),
        scratch_test(a_sliced_run_is_the_same_run_and_is_stored_only_whole),
        scratch_test(an_abandoned_run_has_no_result),
        /* Last, since it empties the environment. */
        cmocka_unit_test(a_task_learns_its_share_from_its_launcher),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Studies that grow, are shared out, or are killed. Each must end as one undisturbed batch does. */
#include "program.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define RUN "run", "line.yaml", "--no-report"
#define run_line(status, ...) sclsim(status, RUN, __VA_ARGS__)
#define merge(status, ...) sclsim(status, "merge", "--no-report", __VA_ARGS__)
#define TIMEOUTS(list) "--set", ("sweep={connections.estop.timeout: [" list "]}")

/* Four runs, on a link that loses enough for each to differ. */
static int line_enter(void **state) {
    if (scratch_enter(state) != 0) {
        return -1;
    }
    scratch_write("line.yaml",
                  "format: 1\nname: line\nengine: fast\nduration: 5s\nreplications: 2\n"
                  "nodes: {saw: {}, panel: {}}\nnetwork: {topology: direct, loss: 0.1}\n"
                  "connections: {estop: {provider: saw, consumer: panel, timeout: 40ms,"
                  " mapper: pubsub, operator_ack_necessary: false}}\n"
                  "functions: {stop: {connections: [estop], response_time: 1s}}\n"
                  "sweep: {connections.estop.timeout: [20ms, 40ms]}\n");
    return 0;
}
#define line_test(test) cmocka_unit_test_setup_teardown(test, line_enter, scratch_leave)

/* In every view. Warnings name files, which does not matter here: there are none. */
static void assert_same_results(const char *folder, const char *other) {
    stored_rows views = stored_query(folder, "SELECT name FROM sqlite_schema WHERE type = 'view'");
    for (const char *view = strtok(views.text, ","); view != NULL; view = strtok(NULL, ",")) {
        char *sql = sqlite3_mprintf(
            "ATTACH '%q/results.db' AS other; WITH a AS (SELECT * FROM main.%s), b AS (SELECT *"
            " FROM other.%s) SELECT %Q WHERE (SELECT count(*) FROM a) <> (SELECT count(*) FROM b)"
            " OR EXISTS (SELECT * FROM a EXCEPT SELECT * FROM b)",
            other, view, view, view);
        assert_stored(folder, sql, "");
        sqlite3_free(sql);
    }
    assert_stored(folder, "SELECT count(*) > 0 FROM verdicts; PRAGMA foreign_key_check", "1");
}

#define GROWN TIMEOUTS("40ms, 30ms, 20ms"), "--set", "replications=3", "--trace"

TEST_WITH(line_test, a_grown_study_runs_only_what_is_new_and_equals_a_fresh_one) {
    run_line(0, "--out", "grown", "--trace");
    const char *said = run_line(0, "--out", "grown", GROWN).err;
    assert_contains(said, "already holds 4 of 9 runs");
    assert_contains(said, "5 runs done");
    run_line(0, "--out", "fresh", GROWN);
    assert_same_results("grown", "fresh");
}

TEST_WITH(line_test, a_key_that_was_fixed_may_join_the_sweep) {
    run_line(0, "--out", "grown");
    assert_contains(run_line(0, "--out", "grown", "--set", "sweep.seed=[2, 1]").err, "4 runs done");
    run_line(0, "--out", "fresh", "--set", "sweep.seed=[2, 1]");
    assert_same_results("grown", "fresh");
}

TEST_WITH(line_test, a_smaller_study_deletes_nothing_and_adds_to_the_larger) {
    run_line(0, "--out", "kept", "--only", "1");
    const char *said =
        run_line(0, "--out", "kept", TIMEOUTS("40ms"), "--set", "replications=1").err;
    assert_contains(said, "holds a larger study, of 4 runs");
    assert_stored("kept", "SELECT run_id, point, replication FROM runs ORDER BY 1", "1|0|0,3|1|0");
    assert_stored("kept", "SELECT * FROM missing_runs ORDER BY 1", "2|0|1,4|1|1");
    assert_stored("kept", "SELECT DISTINCT verdict FROM verdicts", "inconclusive");
    run_line(0, "--out", "kept");
    run_line(0, "--out", "fresh");
    assert_same_results("kept", "fresh");
}

TEST_WITH(line_test, a_study_that_gains_and_loses_runs_is_refused) {
    run_line(0, "--out", "kept");
    shell(0, "cp kept/results.db before.db");
    assert_contains(run_line(2, "--out", "kept", TIMEOUTS("40ms, 60ms")).err,
                    "holds runs with connections.estop.timeout=20ms, which the given sweep lacks");
    assert_contains(
        run_line(2, "--out", "kept", TIMEOUTS("20ms, 40ms, 60ms"), "--set", "replications=1").err,
        "stored: replications: 2\n  given:  replications: 1");
    assert_contains(
        run_line(2, "--out", "kept", "--set", "replications=3", "--set", "nodes.saw.scan=5ms").err,
        "differs at nodes.saw.scan:\n  stored: scan: 10ms\n  given:  scan: 5ms");
    shell(0, "cmp kept/results.db before.db");
}

TEST_WITH(line_test, a_changed_input_file_is_refused) {
    const char *jitter = "nodes.saw.jitter={empirical: jitter.csv}";
    scratch_write("jitter.csv", "jitter_ms\n1\n2\n");
    run_line(0, "--set", jitter);
    scratch_write("jitter.csv", "jitter_ms\n1\n3\n");
    assert_contains(run_line(2, "--set", jitter).err, "differs at nodes.saw.jitter");
}

/* A stand-in, which spares gnuplot's time. */
#define DRAW_REPORT                                                                                \
    "cd out; mkdir -p plots; touch report.html plots/verdicts.png; echo verdicts.png "             \
    ">plots/.drawn"

TEST_WITH(line_test, verdicts_and_report_do_not_outlast_their_runs) {
    run_line(0, "--out", "out");
    assert_stored("out", "SELECT DISTINCT verdict FROM verdicts", "pass");
    shell(0, DRAW_REPORT "; touch plots/own.png");
    run_line(0, "--out", "out");
    merge(0, "out", "out");
    assert_true(scratch_exists("out/report.html"));
    run_line(0, "--out", "out", "--set", "replications=4", "--only", "3");
    assert_stored("out", "SELECT DISTINCT verdict FROM verdicts", "inconclusive");
    assert_string_equal(shell(0, "cd out; ls -A . plots").out,
                        ".:\nplots\nresults.db\n\nplots:\nown.png\n");

    shell(0, DRAW_REPORT);
    run_line(0, "--out", "rest", "--set", "replications=4");
    merge(0, "out", "rest");
    assert_false(scratch_exists("out/report.html") || scratch_exists("out/plots/verdicts.png"));
}

TEST_WITH(line_test, verdicts_that_were_not_stored_are_not_exported_as_none) {
    run_line(0, "--out", "out");
    /* As a batch leaves it that is killed after its last run. */
    stored_query("out", "DELETE FROM stored_verdicts");
    assert_contains(sclsim(1, "export", "out", "verdicts").err, "holds no verdicts");
    run_line(0, "--out", "out");
    assert_contains(sclsim(0, "export", "out", "verdicts").out, ",pass,");
}

TEST_WITH(line_test, a_pass_does_not_outlast_shards_that_grow_its_study) {
    run_line(0, "--out", "out");
    shell(0, DRAW_REPORT);
    run_line(0, "--out", "out", "--set", "replications=3", "--shard", "1/1");
    assert_false(scratch_exists("out/report.html") || scratch_exists("out/plots"));
    program_result checked = sclsim(3, "check", "out");
    assert_contains(checked.err, "from 4 to 6 runs. Merge them: sclsim merge out out");
    assert_string_equal(checked.out, "");
    merge(0, "out", "out");
    sclsim(0, "check", "out");
}

TEST_WITH(line_test, a_value_in_another_unit_is_the_same_point) {
#define RANGE                                                                                      \
    "--set", "sweep={connections.estop.timeout: {from: 0.02s, to: 0.04s, step: 0.01s}}", "--set",  \
        "network.rate=0.1Gbps"
    run_line(0, "--out", "grown");
    assert_contains(run_line(0, "--out", "grown", RANGE).err, "already holds 4 of 6 runs");
    run_line(0, "--out", "fresh", RANGE);
    assert_same_results("grown", "fresh");
    run_line(2, "--out", "grown", RANGE, "--set", "nodes.saw.scan=10us");
    run_line(2, "--out", "grown", RANGE, "--set", "network.rate=0.1Mbps");
}

TEST_WITH(line_test, captures_are_made_up_for_and_follow_their_runs) {
    run_line(0, "--out", "out", TIMEOUTS("40ms"));
    assert_contains(run_line(0, "--out", "out", TIMEOUTS("40ms"), "--pcap").err, "2 runs done");
    scratch_write("out/pcap/run-2/mark", "");
    run_line(0, "--out", "out");
    assert_string_equal(shell(0, "cd out; ls -A . pcap; ls pcap/*/mark").out,
                        ".:\npcap\nresults.db\n\npcap:\nrun-3\nrun-4\npcap/run-4/mark\n");
}

TEST_WITH(line_test, captures_of_a_deleted_database_are_not_taken_over) {
    run_line(0, "--out", "fresh", "--pcap", "--set", "seed=2");
    run_line(0, "--out", "out", "--pcap");
    shell(0, "cp -r out/pcap first; rm out/results.db");
    run_line(0, "--out", "out", "--pcap", "--set", "seed=2");
    shell(0, "diff -r fresh/pcap out/pcap && diff -r first out/pcap-former-*");
}

TEST_WITH(line_test, shards_of_one_folder_merge_into_the_whole) {
    run_line(0, "--out", "whole", "--trace");
    shell(0, "for i in 1 2 3 4 5; do PMI_RANK=$((i - 1)) PMI_SIZE=5 \"$0\" run line.yaml --trace"
             " --out common --shard auto & done; wait");
    assert_stored("common/shard-2-of-5", "SELECT count(*) FROM runs", "1");
    sclsim(3, "check", "common/shard-2-of-5");
    assert_contains(sclsim(2, "check", "common").err, "sclsim merge common common");
    assert_contains(merge(0, "apart", "common", "whole").err,
                    "4 runs added from 6 databases; 4 rep");
    assert_same_results("apart", "whole");
    sclsim(0, "merge", "common", "common");
    assert_same_results("common", "whole");
    assert_int_equal(access("common/report.html", F_OK), 0);
}

TEST_WITH(line_test, a_merged_study_grows_on_other_shards) {
    run_line(0, "--out", "common", "--trace", "--shard", "1/1");
    merge(0, "common", "common");
    run_line(0, "--out", "common", GROWN, "--shard", "1/2");
    run_line(0, "--out", "common", GROWN, "--shard", "2/2");
    assert_contains(merge(0, "common", "common").err, "5 runs added from 3 databases; 4 repeated");
    run_line(0, "--out", "fresh", GROWN);
    assert_same_results("common", "fresh");
    merge(0, "again", "common/shard-1-of-1", "common/shard-1-of-2", "common/shard-2-of-2");
    assert_same_results("again", "fresh");
}

TEST_WITH(line_test, missing_runs_are_named_and_cost_the_pass) {
    run_line(0, "--out", "common", "--shard", "1/2");
    assert_contains(merge(1, "out", "common").err,
                    "  point 0 (connections.estop.timeout=20ms): run 2\n"
                    "  point 1 (connections.estop.timeout=40ms): run 3\n");
    assert_stored("out", "SELECT DISTINCT verdict FROM verdicts", "inconclusive");
    assert_contains(run_line(0, "--out", "out").err, "2 runs done");
}

TEST_WITH(line_test, shards_of_another_study_or_version_are_refused) {
    run_line(0, "--out", "a", "--shard", "1/2");
    run_line(0, "--out", "b", "--shard", "2/2", "--set", "seed=2");
    assert_contains(merge(2, "out", "a", "b").err, "stored: seed: 2\n  given:  seed: 1");
    assert_contains(merge(2, "out", "a", "nowhere").err, "nowhere: No such file");
    shell(0, "cp -r a/shard-1-of-2 c");
    stored_query("c", "UPDATE stored_runs SET fingerprint = 'other' WHERE run_id = 4");
    assert_contains(merge(2, "out", "a", "c").err, "its run 4 has the fingerprint other");
    stored_query("c", "UPDATE stored_study SET sclsim_version = '0.0.1+old'");
    assert_contains(merge(2, "out", "a", "c").err, "holds runs of sclsim 0.0.1+old");
    stored_query("c", "PRAGMA user_version = 99");
    assert_contains(merge(2, "out", "a", "c").err, "c/results.db: has format 99");
    assert_int_not_equal(access("out", F_OK), 0);

    merge(1, "out", "a");
    merge(2, "out", "b");
    assert_stored("out", "SELECT run_id, seed FROM runs ORDER BY 1", "1|1,4|1");
}

/* The one run that "a" holds has a place in each of the other studies. */
TEST_WITH(line_test, a_merge_drops_no_planned_run) {
    run_line(0, "--out", "a", "--only", "1");
    run_line(0, "--out", "b", TIMEOUTS("20ms, 60ms"));
    assert_contains(merge(2, "out", "b", "a").err,
                    "plans runs with connections.estop.timeout=40ms");
    merge(2, "out", "a", "b");
    merge(2, "a", "b");
    run_line(0, "--out", "c", TIMEOUTS("20ms, 40ms, 60ms, 80ms, 100ms"), "--set", "replications=1");
    assert_contains(merge(2, "out", "c", "a").err, "plans runs beyond the given replications");
}

/* The stand-in for sbatch runs a job at once, and gives its exit status for its ID. */
TEST_WITH(line_test, the_merge_job_fails_if_the_shards_were_refused) {
    scratch_write("sbatch", "#!/bin/sh\nwhile [ \"${1#--}\" != \"$1\" ]; do shift; done\n"
                            "PMI_RANK=0 PMI_SIZE=1 bash \"$@\" >&2; echo $?\n");
#define SUBMIT                                                                                     \
    "chmod +x sbatch; SCLSIM=\"$0\" PATH=.:$PATH bash '" SOURCE_DIR                                \
    "/experiments/slurm/sclsim.sbatch' 1 line.yaml out"
    run_line(0, "--out", "out", "--shard", "1/1");
    program_result statuses = shell(0, SUBMIT " --set seed=2");
    assert_string_equal(statuses.out, "2 2\n");
    assert_null(strstr(statuses.err, "pass"));
    assert_false(scratch_exists("out/report.html"));
}

static double now_s(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Each stored run has all its rows, and verdicts are those of the stored runs. */
static double count_whole_runs(const char *folder) {
    assert_stored(
        folder,
        "PRAGMA integrity_check; PRAGMA foreign_key_check;"
        " SELECT run_id FROM runs r LEFT JOIN connection_results c USING (run_id)"
        " WHERE rtt_count IS NOT (SELECT ifnull(sum(count), 0) FROM rtt_histogram h"
        " WHERE h.run_id = r.run_id);"
        " SELECT point FROM verdicts JOIN points USING (point) WHERE runs <> runs_finished",
        "ok");
    return stored_number(folder, "SELECT count(*) FROM runs");
}

/* The study grows at each start, so a kill may also hit its renumbering. The moments lie around
 * the end of the time that one undisturbed step takes; what is asserted holds for any moment. */
TEST_WITH(line_test, a_batch_killed_at_random_moments_loses_nothing) {
    enum { KILLS = 32, STEP = 2 };
    static const int signals[] = {SIGKILL, SIGKILL, SIGKILL, SIGINT};
    char replications[32];
    double started_s = now_s();
    run_line(0, "--out", "killed", "--jobs", "2");
    double step_s = now_s() - started_s, held = 4;
    unsigned short random_state[3] = {1, 2, 3};
    for (int i = 0; i < KILLS; i++) {
        snprintf(replications, sizeof replications, "replications=%d", 2 + STEP * (i + 1));
        program batch =
            program_start(SCLSIM(RUN, "--out", "killed", "--jobs", "2", "--set", replications), -1);
        usleep((useconds_t)((0.5 + 0.7 * erand48(random_state)) * step_s * 1e6));
        kill(i % 2 == 0 ? batch.pid : -batch.pid, signals[i / 2 % 4]);
        assert_true(program_finish(batch).status <= 0);
        double now_held = count_whole_runs("killed");
        assert_true(now_held >= held);
        held = now_held;
    }
    run_line(0, "--out", "killed", "--set", replications);
    run_line(0, "--out", "whole", "--set", replications);
    assert_same_results("killed", "whole");
}

int main(void) {
    return unit_run(NULL, NULL);
}

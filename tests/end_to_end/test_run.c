#include "saw.h"

#include <string.h>

TEST_WITH(saw_test, run_writes_results_plots_and_report) {
    program_result result = sclsim(0, "run", "saw.yaml");
    assert_contains(result.out, "200");
    assert_contains(result.err, "4 runs done");
    assert_null(strpbrk(result.err, "\r\033"));
    assert_string_equal(shell(0, "ls -A out/saw").out,
                        "plots\nreport.html\nresults.db\nscenario.yaml\n");
    assert_stored("out/saw",
                  "SELECT run_id, study, point, replication, duration_s, value, number"
                  " FROM runs JOIN run_parameters USING (run_id) ORDER BY run_id",
                  "1|saw|0|0|2.0|20ms|0.02,2|saw|0|1|2.0|20ms|0.02,"
                  "3|saw|1|0|2.0|200ms|0.2,4|saw|1|1|2.0|200ms|0.2");
    assert_stored("out/saw", "SELECT DISTINCT engine FROM runs", DEFAULT_ENGINE);
    stored_rows versions = stored_query(
        "out/saw", "SELECT sclsim_version || ' (ns-3 ' || ns3_version || ',' FROM study");
    assert_contains(sclsim(0, "--version").out, versions.text);
}

TEST_WITH(saw_test, report_redraws_and_a_failure_to_plot_keeps_the_results) {
    assert_contains(shell(0, "PATH=/nowhere \"$0\" run saw.yaml --out 'my out'").err,
                    "sclsim report 'my out'");
    assert_stored("my out", "SELECT count(*) FROM runs", "4");
    shell(0, "grep -q '<h2>Results</h2>' 'my out/report.html'");
    shell(1, "PATH=/nowhere \"$0\" report 'my out'");
    sclsim(0, "report", "my out");
    assert_true(scratch_exists("my out/report.html"));
}

TEST_WITH(saw_test, a_finding_comes_first_with_a_command_that_repeats_its_run) {
    shell(0, "mkdir \"it's \\$out\" && echo mine > \"it's \\$out/scenario.yaml\"");
    const char *folder = "it's $out";
    const char *printed = sclsim(0, "run", "saw.yaml", "--out", folder, "--set",
                                 "faults.bad={kind: undetectable, connection: estop, at: 1s}",
                                 "--set", "connections.estop.demand={every: 300ms, lasts: 1ms}")
                              .out;
    /* Point 0 accepts no response at all. */
    assert_ptr_equal(strstr(printed, "SAFETY FINDING: in 2 of 4 runs"), printed);
    assert_contains(printed, "Run 4 (timeout 200ms, replication 1):\n  “estop” accepted 1 response "
                             "that it should not have; wrong data first at 1.");
    assert_contains(printed, "Demands that were missed: ");
    scratch_write("printed", printed);
    shell(0, "rm saw.yaml && mkdir elsewhere && cd elsewhere && eval \"$(grep -e '--only 4' "
             "../printed) --no-report\"");
    assert_stored(folder,
                  "ATTACH 'it''s $out/run-4/results.db' AS again; SELECT run_id, a.fingerprint = "
                  "b.fingerprint,"
                  " (SELECT time_s FROM again.trace WHERE event = 'wrong_accepted') = (SELECT "
                  "time_s FROM main.incidents WHERE run_id = 4)"
                  " FROM main.runs a JOIN again.runs b USING (run_id)",
                  "4|1|1");
    assert_string_equal(shell(0, "cd it*; cat scenario.yaml; ls *.yaml").out,
                        "mine\nscenario-2.yaml\nscenario.yaml\n");
    const char *page = shell(0, "grep -v '^<img' it*/report.html").out;
    assert_contains(page, "</h1>\n<section class=\"finding\">\n<h2>SAFETY FINDING");
    assert_contains(page, " --only 4 --trace ");
    assert_contains(page, "<h2>Injected faults</h2>");
    assert_contains(page, "<h2>Warnings about the scenario</h2>\n<ul class=\"warning\">\n<li>");
}

TEST_WITH(saw_test, figures_land_in_their_columns) {
    run_saw(0, "--out=a/b/");
    assert_string_equal(shell(0, "ls -A a/b").out, "results.db\n");
    /* A call takes the five scans of its method, so more than 40 ms. */
    assert_stored("a/b",
                  "SELECT timeout_ms, timeouts > 0, responses_ok > 0, availability > 0.9,"
                  " sfrt_bound_ms FROM connection_results WHERE run_id IN (1, 3) ORDER BY run_id",
                  "20.0|1|0|0|50.0,200.0|0|1|1|410.0");
    assert_stored("a/b",
                  "SELECT 40 < rtt_min_ms AND rtt_min_ms <= rtt_mean_ms + 1e-9 AND rtt_mean_ms <="
                  " rtt_p99_ms + 1e-9 AND rtt_p99_ms <= rtt_max_ms AND rtt_max_ms < 60,"
                  " abs(availability - process_values_s / enabled_s) < 1e-12, undetected"
                  " FROM connection_results WHERE run_id = 3",
                  "1|1|0");
    assert_stored("a/b", "SELECT DISTINCT load, sent BETWEEN 95 AND 100 FROM load_results",
                  "stress|1");
    assert_stored("a/b", "SELECT DISTINCT connection, code, name FROM diagnostics",
                  "estop|8|CommErrTO");
}

TEST_WITH(saw_test, what_was_not_measured_is_null) {
    run_saw(0, "--set", "network.loss=1");
    assert_stored("out/saw",
                  "SELECT DISTINCT rtt_count, rtt_min_ms, rtt_mean_ms, rtt_p99_ms, rtt_max_ms,"
                  " availability FROM connection_results",
                  "0|NULL|NULL|NULL|NULL|0.0");
    assert_stored("out/saw", "SELECT DISTINCT rtt_mean_ms, rtt_max_ms FROM load_results",
                  "NULL|NULL");
}

TEST_WITH(saw_test, the_seed_alone_decides_the_results) {
    run_saw(0, "--out", "one", "--jobs", "1");
    run_saw(0, "--out", "three", "--jobs", "3");
    assert_same_runs("one", "three");
    run_saw(0, "--out", "other", "--set", "seed=2");
    assert_stored("one",
                  "ATTACH 'other/results.db' AS other; SELECT count(DISTINCT fingerprint) FROM"
                  " (SELECT fingerprint FROM main.runs UNION SELECT fingerprint FROM other.runs)",
                  "8");
    assert_stored("other", "SELECT DISTINCT seed FROM runs", "2");
}

TEST_WITH(saw_test, the_stored_scenario_repeats_the_study) {
    run_saw(0, "--set", "seed=7", "--set", "nodes.saw.jitter={uniform: [0ms, 1ms]}");
    scratch_write("stored.yaml", stored_query("out/saw", "SELECT scenario FROM study").text);
    sclsim(0, "run", "stored.yaml", "--out", "again", "--no-report");
    assert_same_runs("out/saw", "again");
}

TEST_WITH(saw_test, tracing_records_the_run_without_changing_it) {
    run_saw(0, "--out", "plain");
    run_saw(0, "--out", "traced", "--trace");
    assert_same_runs("plain", "traced");
    assert_stored("plain", "SELECT count(*) FROM trace", "0");
    assert_stored("traced",
                  "SELECT sum(event = 'request') = requests, sum(event = 'accept') = responses_ok,"
                  " sum(event = 'timeout') = timeouts, count(rtt_ms) = rtt_count FROM trace"
                  " JOIN connection_results USING (run_id, connection) GROUP BY run_id",
                  "1|1|1|1,1|1|1|1,1|1|1|1,1|1|1|1");
}

TEST_WITH(saw_test, the_histogram_holds_every_round_trip_to_one_percent) {
    run_saw(0, "--trace", "--set", "nodes.saw.jitter={uniform: [0ms, 5ms]}");
    assert_stored("out/saw",
                  "SELECT sum(count) = rtt_count, max(high_ms / low_ms) < 1.01 FROM rtt_histogram"
                  " JOIN connection_results USING (run_id, connection) GROUP BY run_id",
                  "1|1,1|1,1|1,1|1");
    assert_stored("out/saw",
                  "SELECT DISTINCT count = (SELECT count(*) FROM trace t WHERE t.run_id = h.run_id"
                  " AND rtt_ms >= low_ms AND rtt_ms < high_ms) FROM rtt_histogram h",
                  "1");
}

TEST_WITH(saw_test, diagnostics_are_capped_and_their_total_is_kept) {
    /* Round trips straddle the timeout, so it is reported again and again. */
    run_saw(0, "--only", "3", "--set", "duration=1000s", "--set", "load.stress.clients=0", "--set",
            "connections.estop.operator_ack_necessary=false", "--set",
            "nodes.saw.server.stack_delay={uniform: [0ms, 150ms]}");
    assert_stored("out/saw",
                  "SELECT count(*), diagnostics_cap, diagnostics_total > diagnostics_cap"
                  " FROM diagnostics JOIN runs USING (run_id)",
                  "1000|1000|1");
}

TEST_WITH(saw_test, only_missing_runs_are_made) {
    run_saw(0, "--out", "whole");
    assert_contains(run_saw(0, "--only", "3").err, "holds 1 of 4 runs");
    assert_stored("out/saw", "SELECT run_id FROM runs", "3");
    assert_contains(sclsim(0, "export", "out/saw", "runs").err, "is incomplete");
    assert_contains(run_saw(0, "--jobs", "1").err, "3 runs done");
    assert_same_runs("whole", "out/saw");
    program_result result = run_saw(0, "--jobs", "1");
    assert_contains(result.err, "already holds 4 of 4 runs");
    assert_null(strstr(result.err, "done"));
    assert_contains(result.out, "200");
}

TEST_WITH(saw_test, another_study_is_never_mixed_in) {
    run_saw(0, "--out", "kept");
    shell(0, "cp kept/results.db before.db");
    const char *message = run_saw(2, "--out", "kept", "--set", "duration=3s").err;
    assert_contains(message, "stored: duration: 2s\n  given:  duration: 3s");
    assert_contains(message, "--out");
    assert_contains(run_saw(2, "--out", "kept", "--trace").err, "without --trace");
    shell(0, "cmp kept/results.db before.db");

    stored_query("kept", "UPDATE stored_study SET sclsim_version = '0.0.1+old'");
    assert_contains(run_saw(2, "--out", "kept").err, "sclsim 0.0.1+old");
    stored_query("kept", "PRAGMA user_version = 99");
    assert_contains(run_saw(2, "--out", "kept").err, "kept/results.db: has format 99");
    assert_contains(sclsim(2, "export", "kept", "runs").err, "kept/results.db: has format 99");
    assert_contains(sclsim(2, "report", "kept").err, "kept/results.db: has format 99");
}

TEST_WITH(saw_test, export_prints_csv_or_json) {
    run_saw(0, "--set", "seed=5");
    program_result result = sclsim(0, "export", "out/saw", "load_results");
    assert_contains(result.out, "engine,connections.estop.timeout,");
    assert_contains(result.out, "\r\n4,saw,1,1,5," DEFAULT_ENGINE ",200ms,0.2,stress,");
    assert_string_equal(result.err, "");
    assert_contains(sclsim(0, "export", "out/saw", "runs", "--format=json").out,
                    "[\n{\"run_id\": 1, \"study\": \"saw\", ");
}

TEST_WITH(saw_test, the_default_is_a_worker_for_each_usable_core) {
    shell(0, "unset OMP_NUM_THREADS OMP_THREAD_LIMIT; n=$(nproc); \"$0\" run saw.yaml --no-report"
             " --set replications=$n --set duration=1ms 2>&1 | grep \"runs on $n worker\"");
}

int main(void) {
    return unit_run(NULL, NULL);
}

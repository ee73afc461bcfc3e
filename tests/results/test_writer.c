#include "results/read/outline.h"
#include "results/read/read.h"
#include "sample.h"
#include "support/scratch.h"
#include "support/stored.h"

#define assert_columns(view, expected)                                                             \
    assert_stored(".", "SELECT name FROM pragma_table_info('" view "')", expected)

TEST_WITH(scratch_test, views_keep_their_public_columns) {
    results_close(sample_create());
    assert_columns("runs", "run_id,study,point,replication,seed,engine,duration_s,fingerprint,"
                           "diagnostics_total,diagnostics_cap,errors_cap,findings_cap");
    assert_columns("run_parameters", "run_id,name,value,number,unit,position");
    assert_columns(
        "connection_results",
        "run_id,connection,requests,responses_ok,timeouts,errors_tolerated,"
        "errors_tripped,trips,undetected,availability,rtt_count,rtt_min_ms,rtt_mean_ms,"
        "rtt_p99_ms,rtt_max_ms,demands,demands_missed,response_max_ms,sfrt_bound_ms,"
        "timeout_ms,enabled_s,process_values_s,calls_unanswered,reconnects,position,"
        "overdue,response_mean_ms,error_interval_limit_min,demands_in_safe_state,scan_ms");
    assert_columns("fault_results", "run_id,fault,connection,kind,direction,rate_hz,injected,"
                                    "caught_by_crc,caught_by_mnr,caught_by_ids,caught_by_timeout,"
                                    "harmless,undetected,no_verdict,position");
    assert_columns("response_histogram", "run_id,connection,low_ms,high_ms,count");
    assert_columns("incidents", "run_id,connection,time_s,event,position");
    assert_columns("warnings", "study,warning,position");
    assert_columns(
        "load_results",
        "run_id,load,sent,answered,rtt_mean_ms,rtt_max_ms,refused,unsent,delivered,position");
    assert_columns("diagnostics", "run_id,connection,time_s,code,name,position");
    assert_columns("verdicts",
                   "study,point,function,requirement,target,estimate,bound,verdict,"
                   "opposite_bound,unit,confidence,further_time_s,runs,simulated_s,sil,pfd_avg,"
                   "method,claim,reason,evidence,assumptions,position");
    assert_columns("rtt_histogram", "run_id,connection,low_ms,high_ms,count");
    assert_columns("trace", "run_id,connection,time_s,event,monitoring_number,consumer_state,"
                            "rtt_ms,position");
    assert_columns("study", "study,description,scenario,sclsim_version,ns3_version,confidence,"
                            "point_count,traced,diagnostics_cap,errors_cap,findings_cap");
    assert_columns("points", "point,replications,runs_finished");
    assert_columns("point_parameters", "point,name,value,number,unit,position");
    assert_columns("fitted_settings", "point,name,value,number,unit,position");
    assert_columns("measured_bands", "point,name,connection,figure,low,high,reported,position");
}

TEST_WITH(scratch_test, every_value_lands_in_its_column) {
    results_db *db = sample_create();
    sample_add_run(db, 3);
    results_close(db);
    assert_stored(".", "SELECT * FROM study",
                  "saw|It's a \"saw\".|format: 1\nnodes:\n  scan: 10ms\nseed: 1\n|0.1.0+abc|3.37|"
                  "0.9|2|0|7|8|6");
    assert_stored(".", "SELECT * FROM points", "0|2|0,1|2|1");
    assert_stored(".", "SELECT * FROM measured_bands",
                  "1|idle|estop|rtt_max|70.0|NULL|over 70 ms|0");
    assert_stored(".", "SELECT * FROM fitted_settings", "1|n.read_time|180us|0.00018|s|0");
    assert_stored(".", "SELECT * FROM runs",
                  "3|saw|1|0|9223372036854775807|ns3|60.0|00000000000000ab|9|7|8|6");
    assert_stored(".", "SELECT * FROM run_parameters ORDER BY position",
                  "3|c.timeout|1s|1.0|s|0,3|seed|5|5.0||1,3|c.next|next_scan|NULL||2");
    assert_stored(".", "SELECT * FROM connection_results",
                  "3|estop|1|2|3|4|5|6|18|0.5|7|8.0|9.0|10.0|11.0|20|21|23.0|12.0|13.0|14.0|15.0|"
                  "16|17|0|19|22.0|60.0|24|25.0");
    assert_stored(".", "SELECT * FROM fault_results",
                  "3|emi|estop|loss|request|0.5|28|1|2|3|4|5|6|7|0");
    assert_stored(".", "SELECT * FROM response_histogram", "3|estop|22.0|23.5|3");
    assert_stored(".", "SELECT * FROM incidents", "3|estop|3.5|old_accepted|0");
    assert_stored(".", "SELECT * FROM warnings", "saw|a.yaml:1:2: twins|0");
    assert_stored(".", "SELECT * FROM rtt_histogram", "3|estop|8.0|8.5|7");
    assert_stored(".", "SELECT * FROM load_results", "3|stress|1|2|5.5|NULL|3|4|0|0");
    assert_stored(".", "SELECT * FROM diagnostics", "3|estop|2.5|8|TO|0");
    assert_stored(".", "SELECT * FROM trace", "3|estop|1.5|accept|NULL|18|NULL|0");
    assert_stored(".", "SELECT count(*) FROM verdicts", "0");
}

TEST_WITH(scratch_test, a_run_is_there_whole_or_not_at_all) {
    base_error error;
    const results_bin bin = {"estop", 1, 2, 3};
    results_db *db = sample_create();
    sample_begin_run(db, 1);
    assert_true(results_add_row(db, &results_bin_table, &bin, &error));
    results_roll_back(db);
    assert_false(results_add_row(db, &results_bin_table, &bin, &error));
    sample_add_run(db, 2);
    sample_begin_run(db, 3);
    assert_true(results_add_row(db, &results_bin_table, &bin, &error));
    results_close(db);
    assert_stored(".", "SELECT run_id FROM runs", "2");
    assert_stored(".", "SELECT run_id FROM rtt_histogram", "2");
}

TEST_WITH(scratch_test, a_repeated_run_and_an_unknown_point_are_refused) {
    base_error error;
    results_db *db = sample_create();
    sample_add_run(db, 1);
    assert_false(results_begin_run(db, &(results_run){.run_id = 9, .engine = "ns3"}, &error));
    assert_contains(error.text, "results.db: UNIQUE");
    results_roll_back(db);
    assert_false(
        results_begin_run(db, &(results_run){.run_id = 9, .point = 2, .engine = "ns3"}, &error));
    results_close(db);
    assert_stored(".", "SELECT run_id FROM runs", "1");
}

TEST_WITH(scratch_test, stored_runs_are_found_and_counted) {
    base_error error;
    results_db *db = sample_create();
    sample_add_run(db, 2);
    for (uint32_t run = 0; run < 4; run++) {
        bool found = false;
        assert_true(results_has_run(db, run / 2, run % 2, &found, &error));
        assert_int_equal(found, run == 1);
    }
    results_run_counts counts;
    assert_true(results_count_runs(db, &counts, &error));
    assert_int_equal(counts.planned, 4);
    assert_int_equal(counts.finished, 1);
    results_close(db);
}

TEST_WITH(scratch_test, a_checkpoint_says_whether_a_reader_held_it_back) {
    base_error error;
    results_run_counts counts;
    results_db *db = sample_create();
    results_db *reader = results_open_for_reading("results.db", &error);
    assert_true(results_begin_snapshot(reader, &error));
    assert_true(results_count_runs(reader, &counts, &error));
    sample_add_run(db, 1);
    assert_false(results_checkpoint(db));
    results_end_snapshot(reader);
    assert_true(results_checkpoint(db));
    results_close(reader);
    results_close(db);
}

static void assert_differs(const char *given, const char *cause) {
    base_error error;
    assert_true(results_scenarios_differ(sample_study.scenario_yaml, given, &error));
    assert_contains(error.text, cause);
}

TEST_WITH(scratch_test, another_study_is_told_apart_by_what_differs) {
    base_error error;
    results_outline stored;
    results_db *db = results_open_for_writing("results.db", &error);
    assert_true(results_read_outline(db, &stored, &error));
    assert_null(stored.scenario_yaml);
    arena_clear(&stored.arena);
    results_close(db);
    db = sample_create();
    assert_true(results_read_outline(db, &stored, &error));
    assert_true(results_same_program(db, &stored, &stored, &error));
    assert_false(
        results_scenarios_differ(stored.scenario_yaml, sample_study.scenario_yaml, &error));

    assert_differs("format: 1\nnodes:\n  scan: 12ms\nseed: 2\n",
                   "at nodes.scan:\n  stored: scan: 10ms\n  given:  scan: 12ms");
    assert_differs("format: 1\nnodes:\n  scan: 10ms\n",
                   "at seed:\n  stored: seed: 1\n  given:  (the end)");
    results_outline others[] = {stored, stored, stored};
    others[0].sclsim_version = "0.1.0+def";
    others[1].ns3_version = "3.38";
    others[2].traced = true;
    const char *const causes[] = {"sclsim 0.1.0+abc, not of sclsim 0.1.0+def",
                                  "ns-3 3.37, not of ns-3 3.38", "made without --trace"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_false(results_same_program(db, &stored, &others[i], &error));
        assert_contains(error.text, causes[i]);
    }
    arena_clear(&stored.arena);
    results_close(db);
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* The files in captures/ were recorded on loopback from node-opcua 2.157.0 and open62541 1.4.19.
 * The calls in the .truth.csv are as tshark 4.0 pairs them. */
#include "program.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RECORDED_FOLDER SOURCE_DIR "/tests/end_to_end/captures/"
#define RECORDED(name) (RECORDED_FOLDER name)
#define SEGMENTED RECORDED("open62541-segmented.pcapng")

#define TWO_PLCS                                                                                   \
    "duration: 10s\nengine: fast\nnodes: {saw: {}, panel: {}}\n"                                   \
    "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms}}\n"

TEST_WITH(scratch_test, real_calls_are_those_of_tshark) {
    char *truth = scratch_read(RECORDED("open62541-segmented.truth.csv"));
    assert_string_equal(sclsim(0, "capture", SEGMENTED, "--csv").out, truth + strlen("tcp_"));
    free(truth);
}

TEST_WITH(scratch_test, the_summary_says_what_the_capture_can_show) {
    const char *out = sclsim(0, "capture", SEGMENTED, "--timeout", "60ms", "--out", "o").out;
    assert_contains(out, "100 calls, 0 unanswered, 1 reconnect");
    /* From the truth file: its shortest round trip, and the three above 60 ms. */
    assert_contains(out, "100    40.478 ");
    assert_contains(out, "60             3         3 ");
    /* 1 - 0.05^(1/100) is 1 in 33.9. */
    assert_contains(out, "1 call in 33,");
    assert_true(scratch_exists("o/distribution-stream-0.png"));
    char *timeline = scratch_read("o/timeline-stream-0.svg");
    assert_contains(timeline, "Longest, 60.4 ms");
    free(timeline);

    assert_contains(
        sclsim(0, "capture", RECORDED("open62541-uadp.pcapng")).out,
        "publisher 2234, group 100: 127.0.0.1 to 127.0.0.1:4840\n  10 messages, 0 gaps");
    program_result encrypted = sclsim(0, "capture", RECORDED("node-encrypted.pcapng"), "--csv");
    assert_string_equal(encrypted.out, "stream,request_id,request_time_s,rtt_ms\n");
    assert_contains(encrypted.err, "encrypted (Basic256Sha256)");
}

TEST_WITH(scratch_test, bad_input_is_named) {
    scratch_write("a.pcap", "no capture, but long enough for one's header");
    program_result result = sclsim(2, "capture", "a.pcap", "--csv");
    assert_contains(result.err, "a.pcap: cannot read the capture: it is not a pcap");
    assert_string_equal(result.out, "");
    assert_contains(sclsim(2, "capture", "b.pcap").err, "no such file");
    assert_contains(sclsim(2, "capture", SEGMENTED, "--timeout", "60").err, "such as 100ms");
}

static double figure(const char *column) {
    char sql[128];
    snprintf(sql, sizeof sql, "SELECT %s FROM connection_results", column);
    return stored_number("o", sql);
}

static void assert_reads_back(const char *path) {
    const char *row = strchr(sclsim(0, "capture", path, "--csv").out, '\n') + 1;
    double count = 0, sum_ms = 0, min_ms = INFINITY, max_ms = 0;
    for (; *row != '\0'; row = strchr(row, '\n') + 1) {
        const char *last = strchr(strchr(strchr(row, ',') + 1, ',') + 1, ',') + 1;
        if (*last != '\n') {
            double time_ms = strtod(last, NULL);
            count++;
            sum_ms += time_ms;
            min_ms = fmin(min_ms, time_ms);
            max_ms = fmax(max_ms, time_ms);
        }
    }
    assert_true(count > 100);
    assert_near(count, figure("rtt_count"), 0);
    assert_near(min_ms, figure("rtt_min_ms"), 1e-6);
    assert_near(sum_ms / count, figure("rtt_mean_ms"), 1e-6);
    assert_near(max_ms, figure("rtt_max_ms"), 1e-6);
}

TEST_WITH(scratch_test, a_run_s_capture_holds_its_round_trips) {
    scratch_write("s.yaml", TWO_PLCS);
    for (const char *const *engine = WORDS("fast", DEFAULT_ENGINE); *engine != NULL; engine++) {
        sclsim(0, "run", "s.yaml", "--pcap", "--no-report", "--out", "o", "--engine", *engine);
        assert_reads_back("o/pcap/run-1/panel.pcap");
        shell(0, "rm -r o");
        sclsim(0, "run", "s.yaml", "--pcap", "--no-report", "--out", "o", "--engine", *engine,
               "--set", "duration=40s", "--set", "network.loss=0.01", "--set",
               "connections.estop.non_safety_data=2000", "--set",
               "connections.estop.client={reconnect_after: 3, reconnect_time: 300ms}");
        assert_true(figure("reconnects") > 0);
        assert_reads_back("o/pcap/run-1/panel.pcap");
        shell(0, "rm -r o");
    }
}

TEST_WITH(scratch_test, also_where_calls_wait_in_tcp) {
    scratch_write("s.yaml", TWO_PLCS);
    const char *const troubles[][2] = {
        {"faults.cut={kind: link_down, link: [saw, panel], at: 2s, lasts: 3s}", "seed=1"},
        {"faults.cut={kind: link_down, link: [saw, panel], at: 2s, lasts: 3s}",
         "connections.estop.client={reconnect_after: 20}"},
        {"network.tcp={nagle: true, split_writes: client}", "duration=20s"},
        {"network.loss=0.2", "duration=60s"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(troubles); i++) {
        sclsim(0, "run", "s.yaml", "--pcap", "--no-report", "--out", "o", "--engine",
               i % 2 == 0 ? "fast" : DEFAULT_ENGINE, "--set", troubles[i / 2][0], "--set",
               troubles[i / 2][1]);
        assert_true(stored_number("o", "SELECT calls_held FROM send_waits") > 0);
        assert_reads_back("o/pcap/run-1/panel.pcap");
        shell(0, "rm -r o");
    }
}

/* Each call's body waits for the delayed ACK of its header, 40 ms, and then meets the same phase
 * of the scans as without that wait: 5 ms until it is taken, and four more scans. */
TEST_WITH(scratch_test, the_report_keeps_the_wait_that_a_capture_cannot_show) {
    scratch_write("s.yaml", TWO_PLCS "network: {tcp: {nagle: true, split_writes: client}}\n");
    program_result run = sclsim(0, "run", "s.yaml", "--out", "o", "--set", "nodes.saw.phase=5ms",
                                "--set", "nodes.panel.phase=0ms");
    assert_near(figure("rtt_max_ms"), 45, 0.1);
    assert_near(stored_number("o", "SELECT calls_held FROM send_waits"), figure("rtt_count"), 0);
    assert_near(stored_number("o", "SELECT wait_max_ms FROM send_waits"), 40, 0.1);
    assert_near(stored_number("o", "SELECT waited_rtt_mean_ms FROM send_waits"), 85, 0.1);
    assert_near(stored_number("o", "SELECT min(low_ms) FROM waited_rtt_histogram"), 85, 0.7);
    assert_near(stored_number("o", "SELECT mean_ms FROM round_trip_parts WHERE part = 'send_wait'"),
                40, 0.1);
    assert_contains(run.out, " 85.0 ");
    assert_contains(run.out, "Calls that waited in the client's TCP");
}

TEST_WITH(scratch_test, a_connection_that_stops_calling_is_named) {
    scratch_write("s.yaml",
                  TWO_PLCS "load: {t: {kind: traffic, from: saw, to: panel, rate: 1Mbps}}\n");
    sclsim(0, "run", "s.yaml", "--pcap", "--no-report", "--out", "o", "--set",
           "sweep={connections.estop.disable.at: [4s, 20s]}");
    assert_contains(sclsim(0, "capture", "o/pcap/run-1/panel.pcap").out,
                    "It made no call for the capture's last ");
    assert_null(strstr(sclsim(0, "capture", "o/pcap/run-2/panel.pcap").out, "made no call"));
}

TEST_WITH(scratch_test, names_stay_within_their_folder) {
    scratch_write("s.yaml",
                  "duration: 1s\nengine: fast\nnodes: {saw: {}, a b: {}, a_b: {}, A_b: {}}\n"
                  "connections:\n  e: {provider: saw, consumer: [a b, a_b, A_b], "
                  "timeout: 100ms}\n");
    sclsim(0, "run", "s.yaml", "--pcap", "--no-report", "--out", "o");
    assert_string_equal(shell(0, "LC_ALL=C ls o/pcap/run-1").out,
                        "A_b.4.pcap\na_b.2.pcap\na_b.pcap\n");
}

/* The provider keeps its five scans and has a stack delay, yet neither is added. */
TEST_WITH(scratch_test, a_measured_round_trip_is_not_counted_twice) {
    scratch_write("s.yaml", TWO_PLCS);
    sclsim(0, "run", "s.yaml", "--no-report", "--out", "o", "--set", "duration=10min", "--set",
           "nodes.saw.server.stack_delay=5ms", "--set",
           ("connections.estop.round_trip=" RECORDED_FOLDER "open62541-segmented.pcapng"));
    /* The truth file's figures, and the 0.06 ms of the simulated network. */
    assert_between(figure("rtt_min_ms"), 40.478, 40.55);
    assert_between(figure("rtt_max_ms"), 60.381, 60.45);
    assert_near(figure("rtt_mean_ms"), 51.176 + 0.06, 0.2);
}

TEST_WITH(scratch_test, a_scenario_is_told_what_its_capture_hides) {
    scratch_write("s.yaml", TWO_PLCS);
    sclsim(0, "run", "s.yaml", "--pcap", "--no-report", "--out", "o", "--set",
           "network.tcp={nagle: true, split_writes: client}");
    assert_contains(sclsim(0, "validate", "s.yaml", "--set",
                           "connections.estop.round_trip=o/pcap/run-1/panel.pcap")
                        .err,
                    "stalled before their last byte");
}

TEST_WITH(scratch_test, the_report_tells_a_model_that_is_too_fast) {
    scratch_write("s.yaml", TWO_PLCS);
    scratch_write("m.csv", "rtt_ms\n20\n20\n20\n90\n");
    sclsim(0, "run", "s.yaml", "--no-report", "--out", "o", "--set",
           "connections.estop.round_trip=1ms", "--set", "connections.estop.reference=m.csv");
    assert_int_equal(remove("m.csv"), 0);
    sclsim(0, "report", "o");
    assert_true(scratch_exists("o/plots/reference.png"));
    char *report = scratch_read("o/report.html");
    assert_contains(report, "100 percentage points apart");
    assert_contains(report, "the model is faster than the plant");
    assert_contains(report, "The plant took longer than the model ever did");
    free(report);
}

int main(void) {
    return unit_run(NULL, NULL);
}

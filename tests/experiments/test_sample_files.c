#include "experiments/csv/times.h"
#include "made_capture.h"
#include "scenario_fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *text;
    csv_request request;
    /* The times in ms and rising order, or a part of the error. */
    const char *outcome;
    /* For text with zeros in it. */
    size_t size_bytes;
} csv_case;

typedef struct {
    const csv_case *given;
    csv_times result;
} csv_trial;

static void read_case(reader *in, void *context) {
    csv_trial *trial = context;
    const csv_case *given = trial->given;
    size_t size_bytes = given->size_bytes != 0 ? given->size_bytes : strlen(given->text);
    csv_request request = given->request;
    request.source = "t.csv";
    csv_read_times(in, memcpy(reader_alloc(in, size_bytes + 1, 1), given->text, size_bytes),
                   size_bytes, &request, &trial->result);
}

static base_error outcome_of(const csv_case *given) {
    base_error outcome = {""};
    reader in = {.error = &outcome};
    csv_trial trial = {.given = given};
    if (reader_try(&in, read_case, &trial)) {
        distribution_settle(&trial.result.times, DISTRIBUTION_MOST_VALUES);
        for (size_t i = 0; i < trial.result.times.value_count; i++) {
            snprintf(outcome.text + strlen(outcome.text), 32, "%s%.9g", i > 0 ? " " : "",
                     (double)trial.result.times.values[i].time_ns / 1e6);
        }
    }
    distribution_clear(&trial.result.times);
    reader_clear(&in);
    return outcome;
}

TEST(ordinary_files_read_like_clean_ones) {
    const csv_request delay = {.column = "delay", .unit_ns = SIM_MS};
    const csv_request in_ms = {.unit_ns = SIM_MS};
    const csv_case cases[] = {
        {"n,delay\n1,1.5\n2,40\n", delay, "1.5 40"},
        {"\xEF\xBB\xBF"
         "Delay,n\r\n1.5,1\r\n40,2",
         delay, "1.5 40"},
        {"n,delay\r1,1.5\r2,40\r", delay, "1.5 40"},
        {"\xFF\xFE"
         "1\0.\0"
         "5\0\r\0\n\0"
         "4\0"
         "0\0",
         in_ms, "1.5 40", 16},
        {"n;Verz\xF6gerung [\xB5s]\n1;1500\n2;40000\n", {.column = "Verzögerung [µs]"}, "1.5 40"},
        {"Line 3, Monday;;\n;;\nn;delay;\n1;1,5;\n\n;;\n2;40;\n", delay, "1.5 40"},
        {"Line 3, Monday\n\nn\tt (s)\n1\t0,0015\n2\t4E-2\n", {.column = "2"}, "1.5 40"},
        {"sep=;\nn;delay\n1;1.5\n2;40\n", delay, "1.5 40"},
        {"note,\"delay\"\n\"a,\"\"b\"\"\nc\",\"1,5\"\nd , 40 \n", delay, "1.5 40"},
        {"stream,request_id,request_time_s,rtt_ms\n0,1,0.1,1.5\n0,2,0.2,\n0,3,1,40\n",
         {0},
         "1.5 40"},
        {"# ping\n1.5 ms\n0.04s\n", {0}, "1.5 40"},
        {"delay_ms\n1,5\n40\n", {0}, "1.5 40"},
        {"delay\n1,5\n40,0\n", delay, "1.5 40"},
        {"n,delay\n,us\n1,1500\n2,40000\n", {.column = "delay"}, "1.5 40"},
        {"1.500000000000000000e+00\n4.000000000000000000e+01\n", in_ms, "1.5 40"},
        {"n;delay\n1;1.234\n2;1,5\n3;2.000,25\n4;3 000\n", delay, "1.5 1234 2000.25 3000"},
        {"n;delay\n1;1,234\n", delay, "1.234"},
        {"n;delay\n1;1.234\n", {.column = "2", .unit_ns = SIM_MS, .decimal_mark = ','}, "1234"},
        {"1,5\n2,25\n", {.unit_ns = SIM_MS, .decimal_mark = ','}, "1.5 2.25"},
        {"1,5\n2,25\n", {.column = "2", .unit_ns = SIM_MS}, "5 25"},
        {"Delay [us] line 3\n1500\n", {0}, "1.5"},
        {"t_us\n1 500\n", {.decimal_mark = ','}, "1.5"},
        {"t_ms\n1.234\n40\n", {0}, "1.234 40"},
        {"T#120MS\nt#1s5ms\n", {0}, "120 1005"},
        {"2024\nDelay [ms]\n1,5\n", {0}, "1.5"},
        {"Samples;2\nInterval;10\n\nn;t_ms\n1;1,5\n2;40\n", {.column = "2"}, "1.5 40"},
        {"saw;1,5\npanel;40\n", {.column = "2", .unit_ns = SIM_MS}, "1.5 40"},
        {"to,rtt_ms\n192.168.100.200,1.234\n", {0}, "1.234"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(outcome_of(&cases[i]).text, cases[i].outcome);
    }
}

TEST(doubtful_files_are_refused_with_their_line) {
    const csv_request delay = {.column = "delay", .unit_ns = SIM_MS};
    const csv_request second = {.column = "2", .unit_ns = SIM_MS};
    const csv_case cases[] = {
        {"n;delay\n1;7\n2;1.234\n", delay, "t.csv:3:1: in \"1.234\", the '.' may mark"},
        {"n,delay\n1,\"1,234\"\n", delay, "t.csv:2:1: in \"1,234\", the ',' may mark"},
        {"1,5\n2,25\n", {.unit_ns = SIM_MS}, "t.csv:1:1: the comma may be a decimal one"},
        {"n;delay\n1;1,5\n2;2.5\n", delay, "t.csv:3:1: \"2.5\" does not fit the decimal comma"},
        {"n,delay\n1,1,5\n", delay, "t.csv:2:1: this row has 3 cells"},
        {"n,delay\n1,5\n2,6\n3", delay, "t.csv:4:1: this row has 1 cell"},
        {"n,delay\n1,timeout\n2,5\n", {.column = "2"}, "t.csv:2:1: \"timeout\" is not a time"},
        {"delay\n5\n#N/A\n", delay, "t.csv:3:1: \"#N/A\" is not a time"},
        {"delay\n-5\n", delay, "t.csv:2:1: \"-5\" is negative"},
        {"delay\n1e30\n", delay, "is too long"},
        {"n,delay\n1,5\nTotal,5\n", delay, "t.csv:3:1: the row \"Total\""},
        {"rtt_min\n5\n", {0}, "t.csv:2:1: \"5\" needs a unit"},
        {"t_s\n5\n", {.unit_ns = SIM_MS}, "t.csv:1:1: \"t_s\" names another unit"},
        {"n,time\n1,5\n", delay, "no column is headed \"delay\"; it has \"n\", \"time\""},
        {"n,time_ms\n1,5\n", {0}, "there are several columns"},
        {"delay,Delay\n1,5\n", delay, "2 columns are headed"},
        {"n,delay\n1,5\n2,\"6\n", delay, "t.csv:3:1: a quote opens here"},
        {"delay\n", delay, "t.csv:2:1: column 1 holds no values"},
        {"t\trtt_ms\n0,5\t1.234\n", {0}, "t.csv:2:1: in \"1.234\", the '.' may mark"},
        {"t;rtt_ms\n0.5;1,234\n", {0}, "t.csv:2:1: in \"1,234\", the ',' may mark"},
        {"n,rtt_ms,\n1,12,5\n", {0}, "t.csv:2:1: the number after this column has no heading"},
        {"Delay (milli seconds)\n5\n", {0}, "t.csv:2:1: \"5\" needs a unit"},
        {"Delay x10 ms\n5\n", {0}, "t.csv:2:1: \"5\" needs a unit"},
        {"5\nlost after 100 ms\n6\n",
         {.unit_ns = SIM_MS},
         "t.csv:2:1: \"lost after 100 ms\" is not"},
        {"t\ntimeout\n5\n", {.unit_ns = SIM_MS}, "t.csv:2:1: \"timeout\" is not a time"},
        {">1000\n5\n", {.unit_ns = SIM_MS}, "t.csv:1:1: \">1000\" is not a time"},
        {"Delay [100 ns]\n5\n", {0}, "t.csv:1:1: \"Delay [100 ns]\" may count in multiples"},
        {"Delay [s] A\n5\n", {.unit_ns = SIM_MS}, "names another unit"},
        {"n t_us\n1 234\n2 250\n", {0}, "t.csv:2:1: the space in \"1 234\" may part two"},
        {"t_us\n987\n1.234\n", {0}, "t.csv:3:1: in \"1.234\", the '.' may mark"},
        {"n,delay\n1,5\nMax:,5\n", delay, "t.csv:3:1: the row \"Max:\""},
        {"Samples;2\n1;1,5\n2;40\n", second, "t.csv:1:1: the row \"Samples\" may be a title"},
        {"Line 3\nRate;10\n08:00:01;5\n", second, "t.csv:2:1: the row \"Rate\" may be a title"},
        {"1;1,5\n2;40\nRows;2\n", second, "t.csv:3:1: the row \"Rows\" may be a title"},
        {"delay,note\n1,\"a\n900,b\n2,\"c\n", delay, "t.csv:2:1: a quote opens here and takes in"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(outcome_of(&cases[i]).text, cases[i].outcome);
    }
}

static const char *first_warning(const scenario *loaded) {
    return scenario_warning(loaded, 0) != NULL ? scenario_warning(loaded, 0) : "";
}

TEST_WITH(scenario_test, a_doubtful_reading_draws_a_warning) {
    const char *const cases[][2] = {
        {"t_us\n1.234\n2.345\n", "d.csv:2:1: the '.' in \"1.234\" is read as a decimal mark"},
        {"n,rtt_ms\n1,5\nRows,1\n", "d.csv:3:1: the row \"Rows\" is read as a measurement"},
        {"900\nrtt_ms\n5\n", "d.csv:2:1: this line is taken as the header"},
        {"900\nt_ms\n5\n", "d.csv:2:1: this line is taken as the header"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scratch_write("d.csv", cases[i][0]);
        assert_contains(
            first_warning(fixture_load(SMALL_PLANT, SET("connections.estop.reference=d.csv"))),
            cases[i][1]);
    }
}

TEST_WITH(scenario_test, samples_enter_the_resolved_scenario_with_their_counts) {
    assert_int_equal(mkdir("base", 0700), 0);
    scratch_write("base/b.yaml", SMALL_PLANT "network: {delay: {empirical: é d.txt}}\n");
    scratch_write("base/é d.txt", "9ms\n1ms\n1ms\n1ms\n");
    const scenario *loaded = fixture_load("extends: base/b.yaml", NULL);
    assert_contains(first_warning(loaded), "has only 4 values");
    const sim_delay *delay = &fixture_point(0)->network.link.delay;
    assert_near(sim_delay_exceeded_ns(delay, 0.24), 9e6, 0);
    assert_near(sim_delay_exceeded_ns(delay, 0.26), 1e6, 0);
    char *resolved = strdup(scenario_resolved_yaml(loaded));
    scratch_write("base/é d.txt", "9ms\n1ms\n1ms\n");
    assert_string_not_equal(scenario_resolved_yaml(fixture_load(NULL, NULL)), resolved);
    assert_int_equal(remove("base/é d.txt"), 0);
    assert_contains(fixture_error(NULL, NULL), "base/b.yaml:7:30: network.delay.empirical: cannot");
    assert_string_equal(scenario_resolved_yaml(fixture_load(resolved, NULL)), resolved);
    free(resolved);
}

TEST_WITH(scenario_test, a_huge_file_keeps_its_rare_outlier_rare) {
    FILE *file = fopen("d.txt", "w");
    for (int i = 1; i < 100000; i++) {
        fprintf(file, "%dns\n", 1000000 + 10 * i);
    }
    fputs("3s\n", file);
    fclose(file);
    const scenario *loaded = fixture_load(SMALL_PLANT, SET("network.delay={empirical: d.txt}"));
    assert_in_range(strlen(scenario_resolved_yaml(loaded)), 0, 50000);
    const sim_delay *delay = &fixture_point(0)->network.link.delay;
    assert_near(sim_delay_exceeded_ns(delay, 0.99e-5), 3e9, 0);
    assert_near(sim_delay_exceeded_ns(delay, 1.01e-5), 1999990, 0);
    assert_between(sim_delay_exceeded_ns(delay, 0.5), 1500000, 1503000);
}

/* Frees it. */
static void save_capture(made_capture *made) {
    FILE *file = fopen("p.pcap", "wb");
    fwrite(made->bytes, 1, made->size_bytes, file);
    fclose(file);
    free(made);
}

/* Stream 0 takes 10 ms. Stream 1 takes 30 ms, and leaves one call of four unanswered. */
static void write_capture(void) {
    made_capture *made = calloc(1, sizeof *made);
    made->link_type = MADE_ETHERNET;
    made_stream streams[2];
    made_stream_init(&streams[0], 50001, 0);
    made_stream_init(&streams[1], 50002, 0);
    for (uint32_t i = 0; i < 8; i++) {
        made_send(made, 100.0 * i, &streams[i % 2].client, made_message(MADE_CALL, i));
        if (i != 3) {
            made_send(made, 100.0 * i + 10 + 20 * (i % 2), &streams[i % 2].server,
                      made_message(MADE_RESPONSE, i));
        }
    }
    save_capture(made);
}

TEST_WITH(scenario_test, round_trips_keep_their_unanswered_calls) {
    write_capture();
    scratch_write("p.csv", "id,rtt_ms\n1,30\n3,\n5,30\n7,30\n");
    const char *const ways[] = {"connections.estop.round_trip={file: p.pcap, stream: 1}",
                                "connections.estop.round_trip=p.csv"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        const sim_delay *delay = &fixture_with(ways[i])->plant.connections[0].round_trip;
        assert_near(sim_delay_exceeded_ns(delay, 0.26), 30e6, 0);
        assert_near(sim_delay_exceeded_ns(delay, 0.24), (double)SIM_LONGEST_NS, 0);
    }
    scratch_write("one.csv", "rtt_ms\n30\n\n30\n");
    assert_contains(
        first_warning(fixture_load(SMALL_PLANT, SET("connections.estop.reference=one.csv"))),
        "one.csv:3:1: empty rows");
    fixture_load(SMALL_PLANT "sweep: {connections.estop.round_trip: [p.csv, 5ms]}", NULL);
    assert_string_equal(fixture_point(0)->description.parameters[0].value, "p.csv");
}

static void assert_warns(const char *const *overrides, const char *part) {
    const scenario *loaded = fixture_load(SMALL_PLANT, overrides);
    for (size_t i = 0; scenario_warning(loaded, i) != NULL; i++) {
        if (strstr(scenario_warning(loaded, i), part) != NULL) {
            return;
        }
    }
    fail_msg("no warning with \"%s\"", part);
}

TEST_WITH(scenario_test, no_row_is_lost_in_silence) {
    const char *const *from_file = SET("network.delay={empirical: {file: d.csv, unit: ms}}");
    scratch_write("d.csv", "delay\n5\n#####\n6\n");
    assert_warns(from_file, "d.csv:3:1: rows that start with #");
    scratch_write("d.csv", "delay\nno answer\n5\n");
    assert_warns(from_file, "d.csv:2:1: this line is taken as the header");
    scratch_write("d.csv", "900..5\n5\n");
    assert_warns(from_file, "d.csv:1:1: this line is taken as the header");
}

TEST_WITH(scenario_test, a_capture_of_several_methods_draws_a_warning) {
    made_capture *made = calloc(1, sizeof *made);
    made->link_type = MADE_ETHERNET;
    made_stream stream;
    made_stream_init(&stream, 50001, 0);
    for (uint32_t i = 1; i <= 4; i++) {
        made_send(made, 100.0 * i, &stream.client, made_chunk('F', i, made_body(MADE_CALL, i)));
        made_send(made, 100.0 * i + 10, &stream.server, made_message(MADE_RESPONSE, i));
    }
    save_capture(made);
    assert_warns(SET("connections.estop.reference=p.pcap"), "several objects or methods");
}

TEST_WITH(scenario_test, counting_twice_is_refused_or_warned_of) {
    write_capture();
    scratch_write("p.csv", "id,rtt_ms\n1,30\n");
    static const fixture_refusal cases[] = {
        {"nodes.saw.server.stack_delay={empirical: p.pcap}", "the model would add again"},
        {"network.delay={empirical: {file: p.pcap}}", "the connection's round_trip"},
        {"network.delay={empirical: {samples: [1ms], unanswered: 1}}", "unknown key"},
        {"connections.estop.round_trip=p.pcap", "has calls in streams 0, 1; choose"},
        {"connections.estop.round_trip={file: p.pcap, stream: 2}", "has calls in streams 0, 1"},
        {"connections.estop.round_trip={file: p.pcap, unit: ms}", "takes no unit"},
        {"connections.estop.reference=5ms", "expected measurements"},
    };
    fixture_refuses_overrides(cases, COUNT_OF(cases));
    const char *measured = "connections.estop.round_trip=50ms";
    assert_warns(SET("nodes.saw.server.stack_delay={empirical: p.csv}"), "would add again");
    assert_warns(SET(measured), "load.stress: comes on top");
    assert_warns(SET(measured, "network.delay=1ms"), "they count twice");
    assert_warns(SET(measured, "network.loss=0.001"), "they count twice");
    assert_string_equal(first_warning(fixture_load(SMALL_PLANT, SET(measured, "load=null"))), "");
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* The limits on size, and on what a small file multiplies into. Each refusal names its line. */
#include "experiments/input/yaml_text.h"
#include "scenario_fixture.h"

#include <stdio.h>
#include <unistd.h>

/* Adds `start`, then `count` times `line`, in which each # is its number and each ^ one less. */
static void append(const char *path, const char *start, const char *line, int count) {
    FILE *file = fopen(path, "a");
    fputs(start, file);
    for (int i = 1; i <= count; i++) {
        for (const char *c = line; *c != '\0'; c++) {
            if (*c == '#' || *c == '^') {
                fprintf(file, "%d", i - (*c == '^'));
            } else {
                fputc(*c, file);
            }
        }
    }
    fclose(file);
}

static void write_repeated(const char *start, const char *line, int count) {
    scratch_write("s.yaml", "");
    append("s.yaml", start, line, count);
}

static const char *error_of_repeated(const char *start, const char *line, int count) {
    write_repeated(start, line, count);
    return fixture_error(NULL, NULL);
}

TEST_WITH(scenario_test, sizes_are_bounded) {
    assert_contains(error_of_repeated("a: ", "[", 100000), "nested more than 32 levels");
    assert_contains(error_of_repeated("a0: &a0 x\n", "a#: &a# [*a^, *a^, *a^, *a^]\n", 30),
                    "the aliases expand to more than");
    assert_contains(error_of_repeated("a0: &a0 x\n", "a#: &a# [*a^]\n", 100), "32 levels");
    assert_int_equal(truncate("s.yaml", (32 << 20) + 1), 0);
    assert_contains(fixture_error(NULL, NULL), "s.yaml:102:1: the file is larger than 32 MiB");
    assert_contains(error_of_repeated("a: [", "1,1,1,1,1,1,1,1,1,1,", 300000),
                    "s.yaml:1:6000004: more than 3000000 values");
    assert_contains(error_of_repeated("", "- - - - - - - - - - 1\n", 300001),
                    "s.yaml:300001:1: more than 3000000 values");
    assert_contains(error_of_repeated("a: [", "~,~,~,~,~,~,~,~,~,~,", 100001),
                    "s.yaml:1:4: a: more than 1000000 values in one list");
    assert_contains(error_of_repeated("", "a#: 1\n", 100001), "more than 100000 keys");
    assert_contains(error_of_repeated("duration: 1s\nnodes:\n", "  n#:\n", 25001),
                    "s.yaml:25003:3: nodes: more than 25000 nodes");
}

/* A year has 3.15e7 s. Two keys name the saw, so its scan counts three times, and the pc's twice.
 */
TEST_WITH(scenario_test, runs_that_could_never_finish_are_refused) {
    static const fixture_refusal cases[] = {
        {"nodes.saw.scan=1us", "s.yaml:1:11: duration: a run of 1y has 9.5e+13 events, and the "
                               "limit is 1e+13; nodes.saw.scan adds most, with 1us"},
        {"sweep={nodes.pc.scan: [1ms, 1us]}", "6.3e+13 events"},
        {"load.stress.rate=1000kHz", "3.2e+13 events"},
        {"faults.f={kind: restart, node: pc, every: 1us, lasts: 0s}", "faults.f.every adds most"},
        {"connections.estop.demand={every: 2us, lasts: 1us}", "demand.every adds most"},
        {"cells.c={count: 2000, nodes: {n: {scan: 1us}}}",
         "cells.c.nodes.n.scan: with 1us, a run has 2e+09 events in each simulated second"},
        {"load.stress={kind: traffic, clients: 2, rate: 5.1Gbps}",
         "5.1Gbps from 2 client(s) is more than 100 times what the fastest link carries"},
    };
    scratch_write("small.yaml", SMALL_PLANT);
    const char *year = "duration: 1y\nextends: small.yaml";
    fixture_refuses_on(year, cases, COUNT_OF(cases));
    fixture_load(year, SET("nodes.saw.scan=250us", "load.stress={kind: traffic, rate: 1Gbps}"));
    /* No point has both the high rate and the many clients. */
    fixture_load(year, SET("sweep={load.stress: [{rate: 10kHz}, {clients: 1000}]}"));
    fixture_load(year, SET("duration=1h",
                           "cells.c={count: 1000, nodes: {n: {scan: 1ms}}, "
                           "connections: {c: {provider: saw, consumer: n, timeout: 1s}}}"));
}

TEST_WITH(scenario_test, a_swept_count_is_bounded_before_any_copy_is_made) {
    static const fixture_refusal cases[] = {
        {"sweep.cells.c.count={from: 1, to: 4000, step: 1}", "more than 5000000 entries"},
        {"sweep.cells.c.count=[1, 25000]", "more than 25000 nodes"},
    };
    fixture_refuses_on(SMALL_PLANT "cells: {c: {count: 1, nodes: {n: {}}}}", cases,
                       COUNT_OF(cases));
}

TEST_WITH(scenario_test, the_files_of_a_chain_count_together) {
    write_repeated("extends: base.yaml\n", "\n\n\n\n\n\n\n\n\n\n", 200000);
    append("base.yaml", SMALL_PLANT, "\n\n\n\n\n\n\n\n\n\n", 110000);
    const char *error = fixture_error(NULL, NULL);
    assert_contains(error, "base.yaml:99");
    assert_contains(error, "more than 3000000 values or lines, with the other files");
    /* No file is parsed before that, or this one's mistake would come first. */
    write_repeated("# It extends: base.yaml\nextends: 'base.yaml'\na: ]", "\n\n\n\n\n\n\n\n\n\n",
                   200000);
    assert_contains(fixture_error(NULL, NULL), "with the other files");
    /* But a chain that is only found by parsing counts too. */
    write_repeated("\"extends\": base.yaml\n", "\n\n\n\n\n\n\n\n\n\n", 200000);
    assert_contains(fixture_error(NULL, NULL), "with the other files");
}

/* Four lines. */
#define STATIONS                                                                                   \
    "duration: 60s\nnodes: {m: {}, n: {}}\npartners: {x: {node: m}}\n"                             \
    "cells: {s: {count: 20000, nodes: {p: {}}}}\n"

TEST_WITH(scenario_test, what_cells_multiply_is_refused_at_its_key) {
    static const fixture_refusal cases[] = {
        {"cells.s.connections.c={provider: m, consumer: s.p, timeout: 1s}",
         "c.consumer: the connections and load have more than 25000 clients"},
        {"cells.s.connections.c={provider: m, consumer: p, timeout: 1s, fed_by: s.c}",
         "c.fed_by: over all copies and consumers, the plant has more than 1000000 names"},
        {"cells.s={connections: {c: {provider: m, consumer: p, timeout: 1s}},"
         " functions: {f: {connections: [s.c], sil: 1}}}",
         "f.connections: over all copies and consumers, the plant has more than 1000000 names"},
        {"cells.s={connections: {c: {provider: m, consumer: p, timeout: 1s}},"
         " partners: {y: {node: p}}, saws: {w: {node: p}}, functions: {f: {connections: [c], sil: "
         "1}},"
         " faults: {f: {kind: loss, connection: c, at: 1s}}}",
         "more than 100000 entries of all kinds"},
    };
    fixture_refuses_on(STATIONS, cases, COUNT_OF(cases));
    assert_contains(
        fixture_error(STATIONS "connections: {all: {provider: m, consumer: s.p, timeout: 1s}}",
                      SET("cells.s.functions.f={connections: [all], sil: 1}")),
        "f.connections: over all copies and consumers, the plant has more than 10000000 items");

    write_repeated(STATIONS "connections: {c: {consumer: s.p, timeout: 1s,\n visits: [",
                   "{partner: x, at: #s, lasts: 1s},", 501);
    append("s.yaml", "]}}", "", 0);
    assert_contains(fixture_error(NULL, NULL), "s.yaml:6:2: connections.c.visits: over all copies");
}

/* 20,000 copies name the one node: 2e4 x 1e6 scans a second. The count is that of the last point.
 */
TEST_WITH(scenario_test, events_are_counted_before_cells_are_written_out) {
    assert_contains(
        fixture_error(STATIONS, SET("cells.s.connections.c={provider: m, consumer: p, timeout: 1s}",
                                    "nodes.m.scan=1us", "sweep.cells.s.count=[1, 20000]")),
        "nodes.m.scan: with 1us, a run has 2e+10 events in each simulated second or more");
}

TEST_WITH(scenario_test, aliases_multiply_no_entries_past_the_limit) {
    write_repeated(SMALL_PLANT "cells:\n c: &c {count: 1, nodes: {", "n#: {}, ", 1000);
    append("s.yaml", "}}\n", " c#x: *c\n", 100);
    assert_contains(fixture_error(NULL, NULL),
                    "s.yaml:32:2: cells: the plant would have more than 25000 nodes");
}

/* 2,000 samples make a node 2,014 values: its name, 5 keys of its own and 5 of its server, and the
 * 3 around the samples. So the 1,490th passes 3,000,000. */
TEST_WITH(scenario_test, a_file_of_samples_counts_wherever_it_is_named) {
    append("d.csv", "d_us\n", "#\n", 2000);
    const char *start =
        "duration: 1s\nload: {l: {kind: read, from: n1, to: n2, rate: 1Hz}}\nnodes:\n";
    const char *error = error_of_repeated(start, " n#: {jitter: {empirical: d.csv}}\n", 2000);
    assert_contains(error, "s.yaml:1493:");
    assert_contains(error, "nodes.n1490.jitter.empirical.samples: written out in full");
    assert_contains(error_of_repeated(SMALL_PLANT "sweep:\n nodes.pc:\n",
                                      " - {scan: #ms, jitter: {empirical: d.csv}}\n", 2000),
                    "nodes.pc.jitter.empirical.samples: written out in full");
}

/* Each file gives 2,000 samples and the 3 values around them, so the 500th passes. */
TEST_WITH(scenario_test, different_samples_are_bounded) {
    const char *start =
        "duration: 1s\nload: {l: {kind: read, from: n1, to: n2, rate: 1Hz}}\nnodes:\n";
    append("d.csv", "d_us\n", "#\n", 2000);
    for (int i = 1; i <= 500; i++) {
        char name[16];
        snprintf(name, sizeof name, "d%d.csv", i);
        assert_int_equal(link("d.csv", name), 0);
    }
    const char *error = error_of_repeated(start, " n#: {jitter: {empirical: d#.csv}}\n", 500);
    assert_contains(error, "s.yaml:503:");
    assert_contains(error, "the files of samples give more than 1000000 values in all");
}

TEST_WITH(scenario_test, one_file_gives_each_request_its_own_samples) {
    scratch_write("d.csv", "a_ms,b_ms\n1,2\n");
    fixture_load(SMALL_PLANT, SET("nodes.saw.jitter={empirical: {file: d.csv, column: a_ms}}",
                                  "nodes.panel.jitter={empirical: {file: d.csv, column: b_ms}}",
                                  "nodes.pc.jitter={empirical: {file: d.csv, column: a_ms}}"));
    const node_config *nodes = fixture_point(0)->plant.nodes;
    assert_int_equal(nodes[0].jitter.empirical.samples_ns[0], 1 * SIM_MS);
    assert_int_equal(nodes[1].jitter.empirical.samples_ns[0], 2 * SIM_MS);
    assert_ptr_equal(nodes[2].jitter.empirical.samples_ns, nodes[0].jitter.empirical.samples_ns);
}

TEST_WITH(scenario_test, a_sweep_over_a_section_is_bounded) {
    write_repeated(SMALL_PLANT "cells: {c: {count: 1, nodes: {", "n#: {}, ", 2500);
    append("s.yaml", "}}}\nsweep:\n cells.c:\n", " - {nodes: {n#: {scan: 1ms}}}\n", 2500);
    assert_contains(fixture_error(NULL, NULL), "times its values, are more than 5000000");
}

static void take_too_much(reader *in, void *context) {
    (void)context;
    yaml_text_parse(in, "a: 1\nb: 2", (position){"s.yaml", 1, 1});
    reader_alloc(in, 1 << 30, 1);
}

TEST_WITH(scenario_test, the_last_resort_names_what_was_being_read) {
    base_error error;
    reader in = {.error = &error};
    assert_false(reader_try(&in, take_too_much, NULL));
    assert_contains(error.text,
                    "s.yaml:2:4: with this, the input is too large to read in 1024 MiB");
    reader_clear(&in);
}

static void count_release(void *count) {
    ++*(int *)count;
}

static void hold_and_fail(reader *in, void *counts) {
    reader_hold(in, count_release, (int *)counts);
    reader_release(in);
    reader_hold(in, count_release, (int *)counts + 1);
    reader scratch;
    reader_hold_scratch(in, &scratch);
    reader_hold(&scratch, count_release, (int *)counts + 2);
    reader_fail(&scratch, (position){.source = "s.yaml"}, "", "%s", reader_quote(&scratch, "x"));
}

TEST_WITH(scenario_test, what_a_failing_step_holds_is_released_once) {
    base_error error;
    reader in = {.error = &error};
    int counts[3] = {0};
    assert_false(reader_try(&in, hold_and_fail, counts));
    assert_string_equal(error.text, "s.yaml: \"x\"");
    assert_true(counts[0] == 1 && counts[1] == 1 && counts[2] == 1);
    reader_clear(&in);
}

TEST_WITH(scenario_test, a_name_cannot_be_of_any_length) {
    assert_contains(error_of_repeated(SMALL_PLANT "saws:\n s:\n  node: ", "xxxxxxxxxx", 51),
                    "is too long to name a node");
}

/* What the files say is still known after them: the mark on a fitted value depends on it. */
TEST_WITH(scenario_test, many_overrides_leave_the_files_as_they_were) {
    fixture_load(SMALL_PLANT "fitted: [nodes.saw.scan, nodes.pc.scan]",
                 SET("nodes.saw.scan=1ms", "nodes.saw.scan=2ms", "nodes.hmi={}", "nodes.hmi=null",
                     "nodes.panel.scan=3ms"));
    const scenario_point *point = fixture_point(0);
    assert_int_equal(point->plant.node_count, 3);
    assert_int_equal(point->plant.nodes[0].scan_ns, 2 * SIM_MS);
    assert_int_equal(point->plant.nodes[1].scan_ns, 3 * SIM_MS);
    assert_int_equal(point->description.fitted_count, 1);
    assert_string_equal(point->description.fitted[0].name, "nodes.pc.scan");
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* Encodings, YAML's features, and the positions in errors. */
#include "scenario_fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* In Latin-1, where each byte is its code point. */
static const char latin_1[] = "duration: 1s\r\n"
                              "nodes:\r\n"
                              "  S\xE4ge 1: {server: {read_time: 5 \xB5s}}\r\n"
                              "  pc:\xA0{}\r\n"
                              "load: {l: {kind: read, from: pc, to: S\xE4ge 1, rate: 1Hz}}";

/* Writes each character in `width` bytes, of which the one at `place` is not zero. */
static void write_wide(const char *mark, size_t width, size_t place) {
    FILE *file = fopen("s.yaml", "wb");
    fputs(mark, file);
    for (const char *c = latin_1; *c != '\0'; c++) {
        for (size_t i = 0; i < width; i++) {
            fputc(i == place ? *c : 0, file);
        }
    }
    fclose(file);
}

static const char *warning_after_loading_the_saw(const char *text) {
    const scenario *s = fixture_load(text, NULL);
    const node_config *saw = &fixture_point(0)->plant.nodes[0];
    assert_string_equal(saw->name, "Säge 1");
    assert_int_equal(saw->server.read_time_ns, 5000);
    return scenario_warning(s, 0);
}

TEST_WITH(scenario_test, every_encoding_gives_the_same_plant) {
    static const struct {
        const char *mark;
        size_t width, place;
    } forms[] = {{"\xFF\xFE", 2, 0}, {"\xFE\xFF", 2, 1}, {"", 2, 0}, {"", 2, 1}, {"", 4, 0}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        write_wide(forms[i].mark, forms[i].width, forms[i].place);
        assert_null(warning_after_loading_the_saw(NULL));
    }
#define PLANT_WITH(saw)                                                                            \
    "duration: 1s\nnodes: {Säge 1: {server: {read_time: 5µs}}, pc: {}}\n"                        \
    "load: {l: {kind: read, from: pc, to: " saw ", rate: 1Hz}}\n"
    assert_null(warning_after_loading_the_saw("\xEF\xBB\xBF" PLANT_WITH("Säge 1")));
    assert_contains(warning_after_loading_the_saw(latin_1),
                    "s.yaml:3:4: not UTF-8, so read as Windows-1252");
    assert_contains(warning_after_loading_the_saw(PLANT_WITH("S\xE4ge 1")), "s.yaml:3:39: ");
    assert_string_equal(scenario_description(fixture_load(SMALL_PLANT "description: \x80", NULL)),
                        "€");
}

TEST_WITH(scenario_test, anchors_and_merge_keys_are_resolved) {
    fixture_load("---\nduration: &long 1h\n"
                 "nodes:\n"
                 "  a: &plc {scan: 2ms, drift: 1ppm}\n"
                 "  b: &late {phase: *long, drift: 2ppm}\n"
                 "  c: {scan: 3ms, <<: [*plc, *late]}\n"
                 "load: {l: {kind: !!str read, from: a, to: b, rate: 1Hz}}\n---\n",
                 NULL);
    const node_config *c = &fixture_point(0)->plant.nodes[2];
    assert_true(c->scan_ns == 3 * SIM_MS && c->drift_ppm == 1 && c->phase_ns == SIM_H);
}

TEST_WITH(scenario_test, files_from_windows_and_plc_editors_load) {
    assert_int_equal(mkdir("our plant", 0700), 0);
    scratch_write("our plant/base.yaml", SMALL_PLANT "\t\r\n\t# the end\r\n");
    const scenario *loaded =
        fixture_load("extends: our plant\\base.yaml\n"
                     "nodes:\n"
                     "  saw: {scan: LTIME#2MS500US}\n"
                     "  pc: {jitter: {NORMAL: {mean: 3MS, sd: 1ms}}}\n"
                     "sweep: {seed: [1,2,3], network.loss: [0,0.5, 1]}\n",
                     SET("nodes.pc.jitter.normal.sd=2ms",
                         "connections.estop.base_id={72962B91-FA75-4AE6-8D28-B404DC7DAF63}"));
    assert_int_equal(scenario_point_count(loaded), 9);
    assert_int_equal(fixture_point(0)->plant.connections[0].base_id.data1, 0x72962B91);
    const node_config *nodes = fixture_point(0)->plant.nodes;
    assert_int_equal(nodes[0].scan_ns, 2500000);
    assert_int_equal(nodes[2].jitter.normal.mean_ns, 3000000);
    assert_int_equal(nodes[2].jitter.normal.deviation_ns, 2000000);
}

TEST_WITH(scenario_test, the_longest_chain_of_files_loads) {
    scratch_write("1", SMALL_PLANT);
    for (int i = 2; i <= 32; i++) {
        char name[16], text[32];
        snprintf(name, sizeof name, "%d", i);
        snprintf(text, sizeof text, "extends: %d", i - 1);
        scratch_write(name, text);
    }
    assert_int_equal(scenario_run_count(fixture_load("extends: 31", NULL)), 1);
    assert_contains(fixture_error("extends: 32", NULL), "more than 32 files");
}

TEST_WITH(scenario_test, names_that_look_like_yaml_survive_the_resolved_file) {
    fixture_load("duration: 1s\ndescription: \" x\\_\\N\\L'\\\"\\t\\n\\n\"\n"
                 "nodes: {'null': {}, 'a: b, #c': {}, no: {}, '*': {}}\n"
                 "connections: {'~': {provider: 'null', consumer: ['a: b, #c', no], timeout: 1s}}\n"
                 "sweep: {'nodes.*.scan': [1ms, 2ms]}\n",
                 NULL);
    const plant_config *plant = &fixture_point(1)->plant;
    assert_string_equal(plant->connections[0].name, "~/a: b, #c");
    assert_true(plant->nodes[3].scan_ns == 2 * SIM_MS && plant->nodes[2].scan_ns == 10 * SIM_MS);
}

TEST_WITH(scenario_test, errors_give_place_path_and_cause) {
    assert_string_equal(
        fixture_error("connections:\n  estop:\n    timout: 1s\n", NULL),
        "s.yaml:3:5: connections.estop: unknown key \"timout\"; did you mean \"timeout\"?");
    static const fixture_refusal cases[] = {
        {"nodes: {Säge: {scan: 5}}", "s.yaml:1:22: nodes.Säge.scan: \"5\" needs a unit"},
        {"nodes: {a: {read_time: 1ms}}", "did you mean \"nodes.*.server.read_time\"?"},
        {"network: {colour: red}", "expected topology, rate, delay, loss"},
        {"network.loss: 0", "nest the keys"},
        {"duration:\n", "duration: expected a time such as 10ms, but found no value"},
        {"nodes: [a, b]", "s.yaml:1:8: nodes: expected a mapping"},
        {"nodes: {a: null}", "null drops an inherited entry"},
        {"nodes: {a: {}}", "s.yaml:1:1: missing key \"duration\""},
        {SMALL_PLANT "  more: {kind: read}", "s.yaml:7:3: load.more: missing key \"from\""},
        {SMALL_PLANT "  stress: {}",
         "s.yaml:7:3: load: duplicate key \"stress\"; it is also in line 6"},
        {SMALL_PLANT "---\nseed: 2", "s.yaml:7:1: a second YAML document"},
        {"nodes:\n\tsaw: {}", "s.yaml:2:1: YAML takes no tab here"},
        {"nodes:\r\n  a: 1\r\n  \tb: 2", "s.yaml:3:3: YAML takes no tab here"},
        {"seed: 1\nnodes: {saw: {}\n", "that starts in line 2"},
        {"seed: 1\nname: a\x01", "s.yaml:2:8: not valid YAML"},
        {"seed: 1\nname: \x81", "s.yaml:2:7: this is not text"},
        {"name: \"a\\0b\"", "NUL"},
        {"nodes: !include nodes.yaml", "the tag \"!include\" is not supported"},
        {"nodes: &n {a: *n}", "s.yaml:1:15: no anchor \"n\""},
        {"nodes: {<<: 1}", "expected a mapping after <<"},
        {"[a]: 1", "expected a key"},
        {"# nothing\n", "the scenario is empty"},
        {"just words", "expected a scenario"},
        {"nodes: {a: {scan: 2,5ms}}", "s.yaml:1:19: nodes.a: the comma in \"2,5ms\" parts two"},
        {"sweep: {network.loss: [0,01]}", "the comma in \"0,01\""},
        {"sweep: {seed: [1,5, 2,7]}", "the comma in \"1,5\""},
        {"connections: {c: {provider_id: 12E4}}\nduration: 1s", "\"12E4\" looks hexadecimal"},
        {"connections: {c: {base_id: 00000010}}\nduration: 1s", "looks hexadecimal"},
        {"seed: 010", "s.yaml:1:7: seed: \"010\" could be octal"},
        {"extends: \"plant\\base.yaml\"", "control character"},
        {"extends: \"C:\\Users\\base.yaml\"", "use single quotes"},
        {"extends: /dev/null", "s.yaml:1:10: extends: cannot read \"/dev/null\": it is not a"},
        {"nodes: {\"a\\x9B2J\": {}}", "the name \"a?2J\" cannot contain control"},
        {"nodes: {\"a\\u202Eb\": {}}", "the name \"a?b\" cannot contain control"},
        {"duration: 1s\nnodes: {Säge: {}}\nsaws: {s: {node: Sa\u0308ge}}", "has its accent as a"},
        {"future: 1\nformat: 2", "s.yaml:2:9: format: this sclsim reads format 1"},
    };
    fixture_refuses_files(cases, COUNT_OF(cases));
}

TEST_WITH(scenario_test, missing_files_and_directories_are_named) {
    assert_string_equal(fixture_error(NULL, NULL),
                        "s.yaml: cannot read the scenario: no such file");
    assert_int_equal(mkdir("s.yaml", 0700), 0);
    assert_contains(fixture_error(NULL, NULL), "it is a directory");
}

TEST_WITH(scenario_test, what_may_mean_something_else_gets_a_message) {
    static const fixture_refusal doubtful[] = {
        {"load.stress.rate=1.000 Hz", "the point in \"1.000 Hz\" is read as a decimal one"},
        {"sweep.nodes.pc.scan=[2.500ms, 12.000ms]", "the point in \"2.500ms\""},
        {"replications=1.000", "the point in \"1.000\""}};
    fixture_warns_on(SMALL_PLANT, doubtful, COUNT_OF(doubtful));
    assert_null(scenario_warning(
        fixture_load(SMALL_PLANT, SET("sweep.nodes.pc.scan=[0.500ms, 1.234ms, 1.50ms]")), 0));
    static const fixture_refusal refused[] = {
        {"duration: 1 000 ms", "s.yaml:1:11: duration: \"1 000 ms\" has a separator"},
        {"duration: 1'000ms", "has a separator between thousands"},
        {SMALL_PLANT "# was\u2028seed: 5", "s.yaml:7:6: an invisible line break ends the comment"}};
    fixture_refuses_files(refused, COUNT_OF(refused));
    fixture_load(SMALL_PLANT "description: \"no #1\\Lor 2\" # pasted\u2028\n", NULL);
}

TEST_WITH(scenario_test, a_cable_has_no_forwarding_delay) {
    const scenario *loaded = fixture_load(
        SMALL_PLANT, SET("load=null", "nodes.pc=null",
                         "network={topology: direct, switch: {forwarding_delay: 1ms}}"));
    assert_contains(scenario_warning(loaded, 0), "has no effect while topology is direct");
}

TEST_WITH(scenario_test, a_link_between_nodes_on_one_switch_is_only_half_of_their_way) {
    static const fixture_refusal cases[] = {
        {"network.links.l={between: [saw, panel], loss: 0.1}",
         "sets the link of \"saw\" for all its traffic, and has no effect on that of \"panel\"; "
         "write between: [saw, switch]"}};
    fixture_warns_on(SMALL_PLANT, cases, COUNT_OF(cases));
    assert_null(scenario_warning(
        fixture_load(SMALL_PLANT, SET("network.links.l={between: [saw, switch], loss: 0.1}")), 0));
    assert_null(scenario_warning(
        fixture_load(SMALL_PLANT,
                     SET("network={topology: line, links: {l: {between: [saw, panel]}}}")),
        0));
}

TEST_WITH(scenario_test, warnings_that_are_left_out_are_mentioned) {
    FILE *file = fopen("s.yaml", "w");
    fputs(SMALL_PLANT "partners:\n", file);
    for (int i = 0; i < 102; i++) {
        fprintf(file, "  p%d: {node: pc}\n", i);
    }
    fclose(file);
    const scenario *loaded = fixture_load(NULL, NULL);
    assert_contains(scenario_warning(loaded, 100), "more warnings than these 100");
    assert_null(scenario_warning(loaded, 101));
}

int main(void) {
    return unit_run(NULL, NULL);
}

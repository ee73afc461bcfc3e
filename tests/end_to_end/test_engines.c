/* The fast engine and `compare`, as a user meets them.
 * `end_to_end_engines COUNT [SEED]` compares more random scenarios. */
#include "saw.h"

#include <stdlib.h>
#include <string.h>

static void fast_runs_say_so_and_do_not_depend_on_the_workers(void **state) {
    (void)state;
    const char *notice = "made 4 of 4 runs";
    assert_contains(sclsim(0, "run", "saw.yaml", "--engine", "fast", "--jobs", "1").out, notice);
    char *report = scratch_read("out/saw/report.html");
    assert_contains(report, notice);
    free(report);
    assert_stored("out/saw", "SELECT DISTINCT engine FROM runs", "fast");
    run_saw(0, "--engine", "fast", "--jobs", "4", "--out", "apart");
    assert_same_runs("out/saw", "apart");
}

static void ns3_is_the_default_where_it_is_built_in(void **state) {
    (void)state;
    skip_without_ns3();
    assert_null(strstr(run_saw(0, "--out", "reference").out, "fast"));
    assert_stored("reference", "SELECT DISTINCT engine FROM runs", "ns3");
}

static void a_build_without_ns3_says_so_to_whatever_needs_it(void **state) {
    (void)state;
    if (SIM_HAS_NS3) {
        skip();
    }
    const char *cause = "this sclsim was built without ns-3";
    assert_contains(run_saw(2, "--engine", "ns3").err, cause);
    assert_contains(run_saw(2, "--set", "sweep.engine=[fast, ns3]").err, cause);
    assert_contains(run_saw(2, "--set", "network.topology=wifi").err, cause);
    assert_contains(sclsim(2, "compare", "saw.yaml").err, cause);
    assert_false(scratch_exists("out"));
    assert_contains(sclsim(0, "--version").out, "(ns-3 none, ");
}

static void one_worker_can_go_from_engine_to_engine(void **state) {
    (void)state;
    skip_without_ns3();
    run_saw(0, "--set", "sweep.engine=[ns3, fast]", "--set", "replications=3", "--trace", "--jobs",
            "1");
    assert_stored("out/saw",
                  "SELECT count(*), count(DISTINCT engine), count(DISTINCT fingerprint) > 3,"
                  " count(DISTINCT (point / 2) || replication || fingerprint) FROM runs",
                  "12|2|1|6");
}

static void compare_keeps_its_results_only_when_asked(void **state) {
    (void)state;
    skip_without_ns3();
    const char *page = shell(0, "TMPDIR=. \"$0\" compare saw.yaml --set 'sweep.engine=[ns3]'").out;
    assert_contains(page, "connections.estop.timeout = 200ms: 2 of 2 runs");
    assert_contains(page, "\n4 of 4 runs with identical fingerprints\n");
    assert_contains(page, "The load \"stress\"");
    assert_contains(shell(2, "TMPDIR=. \"$0\" compare saw.yaml --jobs 0").err, "--jobs");
    assert_contains(sclsim(2, "compare", "saw.yaml", "--set", "sed=1", "--out", "x").err, "seed");
    assert_string_equal(shell(0, "ls -A").out, "saw.yaml\n");

    sclsim(0, "compare", "saw.yaml", "--out", "it's ?kept");
    assert_stored("it's ?kept/ns3", "SELECT engine, count(*) FROM runs", "ns3|4");
    assert_stored("it's ?kept/fast", "SELECT engine, count(*) FROM runs", "fast|4");
    sclsim(2, "compare", "saw.yaml", "--out", "it's ?kept", "--set", "seed=2");
}

static void compare_gives_no_all_clear_past_a_finding_or_without_an_exchange(void **state) {
    (void)state;
    skip_without_ns3();
    assert_null(strstr(sclsim(0, "compare", "saw.yaml").out, "SAFETY FINDING"));
    assert_contains(sclsim(0, "compare", "saw.yaml", "--set",
                           "faults.ghost={kind: undetectable, connection: estop, at: 500ms}")
                        .out,
                    "SAFETY FINDING");
    const char *page = sclsim(0, "compare", "saw.yaml", "--set", "duration=1ms").out;
    assert_contains(page, "in 2 cases a connection made no round trip");
    assert_null(strstr(page, "No difference"));
}

static void compare_finds_what_was_changed_in_one_engines_results(void **state) {
    (void)state;
    skip_without_ns3();
    const char *const *command = SCLSIM("compare", "saw.yaml", "--out", "kept", "--set",
                                        "replications=4", "--set", "confidence=0.9");
    program_expect(0, command);
    sqlite3 *db = NULL;
    assert_int_equal(sqlite3_open("kept/fast/results.db", &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db,
                                  "UPDATE stored_runs SET fingerprint = '' WHERE run_id > 5;"
                                  "UPDATE stored_connections SET trips = 50 WHERE run_id > 4;"
                                  "UPDATE stored_loads SET rtt_max_ms = 0 WHERE run_id = 1",
                                  NULL, NULL, NULL),
                     SQLITE_OK);
    sqlite3_close(db);
    const char *page = program_expect(0, command).out;
    const char *second = strstr(page, "200ms: 1 of 4 runs with identical fingerprints");
    assert_non_null(second);
    assert_contains(second, "DIFFER: fast leans pessimistic; 4 of 4 unequal");
    assert_contains(page, "unclear: fast leans OPTIMISTIC; 1 of 4 unequal");
    assert_null(strstr(second, "unclear: "));
    assert_contains(page, "\n5 of 8 runs with identical fingerprints\n");
    assert_contains(page, "\n1 figure DIFFERENT\nIntervals are at 90 %.");
}

typedef struct {
    unsigned long count, seed;
} random_search;

/* Each group such as <a|b|c> becomes one of its choices. */
static const char plant_pattern[] =
    "duration: 3s\nreplications: 2\nseed: <1|2|3|4|5|6|7|8|9><0|1|2|3|4|5|6|7|8|9>\n"
    "nodes:\n"
    "  saw: {scan: <2ms|5ms|10ms>, jitter: <0ms|{uniform: [0ms, 1ms]}>, server: {queue_limit: "
    "<3|200>, method_scans: <1|5>, stack_delay: <0ms|{exponential: 2ms}>}}\n"
    "  panel: {scan: <3ms|10ms>, drift: <0|200>ppm, phase: <random|0ms>}\n"
    "  pc: {}\n"
    "network:\n"
    "  rate: <2|10|100|1000>Mbps\n  delay: <1us|2ms|{exponential: 300us}>\n"
    "  loss: <0|0.002|0.02|0.08>\n  switch: {queue: <1|3|128>, forwarding_delay: <0|20>us}\n"
    "  tcp: {nagle: <true|false>, delayed_ack: <0|5|40>ms, min_rto: <10|200>ms}\n"
    "connections:\n"
    "  estop: {provider: saw, consumer: panel, timeout: <60|100|300>ms, data: <1|40|1500>,\n"
    "    operator_ack_necessary: false, demand: {every: 500ms, lasts: 250ms},\n"
    "    client: {reconnect_after: <never|2>}}\n"
    "  door: {provider: <saw|pc>, consumer: panel, mapper: pubsub, timeout: <30|100>ms,\n"
    "    data: <1|300|1500>, operator: {ack_after: 100ms}}\n"
    "load:\n"
    "  stress: {kind: <read|read|call>, from: <pc|panel>, to: saw, clients: <0|1|3>,\n"
    "    rate: <10|100|400>Hz, arrivals: <periodic|poisson>}\n"
    "faults:\n"
    "  emi: {kind: <corruption|loss|repetition|insertion|masquerade|delay, lasts: 80ms>,\n"
    "    connection: <estop|door>, rate: <0|1|5>Hz}\n";

static void write_random_plant(unsigned long seed) {
    /* POSIX fixes this generator's sequence. */
    unsigned short random[3] = {0x330E, (unsigned short)seed, (unsigned short)(seed >> 16)};
    nrand48(random);
    char plant[sizeof plant_pattern], *end = plant;
    for (const char *at = plant_pattern; *at != '\0'; at++) {
        if (*at != '<') {
            *end++ = *at;
            continue;
        }
        const char *chosen = at + 1;
        for (int seen = 1; *at != '>'; at++) {
            chosen = *at == '|' && erand48(random) * ++seen < 1 ? at + 1 : chosen;
        }
        end = stpncpy(end, chosen, strcspn(chosen, "|>"));
    }
    *end = '\0';
    scratch_write("plant.yaml", plant);
}

static void the_engines_give_the_same_runs_of_random_scenarios(void **state) {
    skip_without_ns3();
    const random_search *search = *state;
    void *scratch = NULL;
    assert_int_equal(scratch_enter(&scratch), 0);
    unsigned long unequal = 0;
    for (unsigned long seed = search->seed; seed < search->seed + search->count; seed++) {
        write_random_plant(seed);
        const char *page = sclsim(0, "compare", "plant.yaml").out;
        assert_contains(page, "The connection \"door\"");
        if (strstr(page, "\n2 of 2 runs with identical") == NULL ||
            strstr(page, "unequal") != NULL) {
            char *plant = scratch_read("plant.yaml");
            fprintf(stderr, "Seed %lu:\n%s%s", seed, plant, page);
            free(plant);
            unequal++;
        }
    }
    assert_int_equal(scratch_leave(&scratch), 0);
    assert_int_equal(unequal, 0);
}

int main(int word_count, char **words) {
    random_search search = {word_count > 1 ? strtoul(words[1], NULL, 10) : 12,
                            word_count > 2 ? strtoul(words[2], NULL, 10) : 1};
    const struct CMUnitTest tests[] = {
        saw_test(fast_runs_say_so_and_do_not_depend_on_the_workers),
        saw_test(ns3_is_the_default_where_it_is_built_in),
        saw_test(a_build_without_ns3_says_so_to_whatever_needs_it),
        saw_test(one_worker_can_go_from_engine_to_engine),
        saw_test(compare_keeps_its_results_only_when_asked),
        saw_test(compare_gives_no_all_clear_past_a_finding_or_without_an_exchange),
        saw_test(compare_finds_what_was_changed_in_one_engines_results),
        cmocka_unit_test_prestate(the_engines_give_the_same_runs_of_random_scenarios, &search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "saw.h"

static void assert_bad_input(const char *const *words, const char *cause) {
    program_result result = program_expect(2, words);
    assert_contains(result.err, cause);
    assert_string_equal(result.out, "");
    assert_string_equal(shell(0, "ls -A").out, "saw.yaml\n");
}

TEST_WITH(saw_test, help_and_version_go_to_standard_output) {
    static const char *const commands[] = {"run", "validate", "init", "report", "export"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        char usage[64];
        snprintf(usage, sizeof usage, "Usage: sclsim %s ", commands[i]);
        assert_contains(sclsim(0, commands[i], "--help").out, usage);
        assert_contains(sclsim(0, "help", commands[i]).out, usage);
        assert_contains(sclsim(0, "--help").out, commands[i]);
    }
    assert_contains(sclsim(0, "run", "saw.yaml", "-h").out, "--jobs N");
    assert_false(scratch_exists("out"));
    shell(0, "\"$0\" --version | grep -E '^sclsim [0-9.]+\\+[0-9a-f]{12} \\(ns-3 (3\\.|none)'");
}

TEST_WITH(saw_test, every_command_is_described_in_full) {
    /* The overview lists each command with its summary, and the help each flag with its own. */
    shell(0, "\"$0\" --help | sed -n 's/^  \\([a-z]*\\)  *[A-Z].*/\\1/p' >names");
    shell(0, "test $(wc -l <names) -eq $(\"$0\" --manual | grep -c '^.SS')");
    shell(0, "for name in $(cat names); do \"$0\" $name --help || exit; done >help");
    shell(1, "grep -F '(null)' help || grep '^  --' help | grep -v '^  --[a-z].* [A-Z][a-z ]'");
}

TEST_WITH(saw_test, bad_usage_is_named_and_writes_nothing) {
    assert_bad_input(WORDS(SCLSIM_PROGRAM), "Usage: sclsim COMMAND");
    assert_bad_input(SCLSIM("valdate"), "did you mean \"validate\"?");
    assert_bad_input(SCLSIM("xyzzy"), "init, validate, run, report, export");
    assert_bad_input(SCLSIM("run"), "SCENARIO is missing");
    assert_bad_input(SCLSIM("run", "saw.yaml", "more"), "unexpected argument \"more\"");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--job=2"), "did you mean \"--jobs\"?");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--out"), "--out needs a value");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--out="), "--out needs a value");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--out", "--trace"), "--out needs a value");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--out", "saw.yaml"), "Not a directory");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--trace=no"), "--trace takes no value");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--only", "5"), "from 1 to 4");
    assert_bad_input(SCLSIM("report", ""), "DIR is empty");
    static const char *const bad_jobs[] = {"0", "-1", "2x", "1.5", "99999999999999999999999"};
    for (size_t i = 0; i < COUNT_OF(bad_jobs); i++) {
        assert_bad_input(SCLSIM("run", "saw.yaml", "--jobs", bad_jobs[i]), "not a whole number");
    }
}

TEST_WITH(saw_test, bad_input_is_named_and_writes_nothing) {
    assert_bad_input(SCLSIM("run", "missing.yaml"), "missing.yaml");
    assert_bad_input(SCLSIM("run", "saw.yaml", "--set", "duraton=1s"), "\"duration\"");
    assert_bad_input(SCLSIM("report", "missing"), "missing/results.db: No such file");
    assert_bad_input(SCLSIM("export", ".", "runs"), "./results.db: No such file");
    assert_bad_input(SCLSIM("export", ".", "run"), "did you mean \"runs\"?");
    assert_bad_input(SCLSIM("export", ".", "runs", "--format", "jsn"), "did you mean \"json\"?");
    assert_bad_input(SCLSIM("init", "testbd"), "did you mean \"testbed\"?");
    shell(0, "sed -i s/timeout:.100ms/timout:\\ 100ms/ saw.yaml");
    assert_bad_input(SCLSIM("run", "saw.yaml"), "saw.yaml:7:43: ");
    assert_bad_input(SCLSIM("validate", "saw.yaml"), "did you mean \"timeout\"?");
}

TEST_WITH(saw_test, validate_counts_the_runs) {
    assert_string_equal(sclsim(0, "validate", "saw.yaml").out,
                        "saw.yaml is valid: 2 points, 4 runs\n");
    assert_contains(sclsim(0, "validate", "--set", "replications=9", "--engine=fast",
                           "--set=replications=3", "--", "saw.yaml")
                        .out,
                    "6 runs");
    assert_false(scratch_exists("out"));
}

TEST_WITH(saw_test, a_warning_is_printed_and_stops_nothing) {
    const char *const warning = "load.stress.start: a run ends before this load starts";
    assert_contains(sclsim(0, "validate", "saw.yaml", "--set", "load.stress.start=1h").err,
                    warning);
    assert_contains(run_saw(0, "--set", "load.stress.start=1h").err, warning);
    assert_string_equal(sclsim(0, "validate", "saw.yaml").err, "");
}

TEST_WITH(saw_test, a_failed_write_to_standard_output_exits_1) {
    const char *const cause = ": No space left on device\n";
    assert_contains(shell(1, "\"$0\" --help >/dev/full").err, cause);
    assert_contains(shell(1, "\"$0\" init >/dev/full").err, cause);
    assert_contains(shell(1, "\"$0\" run saw.yaml --trace --no-report >/dev/full").err, cause);
    assert_stored("out/saw", "SELECT count(*) FROM runs", "4");
    assert_contains(shell(1, "\"$0\" export out/saw trace >/dev/full").err, cause);
    assert_contains(shell(1, "\"$0\" validate saw.yaml >&-").err, "Bad file descriptor");
}

TEST_WITH(scratch_test, init_lists_every_study_and_each_copy_is_valid) {
    shell(0, FOR_EACH_STUDY " \"$0\" init | grep -E \"^$name  +[[:alnum:]]\";"
                            " mkdir $name; cd $name; \"$0\" init $name; cmp \"$file\" $name.yaml;"
                            " \"$0\" validate $name.yaml; cd ..; done");
}

TEST_WITH(scratch_test, init_never_overwrites) {
    assert_contains(sclsim(0, "init", "testbed.yaml").out, "Wrote testbed.yaml");
    assert_contains(sclsim(0, "init", "timeout-vs-load").out, "testbed.yaml is already here");
    shell(0, "rm timeout-vs-load.yaml; echo '# mine' >>testbed.yaml");
    assert_contains(sclsim(2, "init", "timeout-vs-load").err, "testbed.yaml exists and differs");
    assert_false(scratch_exists("timeout-vs-load.yaml"));
    assert_string_equal(shell(0, "tail -n 1 testbed.yaml").out, "# mine\n");
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* Batches that are watched, stopped or hurt while they run. Nothing here depends on speed: a
 * batch is caught in a run that would take days. */
#include "saw.h"

#include <errno.h>
#include <glob.h>
#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define RUN_ENDLESS "run", "it's endless.yaml", "--no-report", "--jobs", "1"

/* Runs 1 and 2 are short, and runs 3 and 4 never end. They start in the order 1, 3, 2, 4. */
static void write_endless_scenario(void) {
    scratch_write("it's endless.yaml",
                  "format: 1\n"
                  "name: endless\n"
                  "duration: 1s\n"
                  "replications: 2\n"
                  "nodes: {saw: {}, panel: {}}\n"
                  "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms}}\n"
                  "sweep: {duration: [1s, 10y]}\n");
}

static pid_t parent_in(const char *status_path) {
    FILE *file = fopen(status_path, "r");
    char line[256];
    pid_t parent = 0;
    while (file != NULL && parent == 0 && fgets(line, sizeof line, file) != NULL) {
        parent = strncmp(line, "PPid:", 5) == 0 ? (pid_t)strtol(line + 5, NULL, 10) : 0;
    }
    if (file != NULL) {
        fclose(file);
    }
    return parent;
}

/* 0 if the batch has none. */
static pid_t worker_of(pid_t batch) {
    glob_t processes;
    assert_int_equal(glob("/proc/[0-9]*/status", 0, NULL, &processes), 0);
    pid_t worker = 0;
    for (size_t i = 0; i < processes.gl_pathc && worker == 0; i++) {
        if (parent_in(processes.gl_pathv[i]) == batch) {
            worker = (pid_t)strtol(processes.gl_pathv[i] + strlen("/proc/"), NULL, 10);
        }
    }
    globfree(&processes);
    return worker;
}

static bool is_stored(const char *run_prefix) {
    program export = program_start(SCLSIM("export", "out/endless", "runs"), -1);
    return strstr(program_finish(export).out, run_prefix) != NULL;
}

/* The worker that follows the given run. */
static pid_t await_worker_after(const char *run_prefix, pid_t batch) {
    unsigned pauses = 0;
    pid_t worker = 0;
    while (!is_stored(run_prefix) || (worker = worker_of(batch)) == 0) {
        program_pause(&pauses);
    }
    return worker;
}

static program start_endless_batch(pid_t *worker) {
    write_endless_scenario();
    program batch = program_start(SCLSIM(RUN_ENDLESS, "--set", "seed=3"), -1);
    *worker = await_worker_after("\n1,endless,", batch.pid);
    return batch;
}

static void assert_stops_cleanly(int stop_signal, bool whole_group) {
    pid_t worker = 0;
    program batch = start_endless_batch(&worker);
    kill(whole_group ? -batch.pid : batch.pid, stop_signal);
    program_result result = program_finish(batch);
    assert_int_equal(result.status, -stop_signal);
    assert_contains(result.err, "stopped with 1 of 4 runs stored");
    assert_null(strstr(result.err, "failed"));
    assert_true(kill(worker, 0) != 0 && errno == ESRCH);
    assert_string_equal(shell(0, "ls -A out/endless").out, "results.db\n");
    assert_stored("out/endless", "SELECT run_id FROM runs", "1");
}

TEST_WITH(scratch_test, ctrl_c_stops_the_batch_and_keeps_its_runs) {
    assert_stops_cleanly(SIGINT, true);
}

TEST_WITH(scratch_test, sigterm_stops_the_batch_and_its_workers) {
    assert_stops_cleanly(SIGTERM, false);
}

TEST_WITH(scratch_test, a_killed_batch_takes_its_workers_along_and_can_go_on) {
    /* The orphan becomes our child, so that we can see how it ends. */
    assert_int_equal(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
    pid_t worker = 0;
    program batch = start_endless_batch(&worker);
    /* The run reaches the file itself, so a copy without the log has it. */
    const char *copy = "mkdir -p copy; cp out/endless/results.db copy; \"$0\" export copy runs; :";
    for (unsigned pauses = 0; strstr(shell(0, copy).out, "\n1,endless,") == NULL;) {
        program_pause(&pauses);
    }
    kill(batch.pid, SIGKILL);
    assert_int_equal(program_finish(batch).status, -SIGKILL);
    for (unsigned pauses = 0; waitpid(worker, NULL, WNOHANG) != worker;) {
        program_pause(&pauses);
    }
    sclsim(0, RUN_ENDLESS, "--set", "seed=3", "--only", "2");
    assert_string_equal(shell(0, "ls -A out/endless").out, "results.db\n");
    assert_stored("out/endless", "SELECT run_id FROM connection_results", "1,2");
}

TEST_WITH(scratch_test, a_running_batch_admits_readers_but_no_second_batch) {
    pid_t worker = 0;
    program batch = start_endless_batch(&worker);
    assert_contains(sclsim(2, RUN_ENDLESS, "--set", "seed=3").err, "in use by another batch");
    assert_stored("out/endless", "SELECT run_id FROM runs", "1");
    assert_contains(sclsim(0, "report", "out/endless").err, "holds 1 of 4 runs");
    kill(batch.pid, SIGTERM);
    assert_int_equal(program_finish(batch).status, -SIGTERM);
    assert_string_equal(shell(0, "ls -A out/endless").out, "results.db\nscenario.yaml\n");
}

TEST_WITH(scratch_test, a_reader_that_stays_does_not_stop_a_resumed_batch) {
    write_endless_scenario();
    sclsim(0, RUN_ENDLESS, "--only", "1");
    program batch = program_start(SCLSIM(RUN_ENDLESS), -1);
    pid_t worker = await_worker_after("\n1,endless,", batch.pid);
    sqlite3 *reader = stored_hold("out/endless");
    /* That was run 3. So run 2 is the first that this batch stores. */
    kill(worker, SIGKILL);
    await_worker_after("\n2,endless,", batch.pid);
    sqlite3_close(reader);
    kill(batch.pid, SIGTERM);
    assert_int_equal(program_finish(batch).status, -SIGTERM);
}

TEST_WITH(scratch_test, a_running_shard_admits_other_shards_only) {
    write_endless_scenario();
    program batch = program_start(SCLSIM(RUN_ENDLESS, "--shard", "2/4"), -1);
    pid_t worker = 0;
    for (unsigned pauses = 0; (worker = worker_of(batch.pid)) == 0;) {
        program_pause(&pauses);
    }
    sclsim(0, RUN_ENDLESS, "--shard", "1/4");
    assert_contains(sclsim(2, RUN_ENDLESS, "--shard", "2/4").err, "shard-2-of-4 is in use");
    assert_contains(sclsim(2, RUN_ENDLESS).err, "out/endless is in use");
    assert_contains(sclsim(2, "merge", "out/endless", "out/endless").err, "out/endless is in use");
    kill(worker, SIGKILL);
    assert_contains(program_finish(batch).err, " --no-report --shard 2/4 --only 3\n");
}

TEST_WITH(scratch_test, a_crashed_run_is_reported_and_the_others_go_on) {
    pid_t worker = 0;
    program batch = start_endless_batch(&worker);
    kill(worker, SIGKILL);
    kill(await_worker_after("\n2,endless,", batch.pid), SIGKILL);
    program_result result = program_finish(batch);
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "run 3 (point 1, replication 0) failed: its process died of "
                                "signal 9 (Killed)\n  duration = 10y\n");
    assert_contains(result.err,
                    " run 'it'\\''s endless.yaml' --no-report --set 'seed=3' --only 3\n");
    assert_contains(result.err, "2 of 4 runs failed");
    assert_stored("out/endless", "SELECT run_id FROM runs ORDER BY 1", "1,2");
}

/* The worker that made run 1 stays for run 3, and its successor for runs 2 and 4. */
TEST_WITH(scratch_test, a_crash_on_fast_costs_only_the_run_under_way) {
    write_endless_scenario();
    program batch = program_start(SCLSIM(RUN_ENDLESS, "--engine", "fast"), -1);
    kill(await_worker_after("\n1,endless,", batch.pid), SIGKILL);
    pid_t worker = await_worker_after("\n2,endless,", batch.pid);
    kill(batch.pid, SIGTERM);
    program_result result = program_finish(batch);
    assert_int_equal(result.status, -SIGTERM);
    assert_contains(result.err, "run 3 (point 1, replication 0) failed: its process died");
    assert_contains(result.err, "stopped with 2 of 4 runs stored");
    assert_true(kill(worker, 0) != 0 && errno == ESRCH);
    assert_stored("out/endless", "SELECT run_id FROM runs ORDER BY 1", "1,2");
}

TEST_WITH(scratch_test, an_interrupted_comparison_prints_and_leaves_nothing) {
    skip_without_ns3();
    write_endless_scenario();
    setenv("TMPDIR", ".", 1);
    program batch = program_start(SCLSIM("compare", "it's endless.yaml"), -1);
    unsetenv("TMPDIR");
    for (unsigned pauses = 0; worker_of(batch.pid) == 0;) {
        program_pause(&pauses);
    }
    kill(-batch.pid, SIGINT);
    program_result result = program_finish(batch);
    assert_int_equal(result.status, -SIGINT);
    assert_string_equal(result.out, "");
    assert_string_equal(shell(0, "ls -A").out, "it's endless.yaml\n");
}

/* The limit, in blocks of 512 bytes, leaves room for the empty database but not for a trace. */
#define RUN_WITH_SMALL_FILES(duration)                                                             \
    "ulimit -f 400; \"$0\" run saw.yaml --no-report --trace --jobs 1 --set duration=" duration

TEST_WITH(saw_test, the_printed_command_repeats_a_run_that_could_not_be_written) {
    const char *message = shell(1, RUN_WITH_SMALL_FILES("100s") " --out 'a $b'").err;
    assert_contains(message, "run 1 (point 0, replication 0) failed: its result cannot be "
                             "written: File too large");
    const char *start = strstr(message, "To repeat it: ");
    assert_non_null(start);
    start += strlen("To repeat it: ");
    char command[4096];
    snprintf(command, sizeof command, "%.*s", (int)strcspn(start, "\n"), start);
    shell(0, command);
    assert_stored("a $b", "SELECT run_id, duration_s FROM runs", "1|100.0");
}

TEST_WITH(saw_test, a_full_database_stops_the_batch_and_holds_only_whole_runs) {
    assert_contains(shell(1, RUN_WITH_SMALL_FILES("5s") " --set replications=10").err,
                    "the same command makes the rest");
    assert_between(stored_number("out/saw", "SELECT count(*) FROM runs"), 1, 19);
    run_saw(0, "--trace", "--set", "duration=5s", "--set", "replications=10");
    run_saw(0, "--set", "duration=5s", "--set", "replications=10", "--out", "whole");
    assert_same_runs("out/saw", "whole");
}

/* The text between two carriage returns, without the code that erases the line's end. */
static const char *read_drawing(FILE *screen, char **line, size_t *capacity) {
    assert_true(getdelim(line, capacity, '\r', screen) > 0);
    (*line)[strcspn(*line, "\033\r")] = '\0';
    return *line;
}

TEST_WITH(saw_test, a_terminal_gets_a_bar_that_fits_and_sees_into_a_long_run) {
    enum { COLUMNS = 60 };
    int screen_end = -1, terminal = -1;
    assert_int_equal(openpty(&screen_end, &terminal, NULL, NULL, &(struct winsize){24, COLUMNS}),
                     0);
    FILE *screen = fdopen(screen_end, "r");
    setenv("TERM", "xterm", 1);
    program batch = program_start(
        SCLSIM("run", "saw.yaml", "--only", "1", "--set", "duration=1d", "--no-report"), terminal);
    close(terminal);
    char *line = NULL;
    size_t capacity = 0;
    const char *drawing = "";
    while (strstr(drawing, " left") == NULL) {
        drawing = read_drawing(screen, &line, &capacity);
    }
    assert_int_equal(drawing[0], '[');
    assert_contains(drawing, "%  0/1 runs  ");
    assert_int_equal(strlen(drawing), COLUMNS - 1);
    kill(batch.pid, SIGINT);
    assert_int_equal(program_finish(batch).status, -SIGINT);
    free(line);
    fclose(screen);
}

int main(void) {
    return unit_run(NULL, NULL);
}

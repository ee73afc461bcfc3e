/* Whether time and memory grow in step with the number of runs. The runs are tiny, so that what is
 * measured is their handling. The argument is the larger number; the default is 100,000. */
#include "command.h"
#include "experiments/batch/output_folder.h"
#include "sim_core/base/files.h"
#include "workload.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Ten times the runs, with room for the logarithm of sorting and of the database's trees. */
#define GROWTH_IN_STEP 15.0

enum { RUN, RESUME, GROW, MERGE, EXPORT, STEP_COUNT };
static const char *const step_names[STEP_COUNT] = {
    "run", "run, with nothing to do", "run, with all runs renumbered", "merge", "export"};

static const char scenario_text[] =
    "format: 1\nengine: fast\nduration: 100ms\nnodes: {saw: {}, panel: {}}\n"
    "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms}}\n"
    "functions: {stop: {connections: [estop], response_time: 1s, availability: 0.5}}\n";

static command_cost run_seeds(int first_seed, long points, long replications) {
    char sweep[96], repeats[48];
    snprintf(sweep, sizeof sweep, "sweep.seed={from: %d, to: %ld, step: 1}", first_seed, points);
    snprintf(repeats, sizeof repeats, "replications=%ld", replications);
    return command_run(WORDS("run", "many.yaml", "--out", "runs", "--jobs", "1", "--no-report",
                             "--set", sweep, "--set", repeats));
}

static void remove_results(const char *folder, uint64_t expected_runs) {
    base_error error;
    results_run_counts runs = {0};
    results_db *db = folder_open_database(folder, &error);
    workload_require(db != NULL && results_count_runs(db, &runs, &error) &&
                         runs.finished == expected_runs,
                     "runs are missing");
    results_close(db);
    folder_remove_database(folder);
    rmdir(folder);
}

static void measure(long points, long replications, command_cost costs[STEP_COUNT]) {
    costs[RUN] = run_seeds(1, points, replications);
    costs[RESUME] = run_seeds(1, points, replications);
    costs[GROW] = run_seeds(0, points, replications);
    costs[MERGE] = command_run(WORDS("merge", "merged", "runs", "--no-report"));
    costs[EXPORT] = command_run(WORDS("export", "merged", "connection_results"));
    remove_results("runs", (uint64_t)((points + 1) * replications));
    remove_results("merged", (uint64_t)((points + 1) * replications));
}

static void compare_sizes(long points, long replications, bool more_points) {
    command_cost small[STEP_COUNT], large[STEP_COUNT];
    measure(more_points ? points / 10 : points, more_points ? replications : replications / 10,
            small);
    measure(points, replications, large);
    printf("\n%ld points x %ld replications: processor time over that of a tenth of the %s\n",
           points, replications, more_points ? "points" : "replications");
    for (size_t step = 0; step < STEP_COUNT; step++) {
        command_print_growth(step_names[step], small[step], large[step], GROWTH_IN_STEP);
    }
    fflush(stdout);
}

int main(int word_count, char **words) {
    long runs = word_count > 1 ? strtol(words[1], NULL, 10) : 100000;
    workload_require(runs >= 1000, "it takes at least 1000 runs");
    workload_enter_folder();
    workload_require(file_create("many.yaml", scenario_text, sizeof scenario_text - 1),
                     "no scenario");
    compare_sizes(100, runs / 100, false);
    compare_sizes(runs, 1, true);
    remove("many.yaml");
    workload_leave_folder();
    return EXIT_SUCCESS;
}

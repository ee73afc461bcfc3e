#include "experiments/batch/output_folder.h"
#include "experiments/cli/inputs.h"
#include "experiments/cli/run.h"
#include "experiments/compare/comparison.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const cli_flag keep_flag = {"--out", "DIR", "Keep the results, in DIR/ns3 and DIR/fast"};

static const char *const engine_names[] = {[COMPARE_NS3] = "ns3", [COMPARE_FAST] = "fast"};

static cli_arguments run_arguments_for(const cli_arguments *arguments, int engine) {
    cli_arguments run = *arguments;
    run.flags = arena_alloc(run.arena, arguments->flag_count + 1, sizeof *run.flags);
    run.flag_count = 0;
    for (size_t i = 0; i < arguments->flag_count; i++) {
        if (arguments->flags[i].flag != &keep_flag) {
            run.flags[run.flag_count++] = arguments->flags[i];
        }
    }
    run.flags[run.flag_count++] = (cli_given_flag){&cli_engine_flag, engine_names[engine]};
    return run;
}

static bool print_comparison(const char *folder, base_arena *arena, base_error *error) {
    const char *paths[COMPARE_ENGINES];
    for (int engine = 0; engine < COMPARE_ENGINES; engine++) {
        file_path path = folder_database_path(text_join(arena, folder, "/", engine_names[engine]));
        paths[engine] = realpath(path.text, arena_alloc(arena, PATH_MAX, 1));
        if (paths[engine] == NULL) {
            return error_set(error, "%s: %s", path.text, strerror(errno));
        }
    }
    comparison both;
    if (!comparison_read(paths, arena, &both, error)) {
        return false;
    }
    comparison_print(&both, stdout);
    return true;
}

static const char *create_temporary_folder(base_arena *arena, base_error *error) {
    const char *parent = getenv("TMPDIR");
    parent = parent != NULL && parent[0] != '\0' ? parent : "/tmp";
    const char *folder = mkdtemp(text_format(arena, "%s/sclsim-XXXXXX", parent));
    if (folder == NULL) {
        error_set(error, "cannot make a folder in %s: %s; name one with --out", parent,
                  strerror(errno));
    }
    return folder;
}

static void remove_temporary_folder(const char *folder, base_arena *arena) {
    for (int engine = 0; engine < COMPARE_ENGINES; engine++) {
        const char *inner = text_join(arena, folder, "/", engine_names[engine]);
        folder_remove_database(inner);
        rmdir(inner);
    }
    rmdir(folder);
}

static cli_status run_both(const cli_arguments *arguments,
                           scenario *const loaded[COMPARE_ENGINES]) {
    base_arena *arena = arguments->arena;
    base_error *error = arguments->error;
    const char *kept_folder = cli_value(arguments, &keep_flag);
    const char *folder = kept_folder != NULL ? kept_folder : create_temporary_folder(arena, error);
    if (folder == NULL) {
        return CLI_FAILED;
    }
    /* The quick one first, so that a failure comes early. */
    batch_outcome outcome = {.status = BATCH_DONE};
    for (int engine = COMPARE_FAST; engine >= 0 && outcome.status == BATCH_DONE; engine--) {
        cli_arguments run = run_arguments_for(arguments, engine);
        batch_options options;
        outcome = cli_make_runs(&run, loaded[engine],
                                text_join(arena, folder, "/", engine_names[engine]), &options);
        cli_release_folders(&options);
    }
    bool has_failed = outcome.status == BATCH_DONE && !print_comparison(folder, arena, error);
    if (kept_folder == NULL) {
        remove_temporary_folder(folder, arena);
    }
    if (outcome.status != BATCH_DONE && outcome.status != BATCH_REFUSED) {
        error_set(error, "nothing is compared, since runs are missing%s",
                  kept_folder == NULL ? "; without --out, none is kept" : "");
        /* After an interruption, the process does not live to return. */
        cli_print_error(error);
    }
    return has_failed ? CLI_FAILED : cli_batch_status(outcome.status, outcome.stop_signal);
}

static cli_status compare(const cli_arguments *arguments) {
    if (!SIM_HAS_NS3) {
        error_set(arguments->error, "compare needs both engines, but %s", SCENARIO_NS3_ADVICE);
        return CLI_BAD_INPUT;
    }
    cli_arguments ns3 = run_arguments_for(arguments, COMPARE_NS3),
                  fast = run_arguments_for(arguments, COMPARE_FAST);
    scenario *loaded[COMPARE_ENGINES] = {[COMPARE_NS3] =
                                             cli_load_scenario(&ns3, CLI_TO_SIMULATE_QUIETLY)};
    if (loaded[COMPARE_NS3] != NULL) {
        loaded[COMPARE_FAST] = cli_load_scenario(&fast, CLI_TO_SIMULATE);
    }
    cli_status status = loaded[COMPARE_FAST] != NULL ? run_both(arguments, loaded) : CLI_BAD_INPUT;
    scenario_free(loaded[COMPARE_NS3]);
    scenario_free(loaded[COMPARE_FAST]);
    return status;
}

const cli_command cli_compare_command = {
    .name = "compare",
    .summary = "Run a scenario on both engines and set their figures side by side",
    .details = "It takes as long as a run on ns3; shorten it with --set duration=TIME.\n"
               "The exit status is 0 whether or not the engines agree.\n",
    .operands = {"SCENARIO"},
    .required_operands = 1,
    .flags = {&cli_set_flag, &cli_jobs_flag, &keep_flag},
    .run = compare,
};

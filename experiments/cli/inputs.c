#include "experiments/cli/inputs.h"
#include "experiments/batch/output_folder.h"

#include <inttypes.h>

const cli_flag cli_set_flag = {"--set", "PATH=VALUE",
                               "Override a key of the scenario; may be repeated"};
const cli_flag cli_engine_flag = {"--engine", "ENGINE", "The same as --set engine=ENGINE"};

scenario *cli_load_scenario(const cli_arguments *arguments, cli_purpose purpose) {
    base_arena *arena = arguments->arena;
    text_list overrides = {0};
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const cli_given_flag *given = &arguments->flags[i];
        if (given->flag == &cli_set_flag) {
            text_list_add(arena, &overrides, given->value);
        } else if (given->flag == &cli_engine_flag) {
            text_list_add(arena, &overrides, text_format(arena, "engine=%s", given->value));
        }
    }
    base_error error;
    scenario *loaded =
        scenario_load(arguments->operands[0], overrides.items, overrides.count, &error);
    if (loaded == NULL || (purpose != CLI_TO_DESCRIBE && !scenario_can_run(loaded, &error))) {
        /* Without the program's name in front, so that editors can jump to the place. */
        fprintf(stderr, "%s\n", error.text);
        scenario_free(loaded);
        return NULL;
    }
    for (size_t i = 0; purpose != CLI_TO_SIMULATE_QUIETLY && scenario_warning(loaded, i) != NULL;
         i++) {
        fprintf(stderr, "warning: %s\n", scenario_warning(loaded, i));
    }
    return loaded;
}

void cli_print_merge_command(const char *folder) {
    fputs(folder[0] == '-' ? "sclsim merge --" : "sclsim merge", stderr);
    for (int i = 0; i < 2; i++) {
        fputc(' ', stderr);
        cli_print_shell_word(folder, stderr);
    }
    fputc('\n', stderr);
}

void cli_point_to_shards(const char *folder) {
    base_arena arena = {0};
    text_list shards = {0};
    if (!folder_has_database(folder) && folder_list_databases(&arena, &shards, folder) &&
        shards.count > 0) {
        fputs("The folder holds shards, whose runs count only once they are merged: ", stderr);
        cli_print_merge_command(folder);
    }
    arena_clear(&arena);
}

/* The most runs that any shard in `folder` plans, or the folder itself. */
static uint64_t largest_plan(const char *folder) {
    base_arena arena = {0};
    text_list sources = {0};
    folder_list_databases(&arena, &sources, folder);
    uint64_t most = 0;
    for (size_t i = 0; i < sources.count; i++) {
        base_error unused;
        results_run_counts runs = {0};
        results_db *db = folder_open_database(sources.items[i], &unused);
        if (db != NULL && results_count_runs(db, &runs, &unused) && runs.planned > most) {
            most = runs.planned;
        }
        results_close(db);
    }
    arena_clear(&arena);
    return most;
}

static void warn_of_missing_runs(const char *folder, results_db *db, results_run_counts *runs) {
    if (runs->finished < runs->planned) {
        fprintf(stderr, "warning: %s is incomplete: it holds %" PRIu64 " of %" PRIu64 " run%s\n",
                results_path(db), runs->finished, runs->planned, text_plural(runs->planned));
        return;
    }
    uint64_t grown = largest_plan(folder);
    if (grown > runs->planned) {
        fprintf(
            stderr,
            "warning: %s is out of date: the shards beside it have grown the study from %" PRIu64
            " to %" PRIu64 " runs. Merge them: ",
            results_path(db), runs->planned, grown);
        cli_print_merge_command(folder);
        runs->planned = grown;
    }
}

results_db *cli_open_results(const char *folder, results_run_counts *runs) {
    base_error error;
    results_db *db = folder_open_database(folder, &error);
    if (db == NULL || !results_count_runs(db, runs, &error)) {
        cli_print_error(&error);
        results_close(db);
        cli_point_to_shards(folder);
        return NULL;
    }
    warn_of_missing_runs(folder, db, runs);
    return db;
}

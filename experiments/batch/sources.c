#include "experiments/batch/sources.h"
#include "experiments/batch/output_folder.h"
#include "experiments/batch/shard.h"
#include "sim_core/base/sorting.h"

#include <dirent.h>
#include <stdlib.h>

static void add_if_it_has_results(base_arena *arena, text_list *sources, const char *folder) {
    if (folder_has_database(folder)) {
        text_list_add(arena, sources, text_format(arena, "%s", folder));
    }
}

bool sources_add(base_arena *arena, text_list *sources, const char *folder) {
    DIR *entries = opendir(folder);
    if (entries == NULL) {
        return false;
    }
    size_t first = sources->count;
    add_if_it_has_results(arena, sources, folder);
    for (const struct dirent *entry = readdir(entries); entry != NULL; entry = readdir(entries)) {
        batch_shard shard;

        if (shard_of_name(entry->d_name, &shard)) {
            add_if_it_has_results(arena, sources, file_path_in(folder, entry->d_name).text);
        }
    }
    closedir(entries);
    if (sources->count > first) {
        qsort(sources->items + first, sources->count - first, sizeof *sources->items, sort_by_text);
    }
    return true;
}

#include "experiments/batch/sources.h"
#include "experiments/batch/shard.h"
#include "experiments/jobs/folder.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static void add_if_it_has_results(base_arena *arena, text_list *sources, const char *folder) {
    if (folder_has_database(folder)) {
        text_list_add(arena, sources, text_format(arena, "%s", folder));
    }
}

static int compare_names(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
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
        char path[PATH_MAX];
        if (shard_of_name(entry->d_name, &shard) && folder_path(folder, entry->d_name, path)) {
            add_if_it_has_results(arena, sources, path);
        }
    }
    closedir(entries);
    if (sources->count > first) {
        qsort(sources->items + first, sources->count - first, sizeof *sources->items,
              compare_names);
    }
    return true;
}

#include "batch/sources.h"
#include "batch/folder.h"
#include "batch/shard.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static bool add_if_it_has_results(source_list *self, const char *folder) {
    if (!folder_has_database(folder)) {
        return true;
    }
    if (self->count == self->capacity) {
        char **grown = realloc(self->folders, (2 * self->capacity + 8) * sizeof *grown);
        if (grown == NULL) {
            return false;
        }
        self->folders = grown;
        self->capacity = 2 * self->capacity + 8;
    }
    self->folders[self->count] = strdup(folder);
    return self->folders[self->count++] != NULL;
}

static int compare_names(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
}

bool sources_add(source_list *self, const char *folder) {
    DIR *entries = opendir(folder);
    if (entries == NULL) {
        return false;
    }
    size_t first = self->count;
    bool added = add_if_it_has_results(self, folder);
    for (const struct dirent *entry = readdir(entries); added && entry != NULL;
         entry = readdir(entries)) {
        batch_shard shard;
        char path[PATH_MAX];
        added = !shard_of_name(entry->d_name, &shard) ||
                (shard_folder(folder, shard, path) && add_if_it_has_results(self, path));
    }
    closedir(entries);
    if (added && self->count > first) {
        qsort(self->folders + first, self->count - first, sizeof *self->folders, compare_names);
    }
    return added;
}

void sources_clear(source_list *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->folders[i]);
    }
    free(self->folders);
    *self = (source_list){0};
}

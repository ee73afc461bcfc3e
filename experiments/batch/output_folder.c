#include "experiments/batch/output_folder.h"
#include "experiments/batch/shard.h"
#include "sim_core/base/sorting.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_NAME ".lock"
enum { LOCK_RETRIES = 8 };

file_path folder_database_path(const char *folder) {
    return file_path_in(folder, "results.db");
}

static bool is_unlinked(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 && status.st_nlink == 0;
}

static int lock_file(const char *path, folder_hold hold) {
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0 || flock(lock, (hold == FOLDER_ALONE ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0) {
        return lock;
    }
    if (errno != EWOULDBLOCK) {
        fprintf(stderr, "warning: cannot lock %s (%s); start no second batch on its folder\n", path,
                strerror(errno));
        return lock;
    }
    close(lock);
    errno = EWOULDBLOCK;
    return -1;
}

/* A file is locked, not the folder: over NFS, a folder's lock does not reach other machines. */
int folder_claim(const char *folder, folder_hold hold) {
    file_path path = file_path_in(folder, LOCK_NAME);
    if (!folder_create_above(path.text)) {
        return -1;
    }
    int lock = lock_file(path.text, hold);
    /* The former holder may have removed the file just before we locked it. */
    for (int i = 0; i < LOCK_RETRIES && lock >= 0 && is_unlinked(lock); i++) {
        close(lock);
        lock = lock_file(path.text, hold);
    }
    return lock;
}

void folder_release(const char *folder, folder_hold hold, int lock) {
    if (lock < 0) {
        return;
    }
    if (hold == FOLDER_ALONE) {
        unlink(file_path_in(folder, LOCK_NAME).text);
    }
    close(lock);
}

static bool check_length(const char *folder, base_error *error) {
    return file_path_fits(folder_database_path(folder).text) ||
           error_set(error, "%.400s: %s", folder, strerror(errno));
}

results_db *folder_open_database(const char *folder, base_error *error) {
    return check_length(folder, error)
               ? results_open_for_reading(folder_database_path(folder).text, error)
               : NULL;
}

results_db *folder_create_database(const char *folder, base_error *error) {
    return check_length(folder, error)
               ? results_open_for_writing(folder_database_path(folder).text, error)
               : NULL;
}

bool folder_has_database(const char *folder) {
    /* Opening it undoes a creation that was cut short. */
    base_error unused;
    results_close(folder_open_database(folder, &unused));
    struct stat status;
    return stat(folder_database_path(folder).text, &status) == 0 && status.st_size > 0;
}

void folder_remove_database(const char *folder) {
    unlink(file_path_in(folder, "results.db-wal").text);
    unlink(file_path_in(folder, "results.db-shm").text);
    unlink(file_path_in(folder, "results.db").text);
}

static void add_if_it_has_results(base_arena *arena, text_list *sources, const char *folder) {
    if (folder_has_database(folder)) {
        text_list_add(arena, sources, text_format(arena, "%s", folder));
    }
}

bool folder_list_databases(base_arena *arena, text_list *sources, const char *folder) {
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

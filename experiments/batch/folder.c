#include "batch/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool folder_path(const char *folder, const char *name, char path[PATH_MAX]) {
    size_t length = strlen(folder);
    const char *slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    if (snprintf(path, PATH_MAX, "%s%s%s", folder, slash, name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    return true;
}

bool folder_database_path(const char *folder, char path[PATH_MAX]) {
    return folder_path(folder, "results.db", path);
}

bool folder_create_above(const char *file) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", file);
    for (char *slash = strchr(path + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST) {
            return false;
        }
        *slash = '/';
    }
    return true;
}

bool folder_create(const char *folder) {
    char path[PATH_MAX];
    if (!folder_database_path(folder, path) || !folder_create_above(path)) {
        return false;
    }
    /* A file of that name is in the way. */
    return access(path, F_OK) == 0 || errno != ENOTDIR;
}

int folder_claim(const char *folder, folder_hold hold) {
    if (!folder_create(folder)) {
        return -1;
    }
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    int kind = hold == FOLDER_ALONE ? LOCK_EX : LOCK_SH;
    /* On a file system without such locks, the database's keys still keep a run from being
     * stored twice. */
    if (descriptor >= 0 && flock(descriptor, kind | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(descriptor);
        errno = EWOULDBLOCK;
        return -1;
    }
    return descriptor;
}

static bool locate_database(const char *folder, char path[PATH_MAX], results_error *error) {
    if (!folder_database_path(folder, path)) {
        return results_set_error(error, "%.400s: %s", folder, strerror(errno));
    }
    return true;
}

results_db *folder_open_database(const char *folder, results_error *error) {
    char path[PATH_MAX];
    return locate_database(folder, path, error) ? results_open_for_reading(path, error) : NULL;
}

results_db *folder_create_database(const char *folder, results_error *error) {
    char path[PATH_MAX];
    return locate_database(folder, path, error) ? results_open_for_writing(path, error) : NULL;
}

bool folder_has_database(const char *folder) {
    /* Opening it undoes a creation that was cut short. */
    results_error unused;
    results_close(folder_open_database(folder, &unused));
    char path[PATH_MAX];
    struct stat status;
    return folder_database_path(folder, path) && stat(path, &status) == 0 && status.st_size > 0;
}

bool folder_has_foreign_file(const char *folder) {
    char path[PATH_MAX];
    return folder_database_path(folder, path) && results_is_foreign(path);
}

static void remove_file(const char *folder, const char *name) {
    char path[PATH_MAX];
    if (folder_path(folder, name, path)) {
        unlink(path);
    }
}

void folder_remove_database(const char *folder) {
    remove_file(folder, "results.db-wal");
    remove_file(folder, "results.db-shm");
    remove_file(folder, "results.db");
}

void folder_withdraw_report(const char *folder) {
    remove_file(folder, "report.html");
    remove_file(folder, "report.pdf");
}

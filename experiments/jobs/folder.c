#include "experiments/jobs/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_NAME ".lock"
enum { LOCK_RETRIES = 8 };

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

static void remove_file(const char *folder, const char *name) {
    char path[PATH_MAX];
    if (folder_path(folder, name, path)) {
        unlink(path);
    }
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
    char path[PATH_MAX];
    if (!folder_path(folder, LOCK_NAME, path) || !folder_create_above(path)) {
        return -1;
    }
    int lock = lock_file(path, hold);
    /* The former holder may have removed the file just before we locked it. */
    for (int i = 0; i < LOCK_RETRIES && lock >= 0 && is_unlinked(lock); i++) {
        close(lock);
        lock = lock_file(path, hold);
    }
    return lock;
}

void folder_release(const char *folder, folder_hold hold, int lock) {
    if (lock < 0) {
        return;
    }
    if (hold == FOLDER_ALONE) {
        remove_file(folder, LOCK_NAME);
    }
    close(lock);
}

static bool locate_database(const char *folder, char path[PATH_MAX], base_error *error) {
    if (!folder_database_path(folder, path)) {
        return error_set(error, "%.400s: %s", folder, strerror(errno));
    }
    return true;
}

results_db *folder_open_database(const char *folder, base_error *error) {
    char path[PATH_MAX];
    return locate_database(folder, path, error) ? results_open_for_reading(path, error) : NULL;
}

results_db *folder_create_database(const char *folder, base_error *error) {
    char path[PATH_MAX];
    return locate_database(folder, path, error) ? results_open_for_writing(path, error) : NULL;
}

bool folder_has_database(const char *folder) {
    /* Opening it undoes a creation that was cut short. */
    base_error unused;
    results_close(folder_open_database(folder, &unused));
    char path[PATH_MAX];
    struct stat status;
    return folder_database_path(folder, path) && stat(path, &status) == 0 && status.st_size > 0;
}

bool folder_has_foreign_file(const char *folder) {
    char path[PATH_MAX];
    return folder_database_path(folder, path) && results_is_foreign(path);
}

void folder_remove_database(const char *folder) {
    remove_file(folder, "results.db-wal");
    remove_file(folder, "results.db-shm");
    remove_file(folder, "results.db");
}

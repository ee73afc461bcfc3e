#include "sim_core/base/files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

file_path file_path_of(const char *format, ...) {
    file_path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

file_path file_path_in(const char *folder, const char *name) {
    size_t length = strlen(folder);
    return file_path_of("%s%s%s", folder, length == 0 || folder[length - 1] == '/' ? "" : "/",
                        name);
}

bool file_path_fits(const char *path) {
    if (strlen(path) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    return true;
}

const char *file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

bool folder_create_above(const char *file) {
    if (!file_path_fits(file)) {
        return false;
    }
    for (const char *slash = strchr(file + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        if (mkdir(file_path_of("%.*s", (int)(slash - file), file).text, 0777) != 0 &&
            errno != EEXIST) {
            return false;
        }
    }
    return true;
}

bool folder_create(const char *folder) {
    file_path inside = file_path_in(folder, ".");
    /* mkdir() also reports EEXIST for a file of that name, so look inside. */
    return folder_create_above(inside.text) && (access(inside.text, F_OK) == 0 || errno != ENOTDIR);
}

bool file_holds(const char *path, const void *bytes, size_t size_bytes) {
    struct stat status;
    bool regular = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    FILE *file = regular ? fopen(path, "rb") : NULL;
    if (file == NULL) {
        return false;
    }
    const unsigned char *expected = bytes;
    size_t matching = 0;
    while (matching < size_bytes && getc(file) == expected[matching]) {
        matching++;
    }
    bool same = matching == size_bytes && getc(file) == EOF;
    fclose(file);
    return same;
}

bool file_create(const char *path, const void *bytes, size_t size_bytes) {
    FILE *file = fopen(path, "wbx");
    if (file == NULL) {
        return false;
    }
    bool written = fwrite(bytes, 1, size_bytes, file) == size_bytes;
    written = fclose(file) == 0 && written;
    if (!written) {
        int cause = errno;
        remove(path);
        errno = cause;
    }
    return written;
}

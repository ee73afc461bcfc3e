#include "experiments/cli/files.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

bool cli_file_holds(const char *path, const void *bytes, size_t size_bytes) {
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

bool cli_create_file(const char *path, const void *bytes, size_t size_bytes) {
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

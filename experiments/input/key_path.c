#include "experiments/input/key_path.h"

#include <string.h>

const char *path_join(reader *in, const char *path, const char *name) {
    if (*path == '\0') {
        return name;
    }
    char *joined = reader_alloc(in, strlen(path) + strlen(name) + 2, 1);
    stpcpy(stpcpy(stpcpy(joined, path), "."), name);
    return joined;
}

const char *path_next(reader *in, const char **path) {
    const char *start = *path;
    size_t length = strcspn(start, ".");
    *path = start[length] == '.' ? start + length + 1 : NULL;
    return memcpy(reader_alloc(in, length + 1, 1), start, length);
}

const char *path_last(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot != NULL ? dot + 1 : path;
}

const char *path_within(const char *path, const char *outer) {
    size_t length = strlen(outer);
    if (strncmp(path, outer, length) != 0) {
        return NULL;
    }
    if (length == 0 || path[length] == '\0') {
        return path + length;
    }
    return path[length] == '.' ? path + length + 1 : NULL;
}

bool paths_overlap(const char *a, const char *b) {
    return path_within(a, b) != NULL || path_within(b, a) != NULL;
}

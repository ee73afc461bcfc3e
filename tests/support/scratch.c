#include "support/scratch.h"
#include "support/svg.h"
#include "support/unit.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char folder[PATH_MAX];
static bool has_broken_svg;

int scratch_enter(void **state) {
    (void)state;
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/sclsim-test-XXXXXX", parent != NULL ? parent : "/tmp");
    return mkdtemp(folder) == NULL ? -1 : chdir(folder);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)walk;
    const char *extension = strrchr(path, '.');
    if (kind == FTW_F && extension != NULL && strcmp(extension, ".svg") == 0) {
        has_broken_svg |= !svg_is_well_formed(path);
    }
    return remove(path);
}

int scratch_leave(void **state) {
    (void)state;
    has_broken_svg = false;
    bool is_removed = chdir("/") == 0 && nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0;
    return is_removed && !has_broken_svg ? 0 : -1;
}

void scratch_write(const char *path, const char *text) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

char *scratch_read(const char *path) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fseek(file, 0, SEEK_END), 0);
    size_t size_bytes = (size_t)ftell(file);
    rewind(file);
    char *text = calloc(size_bytes + 1, 1);
    assert_non_null(text);
    assert_int_equal(fread(text, 1, size_bytes, file), size_bytes);
    fclose(file);
    return text;
}

bool scratch_exists(const char *path) {
    return access(path, F_OK) == 0;
}

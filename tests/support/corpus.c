#include "support/corpus.h"

#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void corpus_keep(const void *bytes, size_t size_bytes) {
    const char *folder = getenv("CORPUS");
    if (folder == NULL) {
        return;
    }
    char path[4096];
    snprintf(path, sizeof path, "%s/test-XXXXXX", folder);
    int file = mkstemp(path);
    assert_true(file >= 0 && write(file, bytes, size_bytes) == (ssize_t)size_bytes);
    assert_int_equal(close(file), 0);
}

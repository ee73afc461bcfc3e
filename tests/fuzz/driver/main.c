/* libFuzzer's entry. PARSER names the parser, and its seeds are written into the folder CORPUS. */
#include "fuzz/parsers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const fuzz_parser *parser = fuzz_parsers;

static void write_seed(const char *folder, size_t index) {
    char path[4096];
    snprintf(path, sizeof path, "%s/seed-%zu", folder, index);
    size_t size_bytes = 0;
    uint8_t *bytes = fuzz_seed(parser, index, &size_bytes);
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(bytes, 1, size_bytes, file) != size_bytes || fclose(file) != 0) {
        perror(path);
        exit(1);
    }
    free(bytes);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is libFuzzer's */
int LLVMFuzzerInitialize(int *word_count, char ***words) {
    (void)word_count, (void)words;
    const char *name = getenv("PARSER");
    while (parser->name != NULL && (name == NULL || strcmp(parser->name, name) != 0)) {
        parser++;
    }
    if (parser->name == NULL) {
        fputs("PARSER names no parser\n", stderr);
        exit(2);
    }
    const char *folder = getenv("CORPUS");
    for (size_t i = 0; folder != NULL && parser->seeds[i] != NULL; i++) {
        write_seed(folder, i);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size_bytes) {
    parser->parse(bytes, size_bytes);
    return 0;
}

#include "parsers.h"
#include "support/unit.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TEST(every_seed_is_valid) {
    for (const fuzz_parser *parser = fuzz_parsers; parser->name != NULL; parser++) {
        for (size_t i = 0; parser->seeds[i] != NULL; i++) {
            size_t size_bytes = 0;
            uint8_t *bytes = fuzz_seed(parser, i, &size_bytes);
            if (!parser->parse(bytes, size_bytes) || parser->parse(bytes, 3)) {
                fail_msg("seed %zu of %s", i, parser->name);
            }
            free(bytes);
        }
    }
}

static void replay(const fuzz_parser *parser, const char *path) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fseek(file, 0, SEEK_END), 0);
    size_t size_bytes = (size_t)ftell(file);
    rewind(file);
    uint8_t *bytes = malloc(size_bytes);
    assert_int_equal(fread(bytes, 1, size_bytes, file), size_bytes);
    fclose(file);
    if (parser->parse(bytes, size_bytes) != (strstr(strrchr(path, '/'), "-valid-") != NULL)) {
        fail_msg("%s", path);
    }
    free(bytes);
}

/* Each findings/PARSER-valid-WHAT or PARSER-refused-WHAT once broke its parser. */
TEST(every_finding_gets_its_answer) {
    for (const fuzz_parser *parser = fuzz_parsers; parser->name != NULL; parser++) {
        char pattern[4096];
        snprintf(pattern, sizeof pattern, SOURCE_DIR "/tests/fuzz/findings/%s-*", parser->name);
        glob_t found = {0};
        glob(pattern, 0, NULL, &found);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            replay(parser, found.gl_pathv[i]);
        }
        globfree(&found);
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}

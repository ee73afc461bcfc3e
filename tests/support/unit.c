#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static struct CMUnitTest tests[128];
static size_t test_count;

void unit_add(const struct CMUnitTest *entries, size_t count) {
    if (count > COUNT_OF(tests) - test_count) {
        abort();
    }
    memcpy(&tests[test_count], entries, count * sizeof *entries);
    test_count += count;
}

int unit_run(CMFixtureFunction set_up, CMFixtureFunction tear_down) {
    return test_count == 0 ||
           _cmocka_run_group_tests("tests", tests, test_count, set_up, tear_down) != 0;
}

void unit_assert_between(double value, double low, double high, const char *expression,
                         const char *file, int line) {
    if (!(value >= low && value <= high)) {
        print_error("%s is %.12g, not within %.12g .. %.12g\n", expression, value, low, high);
        _fail(file, line);
    }
}

void unit_assert_contains(const char *text, const char *part, const char *file, int line) {
    if (text == NULL || strstr(text, part) == NULL) {
        print_error("\"%s\" is not in:\n%s\n", part, text == NULL ? "(null)" : text);
        _fail(file, line);
    }
}

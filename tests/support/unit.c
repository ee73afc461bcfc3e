#include "support/unit.h"

#include <string.h>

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

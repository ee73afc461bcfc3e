/* Files for one test. Every function fails the test rather than return an error. */
#pragma once

#include <stdbool.h>

/* cmocka fixtures: the test runs with a new, empty folder as its working directory. It fails
 * if it leaves an SVG file there that is not well-formed. */
int scratch_enter(void **state);
int scratch_leave(void **state);
#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_enter, scratch_leave)

void scratch_write(const char *path, const char *text);
/* The whole file with a NUL after it; the caller frees it. */
char *scratch_read(const char *path);
bool scratch_exists(const char *path);

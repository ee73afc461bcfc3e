/* cmocka with the headers that it needs first, and the assertions that it lacks. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* In double precision, and false for NaN; cmocka's own compares floats. */
#define assert_between(value, low, high)                                                           \
    unit_assert_between((double)(value), (double)(low), (double)(high), #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))
#define assert_contains(text, part) unit_assert_contains((text), (part), __FILE__, __LINE__)

/* Opens a test, which unit_run() then runs. `entry` is a macro such as cmocka_unit_test that makes
 * one or more cmocka tests from a function, with their set-up. The body may use `state`. */
#define TEST_WITH(entry, name)                                                                     \
    static void name(void **state);                                                                \
    __attribute__((constructor)) static void add_##name(void) {                                    \
        const struct CMUnitTest entries[] = {entry(name)};                                         \
        unit_add(entries, COUNT_OF(entries));                                                      \
    }                                                                                              \
    static void name(__attribute__((unused)) void **state)
#define TEST(name) TEST_WITH(cmocka_unit_test, name)

void unit_add(const struct CMUnitTest *entries, size_t count);

/* Returns the program's exit status. The set-up and tear-down of the whole group may be NULL. */
int unit_run(CMFixtureFunction set_up, CMFixtureFunction tear_down);

#if SIM_HAS_NS3
#define DEFAULT_ENGINE "ns3"
#define DEFAULT_SIM_ENGINE (&sim_ns3_engine)
#define skip_without_ns3() ((void)0)
#else
#define DEFAULT_ENGINE "fast"
#define DEFAULT_SIM_ENGINE (&sim_fast_engine)
#define skip_without_ns3() skip()
#endif

void unit_assert_between(double value, double low, double high, const char *expression,
                         const char *file, int line);
void unit_assert_contains(const char *text, const char *part, const char *file, int line);

/* cmocka with the headers that it needs first, and the assertions that it lacks. */
#ifndef TESTS_SUPPORT_UNIT_H
#define TESTS_SUPPORT_UNIT_H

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

#endif

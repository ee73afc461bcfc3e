/* A small scenario that the tests of the commands share. */
#pragma once

#include "program.h"

/* A fixture: a scratch folder with saw.yaml. It has two replications each of a timeout that is
 * shorter than every round trip (point 0) and of one that is longer (point 1). */
int saw_enter(void **state);
#define saw_test(test) cmocka_unit_test_setup_teardown(test, saw_enter, scratch_leave)

#define run_saw(status, ...) sclsim(status, "run", "saw.yaml", "--no-report", __VA_ARGS__)

/* Every row of every run in the two folders is the same. */
void assert_same_runs(const char *folder, const char *other_folder);

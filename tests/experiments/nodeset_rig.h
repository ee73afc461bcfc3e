/* Loads scenarios and imports NodeSets. All that it gives is freed after each test. */
#pragma once

#include "experiments/nodeset/nodeset.h"
#include "experiments/scenario/load/scenario.h"
#include "support/scratch.h"
#include "support/unit.h"

extern reader memory;
/* Of the last load(). */
extern scenario_point *point;

#define nodeset_test(test) cmocka_unit_test_setup_teardown(test, nodeset_enter, nodeset_leave)
int nodeset_enter(void **state);
int nodeset_leave(void **state);

const plant_config *load(const char *yaml);
nodeset_file file_of(const char *path, const char *text);
nodeset_imported import(const nodeset_file *files, size_t count);

/* The message with which the import fails. */
const char *refusal(const nodeset_file *files, size_t count);

/* With `new` for the first `old`. */
const char *replaced(const char *text, const char *old, const char *new);

/* The parts of the key table. Each ends with a row that leads on to the next. */
#pragma once

#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "experiments/scenario/values/keys.h"
#include "models/plant/kind_tables.h"

extern const scenario_key node_keys[], network_keys[], switch_keys[], link_keys[],
    connection_keys[], partner_keys[], load_keys[], fault_keys[], function_keys[], cell_keys[],
    calibration_keys[];

/* An application NAME has the table NAME_keys, and NAME_cell_keys for its entries in a cell. Each
 * ends with AFTER_APPLICATION(), as those in keys_saws.c do. */
#define DECLARE_KEYS(name) extern const scenario_key name##_keys[], name##_cell_keys[];
APPLICATION_KINDS(DECLARE_KEYS)
#define APPLICATION_INDEX(name) APPLICATION_##name,
enum { APPLICATION_KINDS(APPLICATION_INDEX) };
extern const scenario_key *const application_keys[], *const application_cell_keys[];
#define AFTER_APPLICATION(name, tables)                                                            \
    { .continued_via = &(tables)[APPLICATION_##name + 1] }

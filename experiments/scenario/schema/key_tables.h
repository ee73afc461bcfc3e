/* The parts of the key table. Each ends with a row that leads on to the next. */
#ifndef EXPERIMENTS_SCENARIO_SCHEMA_KEY_TABLES_H
#define EXPERIMENTS_SCENARIO_SCHEMA_KEY_TABLES_H

#include "experiments/input/words.h"
#include "experiments/scenario/values/keys.h"
#include "models/plant/kind_tables.h"

extern const scenario_key node_keys[], network_keys[], switch_keys[], link_keys[],
    connection_keys[], partner_keys[], load_keys[], fault_keys[], saw_keys[], script_keys[],
    function_keys[], cell_keys[], calibration_keys[];

#endif

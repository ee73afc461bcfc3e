/* The parts of the key table. Each ends with a row that leads on to the next. */
#ifndef EXPERIMENTS_SCENARIO_KEYS_TABLES_H
#define EXPERIMENTS_SCENARIO_KEYS_TABLES_H

#include "scenario/keys.h"
#include "scenario/words.h"

extern const scenario_key node_keys[], network_keys[], connection_keys[], load_keys[], fault_keys[],
    function_keys[], calibration_keys[];

#endif

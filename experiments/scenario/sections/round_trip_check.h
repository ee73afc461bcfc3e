/* Keeps the model from adding to a measured round trip what the measurement already holds. */
#ifndef EXPERIMENTS_SCENARIO_SECTIONS_ROUND_TRIP_CHECK_H
#define EXPERIMENTS_SCENARIO_SECTIONS_ROUND_TRIP_CHECK_H

#include "experiments/scenario/sweep/sweep.h"

/* The context is an entry of `connections`. */
sweep_visitor check_round_trip;

#endif

/* The limits on what aliases, cells and lists of consumers multiply. They are checked by
 * arithmetic, before anything is written out. An entry that a copy leaves out still counts. */
#pragma once

#include "experiments/scenario/sweep/sweep.h"

/* Checks the plant as it would be with its cells written out. Returns a point at which every count
 * is largest. */
uint32_t sizes_check_plant(reader *in, setting *root, const sweep *points);

/* A sweep_visitor for the root, with or without its cells written out. */
sweep_visitor sizes_check_clients;

/* The entries of the kind of `shared` at that point, those of the cells' copies included. */
size_t sizes_count_entries(reader *in, setting *shared, point_view *point);

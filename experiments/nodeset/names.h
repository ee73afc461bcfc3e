/* Turns other tools' names into ones that a scenario takes, each different from the rest. */
#ifndef EXPERIMENTS_NODESET_NAMES_H
#define EXPERIMENTS_NODESET_NAMES_H

#include "experiments/input/tree.h"

/* `wanted` itself if it is valid and no key of `taken` yet. */
const char *nodeset_free_name(reader *in, const tree *taken, const char *wanted);

#endif

/* Puts one layer on top of another, as the key table says. */
#ifndef EXPERIMENTS_SCENARIO_MERGE_H
#define EXPERIMENTS_SCENARIO_MERGE_H

#include "scenario/keys.h"

/* `below` may be NULL. `changes` is a mapping that gets the path of each value which the layer
 * sets or drops, with what it wrote there. Inherited sweeps and fitted marks go with a dropped
 * section or entry. */
const tree *merge_layer(reader *in, const tree *below, const tree *layer, tree *changes);

#endif

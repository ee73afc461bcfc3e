/* Puts one layer on top of another, as the key table says. */
#ifndef EXPERIMENTS_SCENARIO_LAYERS_MERGE_H
#define EXPERIMENTS_SCENARIO_LAYERS_MERGE_H

#include "experiments/scenario/values/keys.h"

/* `below` may be NULL. `changes` is NULL, or a mapping that gets the path of each value which the
 * layer sets or drops, with what it wrote there. Inherited sweeps and fitted marks go with a
 * dropped section or entry.
 *
 * What one --set has merged, the next changes in place, or a thousand of them would each copy a
 * large plant. So of the results for layers from arguments, only the newest may be used. */
const tree *merge_layer(reader *in, const tree *below, const tree *layer, tree *changes);

#endif

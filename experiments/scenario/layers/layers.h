/* A scenario is a stack of layers: the files that it extends, the file itself, and each --set.
 * Merging them checks the keys; the values that are left are checked later. */
#pragma once

#include "experiments/scenario/values/keys.h"

/* The file over those that it extends. */
const tree *layers_read_file(reader *in, const char *path);

/* A scenario in memory, which can extend no file. `source` names it in messages. */
const tree *layers_read_text(reader *in, const char *text, const char *source);

/* `root` with one PATH=VALUE of --set on top. */
const tree *layers_override(reader *in, const tree *root, const char *argument);

/* Puts one layer on top of another, as the key table says. `below` may be NULL. `changes` is NULL,
 * or a mapping that gets the path of each value which the layer sets or drops, with what it wrote
 * there. Inherited sweeps and fitted marks go with a dropped section or entry.
 *
 * What one --set has merged, the next changes in place, or a thousand of them would each copy a
 * large plant. So of the results for layers from arguments, only the newest may be used. */
const tree *merge_layer(reader *in, const tree *below, const tree *layer, tree *changes);

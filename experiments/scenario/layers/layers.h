/* A scenario is a stack of layers: the files that it extends, the file itself, and each --set.
 * Merging them checks the keys; the values that are left are checked later. */
#ifndef EXPERIMENTS_SCENARIO_LAYERS_LAYERS_H
#define EXPERIMENTS_SCENARIO_LAYERS_LAYERS_H

#include "experiments/input/tree.h"

/* The file over those that it extends. */
const tree *layers_read_file(reader *in, const char *path);

/* A scenario in memory, which can extend no file. `source` names it in messages. */
const tree *layers_read_text(reader *in, const char *text, const char *source);

/* `root` with one PATH=VALUE of --set on top. */
const tree *layers_override(reader *in, const tree *root, const char *argument);

#endif

/* Limits the number of entries, such as nodes and connections. Each layer is checked before it is
 * merged, since YAML aliases can make a small file stand for a huge plant. */
#pragma once

#include "experiments/scenario/values/keys.h"

/* For one layer, or for all of them merged. Each cell counts once, whatever its number of copies.
 */
void entry_limits_check_written(reader *in, const tree *root);

/* These two fail at `at` if `total` is too many entries of one kind, or of all kinds together. */
void entry_limits_check_kind(reader *in, size_t total, const char *kind, position at,
                             const char *path);
void entry_limits_check_total(reader *in, size_t total, position at, const char *path);

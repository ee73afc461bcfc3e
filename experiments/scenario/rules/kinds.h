/* From an entry of `connections`, `faults` or `load` to the descriptor of its mapper or kind. */
#pragma once

#include "experiments/scenario/schema/settings.h"

const mapper_kind *mapper_of(const setting *connection, point_view *point);
const fault_kind *fault_kind_of(const setting *fault, point_view *point);
const load_kind *load_kind_of(const setting *load, point_view *point);

/* Whether the kind of the key's entry lists it among its keys. */
bool kinds_entry_takes(const setting *key, point_view *point);

/* Whether any kind does, so that the key is not for the others. */
bool kinds_any_takes(const setting *key);

/* Names those kinds, as in "unless mapper is pubsub". */
const char *kinds_unless(reader *in, const setting *key);

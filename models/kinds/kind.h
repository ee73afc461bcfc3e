/* Mappers, faults, loads and applications come in kinds. Each kind describes itself in one
 * constant descriptor, whose type is in this folder, and models/plant/kind_tables.h lists them all.
 * Other code asks a descriptor for a trait, and never compares it with a particular kind. */
#pragma once

#include "sim_core/base/words.h"

#include <stddef.h>

/* The parts of a run that a kind attaches itself to; see models/assembly/assembly.h. */
typedef struct plant_assembly plant_assembly;

/* How a scenario speaks of a kind. It is the first member of the descriptor. */
typedef struct {
    const char *name;
    /* The keys of its entry that it takes, among those that not every kind takes. A section stands
     * for the keys within it. The scenario refuses a key that only other kinds list. */
    const char *const *keys;
    /* What a message calls it together with its like, such as "a stall". NULL for its name. */
    const char *group;
} kind_info;

/* `key` is a path within the entry, such as "client.call_timeout". */
bool kind_takes(const kind_info *kind, const char *key);

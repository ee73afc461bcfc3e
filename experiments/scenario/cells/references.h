/* Looks up the names that settings hold, in one layout of the plant. */
#ifndef EXPERIMENTS_SCENARIO_CELLS_REFERENCES_H
#define EXPERIMENTS_SCENARIO_CELLS_REFERENCES_H

#include "experiments/scenario/cells/cell_names.h"

/* Whether that copy of the cell has all that its template's `entry` cannot do without. The kinds of
 * entry that it names must have been written out. */
bool references_can_be_met(const naming *names, const setting *entry, const setting *cell,
                           uint32_t number);

/* Spells each name in full, gives the entries that it names their indices, and notes each entry's
 * referrers. Connections and links, which can differ between points, are left for the checks to
 * find. */
void references_bind(const naming *names);

#endif

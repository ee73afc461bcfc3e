/* Repeated cells. The settings that were read hold each cell once, as its template. A layout is the
 * plant with the copies written out among the shared entries, and with every name looked up. A
 * copy's settings keep their template's path, place and sweeps. */
#ifndef EXPERIMENTS_SCENARIO_CELLS_H
#define EXPERIMENTS_SCENARIO_CELLS_H

#include "scenario/sweep.h"

typedef struct {
    setting *root;
    /* Pinned to the points that have this layout. */
    sweep points;
} layout;

/* There are several if the sweep changes a cell's count. */
typedef struct {
    layout *all;
    size_t count;
} layouts;

layouts cells_lay_out(reader *in, setting *root, const sweep *points);

const layout *cells_layout_at(const layouts *self, uint32_t point);

#endif

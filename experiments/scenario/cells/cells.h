/* Repeated cells. The settings that were read hold each cell once, as its template. A layout is the
 * plant with the copies written out among the shared entries, and with every name looked up. A
 * copy's settings keep their template's path, place and sweeps. */
#pragma once

#include "experiments/scenario/sweep/sweep.h"

typedef struct {
    setting *root;
    /* Pinned to the points that have this layout. */
    sweep points;
    bool is_last;
} layout;

typedef void layout_check(reader *in, const layout *plant, void *context);

/* Limits the entries of all the layouts that a sweep has together. Call it before laying any out.
 */
void cells_check_swept_entries(reader *in, setting *root, const sweep *points);

/* There are several layouts if the sweep changes a cell's count. Each is then freed after its
 * check, and the result is NULL. Otherwise it is the root of the only one. `largest` is the point
 * that sizes_check_plant() gave. */
const setting *cells_check_layouts(reader *in, setting *root, const sweep *points, uint32_t largest,
                                   layout_check *check, void *context);

/* The root of that point's layout. It leaves `root` as it is, if there are cells. */
setting *cells_lay_out(reader *in, setting *root, uint32_t point);

/* Where a network's devices go in its drawing. */
#pragma once

#include "plots/canvas/figure.h"
#include "plots/summary/argument.h"

typedef struct {
    /* For each device, in pixels from the bottom left. */
    plots_xy *places;
    double height_px;
} plots_layout;

/* A line winds in rows, a ring is an ellipse unless it is long, a tree spreads from its centre, and
 * other switches lie about as far apart as they have hops between them. Nodes fan out from their
 * switch. */
plots_layout plots_lay_out(base_arena *arena, const plots_network *network, double width_px);

/* The plot of the timeouts that meet all requirements. Each figure is a share of what its target
 * allows, so that they fit one axis and 1 is the limit of all. NAN is a figure that is not known.
 */
#pragma once

#include "results/tables/verdicts.h"
#include "sim_core/base/error.h"

typedef struct {
    double timeout_ms;
    const results_requirement *requirement;
    /* Its requirement's place among the statistical ones, which chooses the mark's style. */
    size_t series;
    bool passes;
    double estimate, low, high;
} plots_timeout_mark;

typedef struct {
    double timeout_ms, share;
} plots_timeout_share;

typedef struct {
    const char *study, *connection;
    double smallest_ms, largest_ms;
    /* Whether the timeouts between those two will do. */
    bool is_open;
    plots_timeout_mark *marks;
    size_t mark_count;
    /* The bound that limits the timeout from above, by rising timeout. The last ends the axis. */
    const char *limit_title;
    plots_timeout_share *limit;
    size_t limit_count;
    text_list notes;
} plots_timeout_window;

/* Writes timeout-window.* into `folder`, which exists, and touches nothing else there. */
bool plots_write_timeout_window(const plots_timeout_window *window, const char *folder,
                                base_error *error);

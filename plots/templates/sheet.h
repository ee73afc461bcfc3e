/* Cuts a sweep into sheets: grids of results that each fill one figure. Two dimensions run along a
 * sheet's sides and the others are fixed, so no two points ever share a place. */
#pragma once

#include "plots/canvas/figure.h"
#include "plots/templates/sweep.h"

/* Each result that is drawn adds about 10 kB to the report, so a crowded study gets fewer sheets:
 * one with more subjects than are plotted, or with more sheets or results than these. */
enum { SHEET_CAP = 24, CROWDED_SHEET_CAP = 3, CROWDED_SHEETS = 100, CROWDED_RESULTS = 1000 };
enum { KEY_ROLES = KEY_SUBJECT + 1 };

/* What a kind of plot wants along one side. */
typedef struct {
    /* The roles that it takes, the best first. */
    plots_key_role roles[KEY_ROLES];
    size_t role_count;
    /* More levels than this go on further sheets. */
    size_t most_numbers, most_names;
} plots_side;

typedef struct {
    const plots_summary *summary;
    /* Of loads, not of connections. */
    bool loads;
    plots_span major, minor;
    /* That of major level a and minor level b is results[b * major.count + a], or NULL. */
    const plots_result **results;
    /* The same without the NULLs. */
    const plots_result **present;
    size_t present_count;
    /* The study and the fixed settings. */
    const char *subtitle;
    /* Counts from 1, in the order of the sweep. */
    size_t number;
    double severity;
} plots_sheet;

typedef struct {
    plots_sheet *items;
    /* Of `total`, the worst are kept, up to a cap. */
    size_t count, total;
} plots_sheets;

/* A major side that no varying dimension suits takes the subjects, even if there is only one. */
plots_sheets plots_cut_sheets(base_arena *arena, const plots_sweep *sweep, const plots_side *major,
                              const plots_side *minor);

/* NULL where there is no run. */
const plots_result *plots_sheet_result(const plots_sheet *sheet, size_t major, size_t minor);

bool plots_sheet_has(const plots_sheet *sheet, bool (*wanted)(const plots_result *result));

/* NAN where there is none. */
typedef struct {
    double least_ms, most_ms;
} plots_timeouts;

/* Of the results at `count` minor levels from `first`. */
plots_timeouts plots_sheet_timeouts(const plots_sheet *sheet, size_t first, size_t count);

/* Each part of a scenario has one file here, which holds its checks, its rules for unused keys and
 * the filling of its configuration. Its keys are in a file of schema/, such as keys_load.c for
 * load.c. */
#pragma once

#include "experiments/scenario/rules/checks.h"
#include "experiments/scenario/rules/filling.h"
#include "experiments/scenario/rules/unused.h"
#include "models/plant/kind_tables.h"

/* A list of them ends with one that has no path. */
typedef struct {
    /* Entries, each of which is checked; or else a section. */
    const char *path;
    sweep_visitor *check;
} section_check;

/* Any member may be NULL. */
typedef struct {
    /* They hold at every point of the sweep, and each may rely on those before it. */
    const section_check *checks;
    const unused_rule *unused;
    /* It comes after those of the sections before it. */
    void (*fill)(const filling *f);
    /* The entries of which one is enough to give a run something to simulate. */
    const char *subjects;
} scenario_section;

/* In the order in which they are checked. An application NAME defines NAME_section. */
/* clang-format off */
#define SECTIONS(ROW) \
    ROW(study) ROW(node) ROW(connection) ROW(fault) ROW(load) APPLICATION_KINDS(ROW) \
    ROW(function) ROW(network) ROW(splitting)
/* clang-format on */
#define DECLARE_SECTION(name) extern const scenario_section name##_section;
SECTIONS(DECLARE_SECTION)

/* Ends with NULL. */
extern const scenario_section *const scenario_sections[];

/* Further checks of `connections` and `partners`, in visits.c and round_trips.c. */
sweep_visitor check_visits, check_visitor_wiring, check_partner, check_round_trip;
void warn_of_empty_sections(reader *in, const setting *connection);

/* Whether any port tells safety frames from others. */
use_test has_classes;

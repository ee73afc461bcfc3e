#include "experiments/scenario/schema/key_tables.h"

/* A cell's entries are listed so that each kind comes after those that it cannot do without. */
const scenario_key cell_keys[] = {
    {"cells", KEY_ENTRIES, .help = "Repeated cells"},
    {"cells.*", KEY_SECTION, .help = ""},
    {"cells.*.count", KEY_COUNT, "1", "25000", .help = "How many copies there are."},
    {"cells.*.closed", KEY_BOOLEAN, .fallback = "false",
     .help = "Whether the first copy is the `next` of the last."},
    {"cells.*.after", KEY_TEXT, .optional = true,
     .help = "The shared node that the copies' nodes follow in a line or ring. Without it they "
             "come last."},
    {"cells.*.nodes", KEY_ENTRIES, .adds_to = node_keys, .help = ""},
    {"cells.*.network", KEY_SECTION, .help = ""},
    {"cells.*.network.switches", KEY_ENTRIES, .adds_to = switch_keys, .help = ""},
    {"cells.*.network.links", KEY_ENTRIES, .adds_to = link_keys, .help = ""},
    {"cells.*.partners", KEY_ENTRIES, .adds_to = partner_keys, .help = ""},
    {"cells.*.connections", KEY_ENTRIES, .adds_to = connection_keys, .help = ""},
    {"cells.*.load", KEY_ENTRIES, .adds_to = load_keys, .help = ""},
    {"cells.*.faults", KEY_ENTRIES, .adds_to = fault_keys, .help = ""},
    {.continued_via = application_cell_keys},
};

static const scenario_key last_cell_keys[] = {
    {"cells.*.functions", KEY_ENTRIES, .adds_to = function_keys, .help = ""},
    {.continued = calibration_keys},
};

#define KEYS_OF(name) name##_keys,
#define CELL_KEYS_OF(name) name##_cell_keys,
const scenario_key *const application_keys[] = {APPLICATION_KINDS(KEYS_OF) function_keys};
const scenario_key *const application_cell_keys[] = {APPLICATION_KINDS(CELL_KEYS_OF)
                                                         last_cell_keys};

#include "experiments/scenario/schema/key_tables.h"

#define FAULT(member) FIELD(fault_config, member)
#define OWN(member) KIND_FIELD(fault_config, member)

const scenario_key fault_keys[] = {
    {"faults", KEY_ENTRIES, .help = "Faults"},
    {"faults.*", KEY_SECTION, .help = ""},
    {"faults.*.kind", KEY_CHOICE, .choices = fault_names,
     .help = "What happens; see [faults.md](faults.md)."},
    {"faults.*.connection", KEY_CONNECTION, .optional = true,
     .help =
         "The connection whose SPDUs it strikes. Required, unless it strikes a link or a node."},
    {"faults.*.link", KEY_LINK, .optional = true, .help = "For `link_down`, which requires it."},
    {"faults.*.node", KEY_NODE, .optional = true, OWN(node),
     .help = "For a stall or a restart, which require it."},
    {"faults.*.direction", KEY_CHOICE, .fallback = "response", .choices = scenario_fault_directions,
     OWN(direction), .help = "Which SPDUs it strikes. `undetectable` is for responses only."},
    {"faults.*.at", KEY_TIMES, "0s", "50y", .optional = true, FAULT(at),
     .help = "It strikes at these times."},
    {"faults.*.rate", KEY_FREQUENCY, "0.1/y", "1000kHz", .or_zero = true, .optional = true,
     FAULT(rate_hz), .makes_events = true, .help = "It strikes at this Poisson rate."},
    {"faults.*.probability", KEY_NUMBER, "0", "1", .optional = true, OWN(probability),
     .help = "It strikes each SPDU with this chance."},
    {"faults.*.every", KEY_TIME, "1us", "50y", .optional = true, .makes_events = true,
     OWN(every_ns), .help = "A stall or a restart strikes at this interval."},
    {"faults.*.phase", KEY_TIME, "0s", "50y", .word = "random", .fallback = "random", OWN(phase_ns),
     .help = "The first time that `every` strikes. `random` is anywhere in the first interval."},
    {"faults.*.lasts", KEY_RANDOM_TIME, .optional = true, OWN(lasts),
     .help = "Required for a stall or a restart, and as a constant for `delay`. Without it a link "
             "stays down."},
    {"faults.*.field", KEY_CHOICE, .fallback = "any",
     .choices =
         WORDS("any", "data", "flags", "spdu_id", "consumer_id", "mnr", "crc", "non_safety_data"),
     .synonyms = {{"safety_data", "data"}, {"monitoring_number", "mnr"}}, OWN(field),
     .help = "For `corruption`: where bits flip. `safety_data` and `monitoring_number` work too. A "
             "request has "
             "only `flags`, `consumer_id` and `mnr`."},
    {"faults.*.bits", KEY_COUNT, "1", "1000000", .fallback = "1", OWN(bits),
     .help = "For `corruption`: how many different bits flip, or all if the field has fewer."},
    {"faults.*.ber", KEY_NUMBER, "0", "1", .optional = true, OWN(ber),
     .help = "For `corruption`, instead of `bits`: the chance that each bit flips."},
    {.continued_via = application_keys},
};

#include "scenario/keys/tables.h"

#define FAULT(member) FIELD(fault_config, member)

static const char *const fault_kinds[] = {"corruption",   "repetition", "sequence",   "loss",
                                          "delay",        "insertion",  "masquerade", "addressing",
                                          "undetectable", NULL};
static const char *const fault_directions[] = {"response", "request", NULL};

const char *scenario_fault_kind_name(fault_kind kind) {
    return fault_kinds[kind];
}

const char *scenario_fault_direction_name(fault_direction direction) {
    return fault_directions[direction];
}

const scenario_key fault_keys[] = {
    {"faults", KEY_ENTRIES, .help = "Faults"},
    {"faults.*", KEY_SECTION, .help = ""},
    {"faults.*.kind", KEY_CHOICE, .choices = fault_kinds, .unbuilt_choices = WORDS("link_down"),
     FAULT(kind), .help = "What happens to the SPDU; see [faults.md](faults.md)."},
    {"faults.*.connection", KEY_CONNECTION, .help = "The connection that it strikes."},
    {"faults.*.link", .type = KEY_UNBUILT},
    {"faults.*.direction", KEY_CHOICE, .fallback = "response", .choices = fault_directions,
     FAULT(direction), .help = "Which SPDUs it strikes. `undetectable` is for responses only."},
    {"faults.*.at", KEY_TIMES, "0s", "50y", .optional = true, FAULT(at),
     .help = "It strikes at these times."},
    {"faults.*.rate", KEY_FREQUENCY, "0.1/y", "1000kHz", .or_zero = true, .optional = true,
     FAULT(rate_hz), .help = "It strikes at this Poisson rate."},
    {"faults.*.probability", KEY_NUMBER, "0", "1", .optional = true, FAULT(probability),
     .help = "It strikes each SPDU with this chance."},
    {"faults.*.lasts", KEY_TIME, "1us", "50y", .optional = true, FAULT(lasts_ns),
     .help = "For `delay`, which requires it: how long SPDUs are held."},
    {"faults.*.field", KEY_CHOICE, .fallback = "any",
     .choices =
         WORDS("any", "data", "flags", "spdu_id", "consumer_id", "mnr", "crc", "non_safety_data"),
     .synonyms = {{"safety_data", "data"}, {"monitoring_number", "mnr"}}, FAULT(field),
     .help = "For `corruption`: where bits flip. `safety_data` and `monitoring_number` work too. A "
             "request has "
             "only `flags`, `consumer_id` and `mnr`."},
    {"faults.*.bits", KEY_COUNT, "1", "1000000", .fallback = "1", FAULT(bits),
     .help = "For `corruption`: how many different bits flip, or all if the field has fewer."},
    {"faults.*.ber", KEY_NUMBER, "0", "1", .optional = true, FAULT(ber),
     .help = "For `corruption`, instead of `bits`: the chance that each bit flips."},
    {.continued = function_keys},
};

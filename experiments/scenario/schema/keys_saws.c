#include "experiments/scenario/schema/key_tables.h"
#include "models/applications/saw/config.h"

#define SAW(member) FIELD(saw_config, member)
#define ACTION(member) FIELD(saw_action, member)

static const scenario_key script_keys[] = {
    {"script", KEY_ENTRIES, .help = "The saws' script"},
    {"script.*", KEY_SECTION, .help = ""},
    {"script.*.saw", KEY_ENTRY, .entries = {"saws"}, .noun = "saw", ACTION(saw),
     .help = "Whose input it works."},
    {"script.*.input", KEY_CHOICE,
     .choices = WORDS("button", "stop", "stop_a", "stop_b", "curtain", "curtain_a", "curtain_b",
                      "manual", "mode_invalid"),
     ACTION(input),
     .help = "What it presses, interrupts or selects. `_a` and `_b` are one channel alone."},
    {"script.*.at", KEY_TIMES, "0s", "50y", ACTION(at), .help = "When."},
    {"script.*.lasts", KEY_TIME, "1us", "50y", .word = "forever", .fallback = "forever",
     ACTION(lasts_ns), .help = "For how long, each time."},
    {"script.*.every", KEY_TIME, "1us", "50y", .word = "never", .fallback = "never",
     ACTION(every_ns), .makes_events = true, .events_times = "at",
     .help = "Each of the times comes again at this interval, which is longer than `lasts`."},
    AFTER_APPLICATION(saw, application_keys),
};

const scenario_key saw_keys[] = {
    {"saws", KEY_ENTRIES, .help = "Saws"},
    {"saws.*", KEY_SECTION, .help = ""},
    {"saws.*.node", KEY_NODE, SAW(node), .help = "The PLC that runs it, and no other saw."},
    {"saws.*.remote_stop", KEY_CONNECTION, .optional = true, .may_lapse = true,
     .help = "The connection that brings another saw's emergency stop to this node."},
    {"saws.*.cycle", KEY_TIME, "1us", "1h", .fallback = "10ms", SAW(cycle_ns), .makes_events = true,
     .help = "The safety CPU's cycle time."},
    {"saws.*.phase", KEY_TIME, "0s", "50y", .word = "random", .fallback = "random", SAW(phase_ns),
     .help = "The time of its first cycle."},
    {"saws.*.stop_discrepancy", KEY_TIME, "0s", "1h", .fallback = "200ms", SAW(stop_discrepancy_ns),
     .help = "How long the emergency stop's two channels may disagree."},
    {"saws.*.curtain_discrepancy", KEY_TIME, "0s", "1h", .fallback = "300ms",
     SAW(curtain_discrepancy_ns), .help = "Likewise the light curtain's."},
    {"saws.*.mode_invalid", KEY_TIME, "0s", "1h", .fallback = "250ms", SAW(mode_invalid_ns),
     .help = "How long the mode switch may show neither mode."},
    {"saws.*.release_delay", KEY_TIME, "0s", "1h", .fallback = "100ms", SAW(release_delay_ns),
     .help = "How late the output comes on. It goes off at once."},
    {.continued = script_keys},
};

const scenario_key saw_cell_keys[] = {
    {"cells.*.saws", KEY_ENTRIES, .adds_to = saw_keys, .help = ""},
    {"cells.*.script", KEY_ENTRIES, .adds_to = script_keys, .help = ""},
    AFTER_APPLICATION(saw, application_cell_keys),
};

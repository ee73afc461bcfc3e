#include "experiments/scenario/schema/key_tables.h"

/* The key has the name of its descriptor in experiments/verdicts/requirements/. */
#define TARGET(member) .optional = true, .is_requirement = true, FIELD(function_config, member)

const scenario_key function_keys[] = {
    {"functions", KEY_ENTRIES, .help = "Safety functions"},
    {"functions.*", KEY_SECTION, .help = ""},
    {"functions.*.connections", KEY_HOPS,
     .help = "The connections that it passes through, in series."},
    {"functions.*.response_time", KEY_TIME, "1us", "50y", TARGET(response_time_ns),
     .help = "The longest that it may take to respond to a demand."},
    {"functions.*.spurious_trips", KEY_HOURLY_RATE, "1e-9/y", "1000/s",
     TARGET(spurious_trips_per_h),
     .help = "How often it may trip with no demand, over the time with process values."},
    {"functions.*.availability", KEY_NUMBER, "0.000001", "1", TARGET(availability),
     .help = "The share of time in which it must have process values."},
    {"functions.*.sil", KEY_COUNT, "1", "4", TARGET(sil),
     .help = "The safety integrity level that it must reach."},
    {.continued = cell_keys},
};

#include "experiments/scenario/schema/key_tables.h"

const scenario_key calibration_keys[] = {
    {"sweep", KEY_PATH_MAP, .optional = true, .unsweepable = true,
     .help = "The values to try; see [Sweeps](#sweeps)."},
    {"fitted", KEY_PATH_LIST, .optional = true, .unsweepable = true,
     .help = "Keys whose values were fitted to measurements; see [Calibration](#calibration)."},

    {"measured", KEY_ENTRIES, .unsweepable = true, .help = "Measured figures"},
    {"measured.*", KEY_SECTION, .help = ""},
    {"measured.*.connection", KEY_TEXT, .help = "The connection that was measured."},
    {"measured.*.figure", KEY_CHOICE,
     .choices = WORDS("rtt_min", "rtt_mean", "rtt_max", "timeout_share", "availability"),
     .help = "What was measured."},
    {"measured.*.low", KEY_FIGURE, .optional = true, .help = "The band's lower end."},
    {"measured.*.high", KEY_FIGURE, .optional = true,
     .help = "The band's upper end. One of the two ends is required."},
    {"measured.*.reported", KEY_TEXT, .fallback = "''", .help = "What the source says."},
    {"measured.*.where", KEY_PATH_MAP, .optional = true,
     .help = "The settings under which it was measured, each a value or `[low, high]`."},
    {.path = NULL},
};

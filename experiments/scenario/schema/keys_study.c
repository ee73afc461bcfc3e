#include "experiments/scenario/schema/key_tables.h"

#define POINT(member) FIELD(scenario_point, member)

/* The ranges keep every run finite and inside its memory; they are wider than any real plant. */
const scenario_key scenario_keys[] = {
    {"", KEY_SECTION, .help = "The study"},
    {"format", KEY_COUNT, "1", "1", .fallback = "1", .unsweepable = true,
     .help = "The version of this file format."},
    {"name", KEY_FOLDER_NAME, .optional = true, .unsweepable = true,
     .help = "Names the study and its output folder. Without it, the file's stem does."},
    {"description", KEY_TEXT, .fallback = "''", .unsweepable = true,
     .help = "Shown in the report."},
    {"extends", KEY_TEXT, .optional = true, .unsweepable = true,
     .help = "A scenario to build on, relative to this file."},
    {"engine", KEY_CHOICE, .fallback = "ns3", .choices = WORDS("ns3", "fast"),
     .help = "What simulates the network. A build without ns-3 defaults to `fast`; see "
             "[engines.md](engines.md)."},
    {"duration", KEY_TIME, "1ms", "50y", POINT(duration_ns),
     .help = "The simulated time of each run."},
    {"replications", KEY_COUNT, "1", "1000000", .fallback = "1", POINT(description.replications),
     .help = "Runs at each point, with independent random numbers. An interval needs two."},
    {"seed", KEY_COUNT, "0", "9223372036854775807", .fallback = "1", POINT(seed),
     .help = "The same scenario and seed give the same results."},
    {"confidence", KEY_NUMBER, "0.5", "0.999999", .fallback = "0.95", .unsweepable = true,
     .help = "The level of intervals and bounds."},
    {"estimator", KEY_CHOICE, .fallback = "counting", .choices = WORDS("counting", "splitting"),
     .unsweepable = true, POINT(estimator),
     .help = "How the rate of spurious trips is estimated. `splitting` needs the engine `fast`, "
             "and makes that the default."},
    {"splitting", KEY_SECTION, .help = ""},
    {"splitting.precision", KEY_NUMBER, "0.01", "1", .fallback = "0.15", POINT(splitting_precision),
     .help = "Splitting works until the 95 % interval is within this share of the estimate."},
    {"splitting.budget", KEY_TIME, "1ms", "50y", .word = "auto", .fallback = "auto",
     POINT(splitting_budget_ns),
     .help = "Or until it has simulated this long for one function at one point. `auto` is 1000 "
             "times the duration, and at least 1000h."},
    {.continued = node_keys},
};

#include "experiments/scenario/schema/key_tables.h"

#define NODE(member) FIELD(node_config, member)

const scenario_key node_keys[] = {
    {"nodes", KEY_ENTRIES, .help = "Nodes"},
    {"nodes.*", KEY_SECTION, .help = ""},
    {"nodes.*.scan", KEY_TIME, "1us", "1h", .fallback = "10ms", NODE(scan_ns), .makes_events = true,
     .help = "The PLC's cycle time."},
    {"nodes.*.phase", KEY_TIME, "0s", "50y", .word = "random", .fallback = "random", NODE(phase_ns),
     .help = "The time of the first scan. `random` is anywhere in the first cycle."},
    {"nodes.*.jitter", KEY_RANDOM_TIME, .fallback = "0ms", NODE(jitter),
     .help = "Added to the start of each scan. It does not accumulate."},
    {"nodes.*.drift", KEY_DRIFT, "-100000ppm", "100000ppm", .fallback = "0ppm", NODE(drift_ppm),
     .help = "Positive for a clock that runs fast. Scans and watchdogs follow that clock."},
    {"nodes.*.server", KEY_SECTION, .help = ""},
    {"nodes.*.server.method_scans", KEY_COUNT, "1", "10000", .fallback = "5",
     NODE(server.method_scans),
     .help = "The scans that a call takes, counting the one that takes it up."},
    {"nodes.*.server.read_time", KEY_TIME, "0s", "1h", .fallback = "180us",
     NODE(server.read_time_ns), .help = "How long a read holds the server's one worker."},
    {"nodes.*.server.stack_delay", KEY_RANDOM_TIME, .fallback = "0ms", NODE(server.stack_delay),
     .help = "Met once by the request and once by the response."},
    {"nodes.*.server.queue_limit", KEY_COUNT, "1", "100000", .fallback = "200",
     NODE(server.queue_limit), .help = "A read that finds this many requests waiting is refused."},
    {"nodes.*.server.max_calls", KEY_COUNT, "1", "1000000", .word = "unlimited",
     .fallback = "unlimited", NODE(server.max_calls), .help = "Methods that may run at once."},
    {.continued = network_keys},
};

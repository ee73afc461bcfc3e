#include "scenario/keys/tables.h"

#define POINT(member) FIELD(scenario_point, member)

const scenario_key network_keys[] = {
    {"network", KEY_SECTION, .help = "Network"},
    {"network.topology", KEY_CHOICE, .fallback = "star", .choices = WORDS("star", "direct"),
     .unbuilt_choices = WORDS("line", "ring", "custom", "wifi"), POINT(network.kind),
     .help = "All nodes on one switch, or two nodes on one cable."},
    {"network.rate", KEY_BIT_RATE, "1kbps", "1000Gbps", .fallback = "100Mbps",
     POINT(network.link.rate_bps), .help = "Of each link, in each direction."},
    {"network.delay", KEY_RANDOM_TIME, .fallback = "1us", POINT(network.link.delay),
     .help = "Per frame and link. No frame overtakes another."},
    {"network.loss", KEY_NUMBER, "0", "1", .fallback = "0", POINT(network.link.loss),
     .help = "The chance that a link loses a frame."},
    {"network.switch", KEY_SECTION, .help = ""},
    {"network.switch.queue", KEY_COUNT, "1", "100000", .fallback = "128",
     POINT(network.switches.queue_frames), .help = "Frames that may wait at each port."},
    {"network.switch.scheduling", KEY_CHOICE, .fallback = "fifo", .choices = WORDS("fifo"),
     .unbuilt_choices = WORDS("priority", "gated"), .help = "The order in which a port sends."},
    {"network.switch.forwarding_delay", KEY_TIME, "0s", "1min", .fallback = "0us",
     POINT(network.switches.forwarding_delay_ns),
     .help = "From a frame's last bit coming in to its joining a port's queue."},
    {"network.tcp", KEY_SECTION, .help = ""},
    {"network.tcp.min_rto", KEY_TIME, "1ms", "60s", .fallback = "200ms",
     POINT(network.tcp.min_rto_ns), .help = "The shortest retransmission timeout."},
    {"network.tcp.nagle", KEY_BOOLEAN, .fallback = "false", POINT(network.tcp.nagle),
     .help = "Holds back small segments while data is unacknowledged."},
    {"network.tcp.delayed_ack", KEY_TIME, "0s", "10s", .fallback = "40ms",
     POINT(network.tcp.delayed_ack_ns),
     .help = "How long an acknowledgement may wait. `0ms` sends each at once."},
    {"network.recovery", .type = KEY_UNBUILT},
    {.continued = connection_keys},
};

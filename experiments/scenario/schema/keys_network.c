#include "experiments/scenario/schema/key_tables.h"

#define NETWORK(member) FIELD(scenario_point, network.member)
#define SWITCH(member) FIELD(topology_switch, member)
#define LINK(member) FIELD(topology_link, member)
#define NETWORK_LINK(member) NETWORK(link.member)
#define OWN_LINK(member) LINK(settings.member)
#define NETWORK_PORT(member) NETWORK(switches.member)
#define OWN_PORT(member) SWITCH(settings.member)

/* The network has the keys of a link and of a switch, and so has each single one. */
#define DEFAULT(text) .fallback = (text), .optional = true
#define INHERITED(text) .inherits = true, .optional = true

/* clang-format off */
#define LINK_KEYS(prefix, UNLESS_GIVEN, SETTING)                                                   \
    {prefix ".rate", KEY_BIT_RATE, "1kbps", "1000Gbps", UNLESS_GIVEN("100Mbps"),                   \
     SETTING(rate_bps), .help = "Of a link, in each direction."},                                  \
    {prefix ".delay", KEY_RANDOM_TIME, UNLESS_GIVEN("1us"), SETTING(delay),                        \
     .help = "Per frame and link. No frame overtakes another."},                                   \
    {prefix ".loss", KEY_NUMBER, "0", "1", UNLESS_GIVEN("0"), SETTING(loss),                       \
     .help = "The chance that a link loses a frame."},                                             \
    {prefix ".burst", KEY_SECTION, .help = ""},                                                    \
    {prefix ".burst.every", KEY_TIME, "1us", "50y", .word = "never", UNLESS_GIVEN(NULL),           \
     SETTING(burst.mean_gap_ns), .help = "The mean time between a link's bursts of loss."},        \
    {prefix ".burst.lasts", KEY_TIME, "1us", "50y", UNLESS_GIVEN(NULL),                            \
     SETTING(burst.mean_length_ns), .help = "The mean length of a burst. Goes with `every`."},     \
    {prefix ".burst.enter", KEY_NUMBER, "0", "1", UNLESS_GIVEN(NULL), SETTING(burst.enter),        \
     .help = "Instead of those two: the chance that a burst begins before a frame."},              \
    {prefix ".burst.leave", KEY_NUMBER, "1e-12", "1", UNLESS_GIVEN(NULL), SETTING(burst.leave),    \
     .help = "The chance that it ends before a frame. Goes with `enter`."},                        \
    {prefix ".burst.loss", KEY_NUMBER, "0", "1", UNLESS_GIVEN("1"), SETTING(burst.loss),           \
     .help = "Takes the place of `loss` during a burst."}

#define PORT_KEYS(prefix, UNLESS_GIVEN, SETTING, OWNER)                                            \
    {prefix ".queue", KEY_COUNT, "1", "100000", UNLESS_GIVEN("128"), SETTING(queue_frames),        \
     .help = "Frames that may wait in each queue of a port."},                                     \
    {prefix ".scheduling", KEY_CHOICE, UNLESS_GIVEN("fifo"), .choices = schedulings,               \
     SETTING(scheduling), .help = "The order in which a port sends."},                             \
    {prefix ".forwarding_delay", KEY_TIME, "0s", "1min", UNLESS_GIVEN("0us"),                      \
     SETTING(forwarding_delay_ns),                                                                 \
     .help = "From a frame's last bit coming in to its joining a port's queue."},                  \
    {prefix ".gates", KEY_SECTION, .help = ""},                                                    \
    {prefix ".gates.cycle", KEY_TIME, "1us", "1h", .word = "auto", UNLESS_GIVEN("auto"),           \
     OWNER(window.cycle_ns),                                                                       \
     .help = "For `gated`. `auto` is the fewest whole ms that hold 8 full frames."},               \
    {prefix ".gates.safety_window", KEY_TIME, "1ns", "1h", .word = "auto", UNLESS_GIVEN("auto"),   \
     OWNER(window.safety_window_ns),                                                               \
     .help = "The start of each cycle, kept for safety frames. `auto` is a quarter of it."},       \
    {prefix ".gates.list", KEY_GATE_LIST, UNLESS_GIVEN(NULL),                                      \
     .help = "Instead of those two: a gate control list for `safety` and `best_effort`."},         \
    {prefix ".gates.offset", KEY_TIME, "0s", "1h", UNLESS_GIVEN("0us"), SETTING(gates.offset_ns),  \
     .help = "When a cycle begins."},                                                              \
    {prefix ".gates.guard_band", KEY_TIME, "0s", "1h", .word = "full_frame",                       \
     UNLESS_GIVEN("full_frame"), SETTING(gates.guard_band_ns),                                     \
     .help = "No best-effort frame starts later than this before its gate closes."}
/* clang-format on */

static const char *const schedulings[] = {"fifo", "priority", "gated", NULL};

const scenario_key network_keys[] = {
    {"network", KEY_SECTION, .help = "Network"},
    {"network.topology", KEY_CHOICE, .fallback = "star",
     .choices = WORDS("star", "direct", "line", "ring", "custom", "wifi"), NETWORK(kind),
     .help = "The network's shape; see [network.md](network.md)."},
    LINK_KEYS("network", DEFAULT, NETWORK_LINK),
    {"network.switch", KEY_SECTION, .help = ""},
    PORT_KEYS("network.switch", DEFAULT, NETWORK_PORT, NETWORK),
    {"network.host_priority", KEY_BOOLEAN, .fallback = "true",
     .help = "Whether a node too sends safety frames first, unless its switch is `fifo`."},
    {"network.tcp", KEY_SECTION, .help = ""},
    {"network.tcp.min_rto", KEY_TIME, "1ms", "60s", .fallback = "200ms", NETWORK(tcp.min_rto_ns),
     .help = "The shortest retransmission timeout."},
    {"network.tcp.nagle", KEY_BOOLEAN, .fallback = "false", NETWORK(tcp.nagle),
     .help = "Holds back small segments while data is unacknowledged."},
    {"network.tcp.split_writes", KEY_CHOICE, .fallback = "none",
     .choices = WORDS("none", "client", "server", "both"), NETWORK(tcp.split_writes),
     .help = "Who writes a message's header and body apart, which `nagle` then stalls."},
    {"network.tcp.delayed_ack", KEY_TIME, "0s", "10s", .fallback = "40ms",
     NETWORK(tcp.delayed_ack_ns),
     .help = "How long an acknowledgement may wait. `0ms` sends each at once."},
    {"network.recovery", KEY_TIME, "0s", "50y", .fallback = "200ms", NETWORK(recovery_ns),
     .help = "For `ring` and `custom`: from a link's failure until a standby link replaces it."},
    {"network.switch_back", KEY_TIME, "0s", "50y", .fallback = "0ms", NETWORK(switch_back_ns),
     .help = "The gap when a repaired link takes over again."},
    {"network.wifi", KEY_SECTION, .help = ""},
    {"network.wifi.stations", KEY_NODES, .optional = true,
     .help = "For `wifi`: the nodes without a cable. Without it, all but the first."},
    {"network.wifi.access_points", KEY_COUNT, "1", "1000", .fallback = "1",
     NETWORK(access_point_count),
     .help = "For `wifi`. The stations are dealt out to them in turn."},
    {"network.wifi.standard", KEY_CHOICE, .fallback = "n",
     .choices = WORDS("n", "a", "g", "ac", "ax"), NETWORK(wifi.standard),
     .help = "Which IEEE 802.11."},
    {"network.wifi.distance", KEY_LENGTH, "0.1m", "10000m", .fallback = "10m",
     NETWORK(wifi.distance_m), .help = "From each station to its access point."},
    {"network.wifi.fading", KEY_BOOLEAN, .fallback = "false", NETWORK(wifi.has_fading),
     .help = "Rayleigh fading, drawn for each transmission."},
    {"network.wifi.extra_delay", KEY_RANDOM_TIME, .fallback = "0ms", NETWORK(wifi.extra_delay),
     .help = "Added to each frame on a radio link, such as a measured tail."},
    {"network.wifi.handover", KEY_SECTION, .help = ""},
    {"network.wifi.handover.every", KEY_RANDOM_TIME, .optional = true,
     NETWORK(wifi.handover_interval), .makes_events = true,
     .help = "From the end of a station's handover to its next."},
    {"network.wifi.handover.lasts", KEY_RANDOM_TIME, .optional = true, NETWORK(wifi.handover_gap),
     .help = "How long each cuts the station off. Goes with `every`."},
    {.continued = switch_keys},
};

const scenario_key switch_keys[] = {
    {"network.switches", KEY_ENTRIES, .help = "Single switches"},
    {"network.switches.*", KEY_SECTION, .help = ""},
    {"network.switches.*.kind", KEY_CHOICE, .fallback = "switch",
     .choices = WORDS("switch", "router", "access_point"), SWITCH(kind), .help = "What it is."},
    {"network.switches.*.nodes", KEY_NODES, .optional = true, .may_lapse = true,
     .help = "For `custom`: nodes that get a link to it, with the network's settings."},
    PORT_KEYS("network.switches.*", INHERITED, OWN_PORT, SWITCH),
    {"network.switches.*.keep_priority", KEY_BOOLEAN, .fallback = "true",
     .help = "If not, all frames go on from here as best effort."},
    {.continued = link_keys},
};

const scenario_key link_keys[] = {
    {"network.links", KEY_ENTRIES, .help = "Single links"},
    {"network.links.*", KEY_SECTION, .help = ""},
    {"network.links.*.between", KEY_LINK_ENDS, .help = "Its ends."},
    {"network.links.*.standby", KEY_BOOLEAN, .fallback = "false", LINK(is_standby),
     .help = "Blocked until it has to replace a link that has failed."},
    LINK_KEYS("network.links.*", INHERITED, OWN_LINK),
    {.continued = connection_keys},
};

#include "scenario/keys.h"

#include "scenario/words.h"

#define POINT(member) FIELD(scenario_point, member)
#define NODE(member) FIELD(node_config, member)
#define CONNECTION(member) FIELD(connection_config, member)
#define LOAD(member) FIELD(load_config, member)
#define FAULT(member) FIELD(fault_config, member)

/* The three rows of a switching_config. */
#define SWITCHING(member, what)                                                                    \
    {"connections.*." #member, KEY_SECTION, .help = ""}, {"connections.*." #member ".at",          \
                                                          KEY_TIMES,                               \
                                                          "0s",                                    \
                                                          "50y",                                   \
                                                          .optional = true,                        \
                                                          CONNECTION(member.at),                   \
                                                          .help = "When " what "."},               \
    {                                                                                              \
        "connections.*." #member ".lasts", KEY_TIME, "1us", "50y",                                 \
            .word = "forever", .fallback = "forever", CONNECTION(member.lasts_ns),                 \
            .help = "For how long, each time."                                                     \
    }

static const char *const data_types[] = {"Boolean", "SByte", "Byte",   "Int16", "UInt16", "Int32",
                                         "UInt32",  "Int64", "UInt64", "Float", "Double", NULL};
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
    {"engine", KEY_CHOICE, .fallback = "ns3", .choices = WORDS("ns3"),
     .unbuilt_choices = WORDS("fast"), .help = "What simulates the network."},
    {"duration", KEY_TIME, "1ms", "50y", POINT(duration_ns),
     .help = "The simulated time of each run."},
    {"replications", KEY_COUNT, "1", "1000000", .fallback = "1", POINT(description.replications),
     .help = "Runs at each point, with independent random numbers. An interval needs two."},
    {"seed", KEY_COUNT, "0", "9223372036854775807", .fallback = "1", POINT(seed),
     .help = "The same scenario and seed give the same results."},
    {"confidence", KEY_NUMBER, "0.5", "0.999999", .fallback = "0.95", .unsweepable = true,
     .help = "The level of intervals and bounds."},
    {"estimator", KEY_CHOICE, .fallback = "counting", .choices = WORDS("counting"),
     .unbuilt_choices = WORDS("splitting"), .unsweepable = true,
     .help = "How the rates of events are estimated."},

    {"nodes", KEY_ENTRIES, .help = "Nodes"},
    {"nodes.*", KEY_SECTION, .help = ""},
    {"nodes.*.scan", KEY_TIME, "1us", "1h", .fallback = "10ms", NODE(scan_ns),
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

    {"connections", KEY_ENTRIES, .help = "Safety connections"},
    {"connections.*", KEY_SECTION, .help = ""},
    {"connections.*.provider", KEY_NODE, CONNECTION(provider),
     .help = "The node that has the safety data."},
    {"connections.*.consumer", KEY_NODES,
     .help = "The node that asks for it. `[a, b]` makes the connections `NAME/a` and `NAME/b`."},
    {"connections.*.mapper", KEY_CHOICE, .fallback = "client_server",
     .choices = WORDS("client_server", "pubsub"), CONNECTION(mapper),
     .help = "What carries the SPDUs."},
    {"connections.*.publish_interval", KEY_TIME, "1us", "1h", .word = "scan", .fallback = "scan",
     CONNECTION(publish_interval_ns),
     .help = "For `pubsub`: how often each side sends its newest SPDU."},
    {"connections.*.timeout", KEY_WHOLE_MICROSECONDS, "1us", "4294.967295s", CONNECTION(timeout_ns),
     .help = "SafetyConsumerTimeout."},
    {"connections.*.error_interval_limit", KEY_MINUTES_CHOICE, .fallback = "600min",
     .choices = WORDS("6min", "60min", "600min"), CONNECTION(error_interval_limit_min),
     .help = "SafetyErrorIntervalLimit."},
    {"connections.*.operator_ack_necessary", KEY_BOOLEAN, .fallback = "true",
     CONNECTION(operator_ack_necessary), .help = "SafetyOperatorAckNecessary."},
    {"connections.*.provider_level", KEY_COUNT, "1", "4", .fallback = "3",
     CONNECTION(provider_level), .help = "SafetyProviderLevel: the provider's SIL."},
    {"connections.*.data", KEY_DATA, "1", "1500", .fallback = "[Boolean]", .choices = data_types,
     CONNECTION(structure), .help = "The fields of SafetyData. A number is so many `Byte` fields."},
    {"connections.*.structure_identifier", KEY_TEXT, .fallback = "SafetyData",
     .help = "SafetyStructureIdentifier, which enters the structure's signature."},
    {"connections.*.non_safety_data", KEY_BYTES, "0", "32768", .fallback = "0",
     CONNECTION(non_safety_data_bytes), .help = "The size of NonSafetyData."},
    {"connections.*.base_id", KEY_GUID, .word = "derived", .fallback = "derived",
     CONNECTION(base_id), .help = "SafetyBaseID. Derived from the name of the provider's node."},
    {"connections.*.provider_id", KEY_ID, "1", "0xFFFFFFFF", .word = "derived",
     .fallback = "derived", CONNECTION(provider_id),
     .help = "SafetyProviderID. Derived from the connection's name."},
    {"connections.*.consumer_id", KEY_ID, "1", "0xFFFFFFFF", .word = "derived",
     .fallback = "derived", CONNECTION(consumer_id),
     .help = "SafetyConsumerID. Derived from the connection's name."},
    {"connections.*.next_request", KEY_CHOICE, .fallback = "same_scan",
     .choices = WORDS("same_scan", "next_scan"), CONNECTION(next_request),
     .help = "When the next request leaves after an accept, a trip or a timeout."},
    {"connections.*.operator", KEY_OPERATOR, .word = "never", .fallback = "{ack_after: 5s}",
     CONNECTION(operator_ack), .help = "How long the operator takes to acknowledge."},
    {"connections.*.acknowledge_at", KEY_CHOICE, .fallback = "consumer",
     .choices = WORDS("consumer", "provider", "either"), CONNECTION(acknowledge_at),
     .help = "Whose button acknowledges. The provider's acts through OperatorAckProvider."},
    {"connections.*.pair", KEY_CONNECTION, .optional = true,
     .help = "The connection that runs the other way and shares each node's button. Naming it on "
             "one side is enough."},
    {"connections.*.client", KEY_SECTION, .help = ""},
    {"connections.*.client.call_timeout", KEY_TIME, "1us", "50y", .word = "timeout",
     .word_names_key = true, .fallback = "timeout", CONNECTION(client.call_timeout_ns),
     .help = "When the client abandons a call. `timeout` follows that key, also in a sweep."},
    {"connections.*.client.reconnect_after", KEY_COUNT, "1", "1000000000", .word = "never",
     .fallback = "never", CONNECTION(client.reconnect_after),
     .help = "Call timeouts in a row that cost the client its connection."},
    {"connections.*.client.reconnect_time", KEY_TIME, "0s", "50y", .fallback = "0ms",
     CONNECTION(client.reconnect_time_ns), .help = "The wait before it connects again."},
    {"connections.*.demand", KEY_SECTION, .help = ""},
    {"connections.*.demand.every", KEY_TIME, "1us", "50y", .optional = true,
     CONNECTION(demand.every_ns), .help = "From one demand on the safety function to the next."},
    {"connections.*.demand.lasts", KEY_TIME, "1us", "50y", .optional = true,
     CONNECTION(demand.lasts_ns),
     .help = "How long each lasts. Required with `every`, and shorter."},
    SWITCHING(activate_fsv, "the provider sets ActivateFSV"),
    SWITCHING(test_mode, "the provider enters test mode"),
    SWITCHING(disable, "the consumer is disabled"),
    {"connections.*.expects", KEY_SECTION, .help = ""},
    {"connections.*.expects.base_id", KEY_GUID, .word = "same", .optional = true,
     CONNECTION(expects.base_id),
     .help = "The BaseID that the consumer expects instead of its provider's."},
    {"connections.*.expects.provider_id", KEY_ID, "1", "0xFFFFFFFF", .word = "same",
     .optional = true, CONNECTION(expects.provider_id), .help = "Likewise the ProviderID."},
    {"connections.*.expects.provider_level", KEY_COUNT, "1", "4", .word = "same", .optional = true,
     CONNECTION(expects.provider_level), .help = "Likewise the level."},
    {"connections.*.expects.data", KEY_DATA, "1", "1500", .word = "same", .optional = true,
     .choices = data_types, CONNECTION(expects.structure), .help = "Likewise the fields."},
    {"connections.*.expects.structure_identifier", KEY_TEXT, .optional = true,
     .help = "Likewise the structure's identifier."},
    {"connections.*.routed_to", KEY_CONNECTION, .optional = true,
     .help = "The consumer reaches that connection's provider instead of its own."},

    {"load", KEY_ENTRIES, .help = "Load"},
    {"load.*", KEY_SECTION, .help = ""},
    {"load.*.kind", KEY_CHOICE, .choices = WORDS("read", "call"),
     .unbuilt_choices = WORDS("traffic", "pubsub_method"), LOAD(kind),
     .help = "Reads of a variable, or calls to the first provider on the node."},
    {"load.*.from", KEY_NODE, LOAD(from), .help = "The node of the clients."},
    {"load.*.to", KEY_NODE, LOAD(to), .help = "The node of the server."},
    {"load.*.clients", KEY_COUNT, "0", "1000", .fallback = "1", LOAD(clients),
     .help = "Each has its own session, and sends without waiting for answers."},
    {"load.*.rate", KEY_FREQUENCY, "0.1/y", "1000kHz", .or_zero = true, LOAD(rate_hz),
     .help = "Requests per client."},
    {"load.*.arrivals", KEY_CHOICE, .fallback = "periodic", .choices = WORDS("periodic", "poisson"),
     LOAD(arrivals), .help = "How the requests are spaced."},
    {"load.*.start", KEY_TIME, "0s", "50y", .fallback = "0s", LOAD(start_ns),
     .help = "When the load begins."},
    {"load.*.method", KEY_CHOICE, .fallback = "ReadSafetyData",
     .choices = WORDS("ReadSafetyData", "ReadSafetyDiagnostics"), LOAD(method),
     .help = "What `call` load calls."},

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
     .synonym = {"monitoring_number", "mnr"}, FAULT(field),
     .help = "For `corruption`: where bits flip. `monitoring_number` means `mnr`. A request has "
             "only `flags`, `consumer_id` and `mnr`."},
    {"faults.*.bits", KEY_COUNT, "1", "1000000", .fallback = "1", FAULT(bits),
     .help = "For `corruption`: how many different bits flip, or all if the field has fewer."},
    {"faults.*.ber", KEY_NUMBER, "0", "1", .optional = true, FAULT(ber),
     .help = "For `corruption`, instead of `bits`: the chance that each bit flips."},

    {"functions", .type = KEY_UNBUILT},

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

#include "experiments/scenario/schema/key_tables.h"
#include "experiments/scenario/values/value.h"
#include "models/load/pubsub_method/config.h"
#include "models/load/traffic/config.h"

#define LOAD(member) FIELD(load_config, member)
#define TRAFFIC(member) KIND_FIELD(traffic_config, member)
#define METHOD(member) KIND_FIELD(pubsub_method_config, member)

const scenario_key load_keys[] = {
    {"load", KEY_ENTRIES, .help = "Load"},
    {"load.*", KEY_SECTION, .help = ""},
    {"load.*.kind", KEY_CHOICE, .choices = load_names,
     .help = "Reads of a variable, calls to the first provider on the node, UDP frames that nobody "
             "answers, or method calls over PubSub."},
    {"load.*.from", KEY_NODE, LOAD(from), .help = "The node of the clients."},
    {"load.*.to", KEY_NODE, LOAD(to), .help = "The node that they send to."},
    {"load.*.clients", KEY_COUNT, "0", "25000", .fallback = "1", LOAD(clients),
     .help = "Each has its own session, and sends without waiting for answers."},
    {"load.*.rate", KEY_LOAD_RATE, LOAD(rate_hz), .makes_events = true, .events_times = "clients",
     .help = "Per client: requests, or for `traffic` bits on the wire."},
    {"load.*.arrivals", KEY_CHOICE, .fallback = "periodic", .choices = WORDS("periodic", "poisson"),
     LOAD(arrivals), .help = "How the requests are spaced."},
    {"load.*.start", KEY_TIME, "0s", "50y", .fallback = "0s", LOAD(start_ns),
     .help = "When the load begins."},
    {"load.*.method", KEY_CHOICE, .fallback = "ReadSafetyData",
     .choices = WORDS("ReadSafetyData", "ReadSafetyDiagnostics"), LOAD(method),
     .help = "What `call` load calls."},
    {"load.*.class", KEY_CHOICE, .fallback = "best_effort", .choices = value_traffic_classes,
     LOAD(traffic_class),
     .help = "The queue that its frames join at a `priority` or `gated` port."},
    {"load.*.frame_bytes", KEY_BYTES, "64", "1518", .fallback = "1518", TRAFFIC(frame_bytes),
     .help = "For `traffic`: the size of an Ethernet frame."},
    {"load.*.burst", KEY_COUNT, "1", "1000", .fallback = "1", TRAFFIC(burst_frames),
     .help = "For `traffic`: frames that leave together at each arrival."},
    {"load.*.publish_interval", KEY_TIME, "1us", "1h", .word = "scan", .fallback = "scan",
     METHOD(publish_interval_ns), .makes_events = true, .events_times = "clients",
     .help = "For `pubsub_method`, as are all below: how often each side publishes."},
    {"load.*.method_scans", KEY_COUNT, "1", "10000", .fallback = "1", METHOD(method_scans),
     .help = "The scans that a call takes, counting the one that takes it up."},
    {"load.*.argument_bytes", KEY_BYTES, "8", "1024", .fallback = "8", METHOD(argument_bytes),
     .help = "The size of the arguments, each way."},
    {"load.*.duplication", KEY_NUMBER, "0", "1", .fallback = "0", METHOD(duplication),
     .help = "The chance that a datagram arrives a second time."},
    {"load.*.duplicate_delay", KEY_RANDOM_TIME, .fallback = "0ms", METHOD(duplicate_delay),
     .help = "How long after the first."},
    {"load.*.block", KEY_CHOICE, .fallback = "none", .choices = WORDS("none", "edge", "level"),
     METHOD(block),
     .help = "Makes each arrival a run of a remote function block, edge-triggered or "
             "level-controlled."},
    {"load.*.executes_for", KEY_TIME, "1us", "50y", .fallback = "100ms", METHOD(executes_for_ns),
     .help = "How long the block works, or is kept enabled."},
    {"load.*.abort_after", KEY_TIME, "1us", "50y", .word = "never", .fallback = "never",
     METHOD(abort_after_ns),
     .help = "The caller aborts a block that still executes this long after its start."},
    {"load.*.ask_state", KEY_BOOLEAN, .fallback = "false", METHOD(asks_state),
     .help = "Whether the caller asks for the block's state before each start."},
    {.continued = fault_keys},
};

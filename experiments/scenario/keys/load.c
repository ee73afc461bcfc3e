#include "scenario/keys/tables.h"

#define LOAD(member) FIELD(load_config, member)

const scenario_key load_keys[] = {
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
    {.continued = fault_keys},
};

/* The nodes of a simulated server (OPC 10000-15, 6.2). A client knows only the standard's names
 * and numbers, and asks the server for the rest. */
#pragma once

#include "models/runtime/plant_config.h"

#define UA_STANDARD_NAMESPACE_URI "http://opcfoundation.org/UA/"
#define UA_SAFETY_NAMESPACE_URI "http://opcfoundation.org/UA/Safety"

enum { UA_STANDARD_NAMESPACE, UA_SERVER_NAMESPACE, UA_SAFETY_NAMESPACE, UA_NAMESPACE_COUNT };

enum {
    /* In the standard namespace. */
    UA_NAMESPACE_ARRAY = 2255,
    /* In the safety namespace. */
    UA_SAFETY_AC_SET = 5002,
    UA_NON_SAFETY_PLACEHOLDER_ENCODING = 5003,
    /* In the server's namespace: the variable that load reads, then the providers. */
    UA_LOAD_VARIABLE = 999,
    UA_FIRST_PROVIDER = 1000,
};

/* Each provider's nodes are numbered on from its object's, the methods in safety_method's order. */
enum {
    UA_PROVIDER_OBJECT,
    UA_PROVIDER_FIRST_METHOD,
    UA_PROVIDER_METHODS = 2,
    UA_PROVIDER_SAFETY_DATA_ENCODING = UA_PROVIDER_FIRST_METHOD + UA_PROVIDER_METHODS,
    UA_PROVIDER_NON_SAFETY_DATA_ENCODING,
    UA_PROVIDER_NODES,
};

static inline const char *ua_method_name(safety_method method) {
    return method == METHOD_READ_SAFETY_DATA ? "ReadSafetyData" : "ReadSafetyDiagnostics";
}

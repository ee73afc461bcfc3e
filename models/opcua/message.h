/* The OPC UA messages that a safety connection needs, in the binary protocol over TCP with
 * security None (OPC 10000-6, 6.7 and 7.1). Each is one chunk and carries one operation.
 * A decoded message points into the bytes that it came from. */
#pragma once

#include "models/opcua/binary.h"
#include "scl/spdu.h"

enum {
    UA_PORT = 4840,
    UA_MAX_MESSAGE_BYTES = 65536,
    /* No message is longer than this plus the names and data that it carries. */
    UA_MAX_OVERHEAD_BYTES = 1024,
};

/* In the order in which a client connects. */
typedef enum {
    UA_HELLO,
    UA_OPEN_CHANNEL,
    UA_CREATE_SESSION,
    UA_ACTIVATE_SESSION,
    UA_READ,
    UA_TRANSLATE_PATHS,
    UA_CALL,
    /* Responses only: the service failed as a whole. */
    UA_FAULT,
} ua_service;

#define UA_SERVER_URI "urn:sclsim:server"

#define UA_GOOD UINT32_C(0)
#define UA_BAD_COMMUNICATION_ERROR UINT32_C(0x80050000)
#define UA_BAD_TOO_MANY_OPERATIONS UINT32_C(0x80100000)
#define UA_BAD_SESSION_ID_INVALID UINT32_C(0x80250000)
#define UA_BAD_NODE_ID_UNKNOWN UINT32_C(0x80340000)
#define UA_BAD_NO_MATCH UINT32_C(0x806F0000)
#define UA_BAD_METHOD_INVALID UINT32_C(0x80750000)

/* Hello and its Acknowledge have none of this. */
typedef struct {
    uint32_t channel_id, token_id, sequence_number, request_id, request_handle;
    /* A DateTime: 100 ns since 1601. */
    uint64_t timestamp;
} ua_header;

typedef struct {
    uint16_t namespace_index;
    ua_bytes name;
} ua_qualified_name;

typedef struct {
    ua_service service;
    ua_header header;
    ua_node_id session_token;
    uint32_t timeout_hint_ms;
    /* Hello and CreateSession. */
    ua_bytes endpoint_url, session_name;
    /* What is read, where the paths start, or the object that is called. */
    ua_node_id node;
    /* TranslateBrowsePathsToNodeIds asks for two paths: to an object, and on to its method. */
    ua_qualified_name object_name, method_name;
    /* Call: ReadSafetyData has a RequestSPDU for arguments, and ReadSafetyDiagnostics nothing. */
    ua_node_id method;
    bool has_spdu;
    scl_request spdu;
} ua_request;

typedef struct {
    ua_service service;
    ua_header header;
    /* Of the service or, if that is good, of its operation. A bad one is sent as a fault. */
    uint32_t status;
    /* CreateSession. */
    ua_node_id session_token;
    ua_bytes endpoint_url;
    /* Read: namespaces, as encoded Strings one after another, or if there are none an Int32. */
    ua_bytes namespaces;
    uint32_t namespace_count;
    int32_t value;
    /* TranslateBrowsePathsToNodeIds. */
    ua_node_id object, method;
    /* Call: ReadSafetyDiagnostics returns the last request ahead of the ResponseSPDU. */
    bool has_last_request;
    scl_request last_request;
    scl_response spdu;
    /* The structures that hold the two kinds of data. Without NonSafetyData, the standard's
     * placeholder is sent. */
    ua_node_id safety_data_encoding, non_safety_data_encoding;
} ua_response;

/* These return the message's size, or 0 if it does not fit. */
size_t ua_encode_request(const ua_request *request, uint8_t *bytes, size_t capacity_bytes);
size_t ua_encode_response(const ua_response *response, uint8_t *bytes, size_t capacity_bytes);

/* `message` is one whole message. False if it is malformed or not one of the above. */
bool ua_decode_request(ua_bytes message, ua_request *request);
bool ua_decode_response(ua_bytes message, ua_response *response);

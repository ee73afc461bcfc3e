/* What the chunks of one direction of a stream say about calls. A signed message reads like a
 * plain one, and an encrypted one as noise. */
#pragma once

#include "experiments/capture/chunks.h"

typedef enum {
    /* Another service, or a message that is not complete. */
    MESSAGE_OTHER,
    MESSAGE_HELLO,
    MESSAGE_OPEN,
    MESSAGE_NOISE,
    MESSAGE_CALL,
    MESSAGE_CALL_RESPONSE,
    /* A ServiceFault, an abort, or a CallResponse with a bad status. */
    MESSAGE_REFUSAL,
} message_kind;

typedef struct {
    message_kind kind;
    uint32_t request_id;
    /* When its first byte was seen, and when the last of them. */
    int64_t begun_ns, seen_ns;
    /* For a call: a hash of its object and method, or 0 if the capture lacks them. */
    uint64_t method;
    /* For a call of ReadSafetyData: its ConsumerID and MonitoringNumber in one. Otherwise 0. */
    uint64_t safety_request;
    /* For MESSAGE_OPEN: what follows the '#' of the security policy's URI. */
    byte_cursor policy;
    /* Its chunk ends a message of some service in plain text. */
    bool is_readable;
} ua_message;

enum { MESSAGES_UNDER_WAY = 4, MESSAGE_KEPT_BYTES = 96 };

/* A message whose last chunk is still to come. */
typedef struct {
    int64_t begun_ns, seen_ns;
    uint32_t request_id;
    /* The start of its body. A chunk that was not kept whole ends it. */
    uint8_t start[MESSAGE_KEPT_BYTES];
    uint8_t kept_bytes;
    bool has_whole_chunks;
} message_start;

/* Starts as {0}. */
typedef struct {
    /* The oldest first. */
    message_start under_way[MESSAGES_UNDER_WAY];
    size_t count;
} message_joiner;

ua_message messages_add(message_joiner *self, const ua_chunk *chunk);

/* What the chunks of one direction of a stream say about calls. A signed message reads like a
 * plain one, and an encrypted one as noise. */
#ifndef EXPERIMENTS_CAPTURE_MESSAGES_H
#define EXPERIMENTS_CAPTURE_MESSAGES_H

#include "capture/chunks.h"

typedef enum {
    /* Another service, or a message that is not complete. */
    MESSAGE_OTHER,
    MESSAGE_HELLO,
    MESSAGE_OPEN,
    MESSAGE_NOISE,
    MESSAGE_CALL,
    MESSAGE_CALL_RESPONSE,
    /* A ServiceFault, or a CallResponse that is aborted or has a bad status. */
    MESSAGE_REFUSAL,
} message_kind;

typedef struct {
    message_kind kind;
    uint32_t request_id;
    /* For a call of ReadSafetyData: its ConsumerID and MonitoringNumber in one. Otherwise 0. */
    uint64_t safety_request;
    /* For MESSAGE_OPEN: what follows the '#' of the security policy's URI. */
    byte_cursor policy;
    /* Its chunk starts a message of some service in plain text. */
    bool is_readable;
} ua_message;

enum { MESSAGES_UNDER_WAY = 4 };

/* Starts as {0}. The messages whose last chunk is still to come, oldest first. */
typedef struct {
    struct {
        message_kind kind;
        uint32_t request_id;
    } under_way[MESSAGES_UNDER_WAY];
    size_t count;
} message_joiner;

ua_message messages_add(message_joiner *self, const ua_chunk *chunk);

#endif

/* One end of a secure channel: a socket, whole messages in, and numbered messages out. */
#pragma once

#include "models/opcua/message.h"
#include "models/opcua/reassembly.h"
#include "sim_core/kernel/socket.h"

typedef struct {
    void (*connected)(void *context);
    /* False for a message that makes no sense, which breaks the channel. */
    bool (*message)(void *context, ua_bytes message);
    /* TCP failed or the stream is corrupt. The channel is closed. */
    void (*broken)(void *context);
} ua_channel_events;

typedef struct {
    sim_socket socket;
    /* The server assigns these two. */
    uint32_t id, token_id;
    /* What the socket has taken on this connection. */
    uint64_t written_bytes;

    /* Private. */
    uint32_t sequence_number;
    ua_reassembly reassembly;
    const ua_channel_events *events;
    void *context;
} ua_channel;

enum { UA_URL_BYTES = 32 };

void ua_endpoint_url(uint32_t host, char url[UA_URL_BYTES]);

/* `payload_bytes` is the most that an incoming message carries in names or data. */
void ua_channel_init(ua_channel *channel, sim *run, size_t payload_bytes,
                     const ua_channel_events *events, void *context);

/* Leaves it ready for another connection. No event follows. */
void ua_channel_close(ua_channel *channel);

/* These fill in the header, but for the request's id and handle.
 * False, and nothing is sent, if the socket has no room. */
bool ua_channel_send_request(ua_channel *channel, ua_request *request);
bool ua_channel_send_response(ua_channel *channel, ua_response *response);

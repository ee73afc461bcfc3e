#include "models/opcua/channel.h"

#include <assert.h>
#include <stdio.h>

/* A run starts at the Unix epoch. */
#define UNIX_EPOCH_DATE_TIME UINT64_C(116444736000000000)
enum { DATE_TIME_TICK_NS = 100 };

void ua_endpoint_url(uint32_t host, char url[UA_URL_BYTES]) {
    snprintf(url, UA_URL_BYTES, "opc.tcp://node%u:%d", (unsigned)host, UA_PORT);
}

static void on_connected(void *context) {
    ua_channel *channel = context;
    channel->events->connected(channel->context);
}

static void on_failed(void *context) {
    ua_channel *channel = context;
    ua_channel_close(channel);
    channel->events->broken(channel->context);
}

static void on_received(void *context, const uint8_t *bytes, size_t size_bytes) {
    ua_channel *channel = context;
    ua_reader stream = {.bytes = bytes, .left_bytes = size_bytes};
    /* A handler may close the channel; what is left then belongs to a dead connection. */
    while (sim_socket_is_open(&channel->socket) && stream.left_bytes > 0) {
        ua_bytes message = ua_next_message(&channel->reassembly, &stream);
        if (stream.failed ||
            (message.bytes != NULL && !channel->events->message(channel->context, message))) {
            on_failed(channel);
            return;
        }
    }
}

void ua_channel_init(ua_channel *channel, sim *run, size_t payload_bytes,
                     const ua_channel_events *events, void *context) {
    static const sim_socket_events socket_events = {on_connected, on_received, on_failed};
    size_t capacity_bytes = UA_MAX_OVERHEAD_BYTES + payload_bytes;
    *channel = (ua_channel){.reassembly = {.bytes = sim_alloc(run, capacity_bytes, 1),
                                           .capacity_bytes = capacity_bytes},
                            .events = events,
                            .context = context};
    sim_socket_init(&channel->socket, run, &socket_events, channel);
}

void ua_channel_close(ua_channel *channel) {
    sim_socket_close(&channel->socket);
    channel->id = channel->token_id = channel->sequence_number = 0;
    channel->written_bytes = 0;
    channel->reassembly.size_bytes = 0;
}

static void fill_header(const ua_channel *channel, ua_header *header) {
    header->channel_id = channel->id;
    header->token_id = channel->token_id;
    header->sequence_number = channel->sequence_number + 1;
    header->timestamp =
        UNIX_EPOCH_DATE_TIME + (uint64_t)(sim_now_ns(channel->socket.run) / DATE_TIME_TICK_NS);
}

static bool send_message(ua_channel *channel, ua_service service, const uint8_t *bytes,
                         size_t size_bytes) {
    assert(size_bytes > 0);
    if (!sim_socket_send(&channel->socket, bytes, size_bytes)) {
        return false;
    }
    channel->written_bytes += size_bytes;
    channel->sequence_number += service != UA_HELLO;
    return true;
}

bool ua_channel_send_request(ua_channel *channel, ua_request *request) {
    uint8_t bytes[UA_MAX_MESSAGE_BYTES];
    fill_header(channel, &request->header);
    return send_message(channel, request->service, bytes,
                        ua_encode_request(request, bytes, sizeof bytes));
}

bool ua_channel_send_response(ua_channel *channel, ua_response *response) {
    uint8_t bytes[UA_MAX_MESSAGE_BYTES];
    fill_header(channel, &response->header);
    return send_message(channel, response->service, bytes,
                        ua_encode_response(response, bytes, sizeof bytes));
}

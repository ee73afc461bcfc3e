/* Reads a capture in one pass and in bounded memory: pairs each OPC UA Call with its response, and
 * follows each UADP writer. docs/captures.md says what the figures mean.
 *
 * Times count from the first packet. Whatever is in doubt counts against the connection: a call
 * whose response the capture lacks is unanswered. */
#pragma once

#include "experiments/capture/packet.h"
#include "experiments/capture/timeline.h"
#include "experiments/input/distribution.h"
#include "sim_core/base/error.h"

enum {
    CAPTURE_MOST_CONNECTIONS = 10000,
    CAPTURE_MOST_WRITERS = 10000,
    CAPTURE_LISTED_STREAMS = 6,
    CAPTURE_NAME_BYTES = 48,

    CAPTURE_UNANSWERED = -1,
    /* From here on, `longest_sending_ns` is worth a warning. */
    CAPTURE_SLOW_SENDING_NS = 1000000,
};

typedef struct {
    /* Numbered like Wireshark's tcp.stream. */
    uint64_t stream;
    uint32_t request_id;
    int64_t request_ns;
    /* Or CAPTURE_UNANSWERED. */
    int64_t round_trip_ns;
} capture_call;

typedef struct {
    /* Optional. It gets every call, in the order of the requests, and may stop the reading. */
    bool (*on_call)(void *context, const capture_call *call);
    void *context;
    bool keeps_timelines;
    /* For capture_connection.has_marked_stream. */
    uint64_t marked_stream;
} capture_options;

typedef enum {
    CONNECTION_WITH_CALLS,
    CONNECTION_ENCRYPTED,
    /* OPC UA with other services only. */
    CONNECTION_WITHOUT_CALLS,
} capture_connection_kind;

/* What can be added up over a connection's streams. */
typedef struct {
    uint64_t calls;
    /* Calls without a round trip, except those that are counted in `cut_off`. */
    uint64_t unanswered;
    /* The unanswered calls that got a fault, a bad status or an aborted response. */
    uint64_t refused;
    /* Interrupted calls that were sent again after a reconnect. They count once, from their first
     * sending. */
    uint64_t repeated_calls;
    /* Calls of another object or method than their stream's first. */
    uint64_t other_method_calls;
    /* Responses to a Call whose request is not in the capture, or is stamped later. */
    uint64_t unpaired_responses;
    uint64_t repeated_segments;
    /* Payload that the capture lacks, though it was received, and that hid the start of a message
     * or its end. */
    uint64_t missing_bytes;
} capture_counts;

/* TCP streams between the same client host and server port that follow one another. */
typedef struct {
    capture_connection_kind kind;
    /* The client's port is that of the first stream. */
    capture_endpoint client, server;
    /* Each stream but the first is a reconnect. The first few are listed. */
    uint64_t stream_count;
    uint64_t streams[CAPTURE_LISTED_STREAMS];
    bool has_marked_stream;
    /* The end of the security policy's URI; empty if the opening is not in the capture. */
    char policy[CAPTURE_NAME_BYTES];
    /* From its first packet to its last call, or to its last message if it has none. */
    int64_t first_ns, last_ns;
    /* The longest time from one call to the next, reconnects included. */
    int64_t first_call_ns, longest_pause_ns;
    /* The longest time from a request's first byte to its last, which is in no round trip. */
    int64_t longest_sending_ns;
    capture_counts counts;
    distribution round_trips;
    /* Calls that were still open when the capture ended, and had not yet waited longer than the
     * slowest answered call of their stream. It holds how long each had waited. */
    distribution cut_off;
    timeline history;
} capture_connection;

typedef struct {
    capture_endpoint source, destination;
    /* Such as "publisher 2234, group 100". */
    const char *name;
    uint64_t messages;
    /* Without sequence numbers, gaps show only as long intervals. */
    bool is_numbered;
    /* Jumps of the sequence number, and the messages that they passed over. */
    uint64_t gaps, missing;
    /* Times that the numbers went on from an earlier one, which hides how many were lost. */
    uint64_t restarts;
    /* Copies and overtaken messages. They end no interval. */
    uint64_t stale;
    int64_t last_ns;
    distribution intervals;
    timeline history;
} capture_writer;

/* All distributions are settled. */
typedef struct {
    uint64_t packets;
    int64_t duration_ns;
    /* Packets that the snapshot length cut, and packets stamped earlier than the one before. */
    uint64_t short_packets, backward_packets;
    /* What was left out: packets on an unknown kind of link, packets that lack an IP fragment, and
     * datagrams to UADP's port without data sets that can be read. */
    uint64_t unread_packets, incomplete_packets, unread_datagrams;
    /* The file ends in mid-packet. All before that was read. */
    bool is_cut_short;
    /* By kind, then by first stream. */
    capture_connection *connections;
    size_t connection_count;
    capture_writer *writers;
    size_t writer_count;
    /* Private. */
    base_arena arena;
    base_error *error;
    bool has_failed;
} capture;

/* Reads `stream` to its end and closes it. The error does not name the file. Clear `result`
 * whether or not it fails. */
bool capture_read(FILE *stream, const capture_options *options, capture *result, base_error *error);
void capture_clear(capture *result);

/* Whether a file that starts so is pcap or pcapng. */
bool capture_has_magic(const void *bytes, size_t size_bytes);

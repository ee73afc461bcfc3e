#include "experiments/capture/streams.h"

#include "experiments/capture/calls.h"
#include "experiments/capture/connections.h"
#include "experiments/capture/messages.h"
#include "sim_core/base/time.h"

#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

enum { BUCKET_BITS = 12 };

/* How long a closed stream may still send what belongs to it. */
#define LINGER_NS (2 * SIM_MIN)
/* How long a segment may come after its acknowledgement. */
#define REORDERING_NS SIM_S
/* A client that was silent for less did not lose power. */
#define SHORTEST_RESTART_NS SIM_S

/* In the order in which they make room for new streams. */
typedef enum { RANK_CLOSED, RANK_FOREIGN, RANK_OPC_UA, RANKS } stream_rank;

/* One end, and what it sends. */
typedef struct {
    struct tcp_stream *stream;
    capture_endpoint endpoint;
    bool has_opened, has_finished, has_reset;
    uint32_t opening_sequence;
    int64_t last_ns;
    tcp_order order;
    chunk_finder chunks;
    message_joiner messages;
} stream_side;

typedef struct tcp_stream {
    stream_table *table;
    LIST_ENTRY(tcp_stream) in_bucket;
    TAILQ_ENTRY(tcp_stream) in_rank;
    stream_rank rank;
    uint64_t number;
    int64_t first_ns, last_ns;
    stream_side sides[2];
    const stream_side *client;
    /* Keeps a side that is being read from being read again within that. */
    bool is_seeking_request;
    /* NULL until it shows OPC UA. */
    call_stream *calls;
} tcp_stream;

struct stream_table {
    capture *result;
    call_table *open_calls;
    uint64_t next_number;
    size_t count, waiting_bytes;
    LIST_HEAD(stream_bucket, tcp_stream) buckets[1 << BUCKET_BITS];
    /* Each with the longest silent first. */
    TAILQ_HEAD(stream_queue, tcp_stream) ranks[RANKS];
};

static stream_side *other_side(const stream_side *side) {
    return &side->stream->sides[side == side->stream->sides];
}

static void name_ends(const tcp_stream *stream) {
    stream->calls->figures.client = stream->client->endpoint;
    stream->calls->figures.server = other_side(stream->client)->endpoint;
}

static void take_message(stream_side *side, const ua_chunk *chunk, ua_message message) {
    tcp_stream *stream = side->stream;
    call_table *open_calls = stream->table->open_calls;
    call_stream *calls = stream->calls;
    calls->readable_messages += message.is_readable;
    calls->noise_messages += message.kind == MESSAGE_NOISE;
    if (calls->figures.kind != CONNECTION_WITH_CALLS) {
        calls->figures.last_ns = chunk->seen_ns;
    }
    if (message.kind == MESSAGE_HELLO || message.kind == MESSAGE_CALL) {
        stream->client = side;
    }
    if (message.kind == MESSAGE_OPEN) {
        bytes_copy_name(message.policy, calls->figures.policy, sizeof calls->figures.policy);
    } else if (message.kind == MESSAGE_CALL) {
        name_ends(stream);
        calls_request(open_calls, calls, &message);
    } else if ((message.kind == MESSAGE_CALL_RESPONSE ||
                (message.kind == MESSAGE_REFUSAL && side != stream->client)) &&
               chunk->ready_ns != TCP_NEVER_READY && !other_side(side)->has_reset) {
        /* Its request may wait behind a hole. */
        if (!stream->is_seeking_request) {
            stream->is_seeking_request = true;
            tcp_order_pass_holes(&other_side(side)->order, INT64_MAX);
            stream->is_seeking_request = false;
        }
        calls_respond(open_calls, calls, message.request_id, chunk->ready_ns,
                      message.kind == MESSAGE_REFUSAL);
    }
}

static void take_piece(void *context, tcp_piece piece) {
    stream_side *side = context;
    tcp_stream *stream = side->stream;
    ua_chunk chunk;
    for (bool is_new = true; chunks_next(&side->chunks, &piece, is_new, &chunk); is_new = false) {
        if (stream->calls == NULL) {
            stream->calls =
                calls_begin_stream(stream->table->open_calls, stream->number, stream->first_ns);
        }
        take_message(side, &chunk, messages_add(&side->messages, &chunk));
    }
}

static void end_stream(stream_table *self, tcp_stream *stream, bool is_at_end) {
    for (size_t i = 0; i < 2; i++) {
        tcp_order_finish(&stream->sides[i].order);
    }
    if (stream->calls != NULL) {
        capture_connection *figures = &stream->calls->figures;
        name_ends(stream);
        for (size_t i = 0; i < 2; i++) {
            figures->counts.repeated_segments += stream->sides[i].order.repeated_segments;
            figures->counts.missing_bytes += stream->sides[i].chunks.missing_bytes;
        }
        calls_end_stream(self->open_calls, stream->calls, is_at_end && stream->rank != RANK_CLOSED);
    }
    LIST_REMOVE(stream, in_bucket);
    TAILQ_REMOVE(&self->ranks[stream->rank], stream, in_rank);
    self->count--;
    free(stream);
}

stream_table *streams_create(const capture_options *options, capture *result) {
    stream_table *self = heap_alloc(1, sizeof *self);
    self->result = result;
    self->open_calls = calls_create(options, result);
    for (stream_rank rank = 0; rank < RANKS; rank++) {
        TAILQ_INIT(&self->ranks[rank]);
    }
    return self;
}

static bool is_same(const capture_endpoint *a, const capture_endpoint *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

/* The same for both directions. */
static struct stream_bucket *bucket_of(stream_table *self, const capture_packet *segment) {
    uint64_t hash =
        capture_endpoint_hash(&segment->source) + capture_endpoint_hash(&segment->destination);
    return &self->buckets[hash >> (64 - BUCKET_BITS)];
}

static stream_side *find_sender(stream_table *self, const capture_packet *segment) {
    tcp_stream *stream;
    LIST_FOREACH(stream, bucket_of(self, segment), in_bucket) {
        for (size_t i = 0; i < 2; i++) {
            if (is_same(&stream->sides[i].endpoint, &segment->source) &&
                is_same(&stream->sides[1 - i].endpoint, &segment->destination)) {
                return &stream->sides[i];
            }
        }
    }
    return NULL;
}

static void make_room(stream_table *self, int64_t now_ns) {
    for (stream_rank rank = 0; rank < RANKS; rank++) {
        tcp_stream *oldest = TAILQ_FIRST(&self->ranks[rank]);
        if (oldest != NULL && (self->count == STREAMS_MOST_FOLLOWED ||
                               (rank == RANK_CLOSED && now_ns - oldest->last_ns > LINGER_NS))) {
            end_stream(self, oldest, false);
        }
    }
}

/* A guess, until a Hello or a call tells. */
static bool seems_to_be_client(const capture_packet *segment) {
    if ((segment->tcp_flags & TCP_SYN) != 0) {
        return (segment->tcp_flags & TCP_ACK) == 0;
    }
    return segment->destination.port == OPC_UA_PORT ||
           (segment->source.port != OPC_UA_PORT &&
            segment->source.port > segment->destination.port);
}

static stream_side *begin_stream(stream_table *self, const capture_packet *segment,
                                 uint64_t number) {
    make_room(self, segment->time_ns);
    tcp_stream *stream = heap_alloc(1, sizeof *stream);
    *stream = (tcp_stream){.table = self,
                           .rank = RANK_FOREIGN,
                           .number = number,
                           .first_ns = segment->time_ns,
                           .sides = {{stream, .endpoint = segment->source},
                                     {stream, .endpoint = segment->destination}},
                           .client = &stream->sides[!seems_to_be_client(segment)]};
    for (stream_side *side = stream->sides; side < stream->sides + 2; side++) {
        side->order = (tcp_order){take_piece, side, .waiting_bytes = &self->waiting_bytes};
    }
    LIST_INSERT_HEAD(bucket_of(self, segment), stream, in_bucket);
    TAILQ_INSERT_TAIL(&self->ranks[stream->rank], stream, in_rank);
    self->count++;
    return &stream->sides[0];
}

/* Whether the ports are in use for a new stream, and it is no repeat of this one's opening. */
static bool opens_anew(const stream_side *side, const capture_packet *segment) {
    if ((segment->tcp_flags & TCP_SYN) == 0) {
        return false;
    }
    if (!side->has_opened) {
        return side->order.has_started ? segment->sequence + 1 != side->order.next
                                       : side->stream->rank == RANK_CLOSED;
    }
    /* Small stacks start every stream at the same number. */
    return segment->sequence != side->opening_sequence ||
           (side->stream->rank == RANK_CLOSED && side->stream->calls != NULL);
}

/* Whether it is a new stream all the same, though Wireshark keeps the number: a client that lost
 * power opens as it did before, or the capture lacks the opening. */
static bool starts_over(const stream_side *side, const capture_packet *segment) {
    bool opens_again = (segment->tcp_flags & (TCP_SYN | TCP_ACK)) == TCP_SYN &&
                       segment->time_ns - side->last_ns > SHORTEST_RESTART_NS;
    return side->stream->calls != NULL &&
           (opens_again || tcp_order_is_foreign(&side->order, segment));
}

static stream_side *sender_of(stream_table *self, const capture_packet *segment) {
    stream_side *side = find_sender(self, segment);
    bool is_new = side == NULL || opens_anew(side, segment);
    if (!is_new && !starts_over(side, segment)) {
        return side;
    }
    uint64_t number = is_new ? self->next_number++ : side->stream->number;
    if (side != NULL) {
        end_stream(self, side->stream, false);
    }
    return begin_stream(self, segment, number);
}

static void rank_stream(stream_table *self, tcp_stream *stream) {
    const stream_side *sides = stream->sides;
    TAILQ_REMOVE(&self->ranks[stream->rank], stream, in_rank);
    stream->rank =
        sides[0].has_reset || sides[1].has_reset || (sides[0].has_finished && sides[1].has_finished)
            ? RANK_CLOSED
        : stream->calls != NULL ? RANK_OPC_UA
                                : RANK_FOREIGN;
    TAILQ_INSERT_TAIL(&self->ranks[stream->rank], stream, in_rank);
}

void streams_add(stream_table *self, const capture_packet *segment) {
    stream_side *side = sender_of(self, segment);

    if ((segment->tcp_flags & TCP_SYN) != 0) {
        side->has_opened = true;
        side->opening_sequence = segment->sequence;
    }
    side->has_finished |= (segment->tcp_flags & TCP_FIN) != 0;
    bool is_reset = (segment->tcp_flags & TCP_RST) != 0;
    if (!is_reset && (segment->tcp_flags & TCP_ACK) != 0) {
        tcp_order_acknowledge(&other_side(side)->order, segment->acknowledged);
    }
    tcp_order_pass_holes(&other_side(side)->order,
                         is_reset ? INT64_MAX : segment->time_ns - REORDERING_NS);
    /* A side that goes on sending was not the source of the reset. */
    side->has_reset = is_reset || (side->has_reset && segment->payload_bytes == 0);
    if (!is_reset) {
        tcp_order_add(&side->order, segment);
    }
    side->stream->last_ns = side->last_ns = segment->time_ns;
    rank_stream(self, side->stream);
}

void streams_finish(stream_table *self) {
    /* Those that fell silent first come first, so that reconnects follow them. */
    while (self->count > 0) {
        tcp_stream *oldest = NULL;
        for (stream_rank rank = 0; rank < RANKS; rank++) {
            tcp_stream *first = TAILQ_FIRST(&self->ranks[rank]);
            if (oldest == NULL || (first != NULL && first->last_ns < oldest->last_ns)) {
                oldest = first;
            }
        }
        end_stream(self, oldest, true);
    }
    calls_finish(self->open_calls);
    connections_settle(self->result);
    free(self);
}

#include "experiments/capture/fragments.h"

#include "sim_core/base/time.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_BYTES = 1 << 16, BLOCK_BYTES = 8 };

/* Far less than a receiver waits, since a busy sender uses an id again within seconds. */
#define LONGEST_WAIT_NS (2 * SIM_S)

typedef struct fragmented_packet {
    /* The fragment that came first, without its payload. */
    capture_packet first;
    /* It was complete once, so what has come since may be copies. */
    bool was_joined;
    /* 0 until the fragment at its end has come. */
    size_t size_bytes;
    /* Up to the first byte that the snapshot length cut off. */
    size_t captured_bytes;
    /* A bit for each block that has come. */
    uint8_t blocks[LARGEST_BYTES / BLOCK_BYTES / 8];
    uint8_t bytes[LARGEST_BYTES];
} fragmented_packet;

static bool belongs(const capture_packet *fragment, const capture_packet *first) {
    return fragment->fragment.id == first->fragment.id &&
           fragment->fragment.protocol == first->fragment.protocol &&
           memcmp(&fragment->source, &first->source, sizeof first->source) == 0 &&
           memcmp(&fragment->destination, &first->destination, sizeof first->destination) == 0;
}

static void empty(fragmented_packet *packet) {
    packet->size_bytes = 0;
    packet->captured_bytes = LARGEST_BYTES;
    memset(packet->blocks, 0, sizeof packet->blocks);
}

static void give_up(const fragment_joiner *self, const fragmented_packet *packet) {
    self->result->incomplete_packets += packet != NULL && !packet->was_joined;
}

static fragmented_packet *find_or_begin(fragment_joiner *self, const capture_packet *fragment) {
    for (uint64_t age = 1; age <= self->begun && age <= FRAGMENTS_MOST_PACKETS; age++) {
        fragmented_packet *packet = self->packets[(self->begun - age) % FRAGMENTS_MOST_PACKETS];
        if (belongs(fragment, &packet->first) &&
            fragment->time_ns - packet->first.time_ns <= LONGEST_WAIT_NS) {
            return packet;
        }
    }
    fragmented_packet **place = &self->packets[self->begun % FRAGMENTS_MOST_PACKETS];
    give_up(self, *place);
    *place = *place != NULL ? *place : heap_alloc(1, sizeof **place);
    self->begun++;
    (*place)->first = *fragment;
    (*place)->was_joined = false;
    empty(*place);
    return *place;
}

static void keep(fragmented_packet *packet, const capture_packet *fragment) {
    size_t start = fragment->fragment.offset_bytes;
    size_t end = start + fragment->payload_bytes;
    size_t captured_bytes = fragment->payload.left_bytes;
    memcpy(packet->bytes + start, fragment->payload.bytes, captured_bytes);
    if (captured_bytes < fragment->payload_bytes) {
        packet->captured_bytes = bytes_least(packet->captured_bytes, start + captured_bytes);
    }
    if (!fragment->fragment.has_more) {
        packet->size_bytes = end;
        end += BLOCK_BYTES - 1;
    }
    for (size_t block = start / BLOCK_BYTES; block < end / BLOCK_BYTES; block++) {
        packet->blocks[block / 8] |= (uint8_t)(1U << block % 8);
    }
}

static bool is_complete(const fragmented_packet *packet) {
    size_t block = 0;
    while (block * BLOCK_BYTES < packet->size_bytes && packet->blocks[block / 8] >> block % 8 & 1) {
        block++;
    }
    return packet->size_bytes > 0 && block * BLOCK_BYTES >= packet->size_bytes;
}

bool fragments_add(fragment_joiner *self, capture_packet *fragment) {
    fragmented_packet *packet = find_or_begin(self, fragment);

    if (fragment->fragment.offset_bytes + fragment->payload_bytes >= LARGEST_BYTES) {
        return false;
    }
    keep(packet, fragment);
    if (!is_complete(packet)) {
        return false;
    }
    byte_cursor whole = {packet->bytes, bytes_least(packet->captured_bytes, packet->size_bytes),
                         false};
    packet_decode_joined(whole, packet->size_bytes, fragment);
    packet->was_joined = true;
    empty(packet);
    return true;
}

void fragments_finish(fragment_joiner *self) {
    for (size_t i = 0; i < FRAGMENTS_MOST_PACKETS && i < self->begun; i++) {
        give_up(self, self->packets[i]);
        free(self->packets[i]);
    }
}

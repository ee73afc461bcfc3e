#include "sim_core/fast/packet.h"

#include <string.h>

packet *packet_make(packet_free_list *free_packets, bool is_large) {
    packet *self = sim_alloc(free_packets->run, 1, sizeof *self + packet_capacity_bytes(is_large));
    self->is_large = is_large;
    free_packets->made_count++;
    return self;
}

void packet_release_held(packet_free_list *free_packets, packet *first) {
    while (first != NULL) {
        packet *next = first->next_held;
        packet_release(free_packets, first);
        first = next;
    }
}

void packet_hold(packet **list, packet *self) {
    while (*list != NULL && (*list)->offset <= self->offset) {
        list = &(*list)->next_held;
    }
    self->next_held = *list;
    *list = self;
    self->holders++;
}

uint64_t packet_held_to(const packet *list, uint64_t offset) {
    for (; list != NULL && list->offset <= offset; list = list->next_held) {
        offset = packet_end(list) > offset ? packet_end(list) : offset;
    }
    return offset;
}

void packet_copy_held(const packet *list, uint64_t offset, uint64_t end, uint8_t *bytes) {
    for (; offset < end; list = list->next_held) {
        uint64_t part_end = packet_end(list) < end ? packet_end(list) : end;
        if (part_end > offset) {
            memcpy(bytes, &list->bytes[offset - list->offset], part_end - offset);
            bytes += part_end - offset;
            offset = part_end;
        }
    }
}

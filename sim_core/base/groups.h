/* Disjoint sets of numbers, to tell which nodes a set of links joins. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Makes each of `count` members a group of its own. */
static inline void sim_groups_init(uint32_t *groups, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        groups[i] = i;
    }
}

/* The lowest member of its group. */
static inline uint32_t sim_group_of(uint32_t *groups, uint32_t member) {
    while (groups[member] != member) {
        groups[member] = groups[groups[member]];
        member = groups[member];
    }
    return member;
}

/* False if the two were in one group already. */
static inline bool sim_groups_join(uint32_t *groups, const uint32_t members[2]) {
    uint32_t one = sim_group_of(groups, members[0]);
    uint32_t other = sim_group_of(groups, members[1]);
    groups[one > other ? one : other] = one > other ? other : one;
    return one != other;
}

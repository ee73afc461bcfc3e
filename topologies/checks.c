/* Checks that the active links form one tree, and that every node has exactly one link. */
#include "sim_core/base/groups.h"
#include "topologies/draft.h"

#include <stdio.h>
#include <string.h>

enum { NAME_LIST_BYTES = 268 };

bool refuse(topology_problem *problem, origin where, const char *format, ...) {
    problem->part = where.part;
    problem->index = where.index;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->error.text, sizeof problem->error.text, format, arguments);
    va_end(arguments);
    return false;
}

static origin origin_of(const draft *self, uint32_t place) {
    uint32_t host_count = self->network.host_count;
    return place < host_count ? (origin){TOPOLOGY_IN_NODE, place}
                              : self->switch_origins[place - host_count];
}

/* The shape's own switches may share a node's name, which then means the node. */
static bool check_switch_names(draft *self) {
    for (uint32_t place = self->network.host_count; place < draft_place_count(self); place++) {
        origin where = origin_of(self, place);
        uint32_t first;
        if (where.part == TOPOLOGY_IN_SWITCH &&
            draft_find_place(self, draft_place_name(self, place), where, &first) &&
            first != place) {
            return refuse(self->problem, where, "\"%s\" is the name of a node or another switch",
                          draft_place_name(self, place));
        }
    }
    return true;
}

static bool check_link_ends(draft *self) {
    uint32_t host_count = self->network.host_count;
    bool *is_linked = arena_alloc(self->arena, host_count, sizeof *is_linked);
    for (size_t i = 0; i < self->network.link_count; i++) {
        const sim_link *link = &self->links[i];
        origin where = self->link_origins[i];
        if (link->ends[0] == link->ends[1]) {
            return refuse(self->problem, where, "the link \"%s\" joins \"%s\" to itself",
                          link->name, draft_place_name(self, link->ends[0]));
        }
        for (size_t end = 0; end < 2 && link->ends[end] < host_count; end++) {
            const char *node = draft_place_name(self, link->ends[end]);
            if (link->is_standby) {
                return refuse(self->problem, where,
                              "a standby link joins two switches, but \"%s\" is a node", node);
            }
            if (is_linked[link->ends[end]]) {
                return refuse(self->problem, where,
                              "the node \"%s\" has a second link; give it a switch of its own",
                              node);
            }
            is_linked[link->ends[end]] = true;
        }
    }
    return true;
}

static bool check_link_names(draft *self) {
    const directory_entry *sorted = self->link_names.entries;
    for (size_t i = 1; i < self->link_names.count; i++) {
        if (strcmp(sorted[i - 1].name, sorted[i].name) == 0) {
            return refuse(self->problem, self->link_origins[sorted[i].number],
                          "two links are called \"%s\"", sorted[i].name);
        }
    }
    return true;
}

/* Names as in `"a", "b" and 7 more`. */
typedef struct {
    const char *text;
    size_t left_out_count;
} name_list;

static void list_name(draft *self, name_list *list, const char *name) {
    if (list->left_out_count > 0 || strlen(list->text) + strlen(name) > NAME_LIST_BYTES) {
        list->left_out_count++;
    } else {
        list->text =
            text_join(self->arena, list->text, ", ", text_format(self->arena, "\"%s\"", name));
    }
}

static const char *end_list(draft *self, const name_list *list) {
    return list->left_out_count == 0
               ? list->text
               : text_format(self->arena, "%s and %zu more", list->text, list->left_out_count);
}

/* The active links up to `closing` have just one loop. Removing leaves until none is left exposes
 * it. */
static bool refuse_loop(draft *self, uint32_t closing) {
    struct {
        uint32_t degree, links_xor;
    } *places = arena_alloc(self->arena, draft_place_count(self), sizeof *places);

    for (uint32_t i = 0; i <= closing; i++) {
        for (size_t end = 0; end < 2 && !self->links[i].is_standby; end++) {
            places[self->links[i].ends[end]].degree++;
            places[self->links[i].ends[end]].links_xor ^= i;
        }
    }
    for (uint32_t start = 0; start < draft_place_count(self); start++) {
        for (uint32_t leaf = start; places[leaf].degree == 1;) {
            uint32_t link = places[leaf].links_xor;
            places[leaf].degree = 0;
            leaf ^= self->links[link].ends[0] ^ self->links[link].ends[1];
            places[leaf].degree--;
            places[leaf].links_xor ^= link;
        }
    }
    name_list links = {.text = ""}, switches = {.text = ""};
    uint32_t link = closing, place = self->links[closing].ends[0];
    do {
        list_name(self, &links, self->links[link].name);
        list_name(self, &switches, draft_place_name(self, place));
        place ^= self->links[link].ends[0] ^ self->links[link].ends[1];
        link ^= places[place].links_xor;
    } while (link != closing);
    return refuse(self->problem, self->link_origins[closing],
                  "the links %s form a loop through %s; make one of them a standby link",
                  end_list(self, &links), end_list(self, &switches));
}

/* The group with the most nodes is taken to be the network, and the rest to be cut off. */
static uint32_t main_group(draft *self, uint32_t *groups) {
    uint32_t *sizes = arena_alloc(self->arena, draft_place_count(self), sizeof *sizes);

    uint32_t largest = 0;
    for (uint32_t place = 0; place < draft_place_count(self); place++) {
        /* A node counts 2, and all of a group's switches 1, so that they only break a tie. */
        uint32_t group = sim_group_of(groups, place);
        sizes[group] += place < self->network.host_count ? 2 : sizes[group] % 2 == 0;
        largest = sizes[group] > sizes[largest] ? group : largest;
    }
    return largest;
}

static bool check_reach(draft *self, uint32_t *groups) {
    uint32_t reached = main_group(self, groups);

    name_list cut_off = {.text = ""};
    uint32_t first = NONE;
    for (uint32_t place = 0; place < draft_place_count(self); place++) {
        if (sim_group_of(groups, place) != reached) {
            first = first == NONE ? place : first;
            list_name(self, &cut_off, draft_place_name(self, place));
        }
    }
    return first == NONE ||
           refuse(self->problem, origin_of(self, first),
                  "%s cannot be reached from \"%s\" over links that are not on standby",
                  end_list(self, &cut_off), draft_place_name(self, reached));
}

static bool check_tree(draft *self) {
    uint32_t *groups = arena_alloc(self->arena, draft_place_count(self), sizeof *groups);

    sim_groups_init(groups, draft_place_count(self));
    for (uint32_t i = 0; i < self->network.link_count; i++) {
        if (!self->links[i].is_standby && !sim_groups_join(groups, self->links[i].ends)) {
            return refuse_loop(self, i);
        }
    }
    return check_reach(self, groups) &&
           (self->network.link_count > 0 ||
            refuse(self->problem, origin_of(self, 0), "the node \"%s\" has no link",
                   draft_place_name(self, 0)));
}

bool draft_check(draft *self) {
    /* The layout may have added or renamed links since they were last listed. */
    draft_list_links(self);
    return check_switch_names(self) && check_link_ends(self) && check_tree(self) &&
           check_link_names(self);
}

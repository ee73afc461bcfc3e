/* From names to the places and links of a draft. */
#include "sim_core/base/sorting.h"
#include "topologies/draft.h"

#include <stdlib.h>
#include <string.h>

const char *draft_place_name(const draft *self, uint32_t place) {
    uint32_t host_count = self->network.host_count;
    return place < host_count ? self->node_names[place] : self->switches[place - host_count].name;
}

static int compare_entries(const void *one, const void *other) {
    const directory_entry *first = one, *second = other;
    int order = strcmp(first->name, second->name);
    order = order != 0 ? order : SORT_ORDER(first->ends, second->ends);
    return order != 0 ? order : SORT_ORDER(first->number, second->number);
}

/* Links from one place stand together, by their far end, and a standby link after the others. */
static uint64_t ends_key(uint32_t from, uint32_t to, bool is_standby) {
    return (uint64_t)from << 33 | (uint64_t)to << 1 | is_standby;
}

static directory_entry place_by_name(const draft *self, uint32_t place) {
    return (directory_entry){.name = draft_place_name(self, place), .number = place};
}

static directory_entry link_by_name(const draft *self, uint32_t link) {
    return (directory_entry){.name = self->links[link].name, .number = link};
}

static directory_entry link_by_ends(const draft *self, uint32_t port) {
    const sim_link *link = &self->links[port / 2];
    uint64_t ends = ends_key(link->ends[port % 2], link->ends[1 - port % 2], link->is_standby);
    return (directory_entry){.name = "", .ends = ends, .number = port / 2};
}

static void fill(draft *self, directory *list, size_t count,
                 directory_entry (*entry_of)(const draft *self, uint32_t index)) {
    *list = (directory){arena_alloc(self->arena, count, sizeof *list->entries), count};

    for (uint32_t i = 0; i < count; i++) {
        list->entries[i] = entry_of(self, i);
    }
    qsort(list->entries, count, sizeof *list->entries, compare_entries);
}

void draft_list_places(draft *self) {
    fill(self, &self->places, draft_place_count(self), place_by_name);
}

void draft_list_links(draft *self) {
    fill(self, &self->link_names, self->network.link_count, link_by_name);
    fill(self, &self->link_ends, 2 * self->network.link_count, link_by_ends);
}

/* The number of the first entry with that name and with ends in that range, or NONE. */
static uint32_t look_up(const directory *list, const char *name, uint64_t least_ends,
                        uint64_t most_ends) {
    const directory_entry least = {.name = name, .ends = least_ends};
    size_t low = 0, high = list->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (compare_entries(&list->entries[middle], &least) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const directory_entry *found = &list->entries[low];
    return low < list->count && strcmp(found->name, name) == 0 && found->ends <= most_ends
               ? found->number
               : NONE;
}

bool draft_find_place(draft *self, const char *name, origin where, uint32_t *place) {
    *place = look_up(&self->places, name, 0, 0);
    return *place != NONE ||
           refuse(self->problem, where, "there is no node or switch \"%s\"", name);
}

static uint32_t link_between(const draft *self, uint32_t one, uint32_t other) {
    return look_up(&self->link_ends, "", ends_key(one, other, false), ends_key(one, other, true));
}

static uint32_t link_of(const draft *self, uint32_t node) {
    return look_up(&self->link_ends, "", ends_key(node, 0, false), ends_key(node, NONE, true));
}

/* A node's switch, or the switch itself. */
static uint32_t switch_at(const draft *self, uint32_t place) {
    if (place >= self->network.host_count) {
        return place;
    }
    const uint32_t *ends = self->links[link_of(self, place)].ends;
    return ends[ends[0] == place];
}

static uint32_t link_meant(const draft *self, const uint32_t places[2]) {
    uint32_t direct = link_between(self, places[0], places[1]);
    if (direct != NONE) {
        return direct;
    }
    uint32_t switches[2] = {switch_at(self, places[0]), switch_at(self, places[1])};
    if (places[0] < self->network.host_count && places[1] < self->network.host_count) {
        for (size_t i = 0; i < 2; i++) {
            uint32_t own = link_of(self, places[i]);
            if (self->links[own].is_wireless) {
                return own;
            }
        }
        if (switches[0] == switches[1]) {
            return link_of(self, places[0]);
        }
    }
    return link_between(self, switches[0], switches[1]);
}

static bool find_by_name(draft *self, const char *name, origin where, uint32_t *link) {
    *link = look_up(&self->link_names, name, 0, 0);
    uint32_t place = look_up(&self->places, name, 0, 0);
    if (*link == NONE && place < self->network.host_count) {
        *link = link_of(self, place);
    }
    return *link != NONE || refuse(self->problem, where, "there is no link or node \"%s\"", name);
}

bool draft_find_link(draft *self, const char *const names[2], origin where, uint32_t *link) {
    if (names[1] == NULL) {
        return find_by_name(self, names[0], where, link);
    }
    uint32_t places[2];
    if (!draft_find_place(self, names[0], where, &places[0]) ||
        !draft_find_place(self, names[1], where, &places[1])) {
        return false;
    }
    if (places[0] == places[1]) {
        return refuse(self->problem, where, "a link has two different ends, but both are \"%s\"",
                      names[0]);
    }
    *link = link_meant(self, places);
    return *link != NONE ||
           refuse(self->problem, where,
                  "no link joins \"%s\" and \"%s\" or their switches; name two neighbours",
                  names[0], names[1]);
}

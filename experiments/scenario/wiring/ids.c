#include "experiments/scenario/wiring/ids.h"

#include "experiments/input/guid.h"
#include "sim_core/base/hash.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Stored fingerprints depend on this, so it must not change. */
uint32_t ids_derive(const char *key, const char *name) {
    uint64_t hash = sim_hash_text(sim_hash_text(SIM_HASH_START, key), name);
    uint32_t id = (uint32_t)(hash ^ (hash >> 32));
    return id != 0 ? id : 1;
}

static scl_guid derive_base_id(const char *node) {
    uint32_t middle = ids_derive("base_id.2", node);
    uint64_t end = (uint64_t)ids_derive("base_id.3", node) << 32 | ids_derive("base_id.4", node);
    return guid_from_halves((uint64_t)ids_derive("base_id.1", node) << 32 | middle, end);
}

scl_guid ids_in_copy(const setting *entry, scl_guid id) {
    return entry->cell != NULL ? guid_counted_on(id, entry->copy_number - 1) : id;
}

scl_guid ids_base(const setting *entry, point_view *point) {
    entry = consumers_provider(entry, point);
    const key_value *given = setting_get(entry, "base_id", point);
    if (!given->is_word) {
        return ids_in_copy(entry, given->as.guid);
    }
    uint32_t provider = consumers_provider_node(entry, point);
    const setting *node = &setting_top(entry, "nodes")->children[provider];
    if (entry->cell == NULL || node->cell == entry->cell) {
        return derive_base_id(node->name);
    }
    /* A shared node serves each copy under a BaseID of its own. No node's name has a slash. */
    char name[2 * KEYS_MAX_NAME_BYTES + 16];
    snprintf(name, sizeof name, "%s/%s/%u", node->name, entry->cell->name, entry->copy_number);
    return derive_base_id(name);
}

uint32_t ids_number(connection_leg leg, const char *key, point_view *point) {
    leg.entry = strcmp(key, "provider_id") == 0 ? consumers_provider(leg.entry, point) : leg.entry;
    const key_value *given = setting_get(leg.entry, key, point);
    return given->is_word ? ids_derive(key, consumers_name(leg, point).text)
                          : (uint32_t)given->as.integer;
}

typedef struct {
    scl_guid base_id;
    uint32_t provider_id;
    /* In the file. */
    uint32_t order;
    connection_leg leg;
} provider_instance;

static int compare_ids(const provider_instance *a, const provider_instance *b) {
    if (a->provider_id != b->provider_id) {
        return a->provider_id < b->provider_id ? -1 : 1;
    }
    return memcmp(&a->base_id, &b->base_id, sizeof a->base_id);
}

static int compare_instances(const void *left, const void *right) {
    const provider_instance *a = left;
    const provider_instance *b = right;
    int by_ids = compare_ids(a, b);
    return by_ids != 0 ? by_ids : (int)a->order - (int)b->order;
}

static void warn_of_twin(reader *in, connection_leg earlier, connection_leg later,
                         point_view *point) {
    const setting *id = setting_at(later.entry, "provider_id");
    if (earlier.entry == later.entry) {
        reader_warn(
            in, id->at, id->path,
            "each consumer has a provider instance of its own, but these share one BaseID "
            "and ProviderID, so the safety layer cannot tell them apart; leave the ID derived");
    } else {
        reader_warn(
            in, id->at, id->path,
            "the providers of \"%s\" and \"%s\" have the same BaseID and ProviderID, so the "
            "safety layer cannot tell them apart; a cloned machine needs a new base_id",
            consumers_name(earlier, point).text, consumers_name(later, point).text);
    }
}

static void add_instance(provider_instance *all, uint32_t *count, connection_leg leg,
                         point_view *point) {
    all[*count] = (provider_instance){ids_base(leg.entry, point),
                                      ids_number(leg, "provider_id", point), *count, leg};
    ++*count;
}

void ids_warn_of_twins(reader *in, point_view *point, void *root) {
    connection_numbers connections = consumers_number(in, setting_at(root, "connections"), point);
    const setting *partners = setting_at(root, "partners");
    provider_instance *all =
        reader_alloc(in, connections.count + partners->child_count, sizeof *all);
    uint32_t count = 0;
    for (uint32_t i = 0; i < connections.count; i++) {
        connection_leg leg = connections.legs[i];
        if (consumers_provider(leg.entry, point) == leg.entry) {
            add_instance(all, &count, leg, point);
        }
    }
    for (size_t i = 0; i < partners->child_count; i++) {
        add_instance(all, &count, (connection_leg){&partners->children[i], 0}, point);
    }
    qsort(all, count, sizeof *all, compare_instances);
    for (uint32_t i = 1; i < count; i++) {
        if (compare_ids(&all[i - 1], &all[i]) == 0) {
            warn_of_twin(in, all[i - 1].leg, all[i].leg, point);
        }
    }
}

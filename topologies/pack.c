/* Copies a draft, and all that it points to, into one block. */
#include "sim_core/base/hash.h"
#include "topologies/draft.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const void *original, *copy;
    size_t count;
} kept_list;

typedef struct {
    /* A hash table. */
    kept_list *lists;
    size_t slot_count;
    /* NULL while it only measures. */
    char *block;
    size_t used_bytes;
} packer;

/* Returns the copy, or `data` while it only measures. */
static const void *keep(packer *self, const void *data, size_t count, size_t size_bytes) {
    const size_t alignment = alignof(max_align_t);
    size_t start = self->used_bytes;
    self->used_bytes += (count * size_bytes + alignment - 1) / alignment * alignment;
    if (self->block == NULL) {
        return data;
    }
    return count > 0 ? memcpy(&self->block[start], data, count * size_bytes) : NULL;
}

static void keep_name(packer *self, const char **name) {
    *name = keep(self, *name, strlen(*name) + 1, 1);
}

/* Thousands of links or switches may have one list, which is then kept once. */
static const void *keep_once(packer *self, const void *data, size_t count, size_t size_bytes) {
    if (count == 0) {
        return NULL;
    }
    size_t slot =
        sim_hash_bytes(SIM_HASH_START, (const void *)&data, sizeof data) % self->slot_count;
    kept_list *lists = self->lists;
    while (lists[slot].original != NULL &&
           (lists[slot].original != data || lists[slot].count != count)) {
        slot = (slot + 1) % self->slot_count;
    }
    if (lists[slot].original == NULL) {
        lists[slot] = (kept_list){data, keep(self, data, count, size_bytes), count};
    }
    return lists[slot].copy;
}

static void keep_samples(packer *self, sim_delay *delay) {
    if (delay->kind == SIM_EMPIRICAL) {
        delay->empirical.samples_ns =
            keep_once(self, delay->empirical.samples_ns, delay->empirical.count, sizeof(int64_t));
        if (delay->empirical.totals != NULL) {
            delay->empirical.totals =
                keep_once(self, delay->empirical.totals, delay->empirical.count, sizeof(uint64_t));
        }
    }
}

static void keep_gates(packer *self, sim_gate_settings *gates) {
    gates->entries = keep_once(self, gates->entries, gates->entry_count, sizeof *gates->entries);
}

static void keep_links(packer *self, draft *plan) {
    for (size_t i = 0; i < plan->network.link_count; i++) {
        keep_name(self, &plan->links[i].name);
        keep_samples(self, &plan->links[i].settings.delay);
    }
    plan->network.links = keep(self, plan->links, plan->network.link_count, sizeof *plan->links);
}

/* Points the draft to the copies, the inner ones first. The network itself opens the block. */
static void keep_all(packer *self, draft *plan) {
    sim_network *network = &plan->network;
    keep(self, network, 1, sizeof *network);
    keep_links(self, plan);
    for (size_t i = 0; i < network->switch_count; i++) {
        keep_name(self, &plan->switches[i].name);
        keep_gates(self, &plan->switches[i].settings.gates);
    }
    network->switch_list = keep(self, plan->switches, network->switch_count, sizeof(sim_switch));
    for (size_t i = 0; i < network->outage_count; i++) {
        sim_outage *outage = &plan->outages[i];
        keep_name(self, &outage->name);
        keep_samples(self, &outage->lasts);
        outage->at_ns = keep(self, outage->at_ns, outage->at_count, sizeof *outage->at_ns);
    }
    network->outages = keep(self, plan->outages, network->outage_count, sizeof(sim_outage));
    keep_gates(self, &network->switches.gates);
    keep_samples(self, &network->wifi.extra_delay);
    keep_samples(self, &network->wifi.handover_interval);
    keep_samples(self, &network->wifi.handover_gap);
}

sim_network *draft_pack(draft *self) {
    /* Samples are two lists, and the network itself has seven at most. */
    const sim_network *planned = &self->network;
    size_t slot_count =
        3 * (planned->link_count + planned->outage_count + planned->switch_count + 3);
    packer measure = {arena_alloc(&self->arena, slot_count, sizeof(kept_list)),
                      .slot_count = slot_count};

    keep_all(&measure, self);
    sim_network *network = heap_alloc(1, measure.used_bytes);
    memset(measure.lists, 0, slot_count * sizeof(kept_list));
    keep_all(&(packer){measure.lists, slot_count, .block = (char *)network}, self);
    *network = self->network;
    return network;
}

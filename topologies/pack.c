/* Copies a draft, and all that it points to, into one block. */
#include "draft.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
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

static void keep_samples(packer *self, sim_delay *delay) {
    if (delay->kind == SIM_EMPIRICAL) {
        delay->empirical.samples_ns =
            keep(self, delay->empirical.samples_ns, delay->empirical.count, sizeof(int64_t));
        if (delay->empirical.totals != NULL) {
            delay->empirical.totals =
                keep(self, delay->empirical.totals, delay->empirical.count, sizeof(uint64_t));
        }
    }
}

static void keep_gates(packer *self, sim_gate_settings *gates) {
    gates->entries = keep(self, gates->entries, gates->entry_count, sizeof *gates->entries);
}

static bool has_samples_of(const sim_delay *delay, const sim_delay *other) {
    return delay->kind == SIM_EMPIRICAL && other->kind == SIM_EMPIRICAL &&
           delay->empirical.samples_ns == other->empirical.samples_ns &&
           delay->empirical.totals == other->empirical.totals &&
           delay->empirical.count == other->empirical.count;
}

/* The network's own samples are kept once, since thousands of links may have them. */
static void keep_links(packer *self, draft *plan) {
    const sim_delay *usual = &plan->config->link.delay;
    sim_delay kept = *usual;
    keep_samples(self, &kept);
    for (size_t i = 0; i < plan->network.link_count; i++) {
        sim_link *link = &plan->links[i];
        keep_name(self, &link->name);
        if (has_samples_of(&link->settings.delay, usual)) {
            link->settings.delay = kept;
        } else {
            keep_samples(self, &link->settings.delay);
        }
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
    packer measure = {0};
    keep_all(&measure, self);
    sim_network *network = malloc(measure.used_bytes);
    if (network == NULL) {
        refuse(self->problem, IN_SHAPE, "there is no memory for the network");
        return NULL;
    }
    keep_all(&(packer){.block = (char *)network}, self);
    *network = self->network;
    return network;
}

/* Demands on the safety function, from the provider's input to the consumer's application.
 * Demand k, from 1, starts at a random point within one of the provider's scans that follow k
 * times `every`: within the first k, but no further than a timeout or the next demand allows.
 * Always taking the first would lock demands to one phase of the exchange, and hide the worst.
 *
 * It is seen when the application first gets 0: as a process value that was read before its end,
 * or as a fail-safe value no later than a cycle after its end. Otherwise it is missed. */
#ifndef MODELS_SAFETY_DEMAND_H
#define MODELS_SAFETY_DEMAND_H

#include "journal.h"
#include "models/plant_config.h"

typedef struct {
    const demand_config *config;
    connection_journal *journal;
    uint64_t key;
    int64_t scan_ns, most_scans;
    /* The first that is neither seen nor missed, and its start. */
    int64_t open, open_start_ns;
} demands;

void demands_init(demands *self, const connection_config *config, int64_t provider_scan_ns,
                  connection_journal *journal);

bool demands_are_active(const demands *self, int64_t now_ns);
uint64_t demands_begun_before(const demands *self, int64_t now_ns);

/* What the consumer's application gets in a scan. */
typedef struct {
    bool is_zero, is_fail_safe;
    /* Fail-safe values: since when. A process value: when it was read. */
    int64_t since_ns;
} demand_sight;

/* `cycle_ns` is the consumer's longest. */
void demands_watch(demands *self, int64_t now_ns, int64_t cycle_ns, demand_sight sight);

#endif

/* Demands on the safety function, from the provider's input to the consumer's application.
 * Demand k, from 1, starts at a random point within one of the provider's scans that follow k
 * times `every`: within the first k, but no further than a timeout or the next demand allows.
 * Always taking the first would lock demands to one phase of the exchange, and hide the worst.
 *
 * It is seen when the application first gets 0: as a process value that was read before its end,
 * or as a fail-safe value no later than a cycle after its end. Otherwise it is missed. */
#pragma once

#include "models/runtime/log.h"
#include "models/runtime/plant_config.h"

typedef struct {
    sim *run;
    const demand_config *config;
    sim_random *random;
    int64_t scan_ns, most_scans;
    /* A ring of the starts up to demand `drawn`, back to the oldest that anyone may ask for. */
    int64_t *starts_ns;
    int64_t drawn, capacity;
    struct demand_watcher *watchers;
} demands;

void demands_init(demands *self, sim *run, const connection_config *config,
                  int64_t provider_scan_ns);

/* Both are about now. */
bool demands_are_active(demands *self);
uint64_t demands_begun(demands *self);

/* What an application gets. */
typedef struct {
    bool is_zero, is_fail_safe;
    /* Fail-safe values: since when. A process value: when it was read. */
    int64_t since_ns;
} observed_value;

/* Follows the demands to one application. */
typedef struct demand_watcher {
    uint64_t missed, in_safe_state;
    sim_histogram response_times;
    /* The start of the first that is neither seen nor missed. */
    int64_t open_start_ns;
    /* Demands from then on that find the safe state get no response time. At first SIM_NEVER. */
    int64_t untimed_from_ns;

    /* Private. */
    int64_t open;
    demands *source;
    const connection_log *log;
    struct demand_watcher *next;
} demand_watcher;

/* It must not move afterwards. It traces to `log`, unless that is NULL. */
void demand_watcher_init(demand_watcher *self, demands *source, const connection_log *log);

/* The application has had `value` from `seen_ns` up to now. `cycle_ns` is the consumer's usual one,
 * or their sum along a chain. */
void demands_watch(demand_watcher *self, int64_t seen_ns, int64_t cycle_ns, observed_value value);

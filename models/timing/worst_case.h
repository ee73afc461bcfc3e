/* What a plant's settings allow at worst, whether or not a run happened to show it.
 * A `function` is the list of a safety function's connections. */
#pragma once

#include "models/timing/subject.h"

/* A random time without an upper end is taken as the one that is exceeded this often. */
#define WORST_CASE_PER_H 1e-9

/* With the node's jitter, task stalls and drift. */
int64_t worst_cycle_ns(const plant_config *plant, uint32_t node);

/* The standard's bound for one connection: twice the timeout and its consumer's longest cycle. */
int64_t worst_response_ns(const plant_config *plant, const connection_config *config);

/* How long a function may take to get process values when nothing is wrong. */
double worst_start_up_s(timing_subject subject, connection_list function);

/* How long an outage may last: the scenario's longest disturbance, and the recovery from it. One
 * that lasts for good costs the duration. */
double worst_outage_s(timing_subject subject, connection_list function);

/* Whether a trip may wait for an operator who never comes, or a link fail for good at random. */
bool may_stay_down(timing_subject subject, connection_list function);

/* How long a disturbance may keep the connection's nodes; 0 if it is elsewhere or does not recur.
 */
double disturbance_length_ns(const connection_config *connection, const fault_config *disturbance);

/* How often a run meets a periodic disturbance of the function, as a share of how often the long
 * term does. It is at most 1, which is also what every other disturbance gives. */
double share_of_strikes(timing_subject subject, connection_list function,
                        const fault_config *disturbance);
/* Over the disturbances that strike at all. */
double least_share_of_strikes(timing_subject subject, connection_list function);

/* Those of each listed link, and at `link_count` those of the network as a whole. */
const sim_burst_settings *burst_settings_at(const topology_config *network, size_t index);

/* The means. The length is 0 without bursts. */
typedef struct {
    double gap_ns, length_ns;
} burst_times;

/* Bursts that go by frames are timed by the connection's own. */
burst_times burst_times_of(const sim_burst_settings *burst, const plant_config *plant,
                           const connection_config *connection);

/* Whether its faults can make it accept a value that is older than the bound (docs/faults.md). */
bool may_accept_early_answer(const plant_config *plant, uint32_t connection);

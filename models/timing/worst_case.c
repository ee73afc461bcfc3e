#include "models/timing/worst_case.h"
#include "models/kinds/fault.h"
#include "models/kinds/mapper.h"

#include <math.h>

/* Of the outages, one in this many may be longer than we allow for. */
#define OUTAGE_TAIL 1e-3

static double rarely_exceeded_ns(const sim_delay *delay, double draws_per_h) {
    return sim_delay_exceeded_ns(delay, WORST_CASE_PER_H / fmax(1, draws_per_h));
}

static double longest_task_stall_ns(const plant_config *plant, uint32_t node) {
    double longest_ns = 0;
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        const fault_config *stall = &plant->disturbances[i];
        double per_h = 3600 * stall->rate_hz +
                       (stall->every_ns > 0 ? (double)SIM_H / (double)stall->every_ns : 0);
        if (stall->kind->delays_scans && stall->node == node &&
            (per_h > 0 || stall->at.count > 0)) {
            longest_ns = fmax(longest_ns, rarely_exceeded_ns(&stall->lasts, per_h));
        }
    }
    return longest_ns;
}

/* A slow clock stretches a time. A fast one earns no credit. */
static int64_t stretched_ns(const node_config *node, double clock_ns) {
    return llround(fmin(clock_ns / (1 + fmin(0, node->drift_ppm) * 1e-6), (double)SIM_LONGEST_NS));
}

int64_t worst_cycle_ns(const plant_config *plant, uint32_t node) {
    const node_config *config = &plant->nodes[node];
    double scan_ns = (double)config->scan_ns;
    double jitter_ns = rarely_exceeded_ns(&config->jitter, (double)SIM_H / scan_ns) -
                       fmax(0, sim_delay_exceeded_ns(&config->jitter, 1 - 1e-15));
    return stretched_ns(config, scan_ns + jitter_ns) +
           llround(fmin(longest_task_stall_ns(plant, node), (double)SIM_LONGEST_NS));
}

int64_t worst_response_ns(const plant_config *plant, const connection_config *config) {
    return 2 * stretched_ns(&plant->nodes[config->consumer], (double)config->timeout_ns) +
           worst_cycle_ns(plant, config->consumer);
}

/* One request may time out before the next is answered, and TCP may have to repeat a segment. */
static double resume_ns(timing_subject subject, const connection_config *connection) {
    int64_t repeat_ns =
        mapper_timing_of(subject.plant, connection).uses_tcp ? subject.network->tcp.min_rto_ns : 0;
    return (double)(2 * connection->timeout_ns +
                    subject.plant->nodes[connection->consumer].scan_ns + repeat_ns);
}

double worst_start_up_s(timing_subject subject, connection_list function) {
    double longest_ns = 0;
    for (uint32_t i = 0; i < function.count; i++) {
        longest_ns =
            fmax(longest_ns, resume_ns(subject, &subject.plant->connections[function.indices[i]]));
    }
    return longest_ns / SIM_S;
}

/* A mobile consumer may be with any node. */
static bool is_disturbed(const connection_config *connection, const fault_config *disturbance) {
    return disturbance->node == connection->provider || disturbance->node == connection->consumer ||
           connection->itinerary.count > 0;
}

double share_of_strikes(timing_subject subject, connection_list function,
                        const fault_config *disturbance) {
    if (disturbance->every_ns == 0 || disturbance->random_phase) {
        return 1;
    }
    double every_ns = (double)disturbance->every_ns;
    double strikes =
        ceil(fmax(0, (double)(subject.duration_ns - disturbance->phase_ns)) / every_ns);
    for (uint32_t i = 0; i < function.count; i++) {
        if (is_disturbed(&subject.plant->connections[function.indices[i]], disturbance)) {
            return fmin(1, strikes * every_ns / (double)subject.duration_ns);
        }
    }
    return 1;
}

double least_share_of_strikes(timing_subject subject, connection_list function) {
    double least = 1;
    for (uint32_t i = 0; i < subject.plant->disturbance_count; i++) {
        double share = share_of_strikes(subject, function, &subject.plant->disturbances[i]);
        least = share > 0 ? fmin(least, share) : least;
    }
    return least;
}

/* A detected error needs an acknowledgement whatever the setting. Over a cyclic mapper, a consumer
 * that has restarted may meet an old response, which is one. */
static bool may_need_operator(const plant_config *plant, uint32_t connection) {
    const connection_config *config = &plant->connections[connection];
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        const fault_config *restart = &plant->disturbances[i];
        if (restart->kind->restarts_node && restart->node == config->consumer &&
            config->mapper->is_cyclic) {
            return true;
        }
    }
    for (uint32_t i = 0; i < plant->fault_count; i++) {
        const fault_config *fault = &plant->faults[i];
        if (fault->connection == connection && fault->kind->fate == SPDU_HANDED) {
            return true;
        }
    }
    return config->operator_ack_necessary;
}

static bool may_latch(const plant_config *plant, connection_list function) {
    for (uint32_t i = 0; i < function.count; i++) {
        uint32_t index = function.indices[i];
        if (plant->connections[index].operator_ack.never && may_need_operator(plant, index)) {
            return true;
        }
    }
    return false;
}

static double long_ns(const sim_delay *delay) {
    return sim_delay_exceeded_ns(delay, OUTAGE_TAIL);
}

double disturbance_length_ns(const connection_config *connection, const fault_config *disturbance) {
    bool recurs = disturbance->rate_hz > 0 || disturbance->every_ns > 0;
    return recurs && is_disturbed(connection, disturbance) ? long_ns(&disturbance->lasts) : 0;
}

static double recovery_ns(timing_subject subject, uint32_t index) {
    const connection_config *connection = &subject.plant->connections[index];
    mapper_timing mapper = mapper_timing_of(subject.plant, connection);
    double time_ns = resume_ns(subject, connection) + long_ns(&mapper.reconnect_delay);
    if (may_need_operator(subject.plant, index)) {
        time_ns += long_ns(&connection->operator_ack.ack_after);
    }
    return time_ns;
}

const sim_burst_settings *burst_settings_at(const topology_config *network, size_t index) {
    return index < network->link_count ? &network->links[index].settings.burst
                                       : &network->link.burst;
}

burst_times burst_times_of(const sim_burst_settings *burst, const plant_config *plant,
                           const connection_config *connection) {
    if (burst->enter == 0) {
        return (burst_times){(double)burst->mean_gap_ns, (double)burst->mean_length_ns};
    }
    double frame_gap_ns = (double)mapper_timing_of(plant, connection).retry_gap_ns;
    return (burst_times){frame_gap_ns / burst->enter, frame_gap_ns / burst->leave};
}

/* Outages at set times are in every run, so only the random ones need an allowance. */
static double longest_link_down_ns(const topology_config *network) {
    double longest_ns = 0;
    for (size_t i = 0; i < network->outage_count; i++) {
        if (network->outages[i].rate_hz > 0) {
            longest_ns = fmax(longest_ns, long_ns(&network->outages[i].lasts));
        }
    }
    return longest_ns;
}

bool may_stay_down(timing_subject subject, connection_list function) {
    return may_latch(subject.plant, function) ||
           longest_link_down_ns(subject.network) >= (double)SIM_LONGEST_NS;
}

/* Any link may be on the way. */
static double longest_network_gap_ns(timing_subject subject, const connection_config *connection) {
    const topology_config *network = subject.network;
    double longest_ns = fmax(longest_link_down_ns(network), long_ns(&network->wifi.handover_gap));
    for (size_t i = 0; i <= network->link_count; i++) {
        burst_times burst =
            burst_times_of(burst_settings_at(network, i), subject.plant, connection);
        longest_ns = fmax(longest_ns, -log(OUTAGE_TAIL) * burst.length_ns);
    }
    return longest_ns;
}

static double longest_disturbance_ns(const plant_config *plant, uint32_t index) {
    double longest_ns = 0;
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        longest_ns = fmax(
            longest_ns, disturbance_length_ns(&plant->connections[index], &plant->disturbances[i]));
    }
    for (uint32_t i = 0; i < plant->fault_count; i++) {
        if (plant->faults[i].connection == index && plant->faults[i].kind->fate == SPDU_HELD) {
            longest_ns = fmax(longest_ns, (double)plant->faults[i].lasts.constant_ns);
        }
    }
    return longest_ns;
}

double worst_outage_s(timing_subject subject, connection_list function) {
    if (may_stay_down(subject, function)) {
        return (double)subject.duration_ns / SIM_S;
    }
    double longest_ns = 0;
    for (uint32_t i = 0; i < function.count; i++) {
        uint32_t index = function.indices[i];
        const connection_config *connection = &subject.plant->connections[index];
        double cause_ns = fmax(longest_network_gap_ns(subject, connection),
                               longest_disturbance_ns(subject.plant, index));
        /* TCP doubles its wait at each try, so the one that gets through may be as late again. */
        cause_ns *= mapper_timing_of(subject.plant, connection).uses_tcp ? 2 : 1;
        longest_ns = fmax(longest_ns, cause_ns + recovery_ns(subject, index));
    }
    return longest_ns / SIM_S;
}

bool may_accept_early_answer(const plant_config *plant, uint32_t connection) {
    for (uint32_t i = 0; i < plant->fault_count; i++) {
        const fault_config *fault = &plant->faults[i];
        if (fault->connection == connection && fault->kind->flips_field &&
            fault->direction == FAULT_ON_REQUESTS &&
            (fault->field == FIELD_ANY || fault->field == FIELD_MNR) &&
            (fault->at.count > 0 || fault->rate_hz > 0 || fault->probability > 0)) {
            return !plant->connections[connection].operator_ack_necessary;
        }
    }
    return false;
}

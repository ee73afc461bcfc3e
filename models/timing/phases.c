#include "models/timing/phases.h"
#include "models/kinds/fault.h"
#include "models/kinds/mapper.h"
#include "models/timing/worst_case.h"

#include <math.h>

#define NEARLY_ALWAYS (1 - 1e-15)
/* From here on, the time that frames take on two links is small beside any scan. */
#define FAST_LINK_BPS 100e6

phase_kind phases_of(timing_subject subject, const connection_config *connection) {
    const node_config *a = &subject.plant->nodes[connection->provider];
    const node_config *b = &subject.plant->nodes[connection->consumer];
    double slip_ns = fabs(a->drift_ppm - b->drift_ppm) * 1e-6 * (double)subject.duration_ns;
    if (slip_ns >= (double)(a->scan_ns < b->scan_ns ? a->scan_ns : b->scan_ns)) {
        return PHASES_ALL_MET;
    }
    if (a->random_phase || b->random_phase) {
        return PHASES_RANDOM;
    }
    return slip_ns > 0 ? PHASES_CREEPING : PHASES_SET;
}

bool some_phases_are(timing_subject subject, connection_list function, phase_kind kind) {
    for (uint32_t i = 0; i < function.count; i++) {
        if (phases_of(subject, &subject.plant->connections[function.indices[i]]) == kind) {
            return true;
        }
    }
    return false;
}

/* The length of a stall that may or may not trip, depending on the phase. It is 0 for one that
 * outlasts the timeout, since that trips at any phase. */
static double short_stall_ns(const connection_config *connection, const fault_config *stall) {
    double length_ns = disturbance_length_ns(connection, stall);
    bool is_passed_by = stall->kind->stalls_only_server && !connection->mapper->uses_server;
    return is_passed_by || length_ns >= (double)connection->timeout_ns ? 0 : length_ns;
}

bool has_stall_at_random_phase(const plant_config *plant, const connection_config *connection) {
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        const fault_config *stall = &plant->disturbances[i];
        if (stall->every_ns > 0 && stall->random_phase && short_stall_ns(connection, stall) > 0) {
            return true;
        }
    }
    return false;
}

static double least_ns(const sim_delay *delay) {
    return fmax(0, sim_delay_exceeded_ns(delay, NEARLY_ALWAYS));
}

/* The time that the sum of two draws exceeds with that chance. Depending on the tail, both are long
 * together or one is alone. */
static double sum_exceeded_ns(const sim_delay *delay, double chance) {
    return fmax(2 * sim_delay_exceeded_ns(delay, sqrt(chance)),
                sim_delay_exceeded_ns(delay, chance) + sim_delay_exceeded_ns(delay, 0.5));
}

/* The fewest links between two nodes. */
static double links_each_way(const topology_config *network) {
    return network->kind == TOPOLOGY_DIRECT ? 1 : 2;
}

/* The longest round trip that is in time at any phase. The consumer sees an answer only at a scan.
 * A measured round trip does not wait for the provider's, so no phase can spoil it. A
 * connection that is routed elsewhere never meets its own. */
static double allowed_ns(const plant_config *plant, const connection_config *connection) {
    if (has_measured_round_trips(connection->mapper, connection) && !connection->routed_to.is_set &&
        sim_delay_exceeded_ns(&connection->round_trip, 1 - NEARLY_ALWAYS) > 0) {
        return INFINITY;
    }
    int64_t scan_ns = plant->nodes[connection->consumer].scan_ns;
    int64_t scans =
        connection->timeout_ns / scan_ns - (connection->next_request == NEXT_REQUEST_NEXT_SCAN);
    return (double)(scans * scan_ns);
}

/* What the watchdog leaves for delays when a request just misses the provider's scan. */
static double slack_ns(const plant_config *plant, const connection_config *connection) {
    const node_config *provider = &plant->nodes[connection->provider];
    uint32_t provider_scans = mapper_timing_of(plant, connection).provider_scans;
    return allowed_ns(plant, connection) - provider_scans * (double)provider->scan_ns;
}

bool worst_phase_always_times_out(timing_subject subject, const connection_config *connection) {
    const plant_config *plant = subject.plant;
    const topology_config *network = subject.network;
    /* With other scans, one request's wait is not the next one's. */
    bool lasts =
        plant->nodes[connection->consumer].scan_ns % plant->nodes[connection->provider].scan_ns ==
        0;
    double link_ns = network->link_count == 0 ? least_ns(&network->link.delay) : 0;
    mapper_timing mapper = mapper_timing_of(plant, connection);
    double delays_ns = 2 * (least_ns(&mapper.stack_delay) + links_each_way(network) * link_ns);
    return lasts && delays_ns >= slack_ns(plant, connection);
}

bool worst_phase_may_time_out(timing_subject subject, const connection_config *connection,
                              double chance) {
    const plant_config *plant = subject.plant;
    mapper_timing mapper = mapper_timing_of(plant, connection);
    double delays_ns =
        sum_exceeded_ns(&mapper.stack_delay, chance) +
        links_each_way(subject.network) * sum_exceeded_ns(&subject.network->link.delay, chance);
    delays_ns += 2 * (double)mapper.send_wait_ns;
    const uint32_t ends[] = {connection->provider, connection->consumer};
    for (size_t i = 0; i < 2; i++) {
        const sim_delay *jitter = &plant->nodes[ends[i]].jitter;
        delays_ns += sim_delay_exceeded_ns(jitter, chance) - least_ns(jitter);
    }
    double stall_ns = 0;
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        stall_ns = fmax(stall_ns, short_stall_ns(connection, &plant->disturbances[i]));
    }
    return delays_ns + stall_ns >= slack_ns(plant, connection);
}

static bool meets_nagle(timing_subject subject, const connection_config *connection) {
    return subject.network->tcp.nagle && mapper_timing_of(subject.plant, connection).uses_tcp;
}

static bool has_unknown_delays(timing_subject subject, const connection_config *connection) {
    const topology_config *network = subject.network;
    bool is_small = network->kind == TOPOLOGY_DIRECT || network->kind == TOPOLOGY_STAR;
    bool shares_methods = connection->mapper->uses_server &&
                          subject.plant->nodes[connection->provider].server.max_calls > 0;
    return subject.plant->load_count > 0 || shares_methods || !is_small ||
           network->link_count + network->switch_count > 0 ||
           network->link.rate_bps < FAST_LINK_BPS || network->switches.forwarding_delay_ns > 0 ||
           network->switches.scheduling == SIM_GATED || meets_nagle(subject, connection);
}

bool worst_phase_may_spoil(timing_subject subject, const connection_config *connection,
                           double round_trip_ms) {
    const sim_tcp_settings *tcp = &subject.network->tcp;
    /* A round trip begins only after such a wait in the client. */
    double held_ns = meets_nagle(subject, connection) && (tcp->split_writes & SIM_SPLIT_CLIENT) != 0
                         ? (double)tcp->delayed_ack_ns
                         : 0;
    double missed_ns = (double)subject.plant->nodes[connection->provider].scan_ns;
    return has_unknown_delays(subject, connection) &&
           held_ns + round_trip_ms * SIM_MS + missed_ns > allowed_ns(subject.plant, connection);
}

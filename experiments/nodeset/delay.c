#include "experiments/nodeset/delay.h"

#include "models/kinds/load.h"
#include "models/kinds/mapper.h"
#include "sim_core/base/time.h"

static int64_t longest_round_trip_ns(reader *in, position at, const connection_config *connection) {
    const sim_delay *times = &connection->round_trip;
    if (times->kind == SIM_CONSTANT || times->kind == SIM_UNIFORM) {
        return times->kind == SIM_CONSTANT ? times->constant_ns : times->uniform.high_ns;
    }
    const char *name = reader_quote(in, connection->name);
    if (times->kind != SIM_EMPIRICAL) {
        reader_warn(in, at, "",
                    "the round_trip of %s has no upper end; one call in a million takes longer "
                    "than its SafetyProviderDelay",
                    name);
        double time_ns = sim_delay_exceeded_ns(times, 1e-6);
        return time_ns < (double)SIM_LONGEST_NS ? (int64_t)time_ns : SIM_LONGEST_NS;
    }
    size_t last = times->empirical.count - 1;
    for (; last > 0 && times->empirical.samples_ns[last] == SIM_LONGEST_NS; last--) {
        reader_warn(in, at, "", "SafetyProviderDelay leaves out the unanswered calls of %s", name);
    }
    return times->empirical.samples_ns[last];
}

uint32_t nodeset_provider_delay_us(reader *in, position at, const node_config *node,
                                   const connection_config *connection) {
    mapper_timing mapper = connection->mapper->timing(connection, node);
    int64_t delay_ns = node->scan_ns * mapper.provider_scans + mapper.send_wait_ns;
    if (has_measured_round_trips(connection->mapper, connection)) {
        delay_ns = longest_round_trip_ns(in, at, connection);
    }
    int64_t delay_us = (delay_ns + SIM_US - 1) / SIM_US;
    if (delay_us > UINT32_MAX) {
        reader_fail(in, at, "", "the provider of %s is slower than SafetyProviderDelay can say",
                    reader_quote(in, connection->name));
    }
    return (uint32_t)delay_us;
}

static bool is_disturbed(const plant_config *plant, uint32_t node) {
    bool found = false;
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        found |= plant->disturbances[i].node == node;
    }
    return found;
}

static bool is_loaded(const plant_config *plant, uint32_t node) {
    bool found = false;
    for (uint32_t i = 0; i < plant->load_count; i++) {
        const load_config *load = &plant->loads[i];
        found |= load->to == node && load->clients > 0 && load->kind->uses_server;
    }
    return found;
}

void nodeset_warn_of_further_delays(reader *in, position at, const plant_config *plant,
                                    uint32_t node) {
    const node_config *config = &plant->nodes[node];
    const struct {
        bool applies;
        const char *name;
    } causes[] = {{!delay_is_zero(&config->jitter), "jitter"},
                  {config->drift_ppm < 0, "slow clock"},
                  {!delay_is_zero(&config->server.stack_delay), "stack_delay"},
                  {config->server.max_calls != 0, "max_calls"},
                  {is_loaded(plant, node), "load"},
                  {is_disturbed(plant, node), "stalls or restarts"}};
    const char *list = "";
    for (size_t i = 0; i < sizeof causes / sizeof causes[0]; i++) {
        if (causes[i].applies) {
            list = text_join(&in->arena, list, ", ", causes[i].name);
        }
    }
    if (*list != '\0') {
        reader_warn(in, at, "", "%s may answer later than SafetyProviderDelay says, for its %s",
                    reader_quote(in, config->name), list);
    }
}

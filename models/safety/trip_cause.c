#include "models/safety/trip_cause.h"
#include "models/kinds/mapper.h"
#include "models/safety/provider_end.h"

const char *trip_cause_name(trip_cause cause) {
    static const char *const names[] = {TRIP_CAUSE_LIST(ENUM_NAME)};
    return names[cause];
}

typedef struct {
    const safety_connection *connection;
    const trip_evidence *evidence;
    const breakdown_minima *least;
    const plc *provider_host;
    int64_t started_ns, now_ns;
    bool is_measured;
    /* The breakdown of the open request; all zero if that has not reached the provider's node. */
    breakdown breakdown;
    bool has_arrived;
    /* By cause: the time beyond that of an undisturbed exchange. */
    int64_t excess_ns[TRIP_CAUSES];
} timeout_analysis;

static int64_t scan_ns(const plc *host) {
    return plc_true_span_ns(host, plc_config(host)->scan_ns);
}

static void blame(timeout_analysis *self, trip_cause cause, int64_t excess_ns) {
    self->excess_ns[cause] += larger(excess_ns, 0);
}

static trip_cause network_cause(const timeout_analysis *self) {
    const int64_t *dropped_ns = self->evidence->dropped_ns;
    if (dropped_ns[SIM_DROP_OUTAGE] >= self->started_ns) {
        return TRIP_LINK_DOWN;
    }
    if (larger(dropped_ns[SIM_DROP_LOSS], dropped_ns[SIM_DROP_QUEUE]) < self->started_ns) {
        return TRIP_NETWORK_DELAY;
    }
    return dropped_ns[SIM_DROP_QUEUE] > dropped_ns[SIM_DROP_LOSS] ? TRIP_NETWORK_QUEUEING
                                                                  : TRIP_LOSS;
}

static void blame_network(timeout_analysis *self) {
    const trip_evidence *evidence = self->evidence;
    int64_t out_until_ns = self->has_arrived ? self->breakdown.arrived_ns : self->now_ns;
    int64_t spent_ns =
        out_until_ns - evidence->sent_ns + self->breakdown.parts_ns[PART_NETWORK_BACK];
    if (evidence->disconnected_ns >= evidence->sent_ns) {
        /* The client was no longer listening. */
        spent_ns -= self->now_ns - evidence->disconnected_ns;
    }
    blame(self, network_cause(self), spent_ns - self->least->network_ns);
}

/* How much of a wait for a scan is due to jitter: no more than jitter has ever added to a cycle. */
static int64_t jitter_in(const plc *host, int64_t wait_ns) {
    bool has_jitter = plc_config(host)->jitter.kind != SIM_CONSTANT;
    return has_jitter ? smaller(wait_ns, plc_usual_cycle_ns(host)) - scan_ns(host) : 0;
}

static void blame_scans_and_server(timeout_analysis *self) {
    const int64_t *parts_ns = self->breakdown.parts_ns;
    blame(self, TRIP_STALL, parts_ns[PART_STALL]);
    blame(self, TRIP_SERVER_QUEUEING, parts_ns[PART_SERVER_QUEUE] + parts_ns[PART_METHOD_QUEUE]);
    blame(self, TRIP_SLOW_SERVER, parts_ns[PART_STACK] - self->least->stack_ns);
    int64_t slow_method_ns = parts_ns[PART_METHOD] - self->least->method_ns;
    if (self->is_measured) {
        blame(self, TRIP_SLOW_SERVER, slow_method_ns);
    } else if (plc_config(self->provider_host)->jitter.kind != SIM_CONSTANT) {
        blame(self, TRIP_SCAN_JITTER, slow_method_ns);
    }
    blame(self, TRIP_SCAN_JITTER, jitter_in(self->provider_host, parts_ns[PART_SCAN_WAIT]));
    if (self->breakdown.has_ended) {
        blame(self, TRIP_SCAN_JITTER,
              jitter_in(self->connection->consumer_host, self->now_ns - self->breakdown.since_ns));
    }
}

/* What the timeout leaves over when an undisturbed exchange just misses every scan. */
static int64_t slack_ns(const timeout_analysis *self) {
    const connection_config *config = self->connection->config;
    const breakdown_minima *least = self->least;
    int64_t consumer_scan_ns = scan_ns(self->connection->consumer_host);
    int64_t round_trip_ns = least->network_ns + least->stack_ns + least->method_ns +
                            (self->is_measured ? 0 : scan_ns(self->provider_host));
    int64_t left_ns = config->timeout_ns - round_trip_ns -
                      consumer_scan_ns * (config->next_request == NEXT_REQUEST_NEXT_SCAN ? 2 : 1);
    mapper_timing mapper = config->mapper->timing(config, plc_config(self->provider_host));
    return smaller(left_ns - 2 * mapper.send_wait_ns, mapper.round_trip_limit_ns - round_trip_ns);
}

/* Something that cost the exchange its response, or TRIP_UNKNOWN. */
static trip_cause disrupting_event(const timeout_analysis *self) {
    const trip_evidence *evidence = self->evidence;
    if (evidence->tolerated_ns >= self->started_ns) {
        return TRIP_DETECTED_ERROR;
    }
    /* A fault at the very start of the watchdog struck the previous response. */
    if (evidence->fault_ns > self->started_ns) {
        return evidence->fault_was_loss ? TRIP_LOSS : TRIP_INJECTED_FAULT;
    }
    return self->has_arrived ? self->breakdown.failure : TRIP_UNKNOWN;
}

static trip_cause main_cause(const timeout_analysis *self) {
    trip_cause worst = TRIP_STALL;
    int64_t total_ns = 0;
    for (trip_cause cause = 0; cause < TRIP_CAUSES; cause++) {
        total_ns += self->excess_ns[cause];
        worst = self->excess_ns[cause] > self->excess_ns[worst] ? cause : worst;
    }
    int64_t worst_ns = self->excess_ns[worst], timeout_ns = self->connection->config->timeout_ns;
    if (worst_ns > timeout_ns / 2) {
        return worst;
    }
    trip_cause happened = disrupting_event(self);
    if (happened != TRIP_UNKNOWN) {
        return happened;
    }
    if (self->least->method_ns == SIM_LONGEST_NS) {
        return TRIP_UNKNOWN;
    }
    int64_t left_ns = slack_ns(self);
    /* If the timeout leaves no slack, any small delay trips, and is not to be named as the cause.
     */
    if (left_ns < 0 ? worst_ns > larger(-left_ns, timeout_ns / 10) : total_ns > left_ns) {
        return worst;
    }
    if (self->evidence->disconnected_ns >= self->started_ns) {
        return TRIP_RECONNECT;
    }
    return left_ns < 0 ? TRIP_SHORT_TIMEOUT : TRIP_UNKNOWN;
}

trip_cause trip_cause_of_timeout(const safety_connection *connection,
                                 const watchdog_window *window) {
    const connection_log *log = &connection->log;
    timeout_analysis self = {.connection = connection,
                             .evidence = &log->evidence,
                             .least = &log->breakdowns.least,
                             .provider_host = connection->reached->host,
                             .started_ns = window->started_ns,
                             .now_ns = sim_now_ns(log->plant->run),
                             .is_measured = has_measured_round_trips(connection->config->mapper,
                                                                     connection->reached->config)};
    if (plc_power_lost_ns(self.provider_host) >= connection->monitor.sampled_ns) {
        return TRIP_RESTART;
    }
    const breakdown *newest = log->breakdowns.newest;
    if (self.evidence->sent_number == window->open_request) {
        self.has_arrived = newest != NULL && newest->monitoring_number == window->open_request &&
                           newest->arrived_ns >= self.evidence->sent_ns;
        self.breakdown = self.has_arrived ? breakdown_so_far(newest) : self.breakdown;
        blame_network(&self);
        blame_scans_and_server(&self);
    }
    if (self.evidence->disconnected_ns >= self.started_ns) {
        bool is_back = self.evidence->sent_ns > self.evidence->disconnected_ns;
        blame(&self, TRIP_RECONNECT,
              (is_back ? self.evidence->sent_ns : self.now_ns) - self.evidence->disconnected_ns);
    }
    blame(&self, TRIP_STALL,
          stall_clock_ns(plc_stalls(connection->consumer_host), self.now_ns) - window->stalled_ns);
    return main_cause(&self);
}

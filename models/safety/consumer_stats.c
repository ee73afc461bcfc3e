#include "models/safety/consumer_stats.h"
#include "models/safety/chain.h"
#include "models/safety/feed.h"

static int64_t now_ns(const consumer_stats *self) {
    return sim_now_ns(self->connection->log.plant->run);
}

/* The bound that the monitor applies. A stall excuses only the cycle that it stretched, not the
 * rest of the run. */
static int64_t usual_bound_ns(const consumer_stats *self) {
    return 2 * self->connection->watchdog_ns + plc_usual_cycle_ns(self->host);
}

static bool took(const consumer_stats *self, uint32_t transitions) {
    return (self->layer->events.transitions & transitions) != 0;
}

static void trace(const consumer_stats *self, trace_kind kind, uint32_t monitoring_number) {
    log_trace_consumer(&self->connection->log, kind, monitoring_number,
                       (uint8_t)self->layer->state);
}

static void end_availability(void *context) {
    consumer_stats *self = context;
    sim_timer_cancel(&self->expiry);
    if (self->is_available) {
        self->is_available = false;
        self->connection->log.figures.process_values_ns += now_ns(self) - self->changed_ns;
        log_availability(&self->connection->log, false);
    }
}

void consumer_stats_init(consumer_stats *self, safety_connection *connection,
                         const scl_consumer *layer, size_t safety_data_bytes) {
    *self = (consumer_stats){.connection = connection,
                             .layer = layer,
                             .host = connection->consumer_host,
                             .safety_data_bytes = safety_data_bytes,
                             .outputs = layer->out,
                             .enabled_since_ns = -1};
    demand_watcher_init(&self->demands, &connection->demand, &connection->log);
    sim_timer_init(&self->expiry, connection->log.plant->run, end_availability, self);
}

static void count(const consumer_stats *self, uint64_t *counter, trace_kind kind) {
    ++*counter;
    trace(self, kind, self->window.open_request);
}

static fault_outcome judge_accept(consumer_stats *self, const scl_response *response,
                                  int64_t arrived_ns) {
    static const trace_kind findings[] = {[MONITOR_WRONG] = TRACE_WRONG_ACCEPTED,
                                          [MONITOR_FOREIGN] = TRACE_FOREIGN_ACCEPTED,
                                          [MONITOR_TOO_OLD] = TRACE_OLD_ACCEPTED};
    monitor_response accepted = connection_monitor_view(response);
    if (!self->layer->out.fsv_activated) {
        /* What counts is what the application gets. */
        accepted.data = self->layer->out.safety_data;
        accepted.data_bytes = self->safety_data_bytes;
    }
    monitor_verdict verdict = monitor_judge_accept(&self->connection->monitor, &accepted,
                                                   arrived_ns, now_ns(self), usual_bound_ns(self));
    if (verdict == MONITOR_RIGHT) {
        return FAULT_HARMLESS;
    }
    count(self, &self->connection->log.figures.undetected, findings[verdict]);
    return FAULT_UNDETECTED;
}

/* Which check caught an error. If several did, the one that the consumer reports first counts. */
static fault_outcome catching_measure(uint8_t failed_checks) {
    if (failed_checks & SCL_CHECK_CRC) {
        return CAUGHT_BY_CRC;
    }
    bool mnr_is_first = !(failed_checks & SCL_CHECK_CONSUMER_ID);
    return mnr_is_first && (failed_checks & SCL_CHECK_MONITORING_NUMBER) ? CAUGHT_BY_MNR
                                                                         : CAUGHT_BY_IDS;
}

static void count_transitions(consumer_stats *self, const scl_response *response,
                              int64_t arrived_ns) {
    connection_log *log = &self->connection->log;
    connection_measurements *figures = &log->figures;
    if (took(self, STARTED | STOPPED)) {
        if (self->enabled_since_ns < 0) {
            self->enabled_since_ns = now_ns(self);
            log_availability(log, false);
        }
        trace(self, took(self, STARTED) ? TRACE_ENABLED : TRACE_DISABLED, 0);
    }
    if (took(self, ACCEPTED)) {
        count(self, &figures->responses_ok, TRACE_ACCEPT);
        log_verdict(log, judge_accept(self, response, arrived_ns));
    } else if (took(self, TIMED_OUT)) {
        count(self, &figures->timeouts, TRACE_TIMEOUT);
        log_verdict(log, CAUGHT_BY_TIMEOUT);
    } else if (took(self, TOLERATED | TRIPPED)) {
        bool is_tolerated = took(self, TOLERATED);
        count(self, is_tolerated ? &figures->errors_tolerated : &figures->errors_tripped,
              is_tolerated ? TRACE_ERROR_TOLERATED : TRACE_ERROR_TRIPPED);
        if (is_tolerated) {
            log->evidence.tolerated_ns = now_ns(self);
        }
        log_verdict(log, catching_measure(self->layer->events.failed_checks));
    }
    if (took(self, WATCHDOG_STARTED)) {
        self->window.started_ns = now_ns(self);
        self->window.stalled_ns = stall_clock_ns(plc_stalls(self->host), now_ns(self));
    }
    if (took(self, REQUESTED)) {
        self->window.open_request = self->layer->request.monitoring_number;
        monitor_note_request(&self->connection->monitor, self->window.open_request, now_ns(self));
        count(self, &figures->requests, TRACE_REQUEST);
    }
    for (size_t i = 0; i < self->layer->events.diagnostic_count; i++) {
        log_diagnostic(log, self->layer->events.diagnostics[i]);
    }
}

static void count_trip(const consumer_stats *self, trip_cause cause) {
    connection_measurements *figures = &self->connection->log.figures;
    figures->trips++;
    figures->trips_by_cause[cause]++;
}

static void lose_process_values(consumer_stats *self) {
    end_availability(self);
    self->changed_ns = now_ns(self);
    if (!plc_has_power(self->host)) {
        count_trip(self, TRIP_RESTART);
    } else if (took(self, TRIPPED)) {
        count_trip(self, TRIP_DETECTED_ERROR);
    } else if (took(self, TIMED_OUT)) {
        count_trip(self, trip_cause_of_timeout(self->connection, &self->window));
    }
    trace(self, TRACE_FAIL_SAFE_VALUES, 0);
}

static void count_output_changes(consumer_stats *self) {
    const scl_consumer_outputs *out = &self->layer->out, *before = &self->outputs;
    if (out->operator_ack_requested && !before->operator_ack_requested) {
        trace(self, TRACE_ACK_REQUESTED, 0);
    } else if (!out->operator_ack_requested && before->operator_ack_requested &&
               took(self, ACCEPTED)) {
        trace(self, TRACE_ACKNOWLEDGED, 0);
    }
    if (out->test_mode_activated != before->test_mode_activated) {
        trace(self, out->test_mode_activated ? TRACE_TEST_MODE_ON : TRACE_TEST_MODE_OFF, 0);
    }
    if (!out->fsv_activated && before->fsv_activated) {
        self->changed_ns = now_ns(self);
        self->is_available = true;
        log_availability(&self->connection->log, true);
        trace(self, TRACE_PROCESS_VALUES, 0);
    } else if (out->fsv_activated && !before->fsv_activated) {
        lose_process_values(self);
    }
    self->outputs = *out;
}

static void add_outputs_to_fingerprint(const consumer_stats *self) {
    const connection_config *config = self->connection->config;
    const scl_consumer_outputs *out = &self->layer->out;
    uint64_t value =
        digest_word(1, (unsigned)(out->fsv_activated | out->operator_ack_requested << 1 |
                                  out->operator_ack_provider << 2 | out->test_mode_activated << 3));
    value = digest_bytes(value, out->safety_data, self->safety_data_bytes);
    value = digest_bytes(value, out->non_safety_data, config->non_safety_data_bytes);
    log_output(self->connection->log.plant, self->connection->log.name_hash, value);
}

void consumer_stats_step(consumer_stats *self, const scl_response *response, int64_t arrived_ns) {
    count_transitions(self, response, arrived_ns);
    if (took(self, ACCEPTED | TIMED_OUT | TRIPPED | STOPPED)) {
        count_output_changes(self);
        add_outputs_to_fingerprint(self);
    }
}

void consumer_stats_begin_scan(consumer_stats *self) {
    if (sim_timer_is_set(&self->expiry)) {
        sim_timer_cancel(&self->expiry);
    }
    monitor *judge = &self->connection->monitor;
    /* The first comparison is the cheaper one, and nearly always settles it. */
    if (!self->outputs.fsv_activated &&
        now_ns(self) >= monitor_overdue_from_ns(judge, 2 * self->connection->watchdog_ns) &&
        monitor_finds_overdue(judge, now_ns(self),
                              2 * self->connection->watchdog_ns +
                                  plc_present_cycle_ns(self->host))) {
        self->connection->log.figures.overdue++;
        trace(self, TRACE_VALUE_OVERDUE, 0);
    }
}

static void watch_demands(consumer_stats *self, int64_t seen_ns) {
    const safety_connection *connection = self->connection;
    bool is_fail_safe = self->outputs.fsv_activated;
    const observed_value value = {self->outputs.safety_data[0] == 0, is_fail_safe,
                                  is_fail_safe ? self->changed_ns : connection->monitor.sampled_ns};
    if (self->demands.open_start_ns < now_ns(self)) {
        demands_watch(&self->demands, seen_ns, plc_usual_cycle_ns(self->host), value);
    }
    if (connection->hops != NULL) {
        chains_watch(connection, seen_ns, value);
    }
    if (connection->feeds_in != NULL || connection->feeds_out != NULL) {
        feeds_watch(connection, value);
    }
}

void consumer_stats_end_scan(consumer_stats *self) {
    watch_demands(self, now_ns(self));
}

int64_t consumer_stats_next_check_ns(const consumer_stats *self) {
    const safety_connection *connection = self->connection;
    int64_t check_ns = self->outputs.fsv_activated
                           ? SIM_NEVER
                           : monitor_overdue_from_ns(&connection->monitor, usual_bound_ns(self));
    if (self->outputs.safety_data[0] == 0) {
        check_ns = smaller(check_ns,
                           smaller(self->demands.open_start_ns, chains_open_start_ns(connection)));
    }
    return check_ns;
}

/* Outputs that a stall has frozen are no process values once the watchdog should have acted. */
static void await_expiry(consumer_stats *self) {
    int64_t due_ns =
        self->window.started_ns + self->connection->watchdog_ns + plc_usual_cycle_ns(self->host);
    if (self->is_available) {
        sim_timer_set(&self->expiry, larger(due_ns, now_ns(self)));
    }
}

void consumer_stats_plc_event(consumer_stats *self, plc_event event) {
    if (event == PLC_STALLED) {
        await_expiry(self);
        return;
    }
    trace(self, event == PLC_POWER_OFF ? TRACE_POWER_OFF : TRACE_POWER_ON, 0);
    if (event == PLC_POWER_OFF) {
        self->connection->log.open_fault = NULL;
        count_output_changes(self);
        add_outputs_to_fingerprint(self);
    }
    /* Outputs without power are off, and need no scan to answer a demand. */
    watch_demands(self, plc_power_lost_ns(self->host));
}

void consumer_stats_measure(const consumer_stats *self, connection_measurements *figures) {
    if (self->is_available) {
        figures->process_values_ns += now_ns(self) - self->changed_ns;
    }
    if (self->enabled_since_ns >= 0) {
        figures->enabled_ns = now_ns(self) - self->enabled_since_ns;
        figures->availability = (double)figures->process_values_ns / (double)figures->enabled_ns;
    }
    figures->sfrt_bound_ns = connection_bound_ns(self->connection);
    figures->demands = demands_begun(&self->connection->demand);
    figures->demands_missed = self->demands.missed;
    figures->demands_in_safe_state = self->demands.in_safe_state;
    figures->response_times = self->demands.response_times;
}

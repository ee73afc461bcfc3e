#include "safety/tally.h"

static int64_t now_ns(const tally *self) {
    return sim_now_ns(self->connection->journal.plant->run);
}

static int64_t bound_ns(const tally *self) {
    return 2 * self->watchdog_ns + plc_longest_cycle_ns(self->host);
}

static bool took(const tally *self, uint32_t transitions) {
    return (self->layer->events.transitions & transitions) != 0;
}

static void trace(const tally *self, trace_kind kind, uint32_t monitoring_number) {
    journal_trace_consumer(&self->connection->journal, kind, monitoring_number,
                           (uint8_t)self->layer->state);
}

void tally_init(tally *self, safety_connection *connection, const scl_consumer *layer,
                size_t safety_data_bytes, const plc *host) {
    /* A slow clock stretches the watchdog. A fast one earns no credit. */
    int64_t timeout_ns = connection->config->timeout_ns;
    int64_t stretched_ns = plc_true_span_ns(host, timeout_ns);
    *self = (tally){.connection = connection,
                    .layer = layer,
                    .host = host,
                    .safety_data_bytes = safety_data_bytes,
                    .watchdog_ns = stretched_ns > timeout_ns ? stretched_ns : timeout_ns,
                    .outputs = layer->out,
                    .enabled_since_ns = -1};
}

static void count(const tally *self, uint64_t *counter, trace_kind kind) {
    ++*counter;
    trace(self, kind, self->open_request);
}

static fault_outcome judge_accept(tally *self, const mailbox *responses) {
    static const trace_kind findings[] = {[MONITOR_WRONG] = TRACE_WRONG_ACCEPTED,
                                          [MONITOR_FOREIGN] = TRACE_FOREIGN_ACCEPTED,
                                          [MONITOR_TOO_OLD] = TRACE_OLD_ACCEPTED};
    monitor_response accepted = connection_monitor_view(&responses->response);
    if (!self->layer->out.fsv_activated) {
        /* What counts is what the application gets. */
        accepted.data = self->layer->out.safety_data;
        accepted.data_bytes = self->safety_data_bytes;
    }
    monitor_verdict verdict =
        monitor_judge_accept(&self->connection->judge, &accepted, responses->taken_arrived_ns,
                             now_ns(self), bound_ns(self));
    if (verdict == MONITOR_RIGHT) {
        return FAULT_HARMLESS;
    }
    count(self, &self->connection->journal.figures.undetected, findings[verdict]);
    return FAULT_UNDETECTED;
}

/* In the order in which the consumer reports them. */
static fault_outcome catching_measure(uint8_t failed_checks) {
    if (failed_checks & SCL_CHECK_CRC) {
        return CAUGHT_BY_CRC;
    }
    bool mnr_is_first = !(failed_checks & SCL_CHECK_CONSUMER_ID);
    return mnr_is_first && (failed_checks & SCL_CHECK_MONITORING_NUMBER) ? CAUGHT_BY_MNR
                                                                         : CAUGHT_BY_IDS;
}

static void count_transitions(tally *self, const mailbox *responses) {
    connection_journal *journal = &self->connection->journal;
    connection_measurements *figures = &journal->figures;
    if (took(self, STARTED | STOPPED)) {
        self->enabled_since_ns = self->enabled_since_ns < 0 ? now_ns(self) : self->enabled_since_ns;
        trace(self, took(self, STARTED) ? TRACE_ENABLED : TRACE_DISABLED, 0);
    }
    if (took(self, ACCEPTED)) {
        count(self, &figures->responses_ok, TRACE_ACCEPT);
        journal_verdict(journal, judge_accept(self, responses));
    } else if (took(self, TIMED_OUT)) {
        count(self, &figures->timeouts, TRACE_TIMEOUT);
        journal_verdict(journal, CAUGHT_BY_TIMEOUT);
    } else if (took(self, TOLERATED | TRIPPED)) {
        bool is_tolerated = took(self, TOLERATED);
        count(self, is_tolerated ? &figures->errors_tolerated : &figures->errors_tripped,
              is_tolerated ? TRACE_ERROR_TOLERATED : TRACE_ERROR_TRIPPED);
        journal_verdict(journal, catching_measure(self->layer->events.failed_checks));
    }
    if (took(self, REQUESTED)) {
        self->open_request = self->layer->request.monitoring_number;
        monitor_note_request(&self->connection->judge, self->open_request, now_ns(self));
        count(self, &figures->requests, TRACE_REQUEST);
    }
    for (size_t i = 0; i < self->layer->events.diagnostic_count; i++) {
        journal_diagnostic(journal, self->layer->events.diagnostics[i]);
    }
}

static void count_output_changes(tally *self) {
    const scl_consumer_outputs *out = &self->layer->out, *before = &self->outputs;
    connection_measurements *figures = &self->connection->journal.figures;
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
        trace(self, TRACE_PROCESS_VALUES, 0);
    } else if (out->fsv_activated && !before->fsv_activated) {
        figures->process_values_ns += now_ns(self) - self->changed_ns;
        self->changed_ns = now_ns(self);
        figures->trips += took(self, TIMED_OUT | TRIPPED);
        trace(self, TRACE_FAIL_SAFE_VALUES, 0);
    }
    self->outputs = *out;
}

static void add_outputs_to_fingerprint(const tally *self) {
    const connection_config *config = self->connection->config;
    const scl_consumer_outputs *out = &self->layer->out;
    uint64_t sight =
        digest_word(1, (unsigned)(out->fsv_activated | out->operator_ack_requested << 1 |
                                  out->operator_ack_provider << 2 | out->test_mode_activated << 3));
    sight = digest_bytes(sight, out->safety_data, self->safety_data_bytes);
    sight = digest_bytes(sight, out->non_safety_data, config->non_safety_data_bytes);
    journal_sight(self->connection->journal.plant, self->connection->journal.viewer, sight);
}

void tally_step(tally *self, const mailbox *responses) {
    count_transitions(self, responses);
    if (took(self, ACCEPTED | TIMED_OUT | TRIPPED | STOPPED)) {
        count_output_changes(self);
        add_outputs_to_fingerprint(self);
    }
}

void tally_begin_scan(tally *self) {
    if (!self->outputs.fsv_activated &&
        monitor_finds_overdue(&self->connection->judge, now_ns(self), bound_ns(self))) {
        self->connection->journal.figures.overdue++;
        trace(self, TRACE_VALUE_OVERDUE, 0);
    }
}

void tally_end_scan(tally *self) {
    bool is_fail_safe = self->outputs.fsv_activated;
    demands_watch(
        &self->connection->demand, now_ns(self), plc_longest_cycle_ns(self->host),
        (demand_sight){self->outputs.safety_data[0] == 0, is_fail_safe,
                       is_fail_safe ? self->changed_ns : self->connection->judge.sampled_ns});
}

int64_t tally_next_look_ns(const tally *self) {
    const safety_connection *connection = self->connection;
    int64_t overdue_ns = self->outputs.fsv_activated
                             ? SIM_NEVER
                             : monitor_overdue_from_ns(&connection->judge, bound_ns(self));
    int64_t demand_ns =
        self->outputs.safety_data[0] == 0 ? connection->demand.open_start_ns : SIM_NEVER;
    return overdue_ns < demand_ns ? overdue_ns : demand_ns;
}

void tally_measure(const tally *self, connection_measurements *figures) {
    if (!self->outputs.fsv_activated) {
        figures->process_values_ns += now_ns(self) - self->changed_ns;
    }
    if (self->enabled_since_ns >= 0) {
        figures->enabled_ns = now_ns(self) - self->enabled_since_ns;
        figures->availability = (double)figures->process_values_ns / (double)figures->enabled_ns;
    }
    figures->sfrt_bound_ns = bound_ns(self);
    figures->demands = demands_begun_before(&self->connection->demand, now_ns(self));
}

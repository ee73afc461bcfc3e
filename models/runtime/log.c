#include "models/runtime/log.h"
#include "sim_core/base/hash.h"

const char *trace_kind_name(trace_kind kind) {
    static const char *const names[] = {TRACE_KIND_LIST(ENUM_NAME)};
    return names[kind];
}

void log_init(connection_log *log, plant_log *plant, uint32_t index, const char *name) {
    *log = (connection_log){.plant = plant,
                            .index = index,
                            .name_hash = sim_hash_text(SIM_HASH_START, name),
                            .evidence = {.sent_ns = -1,
                                         .fault_ns = -1,
                                         .tolerated_ns = -1,
                                         .disconnected_ns = -1,
                                         .dropped_ns = {-1, -1, -1}}};
    sim_histogram_init(&log->figures.round_trips, plant->run);
    breakdown_list_init(&log->breakdowns, &plant->breakdowns);
}

void log_fault(connection_log *log, fault_measurements *fault, bool is_loss,
               uint32_t monitoring_number) {
    fault->injected++;
    log->open_fault = fault;
    log->evidence.fault_ns = sim_now_ns(log->plant->run);
    log->evidence.fault_was_loss = is_loss;
    log_trace(log, TRACE_FAULT, monitoring_number);
}

void log_verdict(connection_log *log, fault_outcome outcome) {
    if (log->open_fault != NULL) {
        log->open_fault->outcomes[outcome]++;
        log->open_fault = NULL;
    }
}

void log_diagnostic(const connection_log *log, scl_diagnostic code) {
    const plant_observer *observer = &log->plant->observer;
    if (observer->diagnostic != NULL) {
        observer->diagnostic(observer->context, log->index, sim_now_ns(log->plant->run), code);
    }
}

void log_availability(const connection_log *log, bool has_process_values) {
    const plant_observer *observer = &log->plant->observer;
    if (observer->availability != NULL) {
        observer->availability(observer->context, log->index, sim_now_ns(log->plant->run),
                               has_process_values);
    }
}

void log_report(const connection_log *log, trace_event event) {
    const plant_observer *observer = &log->plant->observer;
    event.time_ns = sim_now_ns(log->plant->run);
    event.connection = log->index;
    if (observer->trace != NULL) {
        observer->trace(observer->context, &event);
    }
    if (observer->incident != NULL && is_incident(event.kind)) {
        observer->incident(observer->context, &event);
    }
}

/* Until the first wait the two histograms would be the same, so only one is kept. */
static void count_send_wait(connection_measurements *figures, int64_t wait_ns,
                            int64_t round_trip_ns) {
    if (wait_ns > 0 && figures->calls_held++ == 0) {
        sim_histogram_copy(&figures->waited_round_trips, &figures->round_trips);
    }
    if (figures->calls_held > 0) {
        figures->longest_send_wait_ns = larger(figures->longest_send_wait_ns, wait_ns);
        sim_histogram_add(&figures->waited_round_trips, wait_ns + round_trip_ns);
    }
}

void log_round_trip(connection_log *log, trace_kind kind, const answered_request *request) {
    const plant_observer *observer = &log->plant->observer;
    int64_t now_ns = sim_now_ns(log->plant->run);
    int64_t round_trip_ns = now_ns - request->sent.first_ns;
    int64_t transit_ns = breakdown_list_finish(&log->breakdowns, request->key, &request->sent,
                                               log->figures.round_trip_parts_ns);
    count_send_wait(&log->figures, request->sent.first_ns - request->sent.made_ns, round_trip_ns);
    sim_histogram_add(&log->figures.round_trips, round_trip_ns);
    if (observer->transit != NULL && transit_ns >= 0) {
        observer->transit(observer->context, log->index, now_ns, transit_ns);
    }
    if (observer->trace != NULL) {
        log_report(log, (trace_event){.kind = kind,
                                      .monitoring_number = request->monitoring_number,
                                      .round_trip_ns = round_trip_ns});
    }
}

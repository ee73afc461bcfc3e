/* The methods of a `pubsub_method` load. As many as fit one frame share a data set, which each
 * side publishes cyclically from its first scan on, whether or not a call is under way. */
#include "models/kinds/load.h"
#include "models/assembly/assembly.h"
#include "models/load/pubsub_method/audit.h"
#include "models/load/pubsub_method/block.h"
#include "models/opcua/uadp.h"
#include "models/runtime/arrivals.h"
#include "sim_core/base/hash.h"
#include "sim_core/kernel/socket.h"

#include <string.h>

/* Of all a load's methods together. */
enum { MOST_WAITING = 65536 };

/* Every run soon crosses the counter's wrap, which a plant would meet after years. */
#define FIRST_COUNTER (UINT32_MAX - 16)

enum { ARGUMENT_NUMBER, ARGUMENT_VALUE };

typedef struct waiting_arrival {
    int64_t due_ns;
    struct waiting_arrival *next;
} waiting_arrival;

/* What the methods of one load share. */
typedef struct {
    const load_config *config;
    const pubsub_method_config *settings;
    plant_log *log;
    plc *caller_host, *callee_host;
    /* `sent` counts a call from when it is due, and its round trip ends when its result first
     * arrives. `unsent` found the queue full, or the caller without power. */
    load_measurements figures;
    pubsub_method_measurements details;
    free_list waiting;
    uint32_t waiting_count;
} method_load;

/* One method, with the applications at both its ends: the caller's, which works off its arrivals
 * one at a time, and the callee's, which executes them. */
typedef struct {
    method_load *load;
    const pubsub_method_config *config;
    sim *run;
    uint64_t name_hash;
    method_audit audit;

    arrivals source;
    waiting_arrival *first_waiting, *last_waiting;
    method_caller caller;
    block_driver driver;
    int64_t run_due_ns, call_due_ns;

    method_callee callee;
    function_block block;
    method_message result;
    int64_t answer_scan;
} remote_method;

static int64_t clock_ns(const plc *host) {
    return (int64_t)plc_clock_us(host) * SIM_US;
}

static void on_arrival(void *context) {
    remote_method *self = context;
    method_load *load = self->load;
    if (load->waiting_count == MOST_WAITING || !plc_has_power(load->caller_host)) {
        load->figures.unsent++;
        return;
    }
    load->waiting_count++;
    load->figures.sent++;
    waiting_arrival *arrival = free_list_take(&load->waiting);
    *arrival = (waiting_arrival){.due_ns = sim_now_ns(self->run)};
    *(self->first_waiting != NULL ? &self->last_waiting->next : &self->first_waiting) = arrival;
    self->last_waiting = arrival;
    plc_wake(load->caller_host);
}

/* The application's input differs at every call. */
static void call(remote_method *self, block_operation operation, int64_t due_ns) {
    uint32_t number = audit_call(&self->audit);
    self->call_due_ns = due_ns;
    caller_call(&self->caller, (method_message){(uint8_t)operation, {number, ~number}});
}

static void begin_run(remote_method *self) {
    waiting_arrival *arrival = self->first_waiting;
    self->first_waiting = arrival->next;
    self->run_due_ns = arrival->due_ns;
    free_list_give(&self->load->waiting, arrival);
    self->load->waiting_count--;
    call(self, driver_begin(&self->driver, self->config, clock_ns(self->load->caller_host)),
         self->run_due_ns);
}

static void continue_run(remote_method *self) {
    method_message result = caller_take_result(&self->caller);
    log_output(self->load->log, self->name_hash,
               digest_word(result.code, result.arguments[ARGUMENT_VALUE]));
    block_operation next = driver_continue(&self->driver, self->config, (block_state)result.code,
                                           clock_ns(self->load->caller_host));
    if (next != OPERATION_NONE) {
        self->load->figures.sent++;
        call(self, next, sim_now_ns(self->run));
    }
}

static void scan_caller(void *context) {
    remote_method *self = context;
    if (self->caller.state == CALLER_HAS_RESULT) {
        continue_run(self);
    }
    if (self->caller.state == CALLER_IDLE && self->first_waiting != NULL) {
        begin_run(self);
    }
}

static void execute(remote_method *self, method_message taken) {
    const plc *host = self->load->callee_host;
    uint32_t number = taken.arguments[ARGUMENT_NUMBER];
    log_output(self->load->log, self->name_hash, digest_word(taken.code, number));
    block_state state = block_execute(&self->block, self->config, (block_operation)taken.code,
                                      taken.arguments[ARGUMENT_VALUE], clock_ns(host));
    self->result = (method_message){(uint8_t)state, {number, self->block.output}};
    self->answer_scan = plc_scan_number(host) + self->config->method_scans - 1;
    audit_execution(&self->audit, number, self->result);
}

static void scan_callee(void *context) {
    remote_method *self = context;
    plc *host = self->load->callee_host;
    if (self->callee.state == CALLEE_HAS_CALL) {
        execute(self, callee_take_call(&self->callee));
    }
    if (self->callee.state != CALLEE_EXECUTING) {
        return;
    }
    if (plc_scan_number(host) >= self->answer_scan) {
        callee_answer(&self->callee, self->result);
    } else {
        plc_wake_in_scan(host, self->answer_scan);
    }
}

static void receive_call(remote_method *self, const uint8_t *slot) {
    if (callee_receive(&self->callee, slot)) {
        plc_wake(self->load->callee_host);
    }
}

static void count_block(const remote_method *self, int64_t now_ns) {
    pubsub_method_measurements *figures = &self->load->details;
    figures->blocks_started += self->driver.last == OPERATION_START;
    figures->blocks_aborted += self->driver.last == OPERATION_ABORT;
    if (self->driver.last == OPERATION_FINISH) {
        figures->blocks_finished++;
        sim_histogram_add(&figures->block_times, now_ns - self->run_due_ns);
    }
}

static void receive_result(remote_method *self, const uint8_t *slot) {
    if (!caller_receive(&self->caller, slot)) {
        return;
    }
    load_measurements *figures = &self->load->figures;
    int64_t now_ns = sim_now_ns(self->run);
    audit_result(&self->audit, self->caller.result);
    if (self->caller.result.code == BLOCK_REFUSED) {
        figures->refused++;
    } else {
        figures->answered++;
        sim_histogram_add(&figures->round_trips, now_ns - self->call_due_ns);
        count_block(self, now_ns);
    }
    plc_wake(self->load->caller_host);
}

/* The slots are the method's places in what each side publishes. */
static remote_method *start_method(method_load *load, uint32_t client, uint8_t *call_slot,
                                   uint8_t *result_slot) {
    sim *run = load->log->run;
    remote_method *self = sim_alloc(run, 1, sizeof *self);
    *self = (remote_method){
        .load = load,
        .config = load->settings,
        .run = run,
        .name_hash = sim_hash_number(sim_hash_text(SIM_HASH_START, load->config->name), client),
        .audit = {.figures = &load->details}};
    caller_init(&self->caller, FIRST_COUNTER, call_slot);
    callee_init(&self->callee, FIRST_COUNTER, result_slot);
    plc_add_task(load->caller_host, PLC_APPLICATION, scan_caller, self);
    plc_add_task(load->callee_host, PLC_APPLICATION, scan_callee, self);
    arrivals_init(&self->source, run, load->config, client, on_arrival, self);
    arrivals_start(&self->source, load->config->rate_hz);
    return self;
}

/* One data set, in one direction. */
typedef struct {
    method_load *load;
    remote_method **methods;
    uint32_t method_count;
    void (*receive)(remote_method *method, const uint8_t *slot);
    uint8_t *slots;
    sim_random *random;
    free_list copies;
} data_set;

/* A datagram that is about to arrive a second time. */
typedef struct {
    data_set *set;
    sim_timer timer;
    uint8_t fields[];
} duplicate;

static size_t slot_bytes(const pubsub_method_config *settings) {
    return HANDSHAKE_HEADER_BYTES + settings->argument_bytes;
}

static uint32_t methods_per_set(const pubsub_method_config *settings) {
    return (uint32_t)((SIM_FULL_FRAME_DATAGRAM_BYTES - UADP_HEADER_BYTES) / slot_bytes(settings));
}

static void hand_over(const data_set *self, const uint8_t *fields) {
    for (uint32_t i = 0; i < self->method_count; i++) {
        self->receive(self->methods[i], fields + i * slot_bytes(self->load->settings));
    }
}

static void on_duplicate(void *context) {
    duplicate *copy = context;
    copy->set->load->details.datagrams_duplicated++;
    hand_over(copy->set, copy->fields);
    free_list_give(&copy->set->copies, copy);
}

static void on_datagram(void *context, const uint8_t *fields) {
    data_set *self = context;
    const pubsub_method_config *settings = self->load->settings;
    self->load->details.datagrams_delivered++;
    hand_over(self, fields);
    if (settings->duplication > 0 && sim_random_chance(self->random, settings->duplication)) {
        duplicate *copy = free_list_take(&self->copies);
        copy->set = self;
        memcpy(copy->fields, fields, self->method_count * slot_bytes(settings));
        sim_timer_init(&copy->timer, self->copies.run, on_duplicate, copy);
        sim_timer_set_after(&copy->timer,
                            sim_delay_draw_ns(&settings->duplicate_delay, self->random));
    }
}

static void on_sending(void *context, uint8_t *fields) {
    const data_set *self = context;
    memcpy(fields, self->slots, self->method_count * slot_bytes(self->load->settings));
    self->load->details.datagrams_sent++;
}

/* Returns the slots that it publishes. */
static uint8_t *publish(data_set set, bool is_calls, uint32_t first_client, pubsub_router *router) {
    const load_config *config = set.load->config;
    const pubsub_method_config *settings = set.load->settings;
    sim *run = set.load->log->run;
    size_t fields_bytes = set.method_count * slot_bytes(settings);
    data_set *self = sim_alloc(run, 1, sizeof *self);
    *self = set;
    self->receive = is_calls ? receive_call : receive_result;
    self->random = sim_stream(run, "duplicates", config->name, 2 * first_client + is_calls);
    self->copies = (free_list){.run = run, .block_bytes = sizeof(duplicate) + fields_bytes};
    self->slots = sim_alloc(run, fields_bytes, 1);
    publisher_start(router, &(publisher_config){.from_host = is_calls ? config->from : config->to,
                                                .to_host = is_calls ? config->to : config->from,
                                                .host = is_calls ? set.load->caller_host
                                                                 : set.load->callee_host,
                                                .interval_ns = settings->publish_interval_ns,
                                                .fields_bytes = fields_bytes,
                                                .refresh = on_sending,
                                                .received = on_datagram,
                                                .traffic_class = config->traffic_class,
                                                .context = self});
    return self->slots;
}

static void start_methods(method_load *load, uint32_t first_client, uint32_t count,
                          pubsub_router *router) {
    const data_set set = {.load = load,
                          .methods = sim_alloc(load->log->run, count, sizeof(remote_method *)),
                          .method_count = count};
    uint8_t *calls = publish(set, true, first_client, router);
    uint8_t *results = publish(set, false, first_client, router);
    for (uint32_t i = 0; i < count; i++) {
        size_t offset = i * slot_bytes(load->settings);
        set.methods[i] = start_method(load, first_client + i, calls + offset, results + offset);
    }
}

static const load_measurements *start(plant_assembly *plant, uint32_t index) {
    const load_config *config = &plant->config->loads[index];
    plant_log *log = &plant->log;
    method_load *load = sim_alloc(log->run, 1, sizeof *load);
    *load = (method_load){.config = config,
                          .log = log,
                          .settings = config->settings,
                          .waiting = {.run = log->run, .block_bytes = sizeof(waiting_arrival)},
                          .caller_host = plant->nodes[config->from].cycle,
                          .callee_host = plant->nodes[config->to].cycle,
                          .figures.details = &load->details};
    sim_histogram_init(&load->figures.round_trips, log->run);
    sim_histogram_init(&load->details.block_times, log->run);
    uint32_t most = methods_per_set(load->settings);
    for (uint32_t first = 0; first < config->clients; first += most) {
        uint32_t left = config->clients - first;
        start_methods(load, first, left < most ? left : most, plant->router);
    }
    return &load->figures;
}

const load_kind pubsub_method_load = {
    {"pubsub_method",
     .keys = WORDS("publish_interval", "method_scans", "argument_bytes", "duplication",
                   "duplicate_delay", "block", "executes_for", "abort_after", "ask_state")},
    .settings_bytes = sizeof(pubsub_method_config),
    .start = start,
    .is_answered = true,
    .is_method_call = true};

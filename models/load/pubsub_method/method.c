#include "models/load/pubsub_method/method.h"
#include "models/load/pubsub_method/audit.h"
#include "models/load/pubsub_method/block.h"
#include "models/runtime/arrivals.h"
#include "sim_core/base/hash.h"

/* Of all a load's methods together. */
enum { MOST_WAITING = 65536 };

/* Every run soon crosses the counter's wrap, which a plant would meet after years. */
#define FIRST_COUNTER (UINT32_MAX - 16)

enum { ARGUMENT_NUMBER, ARGUMENT_VALUE };

typedef struct waiting_arrival {
    int64_t due_ns;
    struct waiting_arrival *next;
} waiting_arrival;

struct remote_method {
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
};

static int64_t clock_ns(const plc *host) {
    return (int64_t)plc_clock_us(host) * SIM_US;
}

static void on_arrival(void *context) {
    remote_method *self = context;
    method_load *load = self->load;
    if (load->waiting_count == MOST_WAITING || !plc_has_power(load->caller_host)) {
        load->figures.load.unsent++;
        return;
    }
    load->waiting_count++;
    load->figures.load.sent++;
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
        self->load->figures.load.sent++;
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

void remote_method_receive_call(remote_method *self, const uint8_t *slot) {
    if (callee_receive(&self->callee, slot)) {
        plc_wake(self->load->callee_host);
    }
}

static void count_block(const remote_method *self, int64_t now_ns) {
    pubsub_method_measurements *figures = &self->load->figures.methods;
    figures->blocks_started += self->driver.last == OPERATION_START;
    figures->blocks_aborted += self->driver.last == OPERATION_ABORT;
    if (self->driver.last == OPERATION_FINISH) {
        figures->blocks_finished++;
        sim_histogram_add(&figures->block_times, now_ns - self->run_due_ns);
    }
}

void remote_method_receive_result(remote_method *self, const uint8_t *slot) {
    if (!caller_receive(&self->caller, slot)) {
        return;
    }
    load_measurements *figures = &self->load->figures.load;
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

remote_method *remote_method_start(method_load *load, uint32_t client, uint8_t *call_slot,
                                   uint8_t *result_slot) {
    sim *run = load->log->run;
    load->waiting = (free_list){.run = run, .block_bytes = sizeof(waiting_arrival)};
    remote_method *self = sim_alloc(run, 1, sizeof *self);
    *self = (remote_method){
        .load = load,
        .config = load->settings,
        .run = run,
        .name_hash = sim_hash_number(sim_hash_text(SIM_HASH_START, load->config->name), client),
        .audit = {.figures = &load->figures.methods}};
    caller_init(&self->caller, FIRST_COUNTER, call_slot);
    callee_init(&self->callee, FIRST_COUNTER, result_slot);
    plc_add_task(load->caller_host, PLC_APPLICATION, scan_caller, self);
    plc_add_task(load->callee_host, PLC_APPLICATION, scan_callee, self);
    arrivals_init(&self->source, run, load->config, client, on_arrival, self);
    arrivals_start(&self->source, load->config->rate_hz);
    return self;
}

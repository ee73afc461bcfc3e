#include "models/applications/saw/saw.h"
#include "models/applications/saw/script.h"
#include "models/applications/saw/stopwatch.h"
#include "models/assembly/assembly.h"
#include "sim_core/base/hash.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* A bit that one CPU writes and the other reads. A scan sees only what was written before it. */
typedef struct {
    bool value, before;
    int64_t written_ns;
} shared_bit;

typedef struct saw saw;

struct saw {
    const saw_config *config;
    plant_log *log;
    uint64_t name_hash;
    plc *host, *safety_cpu;
    node_config safety_node;

    /* The saw whose stop it obeys; and the list of those that obey its own. */
    saw *sender, *receivers, *next_receiver;
    const safety_connection *received;
    /* The SafetyData of the sender's end of that connection. */
    uint8_t *sent;

    saw_inputs wired;
    saw_logic logic;
    /* What the cycle under way will put out. */
    saw_outputs pending;
    shared_bit remote_is_good, stop_is_good;

    /* Its signals, which all start off, and their first pulses. */
    bool is_on[SAW_SIGNALS];
    saw_pulse pulses[SAW_TIMELINE_PULSES], *open_pulses[SAW_SIGNALS];
    uint32_t pulse_count;
    /* When a pulse first found no room; SIM_NEVER until then. */
    int64_t timeline_end_ns;

    stopwatch own_stop, remote_stop;
    uint64_t starts, violations;
    /* The time of all past starts less that of all past stops. */
    int64_t running_balance_ns;
};

static int64_t now_ns(const saw *self) {
    return sim_now_ns(self->log->run);
}

static void write_bit(const saw *self, shared_bit *bit, bool value, plc *reader) {
    if (value != bit->value) {
        *bit = (shared_bit){value, bit->value, now_ns(self)};
        plc_wake(reader);
    }
}

static bool read_bit(const saw *self, const shared_bit *bit, plc *reader) {
    if (bit->written_ns < now_ns(self)) {
        return bit->value;
    }
    plc_wake(reader);
    return bit->before;
}

const char *saw_signal_name(saw_signal signal) {
    static const char *const names[] = {SAW_SIGNAL_LIST(ENUM_NAME)};
    return names[signal];
}

static void add_to_timeline(saw *self, saw_signal signal, bool is_on) {
    if (!is_on) {
        self->open_pulses[signal]->off_ns = now_ns(self);
    } else if (self->pulse_count < SAW_TIMELINE_PULSES) {
        self->open_pulses[signal] = &self->pulses[self->pulse_count++];
        *self->open_pulses[signal] = (saw_pulse){signal, now_ns(self), SIM_NEVER};
    } else {
        self->timeline_end_ns = now_ns(self);
    }
}

/* True if that changes the signal. */
static bool show(saw *self, saw_signal signal, bool is_on) {
    if (self->is_on[signal] == is_on) {
        return false;
    }
    self->is_on[signal] = is_on;
    log_output(self->log, self->name_hash, digest_word(signal, 0) + is_on);
    if (self->timeline_end_ns == SIM_NEVER) {
        add_to_timeline(self, signal, is_on);
    }
    return true;
}

/* An input may just miss a cycle, and the next one takes its whole time. */
static int64_t own_bound_ns(const saw *self) {
    return 2 * plc_longest_cycle_ns(self->safety_cpu);
}

static int64_t remote_bound_ns(const saw *self) {
    return own_bound_ns(self->sender) + connection_bound_ns(self->received) + own_bound_ns(self);
}

static void put_out(saw *self, saw_outputs out) {
    write_bit(self, &self->stop_is_good, out.stop_is_good, self->host);
    self->violations += show(self, SIGNAL_NEEDS_ACK, out.needs_ack) && out.needs_ack;
    if (!show(self, SIGNAL_RUNNING, out.runs)) {
        return;
    }
    self->starts += out.runs;
    self->running_balance_ns += out.runs ? now_ns(self) : -now_ns(self);
    stopwatch_run(&self->own_stop, out.runs, now_ns(self), own_bound_ns(self));
    if (self->sender != NULL) {
        stopwatch_run(&self->remote_stop, out.runs, now_ns(self), remote_bound_ns(self));
    }
}

static void safety_cycle(void *context) {
    saw *self = context;
    if (!plc_has_power(self->host)) {
        return;
    }
    put_out(self, self->pending);
    saw_inputs in = self->wired;
    in.remote_stop =
        self->sender != NULL && !read_bit(self, &self->remote_is_good, self->safety_cpu);
    int64_t clock_ns = (int64_t)plc_clock_us(self->safety_cpu) * SIM_US;
    saw_outputs out = saw_logic_step(&self->logic, self->config, &in, clock_ns);
    if (memcmp(&out, &self->pending, sizeof out) != 0) {
        self->pending = out;
        plc_wake(self->safety_cpu);
    }
    int64_t next_ns = saw_logic_next_ns(&self->logic, clock_ns);
    if (next_ns != SIM_NEVER) {
        plc_wake_at_clock(self->safety_cpu, (uint64_t)(next_ns / SIM_US));
    }
}

static void scan(void *context) {
    saw *self = context;
    bool stop_is_good = read_bit(self, &self->stop_is_good, self->host);
    for (saw *other = self->receivers; other != NULL; other = other->next_receiver) {
        other->sent[0] = stop_is_good;
    }
    if (self->sender != NULL) {
        bool is_fail_safe = self->received->outputs->fsv_activated;
        bool is_good = !is_fail_safe && self->received->outputs->safety_data[0] != 0;
        show(self, SIGNAL_FAIL_SAFE, is_fail_safe);
        show(self, SIGNAL_REMOTE_STOP, !is_fail_safe && !is_good);
        write_bit(self, &self->remote_is_good, is_good, self->safety_cpu);
    }
}

/* The state at power-up, in which nothing is known to be good. */
static void reset(saw *self) {
    self->logic = (saw_logic){0};
    self->pending = (saw_outputs){0};
    put_out(self, self->pending);
    self->stop_is_good = self->remote_is_good = (shared_bit){.written_ns = -1};
    for (saw *other = self->receivers; other != NULL; other = other->next_receiver) {
        other->sent[0] = 0;
    }
    show(self, SIGNAL_FAIL_SAFE, self->sender != NULL);
    show(self, SIGNAL_REMOTE_STOP, false);
}

static void on_host_event(void *context, plc_event event) {
    saw *self = context;
    if (event == PLC_POWER_OFF) {
        show(self, SIGNAL_NO_POWER, true);
        reset(self);
    } else if (event == PLC_POWER_ON) {
        show(self, SIGNAL_NO_POWER, false);
        plc_wake(self->safety_cpu);
    }
}

static bool is_stop_pressed(const saw_inputs *inputs) {
    return inputs->stop_is_open[0] || inputs->stop_is_open[1];
}

static void on_inputs(void *context, const saw_inputs *inputs) {
    saw *self = context;
    bool is_pressed = is_stop_pressed(inputs);
    if (is_pressed != is_stop_pressed(&self->wired)) {
        stopwatch_press(&self->own_stop, is_pressed, now_ns(self), own_bound_ns(self));
        for (saw *other = self->receivers; other != NULL; other = other->next_receiver) {
            stopwatch_press(&other->remote_stop, is_pressed, now_ns(self), remote_bound_ns(other));
        }
    }
    self->wired = *inputs;
    show(self, SIGNAL_BUTTON, inputs->button);
    show(self, SIGNAL_STOP_A, inputs->stop_is_open[0]);
    show(self, SIGNAL_STOP_B, inputs->stop_is_open[1]);
    show(self, SIGNAL_CURTAIN_A, inputs->curtain_is_open[0]);
    show(self, SIGNAL_CURTAIN_B, inputs->curtain_is_open[1]);
    show(self, SIGNAL_MANUAL, inputs->mode == MODE_MANUAL);
    show(self, SIGNAL_MODE_INVALID, inputs->mode == MODE_INVALID);
    plc_wake(self->safety_cpu);
}

/* Its name keeps its phase apart from that of a node with the saw's name. */
static void create_safety_cpu(saw *self, const node_config *node) {
    static const char suffix[] = "'s safety CPU";
    size_t size_bytes = strlen(self->config->name) + sizeof suffix;
    char *name = sim_alloc(self->log->run, size_bytes, 1);
    snprintf(name, size_bytes, "%s%s", self->config->name, suffix);
    self->safety_node = (node_config){.name = name,
                                      .scan_ns = self->config->cycle_ns,
                                      .random_phase = self->config->random_phase,
                                      .phase_ns = self->config->phase_ns,
                                      .drift_ppm = node->drift_ppm,
                                      .never_sleeps = node->never_sleeps};
    self->safety_cpu = plc_create(self->log->run, &self->safety_node);
    plc_add_task(self->safety_cpu, PLC_APPLICATION, safety_cycle, self);
}

static void create(saw *self, plant_assembly *plant, const saw_settings *settings, uint32_t index) {
    sim *run = plant->log.run;
    self->log = &plant->log;
    self->config = &settings->saws[index];
    self->name_hash = sim_hash_text(SIM_HASH_START, self->config->name);
    self->host = plant->nodes[self->config->node].cycle;
    self->timeline_end_ns = SIM_NEVER;
    stopwatch_init(&self->own_stop, run);
    stopwatch_init(&self->remote_stop, run);
    create_safety_cpu(self, plc_config(self->host));
    plc_add_task(self->host, PLC_APPLICATION, scan, self);
    plc_add_listener(self->host, on_host_event, self);
    script_start(run, settings, index, on_inputs, self);
}

static void connect_remote_stop(saw *self, saw *saws, const saw_settings *settings) {
    for (uint32_t i = 0; i < settings->saw_count; i++) {
        if (settings->saws[i].node == self->received->config->provider) {
            self->sender = &saws[i];
        }
    }
    assert(self->sender != NULL);
    self->next_receiver = self->sender->receivers;
    self->sender->receivers = self;
    self->sent = self->received->intended->application_data;
}

static void *start(plant_assembly *plant, const void *context) {
    const saw_settings *settings = context;
    saw *saws = sim_alloc(plant->log.run, settings->saw_count, sizeof *saws);
    for (uint32_t i = 0; i < settings->saw_count; i++) {
        create(&saws[i], plant, settings, i);
        if (settings->saws[i].has_remote_stop) {
            saws[i].received = &plant->connections[settings->saws[i].remote_stop];
            connect_remote_stop(&saws[i], saws, settings);
        }
    }
    for (uint32_t i = 0; i < settings->saw_count; i++) {
        reset(&saws[i]);
    }
    return saws;
}

const application_kind saw_application = {.start = start};

saw_settings saws_of(const plant_config *config) {
    const saw_settings *settings = application_settings(config, &saw_application);
    return settings != NULL ? *settings : (saw_settings){0};
}

saw_measurements saws_measure(const void *state, uint32_t index) {
    const saw *self = (const saw *)state + index;
    bool is_running = self->is_on[SIGNAL_RUNNING];
    saw_measurements figures = {
        .starts = self->starts,
        .violations = self->violations,
        .pulses = self->pulses,
        .pulse_count = self->pulse_count,
        .timeline_end_ns = smaller(self->timeline_end_ns, now_ns(self)),
        .running_ns = (is_running ? now_ns(self) : 0) - self->running_balance_ns,
        .own_stop = stopwatch_measure(&self->own_stop, now_ns(self), own_bound_ns(self))};
    if (self->sender != NULL) {
        figures.remote_saw = self->sender->config->name;
        figures.remote_stop =
            stopwatch_measure(&self->remote_stop, now_ns(self), remote_bound_ns(self));
    }
    return figures;
}

#include "random_traffic.h"

#include "random_network.h"
#include "sim_core/base/hash.h"
#include "sim_core/kernel/tap.h"

#include <string.h>

enum { CLIENTS = 6, PEERS = 24, STEPS = 400, EPHEMERAL_PORTS = 16384, IDENTIFICATIONS = 65536 };

typedef struct traffic traffic;

typedef struct {
    sim_socket socket;
    traffic *all;
    uint32_t from_host, to_host;
    /* Only a client has it. */
    sim_timer timer;
} peer;

struct traffic {
    random_traffic seen;
    sim *run;
    sim_random *random;
    int64_t step_ns;
    /* Then the clients act in the same nanosecond, with equal sizes, and frames tie. */
    bool is_in_step;
    bool is_stopped;
    size_t largest_write_bytes, largest_datagram_bytes;
    double close_chance, datagram_chance, answer_chance;
    peer peers[PEERS];
    sim_timer wrap_timer;
    /* Hosts take turns to restart. */
    sim_timer power_timer;
    uint32_t host_count, stopped_host;
    bool is_host_stopped;
    uint8_t noise[2 * SIM_SOCKET_BUFFER_BYTES];
};

static void note(traffic *all, const peer *who, char kind) {
    uint64_t hash = sim_hash_number(all->seen.fingerprint, (uint64_t)sim_now_ns(all->run));
    hash = sim_hash_number(hash, (uint64_t)(who - all->peers));
    all->seen.fingerprint = sim_hash_bytes(hash, &kind, 1);
}

static void note_bytes(traffic *all, const peer *who, const uint8_t *bytes, size_t size_bytes) {
    note(all, who, 'r');
    all->seen.fingerprint = sim_hash_bytes(all->seen.fingerprint, bytes, size_bytes);
}

static bool happens(traffic *all, double chance) {
    return sim_random_unit(all->random) < chance;
}

static const uint8_t *some_bytes(traffic *all) {
    return &all->noise[below(all->random, SIM_SOCKET_BUFFER_BYTES)];
}

static size_t size_up_to(traffic *all, size_t largest_bytes) {
    return all->is_in_step ? largest_bytes : below(all->random, largest_bytes + 1);
}

static void write_or_close(peer *self, size_t largest_bytes) {
    traffic *all = self->all;
    if (happens(all, all->close_chance)) {
        sim_socket_close(&self->socket);
        return;
    }
    size_t size_bytes = size_up_to(all, largest_bytes);
    note(all, self, sim_socket_send(&self->socket, some_bytes(all), size_bytes) ? 'w' : 'x');
}

static void connected(void *context) {
    peer *self = context;
    note(self->all, self, 'c');
    if (happens(self->all, 0.5)) {
        write_or_close(self, self->all->largest_write_bytes);
    }
}

static void received(void *context, const uint8_t *bytes, size_t size_bytes) {
    peer *self = context;
    traffic *all = self->all;
    bool is_client = self < &all->peers[CLIENTS];
    if (happens(all, is_client ? 0.05 : all->answer_chance)) {
        write_or_close(self, size_bytes);
    }
    if (is_client && happens(all, 0.02)) {
        sim_timer_set_after(&self->timer, 0);
    }
    /* Last, since the bytes must outlast whatever the handler does. */
    note_bytes(all, self, bytes, size_bytes);
    all->seen.stream_bytes += size_bytes;
}

static void failed(void *context) {
    peer *self = context;
    note(self->all, self, 'f');
    self->all->seen.failure_count++;
}

static sim_socket *accept_connection(void *context) {
    traffic *all = context;
    if (all->is_stopped) {
        return NULL;
    }
    for (peer *server = &all->peers[CLIENTS]; server < &all->peers[PEERS]; server++) {
        if (!sim_socket_is_open(&server->socket)) {
            note(all, server, 'a');
            return &server->socket;
        }
    }
    /* Makes room for the next one, since half-open connections would stay for ever. */
    sim_socket_close(&all->peers[CLIENTS + below(all->random, PEERS - CLIENTS)].socket);
    return NULL;
}

static void received_datagram(void *context, const uint8_t *bytes, size_t size_bytes) {
    peer *self = context;
    note_bytes(self->all, self, bytes, size_bytes);
    self->all->seen.datagram_count++;
}

/* Now and then one at which nobody listens. */
static uint16_t some_port(traffic *all) {
    return happens(all, 0.03) ? NET_PORT + 1 : NET_PORT;
}

static void act(void *context) {
    peer *self = context;
    traffic *all = self->all;
    if (happens(all, all->datagram_chance)) {
        uint16_t port = some_port(all);
        size_t size_bytes = size_up_to(all, all->largest_datagram_bytes);
        const uint8_t *bytes = happens(all, 0.2) ? NULL : some_bytes(all);
        sim_datagram_send(all->run, below(all->random, SIM_TRAFFIC_CLASSES), self->from_host,
                          self->to_host, port, bytes, size_bytes);
    } else if (!sim_socket_is_open(&self->socket)) {
        self->socket.traffic_class = below(all->random, SIM_TRAFFIC_CLASSES);
        sim_socket_connect(&self->socket, self->from_host, self->to_host, some_port(all));
    } else {
        do {
            write_or_close(self, all->largest_write_bytes);
        } while (happens(all, 0.3));
    }
    int64_t now_ns = sim_now_ns(all->run);
    int64_t pause_ns = all->is_in_step ? all->step_ns - now_ns % all->step_ns
                                       : below(all->random, 2 * (size_t)all->step_ns);
    if (now_ns < STEPS * all->step_ns) {
        sim_timer_set_after(&self->timer, pause_ns);
    }
}

/* A little short of a whole turn, so that the next numbers are those used last. Most of these
 * frames overflow the host's queue, and resets among them, which leaves connections half open. */
static void wrap(void *context) {
    traffic *all = context;
    peer *self = &all->peers[0];
    for (uint32_t i = 100; i < IDENTIFICATIONS; i++) {
        sim_datagram_send(all->run, SIM_BEST_EFFORT, self->from_host, self->to_host, NET_PORT,
                          all->noise, 0);
    }
    for (size_t i = 0; i < CLIENTS; i++) {
        sim_socket_close(&all->peers[i].socket);
    }
    for (uint32_t i = CLIENTS; i < EPHEMERAL_PORTS; i++) {
        sim_socket_close(&self->socket);
        sim_socket_connect(&self->socket, self->from_host, self->to_host, NET_PORT + 1);
    }
    sim_socket_close(&self->socket);
}

static void switch_power(void *context) {
    traffic *all = context;
    if (all->is_host_stopped) {
        sim_host_start(all->run, all->stopped_host);
    } else {
        all->stopped_host = below(all->random, all->host_count);
        sim_host_stop(all->run, all->stopped_host);
        all->seen.stop_count++;
    }
    all->is_host_stopped = !all->is_host_stopped;
    if (all->is_host_stopped || sim_now_ns(all->run) < STEPS * all->step_ns) {
        uint32_t steps = below(all->random, all->is_host_stopped ? 10 : STEPS);
        sim_timer_set_after(&all->power_timer, steps * all->step_ns);
    }
}

static void note_numbers(traffic *all, const uint64_t *numbers, size_t count) {
    note(all, all->peers, 'n');
    all->seen.fingerprint = sim_hash_bytes(all->seen.fingerprint, numbers, count * sizeof *numbers);
}

static void note_frame(void *context, const sim_tapped_frame *frame) {
    traffic *all = context;
    const uint64_t fields[] = {(uint64_t)frame->time_ns,
                               frame->is_outgoing,
                               frame->from_address,
                               frame->to_address,
                               frame->traffic_class,
                               frame->protocol,
                               frame->from_port,
                               frame->to_port,
                               frame->tcp.sequence,
                               frame->tcp.acknowledgement,
                               frame->tcp.flags,
                               frame->udp.identification,
                               frame->udp.fragment_offset_bytes,
                               frame->udp.has_more_fragments,
                               frame->udp.datagram_bytes};
    note_numbers(all, fields, COUNT_OF(fields));
    note_bytes(all, all->peers, frame->payload, frame->payload_bytes);
    all->seen.tapped_count++;
}

static void note_drop(void *context, const sim_drop *drop) {
    const uint64_t fields[] = {drop->cause, drop->traffic_class, drop->from_host, drop->to_host,
                               drop->link};
    note_numbers(context, fields, COUNT_OF(fields));
}

static void prepare_plant(traffic *all) {
    sim_tap(all->run, below(all->random, all->host_count), note_frame, all);
    sim_watch_drops(all->run, note_drop, all);
    sim_timer_set(&all->power_timer, below(all->random, STEPS) * all->step_ns);
}

static void choose_traffic(traffic *all) {
    const size_t writes_bytes[] = {6, 110, 110, 900, NET_SEGMENT_BYTES, 3000, 20000};
    const size_t datagrams_bytes[] = {60, 1472, 1473, 5000, 20000};
    const double close_chances[] = {0, 0.002, 0.05};
    const double datagram_chances[] = {0, 0.05, 0.5};
    const double answer_chances[] = {0, 0.5, 1};
    all->is_in_step = happens(all, 0.5);
    all->largest_write_bytes = PICK(all->random, writes_bytes);
    all->largest_datagram_bytes = PICK(all->random, datagrams_bytes);
    all->close_chance = PICK(all->random, close_chances);
    all->datagram_chance = PICK(all->random, datagram_chances);
    all->answer_chance = PICK(all->random, answer_chances);
    for (size_t i = 0; i < sizeof all->noise; i += sizeof(uint64_t)) {
        uint64_t bits = sim_random_bits(all->random);
        memcpy(&all->noise[i], &bits, sizeof bits);
    }
    /* Long enough for a queue to drain and for fragments to time out. */
    all->seen.duration_ns = STEPS * all->step_ns + SIM_MIN;
}

/* Wrapping shows only between the same two hosts, and where fragments and segments are left over.
 */
static void prepare_wrap(net_rig *rig, traffic *all) {
    for (size_t i = 0; i < rig->network.link_count; i++) {
        rig->links[i].settings.loss = 0.05;
    }
    for (size_t i = 1; i < CLIENTS; i++) {
        all->peers[i].from_host = all->peers[0].from_host;
        all->peers[i].to_host = all->peers[0].to_host;
    }
    all->datagram_chance = 0.2;
    all->largest_datagram_bytes = 4000;
    all->answer_chance = 1;
    sim_timer_init(&all->wrap_timer, all->run, wrap, all);
    sim_timer_set(&all->wrap_timer, STEPS / 2 * all->step_ns);
}

random_traffic *random_traffic_start(net_rig *rig, bool wraps) {
    static const sim_socket_events events = {connected, received, failed};
    const int64_t steps_ns[] = {100 * SIM_US, SIM_MS, 10 * SIM_MS, 40 * SIM_MS, 300 * SIM_MS};
    sim_random pace;
    sim_random_init(&pace, rig->seed, 0, 1);
    int64_t step_ns = PICK(&pace, steps_ns);
    random_network_choose(rig, step_ns);
    net_start_bare(rig);
    traffic *all = sim_alloc(rig->run, 1, sizeof *all);
    all->run = rig->run;
    all->step_ns = step_ns;
    all->random = sim_stream(rig->run, "traffic", "", 0);
    choose_traffic(all);
    uint32_t host_count = all->host_count = rig->network.host_count;
    for (uint32_t host = 0; host < host_count; host++) {
        sim_listen(all->run, host, NET_PORT, accept_connection, all);
        sim_datagram_listen(all->run, host, NET_PORT, received_datagram, &all->peers[host]);
    }
    for (peer *self = all->peers; self < &all->peers[PEERS]; self++) {
        self->all = all;
        sim_socket_init(&self->socket, all->run, &events, self);
    }
    for (peer *self = all->peers; self < &all->peers[CLIENTS]; self++) {
        self->to_host = happens(all, 0.6) ? 0 : below(all->random, host_count);
        self->from_host = (self->to_host + 1 + below(all->random, host_count - 1)) % host_count;
        sim_timer_init(&self->timer, all->run, act, self);
        sim_timer_set(&self->timer, 0);
    }
    sim_timer_init(&all->power_timer, all->run, switch_power, all);
    if (is_plant(rig)) {
        prepare_plant(all);
    }
    if (wraps) {
        prepare_wrap(rig, all);
    }
    return &all->seen;
}

void random_traffic_stop(random_traffic *seen) {
    traffic *all = (traffic *)seen;
    all->is_stopped = true;
    sim_timer_cancel(&all->power_timer);
    for (peer *self = all->peers; self < &all->peers[PEERS]; self++) {
        sim_timer_cancel(&self->timer);
        sim_socket_close(&self->socket);
    }
}

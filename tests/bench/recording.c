/* Stands between the models and the engine. It gives each connection a port of its own, which is
 * how it learns the two ends that belong together. */
#include "recording.h"

#include "models/plant/plant.h"
#include "sim_core/kernel/engine.h"
#include "workload.h"

enum { MOST_HOSTS = 250, MOST_ENDS = 2000, FIRST_PORT = 5000 };

typedef struct {
    sim_accept_callback *accept;
    void *context;
} acceptor;

typedef struct {
    sim_socket *socket;
    const acceptor *server;
} connection_end;

/* Global, since an engine's functions have no room for a second context. */
static struct {
    sim *run;
    recording made;
    base_arena *arena;
    acceptor servers[MOST_HOSTS];
    connection_end ends[MOST_ENDS];
    uint32_t end_count;
} tap;

static void note(bare_step step) {
    tap.made.steps = arena_grow(tap.arena, tap.made.steps, tap.made.step_count, sizeof step);
    step.at_ns = sim_now_ns(tap.run);
    tap.made.steps[tap.made.step_count++] = step;
}

/* A socket is used again after a reconnect, so the newest counts. */
static uint32_t end_of(const sim_socket *socket) {
    uint32_t end = tap.end_count - 1;
    while (tap.ends[end].socket != socket) {
        end--;
    }
    return end;
}

static void tap_listen(void *state, uint32_t host, uint16_t port, sim_accept_callback *accept,
                       void *context) {
    (void)state;
    (void)port;
    tap.servers[host] = (acceptor){accept, context};
}

static sim_socket *tap_accept(void *context) {
    connection_end *end = context;
    end->socket = end->server->accept(end->server->context);
    return end->socket;
}

static void tap_connect(void *state, sim_socket *socket, uint32_t from_host, uint32_t to_host,
                        uint16_t port) {
    uint32_t end = tap.end_count;
    workload_require(end < MOST_ENDS, "too many connections to record");
    tap.end_count += 2;
    tap.ends[end] = (connection_end){.socket = socket};
    tap.ends[end + 1] = (connection_end){.server = &tap.servers[to_host]};
    note((bare_step){
        .action = BARE_CONNECT, .end = end, .from_host = from_host, .to_host = to_host});
    port = (uint16_t)(FIRST_PORT + end);
    sim_fast_engine.listen(state, to_host, port, tap_accept, &tap.ends[end + 1]);
    sim_fast_engine.connect(state, socket, from_host, to_host, port);
}

static bool tap_send(void *state, sim_socket *socket, const uint8_t *bytes, size_t size_bytes) {
    if (!sim_fast_engine.send(state, socket, bytes, size_bytes)) {
        return false;
    }
    note((bare_step){
        .action = BARE_SEND, .end = end_of(socket), .size_bytes = (uint32_t)size_bytes});
    tap.made.sent_bytes += size_bytes;
    return true;
}

static void tap_close(void *state, sim_socket *socket) {
    /* The reset ends the other side too. */
    note((bare_step){.action = BARE_CLOSE, .end = end_of(socket)});
    note((bare_step){.action = BARE_CLOSE, .end = end_of(socket) ^ 1});
    sim_fast_engine.close(state, socket);
}

recording recording_make(base_arena *arena, const scenario_point *point, uint32_t replication) {
    sim_engine tapped = sim_fast_engine;
    tapped.listen = tap_listen;
    tapped.connect = tap_connect;
    tapped.send = tap_send;
    tapped.close = tap_close;
    const sim_network *network = scenario_point_network(arena, point);
    workload_require(network->host_count <= MOST_HOSTS, "too many hosts to record");
    tap.made = (recording){0};
    tap.arena = arena;
    tap.end_count = 0;
    tap.run = sim_create(&(sim_config){&tapped, network, point->seed, replication});
    workload_require(tap.run != NULL, "the engine cannot start");
    const plant *models = plant_create(tap.run, &point->plant, NULL);
    sim_run_until(tap.run, point->duration_ns);
    tap.made.fingerprint = plant_fingerprint(models);
    sim_destroy(tap.run);
    return tap.made;
}

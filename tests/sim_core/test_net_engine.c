/* The engine's promises: the order of events, what a handler may do, and repeatable runs. */
#include "net_rig.h"

#include <malloc.h>
#include <string.h>

/* A timer that notes how much its peer had received when it fired. */
typedef struct {
    sim_timer timer;
    net_peer *peer;
    int64_t fired_ns;
    uint64_t seen_bytes;
} probe;

static void look(void *context) {
    probe *self = context;
    self->fired_ns = sim_now_ns(self->peer->rig->run);
    self->seen_bytes = self->peer->received_bytes;
}

static void probe_init(probe *self, net_peer *peer) {
    *self = (probe){.peer = peer, .fired_ns = -1};
    sim_timer_init(&self->timer, peer->rig->run, look, self);
    peer->context = self;
}

TEST_WITH(net_test, a_timer_goes_before_a_frame_of_the_same_nanosecond) {
    net_rig *rig = *state;
    for (int64_t lag_ns = 0; lag_ns <= 1; lag_ns++) {
        probe late;
        probe_init(&late, net_start_connected(rig));
        net_send(&rig->client, 1);
        net_run_for(rig, SIM_US);
        sim_timer_set(&late.timer, SIM_S + net_hop_ns(1) + lag_ns);
        net_run_for(rig, SIM_S);
        assert_int_equal(late.fired_ns, SIM_S + net_hop_ns(1) + lag_ns);
        assert_int_equal(late.seen_bytes, lag_ns);
    }
}

static void probe_now_and_once(net_peer *peer) {
    sim_timer_set_after(&((probe *)peer->context)->timer, 0);
    peer->on_received = NULL;
}

/* A filled gap releases three segments in one nanosecond. */
TEST_WITH(net_test, a_timer_that_a_handler_sets_goes_before_the_next_event) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    probe between;
    probe_init(&between, server);
    server->on_received = probe_now_and_once;
    net_send_lost(&rig->client, NET_SEGMENT_BYTES);
    net_send_and_wait(&rig->client, 2 * (size_t)NET_SEGMENT_BYTES);
    assert_int_equal(between.fired_ns, server->received_ns);
    assert_between(between.seen_bytes, 1, server->received_bytes - 1);
}

TEST_WITH(net_test, what_is_due_at_the_end_waits_for_the_next_call) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    probe last;
    probe_init(&last, server);
    const int64_t end_ns = SIM_S + net_hop_ns(1);
    sim_timer_set(&last.timer, end_ns);
    net_send(&rig->client, 1);
    for (int call = 0; call < 2; call++) {
        sim_run_until(rig->run, end_ns);
        assert_int_equal(sim_now_ns(rig->run), end_ns);
        assert_int_equal(last.fired_ns, -1);
        assert_int_equal(server->received_ns, -1);
    }
    sim_run_until(rig->run, end_ns + 1);
    assert_int_equal(last.fired_ns, end_ns);
    assert_int_equal(server->received_ns, end_ns);
}

TEST_WITH(net_test, times_stay_exact_after_fifty_years) {
    net_rig *rig = *state;
    net_make_star(rig, 2);
    net_peer *server = net_start_connected(rig);
    sim_run_until(rig->run, SIM_LONGEST_NS);
    net_send_lost(&rig->client, 1);
    net_run_for(rig, SIM_S);
    assert_int_equal(server->received_ns, SIM_LONGEST_NS + NET_MIN_RTO_NS + 2 * net_hop_ns(1));
}

static void close_own_socket(net_peer *peer) {
    net_send(peer, 1);
    sim_socket_close(&peer->socket);
}

TEST_WITH(net_test, nothing_follows_a_close_from_a_handler) {
    net_rig *rig = *state;
    rig->on_server_received = close_own_socket;
    net_peer *server = net_start_connected(rig);
    net_send_lost(&rig->client, NET_SEGMENT_BYTES);
    net_send(&rig->client, 5 * (size_t)NET_SEGMENT_BYTES);
    net_run_for(rig, SIM_H);
    assert_int_equal(server->sent_bytes, 1);
    assert_int_equal(server->failed_ns, -1);
    assert_int_equal(rig->client.received_bytes, 1);
    assert_false(sim_socket_is_open(&rig->client.socket));
}

TEST_WITH(net_test, a_failed_handler_may_connect_again) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    rig->client.on_failed = net_reconnect;
    sim_socket_close(&server->socket);
    net_run_for(rig, SIM_S);
    assert_int_equal(rig->client.connected_ns, SIM_S + 3 * net_hop_ns(0));
}

/* Bites only without AddressSanitizer, which hides its heap from mallinfo2(). */
TEST_WITH(net_test, closed_connections_give_back_their_memory) {
    net_rig *rig = *state;
    net_start_reconnecting(rig);
    net_run_for(rig, SIM_S);
    size_t heap_bytes = mallinfo2().uordblks;
    net_run_for(rig, 8 * SIM_S);
    assert_between(rig->accept_count, 2000, 9 * SIM_S / (4.0 * NET_DELAY_NS));
    assert_int_equal(rig->client.failed_ns, -1);
    assert_between(mallinfo2().uordblks, 0, heap_bytes + 100000);
}

static uint64_t fingerprint_of_a_lossy_run(net_rig *rig, uint32_t host_count) {
    net_make_star(rig, host_count);
    net_set_loss(rig, 0.05);
    rig->links[1].settings.delay = (sim_delay){SIM_EXPONENTIAL, .exponential = {SIM_MS}};
    rig->on_server_received = net_answer_requests;
    net_start(rig);
    rig->client.on_connected = net_send_request;
    rig->client.on_received = net_send_request;
    net_connect(&rig->client, 1);
    net_run_for(rig, SIM_MIN);
    assert_between(rig->client.received_bytes, 100 * NET_RESPONSE_BYTES, INT32_MAX);
    return rig->fingerprint;
}

TEST_WITH(net_test, a_run_depends_on_its_seed_but_not_on_earlier_runs_or_idle_hosts) {
    net_rig *rig = *state;
    uint64_t first = fingerprint_of_a_lossy_run(rig, 2);
    assert_int_equal(fingerprint_of_a_lossy_run(rig, 2), first);
    assert_int_equal(fingerprint_of_a_lossy_run(rig, 5), first);
    rig->seed++;
    assert_int_not_equal(fingerprint_of_a_lossy_run(rig, 2), first);
}

TEST_WITH(ns3_test, a_second_run_at_once_is_refused_and_harms_nothing) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send(&rig->client, 1);
    assert_null(sim_create(&(sim_config){.engine = &sim_ns3_engine, .network = &rig->network}));
    net_run_for(rig, SIM_S);
    assert_int_equal(server->received_ns, SIM_S + net_hop_ns(1));
}

TEST_WITH(net_test, a_network_without_hosts_is_refused) {
    net_rig *rig = *state;
    assert_null(sim_create(&(sim_config){.engine = rig->engine, .network = &(sim_network){0}}));
    net_start_connected(rig);
}

/* The corrections were worked out for these releases. Another one needs them checked again. */
TEST(the_version_is_one_that_debian_12_or_13_ships) {
    skip_without_ns3();
    if (strcmp(sim_ns3_version(), "3.37") != 0) {
        assert_string_equal(sim_ns3_version(), "3.43");
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}

/* What is the fast engine's own: that it agrees with ns-3, its snapshots and its memory.
 * Two arguments set the first seed and the number of networks, for a longer comparison. */
#include "random_network.h"
#include "random_traffic.h"
#include "sim_core/base/hash.h"
#include "sim_core/fast/fabric.h"
#include "sim_core/kernel/run.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Wrapping takes ns-3 about a second. */
enum { WRAP_EVERY_SEEDS = 20 };

#ifdef __SANITIZE_ADDRESS__
/* ns-3 is ten times slower there. The test for leaks takes the fast engine through more. */
static uint64_t first_seed = 1, network_count = 8;
#else
static uint64_t first_seed = 1, network_count = 40;
#endif

static random_traffic run_traffic(net_rig *rig, const sim_engine *engine) {
    rig->engine = engine;
    const random_traffic *traffic = random_traffic_start(rig, rig->seed % WRAP_EVERY_SEEDS == 0);
    sim_run_until(rig->run, traffic->duration_ns);
    random_traffic seen = *traffic;
    for (sim_traffic_class kind = 0; kind <= SIM_SAFETY_TRAFFIC; kind++) {
        sim_traffic_counters counters = sim_network_counters(rig->run, kind);
        seen.counters_hash = sim_hash_bytes(seen.counters_hash, &counters, sizeof counters);
    }
    return seen;
}

static void every_event_is_as_on_ns3(void **state) {
    skip_without_ns3();
    net_rig *rig = *state;
    random_traffic total = {0};
    uint64_t differing_count = 0;
    for (rig->seed = first_seed; rig->seed < first_seed + network_count; rig->seed++) {
        random_traffic expected = run_traffic(rig, &sim_ns3_engine);
        random_traffic seen = run_traffic(rig, &sim_fast_engine);
        if (seen.fingerprint != expected.fingerprint ||
            seen.counters_hash != expected.counters_hash) {
            print_error("the engines differ on seed %" PRIu64 "\n", rig->seed);
            differing_count++;
        }
        total.stream_bytes += expected.stream_bytes;
        total.datagram_count += expected.datagram_count;
        total.tapped_count += expected.tapped_count;
        total.stop_count += expected.stop_count;
        total.failure_count += expected.failure_count;
    }
    assert_int_equal(differing_count, 0);
    /* Silence would agree too. */
    assert_between(total.stream_bytes, 100000 * network_count, UINT64_MAX);
    assert_between(total.datagram_count, 50 * network_count, UINT64_MAX);
    assert_between(total.tapped_count, 100 * network_count, UINT64_MAX);
    assert_between(2 * total.stop_count, network_count, UINT64_MAX);
    assert_between(total.failure_count, network_count, UINT64_MAX);
}

static void a_restored_run_goes_on_as_if_never_stopped(void **state) {
    net_rig *rig = *state;
    for (rig->seed = 1; rig->seed < WRAP_EVERY_SEEDS; rig->seed++) {
        uint64_t expected = run_traffic(rig, &sim_fast_engine).fingerprint;
        const random_traffic *traffic = random_traffic_start(rig, false);
        sim_snapshot *snapshots[3];
        for (size_t i = 0; i < COUNT_OF(snapshots); i++) {
            snapshots[i] = sim_save(rig->run, NULL);
            assert_non_null(snapshots[i]);
            assert_int_not_equal(traffic->fingerprint, expected);
            net_run_for(rig, (traffic->duration_ns - SIM_MIN) / 5);
        }
        const size_t visits[] = {1, 1, 0, 2, 0};
        for (size_t i = 0; i < COUNT_OF(visits); i++) {
            /* By way of the earliest, so that it also goes forward. */
            sim_restore(rig->run, snapshots[0]);
            assert_int_equal(sim_now_ns(rig->run), 0);
            sim_restore(rig->run, snapshots[visits[i]]);
            sim_run_until(rig->run, traffic->duration_ns);
            assert_int_equal(traffic->fingerprint, expected);
        }
        for (size_t i = 0; i < COUNT_OF(snapshots); i++) {
            sim_snapshot_free(snapshots[i]);
        }
    }
}

static void memory_allocated_after_a_save_is_free_and_zero_again(void **state) {
    net_rig *rig = *state;
    net_start(rig);
    sim_snapshot *snapshot = sim_save(rig->run, NULL);
    static const uint8_t zeros[10000];
    uint8_t *bytes = sim_alloc(rig->run, 1, sizeof zeros);
    memset(bytes, 0xFF, sizeof zeros);
    sim_restore(rig->run, snapshot);
    assert_ptr_equal(sim_alloc(rig->run, 1, sizeof zeros), bytes);
    assert_memory_equal(bytes, zeros, sizeof zeros);
    sim_snapshot_free(snapshot);
}

static void a_run_cannot_be_saved(void **state) {
    net_rig *rig = *state;
    net_start(rig);
    assert_null(sim_save(rig->run, NULL));
}

static void the_run_knows_its_streams(void **state) {
    net_rig *rig = *state;
    net_start(rig);
    const sim_random *newest = sim_stream(rig->run, "test", "", 0);
    assert_ptr_equal(&rig->run->streams->random, newest);
    size_t count = 0;
    for (const named_stream *stream = rig->run->streams; stream != NULL; stream = stream->next) {
        sim_random fresh;
        sim_random_init(&fresh, rig->seed, 0, stream->source);
        assert_memory_equal(&fresh, &stream->random, sizeof fresh);
        count++;
    }
    /* And loss and delay in each direction. */
    assert_int_equal(count, 1 + 2 * 2);
}

static void memory_is_flat_across_100000_connections(void **state) {
    net_rig *rig = *state;
    net_make_star(rig, 2);
    net_start_reconnecting(rig);
    net_run_for(rig, SIM_S);
    size_t used_bytes = rig->run->arena_used_bytes;
    net_run_for(rig, 15 * SIM_MIN);
    assert_between(rig->accept_count, 100000, UINT64_MAX);
    assert_int_equal(rig->run->arena_used_bytes, used_bytes);
}

/* Once the sockets are closed and the fragments have timed out, every packet is spare. */
static void no_packet_leaks_on_bad_networks(void **state) {
    net_rig *rig = *state;
    for (rig->seed = 1; rig->seed <= 3 * (uint64_t)WRAP_EVERY_SEEDS; rig->seed++) {
        random_traffic *traffic = random_traffic_start(rig, rig->seed % WRAP_EVERY_SEEDS == 0);
        sim_run_until(rig->run, (traffic->duration_ns - SIM_MIN) * 9 / 10);
        random_traffic_stop(traffic);
        /* An hour of outages and bursts would take long. */
        net_run_for(rig, is_plant(rig) ? 3 * SIM_MIN : SIM_H);
        const packet_free_list *free_packets = &((const fabric *)rig->run->engine_state)->packets;
        size_t spare_count = 0;
        for (size_t size = 0; size < COUNT_OF(free_packets->spare); size++) {
            for (const packet *spare = free_packets->spare[size]; spare != NULL;
                 spare = spare->next) {
                spare_count++;
            }
        }
        assert_between(spare_count, 1, SIZE_MAX);
        assert_int_equal(spare_count, free_packets->made_count);
    }
}

static void an_idle_socket_takes_less_than_a_kibibyte(void **state) {
    net_rig *rig = *state;
    net_start(rig);
    net_peer *clients = sim_alloc(rig->run, NET_MAX_SERVERS, sizeof *clients);
    size_t used_bytes = rig->run->arena_used_bytes;
    for (size_t i = 0; i < NET_MAX_SERVERS; i++) {
        net_peer_init(&clients[i], rig);
        net_connect(&clients[i], 1);
        net_send_and_wait(&clients[i], 20000);
        assert_int_equal(rig->servers[i].received_bytes, 20000);
    }
    assert_between(rig->run->arena_used_bytes - used_bytes, 0, 2 * NET_MAX_SERVERS * 1024);
}

static void two_runs_do_not_disturb_each_other(void **state) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send(&rig->client, 1);
    sim *other = sim_create(&(sim_config){.engine = rig->engine, .network = &rig->network});
    assert_non_null(other);
    sim_run_until(other, SIM_H);
    sim_destroy(other);
    net_run_for(rig, SIM_S);
    assert_int_equal(server->received_ns, SIM_S + net_hop_ns(1));
}

static void too_large_a_network_is_refused_with_the_reason(void **state) {
    (void)state;
    sim_network network = {.host_count = 65536, .switch_count = 65536};
    assert_null(sim_engine_refusal(&sim_fast_engine, &network));
    network.host_count++;
    assert_contains(sim_engine_refusal(&sim_fast_engine, &network), "65536 hosts");
    assert_null(sim_create(&(sim_config){.engine = &sim_fast_engine, .network = &network}));
    assert_null(sim_engine_refusal(&sim_ns3_engine, &network));
}

int main(int argc, char **argv) {
    if (argc > 2) {
        first_seed = strtoull(argv[1], NULL, 10);
        network_count = strtoull(argv[2], NULL, 10);
    }
    const struct CMUnitTest tests[] = {
        net_test_on(fast, every_event_is_as_on_ns3),
        net_test_on(fast, a_restored_run_goes_on_as_if_never_stopped),
        net_test_on(fast, memory_allocated_after_a_save_is_free_and_zero_again),
        net_test_on(ns3, a_run_cannot_be_saved),
        net_test_on(fast, the_run_knows_its_streams),
        net_test_on(fast, memory_is_flat_across_100000_connections),
        net_test_on(fast, no_packet_leaks_on_bad_networks),
        net_test_on(fast, an_idle_socket_takes_less_than_a_kibibyte),
        net_test_on(fast, two_runs_do_not_disturb_each_other),
        cmocka_unit_test(too_large_a_network_is_refused_with_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

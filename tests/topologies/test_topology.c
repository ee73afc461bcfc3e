#include "sim_core/time.h"
#include "support/unit.h"
#include "topologies/topology.h"

#include <stdlib.h>

static const char *const names[] = {"saw", "panel", "tester"};

static topology_config config_of(topology_kind kind) {
    return (topology_config){
        .kind = kind,
        .link = {.rate_bps = 1e9, .delay = {.constant_ns = 5 * SIM_US}, .loss = 0.25},
        .switches = {.queue_frames = 7, .forwarding_delay_ns = 3 * SIM_US},
        .tcp = {.min_rto_ns = SIM_S, .delayed_ack_ns = SIM_MS, .nagle = true},
    };
}

static void assert_link(const sim_link *link, const char *name, uint32_t from, uint32_t to) {
    assert_string_equal(link->name, name);
    assert_int_equal(link->ends[0], from);
    assert_int_equal(link->ends[1], to);
    assert_near(link->settings.rate_bps, 1e9, 0);
    assert_int_equal(link->settings.delay.constant_ns, 5 * SIM_US);
    assert_near(link->settings.loss, 0.25, 0);
}

static void a_star_joins_each_node_to_one_switch(void **state) {
    (void)state;
    topology_config config = config_of(TOPOLOGY_STAR);
    for (uint32_t count = 1; count <= COUNT_OF(names); count++) {
        sim_network *network = topology_build(&config, names, count);
        assert_non_null(network);
        assert_int_equal(network->host_count, count);
        assert_int_equal(network->switch_count, 1);
        assert_int_equal(network->link_count, count);
        for (uint32_t i = 0; i < count; i++) {
            assert_link(&network->links[i], names[i], i, count);
        }
        assert_int_equal(network->switches.queue_frames, 7);
        assert_int_equal(network->switches.forwarding_delay_ns, 3 * SIM_US);
        free(network);
    }
}

static void direct_is_one_cable(void **state) {
    (void)state;
    topology_config config = config_of(TOPOLOGY_DIRECT);
    sim_network *network = topology_build(&config, names, 2);
    assert_non_null(network);
    assert_int_equal(network->host_count, 2);
    assert_int_equal(network->switch_count, 0);
    assert_int_equal(network->link_count, 1);
    assert_link(&network->links[0], "saw", 0, 1);
    assert_int_equal(network->tcp.min_rto_ns, SIM_S);
    assert_int_equal(network->tcp.delayed_ack_ns, SIM_MS);
    assert_true(network->tcp.nagle);
    free(network);
}

static void a_wrong_number_of_nodes_is_refused(void **state) {
    (void)state;
    topology_config direct = config_of(TOPOLOGY_DIRECT);
    topology_config star = config_of(TOPOLOGY_STAR);
    assert_null(topology_build(&direct, names, 1));
    assert_null(topology_build(&direct, names, 3));
    assert_null(topology_build(&star, names, 0));
}

static void the_network_borrows_neither_names_nor_samples(void **state) {
    (void)state;
    char name[] = "saw";
    int64_t samples_ns[] = {10, 20, 30};
    topology_config config = config_of(TOPOLOGY_STAR);
    config.link.delay = (sim_delay){SIM_EMPIRICAL, .empirical = {samples_ns, 3}};
    sim_network *network = topology_build(&config, (const char *const[]){name, "panel"}, 2);
    assert_non_null(network);
    name[0] = 'j';
    samples_ns[2] = 0;
    assert_string_equal(network->links[0].name, "saw");
    const sim_delay *delay = &network->links[1].settings.delay;
    assert_int_equal(delay->empirical.count, 3);
    assert_memory_equal(delay->empirical.samples_ns, ((int64_t[]){10, 20, 30}), sizeof samples_ns);
    free(network);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_star_joins_each_node_to_one_switch),
        cmocka_unit_test(direct_is_one_cable),
        cmocka_unit_test(a_wrong_number_of_nodes_is_refused),
        cmocka_unit_test(the_network_borrows_neither_names_nor_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
